import json
import pickle
import time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from silapp.plants.models import Sif
from silapp.sheets import live, recent
from silapp.sheets.filling import add_sheet
from silapp.sheets.kinds import KINDS
from silapp.sheets.recent import Drawn, Latest


def grid_of(rows):
    return {"grid": {row["path"][-1]: json.dumps(row) for row in rows}}


TEXTS = st.sampled_from(["", "a", "b"])
DRAWINGS = st.builds(
    lambda rows, part: Drawn(grid_of({"path": [row], "cells": [text]} for row, text in rows), {"head": part}),
    st.lists(st.tuples(st.sampled_from("pqrs"), TEXTS), unique_by=lambda row: row[0]),
    TEXTS,
)


def after(shown, answer):
    """What a browser shows when it has taken in the answer."""
    if "grids" not in answer:
        return shown
    rows, new = {row: json.loads(content) for row, content in shown.grids["grid"].items()}, answer["grids"]["grid"]
    order = list(rows) if new["order"] is None else new["order"]
    rows |= {row["path"][-1]: row for row in new["rows"]}
    return Drawn(grid_of(rows[row] for row in order), shown.parts | answer["parts"])


@given(st.lists(DRAWINGS, min_size=1, max_size=8), DRAWINGS)
def test_a_browser_with_any_earlier_or_unknown_version_ends_up_with_the_latest(drawings, unknown):
    latest = Latest()
    for number, drawn in enumerate(drawings):
        latest = latest.followed_by(str(number), number, drawn)
    for version, shown in [*enumerate(drawings), ("from another server", unknown)]:
        ended = after(shown, latest.since(str(version)))
        assert (ended, list(ended.grids["grid"])) == (drawings[-1], list(drawings[-1].grids["grid"]))


def test_only_what_changed_is_sent_until_the_version_is_forgotten(monkeypatch):
    monkeypatch.setattr(recent, "_VERSIONS_KEPT", 3)
    latest = Latest()
    for number in range(5):
        rows = [{"path": ["same"], "cells": []}, {"path": ["edited"], "cells": [number]}]
        latest = latest.followed_by(str(number), number, Drawn(grid_of(rows), {"head": ""}))
    assert latest.since("2") == {"version": "4", "grids": {"grid": {"order": None, "rows": rows[1:]}}, "parts": {}}
    assert latest.since("1")["grids"]["grid"] == {"order": ["same", "edited"], "rows": rows}


def test_requests_that_waited_share_a_drawing_but_a_later_one_sees_the_later_edit(node, scribe, monkeypatch):
    scribe.add(consequence="First")
    arrived = time.monotonic()
    shared = live.changes(node)
    with monkeypatch.context() as waiting:
        scribe.fill(0, consequence="Second")
        waiting.setattr(live, "arrival", lambda: arrived)
        assert live.changes(node) == shared
    assert "Second" in live.changes(node, shared["version"])["grids"]["scenarios"]["rows"][0]["cells"]


@pytest.mark.parametrize("kind", KINDS)
def test_a_drawing_can_come_from_another_process(study, kind):
    needed = {"sif": Sif.named(study.plant, "Trip").id} if kind == "verification" else {}
    sheet = pickle.loads(pickle.dumps(add_sheet(study, kind, title="Sheet", **needed)))
    for tab in KINDS[kind].all_tabs:
        read = live._read(sheet, tab.key, "sv")
        assert pickle.loads(pickle.dumps(read)) == read
        assert "Fabrik" in read[1].parts["head"]
