"""Runs a PostgreSQL program for root, which PostgreSQL itself refuses to be.

The program runs as `nobody` and keeps one capability, that of passing file permissions. It can then
reach its files inside root's private folders, so no account is added and no folder is opened to others.
"""

import ctypes
import os
import sys

_CAP_DAC_OVERRIDE = 1
_CAPABILITY_VERSION_3 = 0x20080522
_PR_SET_SECUREBITS, _SECBIT_NO_SETUID_FIXUP = 28, 4
_PR_CAP_AMBIENT, _PR_CAP_AMBIENT_RAISE = 47, 2


def server_account() -> tuple[int, int] | None:
    """The user and group that the server must run as, or None if it can run as we do."""
    if sys.platform == "win32" or os.geteuid() != 0:
        return None
    import pwd

    nobody = pwd.getpwnam("nobody")
    return nobody.pw_uid, nobody.pw_gid


def _become(user: int, group: int) -> None:
    libc = ctypes.CDLL(None, use_errno=True)

    def checked(status: int) -> None:
        if status:
            raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))

    def prctl(*arguments: int) -> None:
        checked(libc.prctl(*map(ctypes.c_ulong, (*arguments, 0, 0, 0)[:5])))

    prctl(_PR_SET_SECUREBITS, _SECBIT_NO_SETUID_FIXUP)
    os.setgroups([])
    os.setgid(group)
    os.setuid(user)
    only = 1 << _CAP_DAC_OVERRIDE
    header = (ctypes.c_uint32 * 2)(_CAPABILITY_VERSION_3, 0)
    checked(libc.capset(header, (ctypes.c_uint32 * 6)(only, only, only, 0, 0, 0)))
    prctl(_PR_CAP_AMBIENT, _PR_CAP_AMBIENT_RAISE, _CAP_DAC_OVERRIDE)


if __name__ == "__main__":
    try:
        if account := server_account():
            _become(*account)
    except (OSError, AttributeError) as error:
        sys.exit(f"PostgreSQL cannot run for root here ({error}). Use an ordinary user, or set DATABASE_URL.")
    os.execv(sys.argv[1], sys.argv[1:])
