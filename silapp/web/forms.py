"""Forms that never save over a newer value unseen."""

import hashlib
import json
from typing import Any

from django import forms
from django.db import models
from django.utils.translation import gettext

from silapp.plants.models import Registered
from silapp.studies.models import StudyContent
from silapp.web.fields import DateInput, NumberField


class Versioned(forms.BaseForm):
    """Carries a fingerprint of each value as it was shown, and on saving compares with what is stored.

    A field that only someone else changed keeps their value. One that both changed is shown to the later writer.
    """

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.prepare()
        self._stored = {name: self.get_initial_for_field(field, name) for name, field in self.fields.items()}
        self._seen_now = json.dumps({name: fingerprint(value) for name, value in self._stored.items()})
        self.fields["seen"] = forms.CharField(widget=forms.HiddenInput, required=False, initial=self._seen_now)

    def prepare(self) -> None:
        """Add or adjust fields here."""

    def _clean_form(self) -> None:
        self._merge()
        super()._clean_form()  # type: ignore[misc]

    def _merge(self) -> None:
        seen = _parse(self.cleaned_data.pop("seen", ""))
        has_conflict = False
        for name, stored in self._stored.items():
            if name not in self.cleaned_data or seen.get(name) in (None, fingerprint(stored)):
                continue
            mine = fingerprint(self.cleaned_data[name])
            field = self.fields[name]
            if mine == seen[name]:
                self.cleaned_data[name] = field.to_python(stored)
            elif mine != fingerprint(stored):
                has_conflict = True
                seen[name] = fingerprint(stored)
                text = gettext("Someone else has saved “%(value)s” here. Save again to replace it with yours.")
                self.add_error(name, text % {"value": _shown(field, stored)})
        if has_conflict:
            self.data = self.data.copy()  # type: ignore[attr-defined]
            self.data[self.add_prefix("seen")] = json.dumps(seen)


def _formfield(field: models.Field, **kwargs: Any) -> forms.Field | None:
    if isinstance(field, models.FloatField):
        kwargs.setdefault("form_class", NumberField)
    elif isinstance(field, models.DateField):
        kwargs.setdefault("widget", DateInput)
    elif isinstance(field, models.TextField):
        kwargs.setdefault("widget", forms.Textarea({"rows": 3}))
        kwargs["max_length"] = 10_000
    return field.formfield(**kwargs)


class _WithOurFields(forms.models.ModelFormMetaclass):
    def __new__(cls, name: str, bases: Any, attributes: dict[str, Any]) -> Any:
        if "Meta" in attributes:
            attributes["Meta"].formfield_callback = staticmethod(_formfield)
        return super().__new__(cls, name, bases, attributes)


class RecordForm(Versioned, forms.ModelForm, metaclass=_WithOurFields):
    """Edits one record. Give it an instance that already has its plant or study."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            if isinstance(field, forms.ModelChoiceField) and field.queryset is not None:
                field.queryset = self._within_scope(field.queryset)

    @property
    def is_new(self) -> bool:
        return bool(self.instance._state.adding)

    def _within_scope(self, choices: models.QuerySet) -> models.QuerySet:
        """An id from another plant is refused, whichever form it is sent to."""
        owner = self.instance.sheet if hasattr(self.instance, "sheet_id") else self.instance
        if issubclass(choices.model, StudyContent):
            return choices.filter(study_id=owner.study_id)
        if issubclass(choices.model, Registered):
            return choices.filter(plant_id=owner.plant_id if hasattr(owner, "plant_id") else owner.study.plant_id)
        return choices

    def _get_validation_exclusions(self) -> set[str]:
        # Constraints that span the owner and a field, such as a name's uniqueness, are to be checked too.
        return super()._get_validation_exclusions() - {"plant", "study"}  # type: ignore[misc, no-any-return]

    def _update_errors(self, errors: forms.ValidationError) -> None:
        # A taken name is the only constraint that Django cannot place at its field.
        found = errors.error_dict
        for name in ("username", "name"):
            if name in self.fields and "__all__" in found:
                found.setdefault(name, []).extend(found.pop("__all__"))
        super()._update_errors(errors)  # type: ignore[misc]


class CodedForm(RecordForm):
    """For a plant or a study, whose code is upper case and never changes."""

    def prepare(self) -> None:
        self.fields["code"].disabled = not self.is_new

    def clean_code(self) -> str:
        code = str(self.cleaned_data["code"])
        return code.upper() if self.is_new else code


def model_field(model: type[models.Model], name: str) -> forms.Field:
    """A form field for a column of some other model than the form's own."""
    field = _formfield(model._meta.get_field(name))  # type: ignore[arg-type]
    assert field is not None
    return field


def fingerprint(value: Any) -> str:
    return hashlib.sha256(_plain(value).encode()).hexdigest()[:12]


def _plain(value: Any) -> str:
    if isinstance(value, models.Model):
        return str(value.pk)
    if isinstance(value, list | tuple | models.QuerySet):
        return "\n".join(sorted(map(_plain, value)))
    return "" if value is None else str(value).replace("\r\n", "\n").strip()


def _shown(field: forms.Field, value: Any) -> str:
    labels = {str(key): str(label) for key, label in getattr(field, "choices", [])}
    values = value if isinstance(value, list) else [value]
    return ", ".join(labels.get(_plain(one), _plain(field.prepare_value(one))) for one in values)


def _parse(seen: str) -> dict[str, str]:
    try:
        return dict(json.loads(seen))
    except (ValueError, TypeError):
        return {}
