"""Beginning and completing a study's revalidation, and when each is due."""

from dataclasses import dataclass
from datetime import date, timedelta

from django.utils import timezone

from silapp.accounts.models import Role, User
from silapp.calc.messages import Message, Refusal
from silapp.history.changes import change
from silapp.plants.models import Plant
from silapp.reviews.marks import marks
from silapp.reviews.models import Revalidation
from silapp.sheets.draft import DraftStudy
from silapp.studies.models import Study

SOON = timedelta(days=180)


@dataclass(frozen=True)
class Due:
    study: Study
    planned: Revalidation | None

    @property
    def is_overdue(self) -> bool:
        return self.planned is not None and self.planned.due < timezone.localdate()

    @property
    def is_near(self) -> bool:
        return self.planned is not None and self.planned.due <= timezone.localdate() + SOON


def planned(study: Study) -> Revalidation | None:
    return Revalidation.objects.filter(study=study, completed_at=None).first()


def due_list(plant: Plant) -> list[Due]:
    """The most urgent first, and last those with no date."""
    plans = {plan.study_id: plan for plan in Revalidation.objects.filter(study__plant=plant, completed_at=None)}
    found = [Due(study, plans.get(study.id)) for study in plant.studies.all()]
    return sorted(found, key=lambda due: due.planned.due if due.planned else date.max)


def begin(user: User, study: Study) -> None:
    with change(user, study):
        if planned(study) is None:
            raise Refusal(Message("Set the date of the revalidation first."))
        Revalidation.objects.filter(study=study, completed_at=None, started_at=None).update(started_at=timezone.now())


def complete(user: User, study: Study) -> None:
    with change(user, study, Role.MANAGER):
        plan = planned(study)
        if plan is None or plan.started_at is None:
            raise Refusal(Message("No revalidation has been begun."))
        if left := sum(not mark.holds(since=plan.started_at) for mark in marks(DraftStudy(study)).values()):
            raise Refusal(Message("It cannot be closed yet. Left to review: {count}.", count=left))
        plan.completed_by, plan.completed_at = user.signature, timezone.now()
        plan.save()
        due = years_later(timezone.localdate(), plan.interval_years)
        Revalidation.objects.create(study=study, due=due, interval_years=plan.interval_years)


def years_later(day: date, years: int) -> date:
    """A leap day gives the day before, so that it never falls late."""
    return day.replace(year=day.year + years, day=min(day.day, 28) if day.month == 2 else day.day)
