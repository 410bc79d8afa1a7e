"""Start Fadeline, or test it: `python3 run.py [test] [options]`. The first run makes `.venv` and installs into it."""

import hashlib
import os
import re
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

CAUSES = {
    "No space left|Errno 28|Disk quota": "The disk is full.",
    "Permission denied|Access is denied|Read-only": "This folder cannot be written. Move Fadeline to one of yours.",
    "CERTIFICATE_VERIFY_FAILED": "The package index's certificate is not trusted. Behind a proxy, set PIP_CERT.",
    "NewConnectionError|ProxyError|ConnectTimeout|Read timed out": "No index answers. The first run needs a network.",
    "No matching distribution|Failed building wheel|Failed to build|metadata-generation-failed": (
        f"A package has no build for Python {sys.version.split()[0]} on this system. "
        "Delete .venv, and run this with another Python from 3.11 to 3.15."
    ),
}
"""What pip prints, and what it means. The first that matches wins: without a network, no package is found either."""


def explain(output: str) -> str:
    found = (cause for signs, cause in CAUSES.items() if re.search(signs, output))
    return next(found, "The lines above, from pip, give the cause.")


def succeeds(*arguments: str) -> bool:
    return PYTHON.exists() and not subprocess.run([PYTHON, *arguments], capture_output=True).returncode


def create_environment() -> None:
    """With links, as `python -m venv` does: a copy of a relocatable Python (uv, mise, asdf) cannot find its library."""
    try:
        venv.create(ENVIRONMENT, clear=not succeeds("-c", ""), symlinks=os.name != "nt", with_pip=True)
    except OSError as error:
        sys.exit(f"{ENVIRONMENT} could not be made: {error}")
    except subprocess.CalledProcessError:
        sys.exit(f"pip could not be put into {ENVIRONMENT}. On Debian or Ubuntu, install the python3-venv package.")


def install(requirements: str) -> None:
    """Nothing is fetched again until a requirements file changes, so later runs work offline."""
    wanted = hashlib.sha256(b"".join(path.read_bytes() for path in sorted(ROOT.glob("requirements*.txt")))).hexdigest()
    stamp = ENVIRONMENT / f"{requirements}.installed"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing {requirements} into {ENVIRONMENT}. This takes a few minutes, once.", flush=True)
    if not succeeds("-m", "pip", "--version"):
        create_environment()
    # Most of what is installed is never imported, and compiling it all would double the wait.
    lazily = [] if sys.dont_write_bytecode else ["--no-compile"]
    command = [str(PYTHON), "-m", "pip", "install", "--quiet", *lazily, "-r", str(ROOT / requirements)]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if done.returncode:
        sys.exit(f"{done.stdout}{done.stderr}\nThe install failed. {explain(done.stdout + done.stderr)}")
    stamp.write_text(wanted)


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"Fadeline needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    try:
        if arguments[:1] == ["test"]:
            install("requirements-dev.txt")
            return subprocess.call([PYTHON, "-m", "pytest", *arguments[1:]], cwd=ROOT)
        install("requirements.txt")
        return subprocess.call([PYTHON, "-m", "cli", *arguments], env={**os.environ, "PYTHONPATH": str(ROOT)})
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
