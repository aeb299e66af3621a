"""The severities that a risk graph matrix starts with. The figures are SafeProd's (2005) example."""

SEVERITY_DESCRIPTIONS = {
    "health A": ("Passing discomfort; no treatment", "Övergående obehag; ingen behandling"),
    "health B": ("Minor injury; treatment but no time off", "Lätt skada; behandling men ingen frånvaro"),
    "health C": ("1 or 2 injured, with time off work", "1 eller 2 skadade, med frånvaro"),
    "health D": ("1 or 2 critically injured, or 3 or more injured", "1 eller 2 svårt skadade, eller minst 3 skadade"),
    "health E": ("1 or 2 dead, or 3 or more critically injured", "1 eller 2 döda, eller minst 3 svårt skadade"),
    "health F": ("3 or more dead, or 10 or more critically injured", "Minst 3 döda, eller minst 10 svårt skadade"),
    "environment A": ("No real harm; no clean-up", "Ingen egentlig skada; ingen sanering"),
    "environment B": ("Passing harm on site", "Övergående skada inom området"),
    "environment C": ("Passing harm beyond the site", "Övergående skada utanför området"),
    "environment D": ("Lasting harm on site", "Bestående skada inom området"),
    "environment E": ("Lasting, confined harm, as to ground water", "Bestående, avgränsad skada, som på grundvatten"),
    "environment F": ("Lasting, wide harm, as to a river or the sea", "Bestående, utbredd skada, som på älv eller hav"),
    "financial A": (
        "Property under 1 k€, production under 5 k€; hours",
        "Egendom under 1 k€, produktion under 5 k€; timmar",
    ),
    "financial B": (
        "Property to 10 k€, production to 50 k€; a day",
        "Egendom till 10 k€, produktion till 50 k€; en dag",
    ),
    "financial C": (
        "Property to 100 k€, production to 500 k€; a week",
        "Egendom till 100 k€, produktion till 500 k€; en vecka",
    ),
    "financial D": (
        "Property to 1 M€, production to 5 M€; a month",
        "Egendom till 1 M€, produktion till 5 M€; en månad",
    ),
    "financial E": (
        "Property to 10 M€, production to 50 M€; months",
        "Egendom till 10 M€, produktion till 50 M€; månader",
    ),
    "financial F": (
        "Property over 10 M€, production over 50 M€; over a year",
        "Egendom över 10 M€, produktion över 50 M€; över ett år",
    ),
}
