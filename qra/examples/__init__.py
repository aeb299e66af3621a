"""Example studies. Their inputs need no Django, so the part that does is loaded only for the demo."""

from typing import Any


def add_examples(demo: Any) -> None:
    from qra.examples.study import add_study

    add_study(demo)
