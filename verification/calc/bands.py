"""The SIL that a PFD or a PFH lies in. A value on an edge belongs to the lower SIL."""

from silapp.calc.numbers import at_least

PFD_LIMITS = {1: 1e-1, 2: 1e-2, 3: 1e-3, 4: 1e-4}
PFH_LIMITS_PER_HOUR = {1: 1e-5, 2: 1e-6, 3: 1e-7, 4: 1e-8}


def sil_by_pfd(pfd: float) -> int:
    """0 stands for no SIL.

    >>> [sil_by_pfd(pfd) for pfd in (0.1, 0.078, 0.001, 0.00099)]
    [0, 1, 2, 3]
    """
    return sum(not at_least(pfd, limit) for limit in PFD_LIMITS.values())


def sil_by_pfh(pfh_per_hour: float) -> int:
    """0 stands for no SIL.

    >>> [sil_by_pfh(pfh) for pfh in (1e-5, 1e-6, 9e-7, 1e-12)]
    [0, 1, 2, 4]
    """
    return sum(not at_least(pfh_per_hour, limit) for limit in PFH_LIMITS_PER_HOUR.values())
