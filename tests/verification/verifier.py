from silapp.sheets.filling import add_sheet, fill
from tests.support.sheets import Scribe

BASIS = {
    "route": "iec61511",
    "control_system_tags": "DCS",
    "response_time_seconds": "5",
    "process_safety_time_seconds": "60",
    "mission_time_hours": "20 y",
    "test_interval_hours": "1 y",
    "test_coverage": "1",
    "mrt_hours": "0",
}


class Verifier:
    """A new verification sheet, with a scribe for each of its grids."""

    def __init__(self, user, study, sif):
        self.sheet = add_sheet(study, "verification", title=sif, sif=sif)
        self.basis = Scribe(user, self.sheet)
        self.client = self.basis.client
        self.design, self.causes, self.barriers = (
            Scribe(user, self.sheet, g) for g in ("design", "causes", "barriers")
        )

    def complete(self, tags=("PT-1", "PLC-1", "XV-1")):
        def records(scribe):
            return scribe.grid.leaf.objects.filter(sheet=self.sheet)

        fill(self.basis.grid, [records(self.basis).get()], **BASIS)
        for member, tag in zip(records(self.design).order_by("channel__group__position"), tags, strict=True):
            fill(self.design.grid, [member], device=tag, device_type="Make")
        records(self.causes).update(stopped_by=tags[-1], tags="none")
        return self

    @property
    def results(self):
        return self.basis.data().analysis.results

    @property
    def verdict(self):
        return self.results["verdict"]

    def findings(self, code=None):
        return [str(found.message) for found in self.basis.data().findings if code in (None, found.code)]

    def fetch(self):
        assert self.client.post(f"/sheets/{self.sheet.id}/fetch-causes/").status_code == 204

    def page(self, tab):
        parts = self.client.get(f"/sheets/{self.sheet.id}/?tab={tab}").context["setup"]["content"]["parts"]
        return " ".join(" ".join(parts.values()).split())
