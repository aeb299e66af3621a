"""Fields that hold numbers to the range of their input."""

import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext

from qra.units import Quantity
from silapp.calc.messages import Refusal
from silapp.web.fields import NumberField
from silapp.web.wording import say


class QuantityField(NumberField):
    def __init__(self, quantity: Quantity, **options: Any) -> None:
        super().__init__(**options)
        self.quantity = quantity

    def validate(self, value: Any) -> None:
        super().validate(value)
        try:
            if value is not None:
                self.quantity.check(value)
        except Refusal as refusal:
            raise ValidationError(say(refusal)) from None


class NumbersField(forms.Field):
    """Several numbers, each cleaned by the given field."""

    def __init__(self, one: NumberField, most: int, **options: Any) -> None:
        super().__init__(help_text=gettext("Separate the numbers with semicolons."), **options)
        self.one, self.most = one, most

    def prepare_value(self, value: Any) -> Any:
        return "; ".join(map(self.one.prepare_value, value)) if isinstance(value, list) else value

    def to_python(self, value: Any) -> list[float]:
        parts = value if isinstance(value, list) else [p for p in re.split(r";|,\s", value or "") if p.strip()]
        if len(parts) > self.most:
            raise ValidationError(gettext("Give at most %(limit)d numbers.") % {"limit": self.most})
        return [self.one.clean(part) for part in parts]
