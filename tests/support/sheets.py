"""Edits a sheet through the same requests as the browser."""

import uuid

import pytest
from django.urls import reverse

from silapp.jobs import running
from silapp.jobs.models import Job
from silapp.sheets.draft import DraftStudy
from silapp.sheets.filling import add_sheet, clear
from silapp.sheets.kinds import KINDS
from tests.support.plants import client_of


def new_id():
    return str(uuid.uuid4())


class Scribe:
    """Rows are addressed by their place from the top, counting from 0."""

    def __init__(self, user, sheet, grid=None):
        self.client, self.sheet = client_of(user), sheet
        self.grid = KINDS[sheet.kind].grid(grid) if grid else KINDS[sheet.kind].grids[0]

    def send(self, type, **operation):
        operation = {"id": new_id(), "type": type, "grid": self.grid.key, **operation}
        url = reverse("sheet-operation", args=[self.sheet.id])
        response = self.client.post(url, operation, content_type="application/json")
        assert response.status_code == 200, response.content
        return {"id": operation["id"], **response.json()}

    def do(self, type, **operation):
        answer = self.send(type, **operation)
        assert answer["status"] == "saved", answer
        return answer

    def data(self):
        return DraftStudy(self.sheet.study).sheet(self.sheet.id)

    def rows(self):
        return self.grid.rows(self.data())

    def target(self, row, level=-1):
        return self.rows()[row].path[level]["id"]

    def cell(self, row, column):
        return self.grid.column(column).cell(self.rows()[row])

    def column(self, key):
        return [self.grid.column(key).cell(row).text for row in self.rows()]

    def findings(self):
        data = self.data()
        return [(data.numbers.get(finding.row), finding.code) for finding in data.findings]

    def add(self, after=None, level=0, **cells):
        """A row at the end, or at this level after the given row. Returns its place."""
        above = [record["id"] for record in self.rows()[after].path] if after is not None else []
        path = above[:level] + [new_id() for _ in self.grid.levels[level:]]
        self.do("insert", path=path, beside=above[level] if above else None)
        place = [row.id for row in self.rows()].index(path[-1])
        self.fill(place, **cells)
        return place

    def set(self, row, column, value, **more):
        found = self.grid.column(column)
        place = self.rows()[row]
        given = {"target": place.path[found.level]["id"], "base": found.cell(place).text, **more}
        return self.send("set", column=column, value=value, **given)

    def fill(self, row, **cells):
        for column, value in cells.items():
            answer = self.set(row, column, value)
            assert answer["status"] == "saved", answer


def run_jobs():
    """Does here what a worker would."""
    for job in Job.objects.filter(state=Job.State.WAITING).order_by("created_at"):
        running.run(job.id)


@pytest.fixture
def node(study):
    return clear(add_sheet(study, "hazop", title="Node"))


@pytest.fixture
def scribe(member, node):
    return Scribe(member, node)
