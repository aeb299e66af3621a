"""A tree's values in the reader's language."""

from django.utils.translation import gettext

from silapp.web.wording import say


def amount(value: float | None, is_frequency: bool | None = False) -> str:
    """A question mark stands for a blank."""
    if value is None:
        return "?"
    return gettext("%(value)s/year") % {"value": say(float(value))} if is_frequency else say(float(value))


def answer(is_yes: bool) -> str:
    return (gettext("Yes") if is_yes else gettext("No")).lower()
