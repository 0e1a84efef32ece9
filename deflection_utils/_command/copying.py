"""Add the book to a reader's folder: each file whole or not at all, and never over another."""

import errno
import os
import secrets
from dataclasses import dataclass, field
from pathlib import Path

from .shipped import without_solutions


@dataclass
class Report:
    added: list[str] = field(default_factory=list)
    same: list[str] = field(default_factory=list)
    different: list[str] = field(default_factory=list)


def copy_book(files: dict[str, bytes], folder: Path, *, solutions: bool) -> Report:
    bare = without_solutions(files)
    report = Report()
    for name, content in (files if solutions else bare).items():
        target = folder / name
        # lexists: a link that leads nowhere is still the reader's.
        if not os.path.lexists(target) and _create(target, content):
            report.added.append(name)
        elif _holds(target, files[name], bare.get(name, content)):
            report.same.append(name)
        else:
            report.different.append(name)
    return report


def _holds(path: Path, *editions: bytes) -> bool:
    try:
        return path.is_file() and path.read_bytes() in editions
    except OSError:
        return False


def _create(target: Path, content: bytes) -> bool:
    """Write under a hidden name, then give it the real one. False if that is taken by then."""
    _make_folder(target.parent)
    draft = target.with_name(f".{secrets.token_hex(8)}.part")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        try:
            os.link(draft, target)  # unlike a rename, this refuses to replace a file
        except OSError:
            if os.path.lexists(target):
                return False
            os.rename(draft, target)  # memory sticks and some network drives have no links
        return True
    finally:
        draft.unlink(missing_ok=True)


def _make_folder(folder: Path) -> None:
    for path in (folder, *folder.parents):
        if os.path.lexists(path) and not path.is_dir():
            raise NotADirectoryError(errno.ENOTDIR, f"{path} is not a folder")
    folder.mkdir(parents=True, exist_ok=True)
