"""The calibration that a new plant starts from, after Johansson (2006), chapter 5.

The pictures of her SIL matrices were not at hand. docs/method.md tells how they were rebuilt.
"""

from silapp.calc.calibration import Basis, Calibration, Category, Cell, Likelihood, Matrix, Tolerable, Wording

# For none, one and two barriers. Rows are S5 down to S1, columns K1 to K5. Brackets mark the twelve
# readings in her protocols; the other cells are the 100 %, 10 % and 1 % columns of her figure 16.
_SIL_MATRICES = (
    """
    [1]  2   3   *   *
     -   1   2   *   *
     -   -   2   *   *
     -   -  [1]  2   *
     -   -   -   -   *
    """,
    """
     -  [1]  2   3   *
     -   -  [1] [2]  *
     -   -  [1] [2]  3
     -   -   -   1  [2]
     -   -   -   -  [2]
    """,
    """
     -   -   1   2  [3]
     -   -   -   1   3
     -   -   -   1  [2]
     -   -   -   -  [-]
     -   -   -   -   -
    """,
)

# The protocols show that the bracketed cells go on to HAZOP, but not in which colour.
_SCREENING = """
    medium  medium  high      high      high
    low     medium  medium    high      high
    low     low     [medium]  high      high
    low     low     medium    [medium]  high
    low     low     low       [medium]  high
"""

_HEALTH = (
    ("First aid at most", "Högst första hjälpen"),
    ("Medical care or time off work (LTI)", "Sjukvård eller frånvaro (LTI)"),
    (
        "A few badly hurt, with long hospital care and lasting harm",
        "Några svårt skadade, lång vårdtid och men",
    ),
    ("One death, or several badly hurt", "Ett dödsfall, eller flera svårt skadade"),
    ("Several deaths, or tens badly hurt", "Flera dödsfall, eller tiotals svårt skadade"),
)
_ENVIRONMENT = (
    ("No real harm", "Ingen egentlig skada"),
    ("Brief, local harm; little or no clean-up", "Kort och lokal skada; lite eller ingen sanering"),
    ("Harm for up to 2 years; simple clean-up", "Skada i upp till 2 år; enkel att sanera"),
    ("Local harm for 2 to 5 years; hard to clean up", "Lokal skada i 2 till 5 år; svår att sanera"),
    ("Wide harm for over 5 years; hard to clean up", "Utbredd skada i över 5 år; svår att sanera"),
)
_PROPERTY = (
    ("Slight damage and loss of production", "Liten skada och produktionsförlust"),
    ("Minor damage and loss of production", "Mindre skada och produktionsförlust"),
    ("Considerable damage and loss of production", "Betydande skada och produktionsförlust"),
    ("Severe damage and a long stop", "Allvarlig skada och långt stopp"),
    ("Most of the plant lost, and a very long stop", "Större delen av fabriken förlorad, mycket långt stopp"),
)


def _wording(english: str, swedish: str) -> Wording:
    return {"en": english, "sv": swedish}


def _category(key: str, letter: str, swedish: str, classes: tuple[tuple[str, str], ...]) -> Category:
    return Category(key, letter, _wording(key.capitalize(), swedish), tuple(_wording(*c) for c in classes))


def _matrix(picture: str) -> Matrix:
    return tuple(
        tuple(Cell(word.strip("[]"), Basis.PROTOCOL if "[" in word else Basis.INFERRED) for word in row.split())
        for row in reversed(picture.strip().splitlines())
    )


DEFAULT = Calibration(
    categories=(
        _category("health", "H", "Hälsa", _HEALTH),
        _category("environment", "M", "Miljö", _ENVIRONMENT),
        _category("property", "E", "Egendom", _PROPERTY),
    ),
    likelihoods=(
        Likelihood(_wording("Rarer than once in 1000 years", "Mer sällan än vart 1000:e år"), 0.001),
        Likelihood(_wording("Once in 100 to 1000 years", "En gång på 100 till 1000 år"), 0.01),
        Likelihood(_wording("Once in 10 to 100 years", "En gång på 10 till 100 år"), 0.1),
        Likelihood(_wording("Once in 1 to 10 years", "En gång på 1 till 10 år"), 1.0, upper_included=True),
        Likelihood(_wording("More than once a year", "Oftare än en gång om året"), None),
    ),
    matrices=tuple(map(_matrix, _SIL_MATRICES)),
    screening=_matrix(_SCREENING),
    tolerable=(
        Tolerable(_wording("Death off site", "Dödsfall utanför området"), 1e-5),
        Tolerable(_wording("Death in an office or control room", "Dödsfall i kontor eller kontrollrum"), 1e-4),
        Tolerable(_wording("Death at an exposed place", "Dödsfall på utsatt plats"), 1e-3),
    ),
    detailed_from_class=5,
    detailed_from_sil=3,
)
