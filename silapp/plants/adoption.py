"""A safety manager takes responsibility for a calibration."""

import hashlib
import json

from django.utils import timezone

from silapp.accounts.models import Role, User
from silapp.calc.messages import Message, Refusal
from silapp.history.changes import change
from silapp.plants.models import Calibration


def fingerprint(calibration: Calibration) -> str:
    return hashlib.sha256(json.dumps(calibration.data, sort_keys=True).encode()).hexdigest()


def adopt_calibration(user: User, calibration: Calibration, seen: str | None = None) -> None:
    """`seen` is the fingerprint of what the manager was shown."""
    with change(user, calibration.plant, Role.MANAGER):
        calibration.refresh_from_db()
        if seen and seen != fingerprint(calibration):
            raise Refusal(Message("It was changed while you read it. Read it again before you adopt it."))
        if not calibration.adopted_at:
            calibration.adopted_by, calibration.adopted_at = user.signature, timezone.now()
            calibration.is_locked = True
            calibration.save()
