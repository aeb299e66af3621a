"""Puts templates, static files and compiled translations inside the wheel."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class AssetsHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        root = Path(self.root)
        runpy.run_path(str(root / "silapp/web/catalogues.py"))["compile_stale"](root)
        for folder in ("templates", "static"):
            build_data["force_include"][str(root / folder)] = f"silapp/{folder}"
