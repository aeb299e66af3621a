"""The LOPA inputs of an Open-PHA file. The program counts a factor only while its column is shown."""

from typing import Any

from hazop.reading.open_pha_records import Record
from hazop.reading.results import Factor, Lopa, Note, Row
from silapp.calc.messages import Message

CATEGORIES = ("Safety", "Environment", "Asset", "Community", "Reputation")


class LopaReader:
    def __init__(self, settings: Record) -> None:
        self.job = settings.job
        self.explicit = settings.peek("Lopa_Mode") != "Implicit"
        self.consequences: dict[Record, int] = {}
        visibility = settings.child("Column_Visibility")
        self.hidden = _hidden(visibility.child("Nodes_Children").data)
        self.hidden |= _hidden(visibility.child("Safeguards_Children").data)
        if not self.explicit:
            self.job.warn(Message("The file counts LOPA in credits, not probabilities. They are kept as notes."))

    def counts(self, *keys: str) -> bool:
        for key in self.hidden.intersection(keys):
            cause = Message("The column {key} is hidden in Open-PHA. Its values are kept, with no credit.", key=key)
            self.job.warn_once(cause)
        return self.hidden.isdisjoint(keys)

    def read(self, row: Row, cause: Record, consequence: Record, category: str) -> None:
        """`category` is that of the consequence, in the tree where a consequence has just one."""
        if not self.explicit:
            return
        lopa = Lopa(cause.number("Frequency"), self._factors(row, cause, "Enabling_Events", "EE"), {}, {})
        keys = [(category, "", "CM"), *((name, f"_{name}", f"CM_{name[0]}") for name in CATEGORIES)]
        for name, ending, prefix in keys:
            if factors := self._factors(row, consequence, f"Conditional_Modifiers{ending}", prefix):
                lopa.modifiers[name] = factors
            if tolerable := consequence.number(f"Tmel{ending}"):
                lopa.tolerable_per_year[name] = tolerable
        has_pfds = any(safeguard.credited and safeguard.pfd for safeguard in row.safeguards)
        if not (
            lopa.frequency_per_year or lopa.enabling_events or lopa.modifiers or (lopa.tolerable_per_year and has_pfds)
        ):
            # The program fills in the TMEL of every rated consequence, analysed or not.
            row.notes += [Note(f"TMEL {name}".strip(), f"{value:g}") for name, value in lopa.tolerable_per_year.items()]
        else:
            row.lopa, lopa.consequence = lopa, self.consequences.setdefault(consequence, len(self.consequences) + 1)
            if lopa.frequency_per_year is None:
                message = Message("The LOPA of {number} has no frequency, so it is incomplete.", number=row.number)
                self.job.warn(message, cause.place)

    def _factors(self, row: Row, owner: Record, key: str, prefix: str) -> list[Factor]:
        factors = []
        for record in owner.children(key):
            name, probability = (
                record.text(f"{prefix}_Description"),
                record.number(f"{prefix}_Probability", 1),
            )
            credited = self.counts(key, f"{prefix}_Probability") and probability is not None
            factors.append(Factor(name, probability, credited))
            row.notes += [Note(f"{name}, {note.label}", note.text) for note in record.notes()]
        return factors


def _hidden(visibility: dict[str, Any]) -> set[str]:
    hidden = {key for key, shown in visibility.items() if shown is False or shown == "false"}
    return hidden.union(*(_hidden(inner) for inner in visibility.values() if isinstance(inner, dict)))
