"""Who may read a file, so that a copy is no more readable than its sources."""

import os
import stat
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

EVERYONE, GROUP, OWNER = 0o777, 0o770, 0o700


def allowed_mode(sources: Iterable[Path], copy: Path | None = None) -> int:
    """The widest mode that a copy of these files may have: EVERYONE, GROUP or OWNER.

    A closed folder makes its files private, unless it is round the copy as well.
    """
    place = None if copy is None else Path(os.path.realpath(copy))
    shared = set() if place is None else {place, *place.parents}
    files = {Path(os.path.realpath(source)) for source in sources}
    mode = EVERYONE
    for path in {path for file in files for path in (file, *file.parents)} - shared:
        try:
            status = path.stat()
        except OSError:
            continue
        is_folder = stat.S_ISDIR(status.st_mode)
        if not (is_folder or stat.S_ISREG(status.st_mode)):
            continue  # A pipe's mode says nothing about what comes through it.
        group, others = (stat.S_IXGRP, stat.S_IXOTH) if is_folder else (stat.S_IRGRP, stat.S_IROTH)
        if not status.st_mode & others:
            is_same_group = place is not None and status.st_gid == _group_at(place)
            mode &= GROUP if status.st_mode & group and is_same_group else OWNER
    return mode


def _group_at(path: Path) -> int:
    """The group that a file here has, or would get."""
    nearest = next(place for place in (path, *path.parents) if os.path.exists(place))
    status = nearest.stat()
    return status.st_gid if nearest == path or status.st_mode & stat.S_ISGID else os.getegid()


def take_over_access(old: Path, new: Path, allowed: int = EVERYONE) -> bool:
    """Give `new` the owner, group, mode and access list of `old`. False if the owner is refused."""
    status = old.stat()
    has_owner = take_over_owner(old, new)
    if hasattr(os, "listxattr"):  # Access lists and security labels are extended attributes.
        with suppress(OSError):
            for name in os.listxattr(old):
                os.setxattr(new, name, os.getxattr(old, name))
    if new.stat().st_gid != status.st_gid and not status.st_mode & stat.S_IROTH:
        allowed = OWNER  # The group's rights were meant for another group.
    set_mode(new, status.st_mode, allowed)
    return has_owner


def take_over_owner(old: Path, new: Path) -> bool:
    """Only root may give a file away, but a member of its group may keep the group."""
    status = old.stat()
    with suppress(OSError):
        os.chown(new, -1, status.st_gid)
        os.chown(new, status.st_uid, -1)
    now = new.stat()
    return (now.st_uid, now.st_gid) == (status.st_uid, status.st_gid)


def set_mode(path: Path, mode: int, allowed: int = EVERYONE) -> None:
    """Set this mode, less the rights that are not allowed."""
    wanted = stat.S_IMODE(mode) & ~(EVERYONE & ~allowed)
    if stat.S_IMODE(path.stat().st_mode) != wanted:
        path.chmod(wanted)
