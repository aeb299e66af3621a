import re

import pytest

from silapp.web import extraction


def placeholders(text):
    return set(re.findall(r"\{\w+\}|%\(\w+\)[sd]", text if isinstance(text, str) else text[-1]))


@pytest.mark.parametrize("package", extraction.PACKAGES)
def test_every_text_is_in_swedish_with_the_same_placeholders(package):
    catalogue = extraction.wanted(package, "sv")
    assert extraction.untranslated(catalogue) == []
    assert [m.id for m in catalogue if m.id and placeholders(m.id) != placeholders(m.string)] == []


def test_the_language_is_chosen_on_any_page(client, db):
    client.post("/language/", {"language": "sv", "next": "/login/"})
    assert "Logga in" in client.get("/login/").text
