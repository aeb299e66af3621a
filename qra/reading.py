"""A sheet as the calculation's input. Quick, and free of the heavy libraries: every list of findings runs it."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property, partial
from typing import Any
from weakref import WeakKeyDictionary

from pydantic import ValidationError

from qra import models, rows
from qra.calc import inputs
from qra.calc.geometry import corners
from qra.calc.packing import digest
from qra.calc.scenarios import point_of
from qra.calc.substances import find_substance
from qra.calc.weather import AVERAGE_WEATHER, Climate, WeatherClass, check_weather
from qra.vocabulary import GROUPS
from silapp.calc.findings import Finding
from silapp.calc.messages import Message, Refusal
from silapp.calc.methods import Input
from silapp.sheets.data import Record, SheetData
from silapp.sheets.models import Branch

TABLES: dict[str, type[Branch]] = {
    "points": models.ReleasePoint,
    "boundary": models.Corner,
    "places": models.Place,
    "substances": models.Substance,
    "installations": models.Installation,
    "equipment": models.Item,
    "releases": models.Release,
    "overrides": models.Override,
    "weather": models.WeatherRow,
    "population": models.PopulationCell,
    "experts": models.ExpertRelease,
    "cases": models.DimensioningCase,
}
TITLES = {
    "points": Message("Release points"),
    "boundary": Message("Site boundary"),
    "places": Message("Places nearby"),
    "substances": Message("Substances"),
    "installations": Message("Installations"),
    "equipment": Message("Equipment"),
    "releases": Message("Further releases"),
    "overrides": Message("Overrides"),
    "weather": Message("Weather"),
    "population": Message("Population"),
    "experts": Message("Releases chosen by experts"),
    "cases": Message("Dimensioning cases"),
}
_OF_COMPARISON = ("experts", "cases")
_OF_SELECTION = ("boundary", "places", "substances")
_NO_PART_OF_RISK = {"installations", "housing", "origin"}


class MethodChoices(Input):
    """For the comparison with few scenarios."""

    distances_m: list[float]
    represented: list[str]
    weather: WeatherClass
    """For the method by distance and the dimensioning cases."""


def _method_choices(site: Record) -> MethodChoices:
    weather = WeatherClass(**{key: site[key] or default for key, default in AVERAGE_WEATHER})
    return MethodChoices(distances_m=site["distances_m"], represented=site["represented"], weather=weather)


class Reading:
    """Rows that cannot be read are left out of `analysis` and named in `problems`. Nothing is calculated past one."""

    def __init__(self, sheet: SheetData) -> None:
        (self.site,) = sheet.records(models.Site)
        self.by_row: dict[str, dict[str, Any]] = {}
        self.problems: dict[str, list[Finding]] = {table: [] for table in TABLES}
        holdings = sheet.grouped(models.Holding, "installation_id")
        readers: dict[str, Callable[[Record], Any]] = {
            "substances": rows.substance,
            "installations": lambda record: rows.installation(record, holdings[record["id"]]),
            "equipment": partial(rows.item, sheet),
            "releases": partial(rows.release, sheet),
            "overrides": rows.override,
        }
        for table, model in TABLES.items():
            records = [r for r in sheet.records(model) if not all(map(rows.is_blank, [r, *holdings.get(r["id"], [])]))]
            self._read(table, records, readers.get(table, partial(rows.build, model)))
        self.analysis = self._analysis({r["id"] for r in sheet.records(models.Place) if r["use"] != "other"})
        self.methods = _method_choices(self.site)
        self.climate: Climate | None = None
        self._check_rows()
        self._check_whole()

    def listed(self, table: str) -> list[Any]:
        return list(self.by_row[table].values())

    @property
    def blockers(self) -> list[Finding]:
        """What keeps the risk from being calculated."""
        return self._problems_in(*(t for t in TABLES if t not in ("installations", *_OF_COMPARISON)))

    @property
    def comparison_blockers(self) -> list[Finding]:
        return self.blockers + self._problems_in(*_OF_COMPARISON)

    @property
    def has_all_for_selection(self) -> bool:
        return not self._problems_in(*_OF_SELECTION)

    @cached_property
    def keys(self) -> dict[str, str]:
        """For each stage that can be calculated, the hash of all that it depends on."""
        if self.blockers:
            return {}
        keys = {"risk": digest(self.analysis.model_dump(exclude=_NO_PART_OF_RISK, exclude_none=True))}
        if not self.comparison_blockers:
            releases = [[one.model_dump(exclude_none=True) for one in self.listed(table)] for table in _OF_COMPARISON]
            keys["comparison"] = digest([keys["risk"], releases, self.methods.model_dump()])
        return keys

    def _problems_in(self, *tables: str) -> list[Finding]:
        return [problem for table in tables for problem in self.problems[table]]

    @contextmanager
    def _noting(self, table: str, row: str = "") -> Iterator[None]:
        try:
            yield
        except Refusal as refusal:
            self._note(table, refusal.message, row)

    def _note(self, table: str, cause: Message | str, row: str = "") -> None:
        message = Message("{name}: {cause}", name=TITLES[table], cause=cause)
        self.problems[table].append(Finding("qra_input", message, row))

    def _read(self, table: str, records: list[Record], read: Callable[[Record], Any]) -> None:
        self.by_row[table] = {}
        for record in records:
            with self._noting(table, record["id"]):
                self.by_row[table][record["id"]] = read(record)

    def _analysis(self, housing: set[str]) -> inputs.Analysis:
        site = self.site
        given: dict[str, Any] = {table: self.listed(table) for table in TABLES if table not in _OF_COMPARISON}
        homes = [place for row, place in self.by_row["places"].items() if row in housing]
        given["housing"] = [inputs.Position(x_m=home.x_m, y_m=home.y_m) for home in homes[:1000]]
        given |= {name: group.kind.model_validate(site["choices"].get(name, {})) for name, group in GROUPS.items()}
        if site["latitude_deg"] is not None and site["longitude_deg"] is not None:
            given["origin"] = inputs.Origin(latitude_deg=site["latitude_deg"], longitude_deg=site["longitude_deg"])
        try:
            return inputs.Analysis(**given)
        except ValidationError as error:
            for found in error.errors():
                table, limit = str(found["loc"][0]), found["ctx"]["max_length"]
                self._note(table, Message("There can be at most {limit} rows.", limit=limit))
                given[table] = given[table][:limit]
            return inputs.Analysis(**given)

    def _check_rows(self) -> None:
        analysis = self.analysis
        for table in ("equipment", "releases", *_OF_COMPARISON):
            for row, contents in self.by_row[table].items():
                with self._noting(table, row):
                    find_substance(contents.substance, analysis.substances)
                    point_of(analysis, contents)
        for row, installation in list(self.by_row["installations"].items()):
            try:
                for holding in (one for one in installation.holdings if not one.explosive):
                    find_substance(holding.substance, analysis.substances)
            except Refusal as refusal:
                self._note("installations", refusal.message, row)
                del self.by_row["installations"][row]
        for table, key in (("points", "name"), ("substances", "name"), ("equipment", "tag"), ("releases", "name")):
            names = Counter(getattr(one, key) for one in self.listed(table))
            for row, one in self.by_row[table].items():
                if names[name := getattr(one, key)] > 1:
                    self._note(table, Message("“{name}” is given more than once.", name=name), row)

    def _check_whole(self) -> None:
        analysis, problems = self.analysis, self.problems
        if not (analysis.points or problems["points"]):
            self._note("points", Message("Add the point where releases happen."))
        if analysis.boundary and not problems["boundary"]:
            with self._noting("boundary"):
                corners(analysis.boundary)
        if not (analysis.equipment or analysis.releases or problems["equipment"] or problems["releases"]):
            self._note("equipment", Message("There are no scenarios. Add equipment or a release."))
        if not (analysis.weather or problems["weather"]):
            self._note("weather", Message("Type or import the weather."))
        elif not problems["weather"]:
            with self._noting("weather"):
                self.climate = check_weather(analysis.weather)


_READINGS: WeakKeyDictionary[SheetData, Reading] = WeakKeyDictionary()


def read(sheet: SheetData) -> Reading:
    if sheet not in _READINGS:
        _READINGS[sheet] = Reading(sheet)
    return _READINGS[sheet]
