"""Each method's table, and what a new calibration starts with."""

from itertools import product

from lopa.calc.severities import SEVERITY_DESCRIPTIONS
from lopa.calc.tables import Axis, Layout, Table, cells_of, numbered
from silapp.calc.calibration import Basis, Calibration, Cell, Wording
from silapp.calc.formatting import format_number
from silapp.calc.messages import Message
from silapp.calc.sil import MATRIX_SYMBOLS, SIF_NOT_ENOUGH

SEVERITIES = tuple("ABCDEF")
DEMAND_CLASSES = 9

_NO_SIL = MATRIX_SYMBOLS["-"]
_SILS = {symbol: need for symbol, need in MATRIX_SYMBOLS.items() if need.sil}


def _wordings(texts: dict[str, tuple[str, str]]) -> dict[str, Wording]:
    return {key: {"en": english, "sv": swedish} for key, (english, swedish) in texts.items()}


def _detailed_axes(calibration: Calibration, table: Table) -> list[Axis]:
    steps = tuple(f"{format_number(100 * limit)}\u00a0%" for limit in (*table.limits, 1.0))
    return [numbered("S", len(calibration.likelihoods)), numbered("K", calibration.consequence_classes), steps]


# Figure 16 of Johansson (2006). Rows are S5 down to S1; columns are K1 to K5, each at 1, 10 and 100 %.
_FIGURE_16 = """
    - - 1   - 1 2   1 2 3   2 3 *   * * *
    - - -   - - 1   - 1 2   1 2 *   3 * *
    - - -   - - -   - 1 2   1 2 *   2 3 *
    - - -   - - -   - - 1   - 1 2   1 2 *
    - - -   - - -   - - -   - - -   - 1 *
"""

DETAILED = Layout(
    key="lopa",
    title=Message("SIL matrix of the detailed analysis"),
    legend=Message(
        "After Johansson (2006), figure 16. S is the class of the demand rate A, and the percentage is the "
        "escalation probability D rounded up. – means no SIL, and * that one SIF is not enough."
    ),
    symbols=MATRIX_SYMBOLS,
    axes=_detailed_axes,
    row_axes=1,
    start=Table(
        (5, 5, 3),
        cells_of(_FIGURE_16, Basis.PRINTED),
        limits=(0.01, 0.1),
        settings={"route": "matrix", "fatal_from_class": 4},
    ),
    limit_labels=(Message("Escalation probability of the first column"), Message("Of the second column")),
    limits_below=1,
)

# SafeProd's risk graph matrix 1.1 (2005). Rows are F down to A.
_SAFEPROD = """
    NR  1   2   3   4   NO
    NR  NR  1   2   3   4
    OK  NR  NR  1   2   3
    OK  OK  NR  NR  1   2
    OK  OK  OK  NR  NR  1
    OK  OK  OK  OK  NR  NR
"""

RISK_GRAPH = Layout(
    key="risk_graph",
    title=Message("Risk graph matrix"),
    legend=Message(
        "After SafeProd (2005), by severity and the sum F + P + W. OK is read as tolerable, NR as no SIL "
        "requirement and NO as not acceptable."
    ),
    symbols={"OK": _NO_SIL, "NR": _NO_SIL, **_SILS, "NO": SIF_NOT_ENOUGH},
    axes=lambda *_: [SEVERITIES, tuple(f"{low}–{low + 1}" for low in range(1, 12, 2))],
    row_axes=1,
    start=Table(
        (6, 6),
        cells_of(_SAFEPROD, Basis.PRINTED),
        limits=tuple(1 / years for years in (10_000, 1000, 300, 100, 30, 10, 3, 1)),
        descriptions=_wordings(SEVERITY_DESCRIPTIONS),
    ),
    limit_labels=tuple(Message("Upper limit of W{w}, per year", w=w) for w in range(1, DEMAND_CLASSES)),
)


def _classic_cell(c: int, f: int, p: int, w: int) -> Cell:
    row = c + f + p if c else 0
    return Cell("--a1234b"[row + w], Basis.UNCONFIRMED)


CLASSIC_GRAPH = Layout(
    key="classic_graph",
    title=Message("Classic risk graph"),
    legend=Message(
        "The usual layout, as an example: published copies disagree, so check it before use. – means no "
        "requirement, a no special requirement, and b that one SIF is not enough."
    ),
    symbols={"-": _NO_SIL, "a": _NO_SIL, **_SILS, "b": SIF_NOT_ENOUGH},
    axes=lambda *_: [numbered("C", 4), numbered("F", 2), numbered("P", 2), numbered("W", 3)],
    row_axes=1,
    start=Table(
        (4, 2, 2, 3),
        tuple(_classic_cell(*place) for place in product(range(4), range(2), range(2), range(3))),
        descriptions=_wordings(
            {
                "C1": ("Minor injuries", "Mindre skador"),
                "C2": ("Serious lasting injury to one or more people", "Allvarliga bestående skador på en eller flera"),
                "C3": ("Several people killed", "Flera döda"),
                "C4": ("Many people killed", "Många döda"),
                "F1": ("People are there seldom or now and then", "Någon är där sällan eller ibland"),
                "F2": ("People are there always or nearly so", "Någon är där alltid eller nästan alltid"),
                "P1": ("Escape is sometimes possible", "Det går ibland att fly"),
                "P2": ("Escape is hardly possible", "Det går knappast att fly"),
                "W1": ("Low likelihood", "Låg sannolikhet"),
                "W2": ("Medium likelihood", "Medelhög sannolikhet"),
                "W3": ("High likelihood", "Hög sannolikhet"),
            }
        ),
    ),
)

CONSEQUENCE_ONLY = Layout(
    key="consequence_only",
    title=Message("Consequence only"),
    legend=Message("After Johansson (2006), table 2. The likelihood is not considered."),
    symbols=MATRIX_SYMBOLS,
    axes=lambda *_: [numbered("C", 4)],
    row_axes=0,
    start=Table(
        (4,),
        cells_of("1 2 3 4", Basis.PRINTED),
        descriptions=_wordings(
            {
                "C1": ("Slight injuries", "Lindriga skador"),
                "C2": ("Several badly hurt, or one death", "Flera svårt skadade, eller ett dödsfall"),
                "C3": ("Several deaths", "Flera dödsfall"),
                "C4": ("Several deaths among the public", "Flera dödsfall bland allmänheten"),
            }
        ),
    ),
)

UNIFORM = Layout(
    key="uniform",
    title=Message("Uniform SIL"),
    legend=Message("After Johansson (2006), section 4.1.1. Every SIF gets the same SIL."),
    symbols=_SILS,
    axes=lambda *_: [("SIL",)],
    row_axes=0,
    start=Table((1,), cells_of("3", Basis.PRINTED)),
)

LAYOUTS = {layout.key: layout for layout in (DETAILED, RISK_GRAPH, CLASSIC_GRAPH, CONSEQUENCE_ONLY, UNIFORM)}
