"""Numbers as people read them."""

import math
from decimal import Decimal
from functools import lru_cache


@lru_cache(maxsize=1024)
def format_number(value: float, digits: int = 4, decimal_sign: str = ".") -> str:
    """Round to significant digits, with an exponent for very small and very large numbers.

    >>> [format_number(x) for x in (0.618, 4.125e-6, 8760.0, 2e7, 0.0)]
    ['0.618', '4.125e-6', '8760', '2e7', '0']
    >>> format_number(0.005, decimal_sign=",")
    '0,005'
    """
    if not math.isfinite(value):
        return {math.inf: "∞", -math.inf: "-∞"}.get(value, "?")
    text = f"{value:.{digits}g}"
    if 1e-3 <= abs(value) < 1e3 and "e" not in text:
        return text.replace(".", decimal_sign)
    rounded = Decimal(text).normalize()
    if rounded == 0:
        return "0"
    text = f"{rounded:f}" if -3 <= rounded.adjusted() < 6 else f"{rounded:e}".replace("+", "")
    return text.replace(".", decimal_sign)
