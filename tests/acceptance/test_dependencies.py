"""The tests run with more installed than a user has, so they would not notice a missing dependency."""

import ast
import re
import sys
from importlib.metadata import packages_distributions

from packaging.utils import canonicalize_name

from silapp import METHOD_APPS
from tests.support.server import ROOT

OURS = {"silapp", *METHOD_APPS}


def imported():
    for package in OURS:
        for path in (ROOT / package).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_bytes())):
                if isinstance(node, ast.Import):
                    yield from (name.name.partition(".")[0] for name in node.names)
                elif isinstance(node, ast.ImportFrom) and not node.level:
                    yield node.module.partition(".")[0]


def test_everything_that_the_source_imports_is_pinned_for_running():
    pinned = set(re.findall(r"^([\w-]+)==", (ROOT / "requirements/run.txt").read_text(), re.MULTILINE))
    providers = packages_distributions()
    foreign = set(imported()) - OURS - sys.stdlib_module_names
    assert [name for name in foreign if not pinned & set(map(canonicalize_name, providers.get(name, [])))] == []
