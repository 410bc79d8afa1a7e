"""Start Fadeline, or test it: `python3 run.py [test] [options]`. The first run makes `.venv` and installs into it."""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(requirements: str) -> None:
    """Nothing is fetched again until a requirements file changes, so later runs work offline."""
    wanted = hashlib.sha256(b"".join(path.read_bytes() for path in sorted(ROOT.glob("requirements*.txt")))).hexdigest()
    stamp = ENVIRONMENT / f"{requirements}.installed"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing {requirements} into {ENVIRONMENT}. This takes a few minutes, once.", flush=True)
    try:
        if not PYTHON.exists() or subprocess.run([PYTHON, "-m", "pip", "--version"], capture_output=True).returncode:
            venv.create(ENVIRONMENT, with_pip=True)
        # Most of what is installed is never imported, and compiling it all would double the wait.
        lazily = [] if sys.dont_write_bytecode else ["--no-compile"]
        subprocess.run([PYTHON, "-m", "pip", "install", "--quiet", *lazily, "-r", ROOT / requirements], check=True)
    except subprocess.CalledProcessError:
        sys.exit("The install failed. It needs a network connection, and on Debian or Ubuntu the python3-venv package.")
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
