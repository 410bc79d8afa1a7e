"""Builds the wheel with everything under `fadeline`, so that nothing called `models` lands in site-packages."""

import re
import shutil
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

PACKAGES = "charts|cli|models|pages|ui"


def nested(source: str) -> str:
    """The same source, line for line, importing the project's packages from `fadeline`."""
    source = re.sub(rf"(?m)^( *)from ({PACKAGES})\b(?=\S* import )", r"\1from fadeline.\2", source)
    return re.sub(rf"(?m)^( *)import ({PACKAGES})\b(?!\.)", r"\1from fadeline import \2", source)


class Nest(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.folder = tempfile.TemporaryDirectory()
        root, copy = Path(self.root), Path(self.folder.name)
        for name in (*PACKAGES.split("|"), "data", ".streamlit"):
            shutil.copytree(root / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
        shutil.copy(root / "app.py", copy)
        for path in copy.rglob("*.py"):
            path.write_text(nested(path.read_text("utf-8")), "utf-8")
        build_data["force_include"][str(copy)] = "fadeline"
