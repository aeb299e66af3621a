from lxml import html


def sent_by_browser(response):
    """What the page's main form would send if it were saved untouched."""
    (form,) = html.fromstring(response.text).xpath("//form[@novalidate]")
    values = {}
    for blank in form.xpath(".//input[not(@value)][@type='text' or @type='number']"):
        blank.set("value", "")
    for name, value in form.form_values():
        values.setdefault(name, []).append(value.removeprefix("\n"))
    return {name: found if len(found) > 1 else found[0] for name, found in values.items()}
