"""Checks one drawing, or many."""

import json
import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Unpack

from . import _native
from ._basics import Diagnostic
from ._decode import decode_all
from ._errors import error, warn
from ._options import CheckOptions, Source, StrPath, as_file, as_flags, as_paths
from ._report import Report


def check(
    source: Source, *, name: StrPath | None = None, **options: Unpack[CheckOptions]
) -> Report:
    """Checks one drawing, model, sheet or spec. Raises `Error` if it cannot be used.

    `source` is a path, or a file's bytes. Bytes need a `name`, which tells their format and is
    where their imports and their project file are looked for.
    """
    path, contents = as_file(source, name)
    if contents is None and Path(path).is_dir():
        raise error(f"`{path}` is a folder", "check it with `check_all`")
    checked = _native.check(path, contents, as_flags(options, CheckOptions))
    warn(checked.notices())
    return Report._of(checked)


def check_all(paths: StrPath | Iterable[StrPath], **options: Unpack[CheckOptions]) -> Report:
    """Checks files and folders on every core, as `drawcheck check` does.

    A file that cannot be used is among the report's `errors`, and the others are still checked.
    """
    given = _at_least_one(paths)
    found = [it.path for it in given if isinstance(it, FoundFile) and it.in_folder]
    names = [os.fspath(path) for path in given]
    checked = _native.check_all(names, found, as_flags(options, CheckOptions))
    warn(checked.notices())
    return Report._of(checked)


@dataclass(frozen=True, slots=True)
class FoundFile:
    """A path that `find` gives. One from a folder is passed over if it proves to be no drawing."""

    path: str
    in_folder: bool

    def __fspath__(self) -> str:
        return self.path


@dataclass(frozen=True, slots=True)
class Listing:
    """The files that some paths stand for, and why some folders cannot be used."""

    files: tuple[FoundFile, ...]
    errors: tuple[Diagnostic, ...]


def find(paths: StrPath | Iterable[StrPath]) -> Listing:
    """Lists the files that `check_all` would check, so that they can be checked in parts."""
    names = [os.fspath(path) for path in _at_least_one(paths)]
    files, errors, notices = _native.find(names)
    warn(notices)
    found = tuple(FoundFile(path, in_folder) for path, in_folder in files)
    return Listing(found, decode_all(Diagnostic, json.loads(errors)))


def _at_least_one(paths: StrPath | Iterable[StrPath]) -> list[StrPath]:
    given = as_paths(paths)
    if not given:
        raise error("there is no file to check", "name at least one file or folder")
    return given
