"""Other people's files, which lie beside the checkout and may be absent."""

import json
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


def shared_file(name):
    path = SHARED / name
    if not path.exists():
        pytest.skip(f"../shared/{name} is not beside this checkout")
    return path


def shared_cases(method):
    return json.loads(shared_file(f"cases/{method}.json").read_text(encoding="utf-8"))["cases"]
