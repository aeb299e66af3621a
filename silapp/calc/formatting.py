"""Numbers as people read them."""

import math


def format_number(value: float, digits: int = 4, decimal_sign: str = ".") -> str:
    """Round to significant digits, with an exponent for very small and very large numbers.

    >>> [format_number(x) for x in (0.618, 4.125e-6, 8760.0, 2e7, 0.0)]
    ['0.618', '4.125e-6', '8760', '2e7', '0']
    >>> format_number(0.005, decimal_sign=",")
    '0,005'
    """
    if not math.isfinite(value):
        return {math.inf: "∞", -math.inf: "-∞"}.get(value, "?")
    rounded = float(f"{value:.{digits}g}")
    if rounded == 0:
        return "0"
    if 1e-3 <= abs(rounded) < 1e6:
        text = repr(rounded).removesuffix(".0")
    else:
        mantissa, exponent = f"{rounded:.{digits - 1}e}".split("e")
        text = f"{float(mantissa):.{digits}g}e{int(exponent)}"
    return text.replace(".", decimal_sign)
