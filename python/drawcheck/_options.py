"""Keyword arguments. Each is the command line's flag of the same name."""

import datetime
import os
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias, TypedDict

StrPath: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = StrPath | bytes | bytearray | memoryview


class _CommonOptions(TypedDict, total=False):
    rules: StrPath | Iterable[StrPath] | None
    no_config: bool
    units: str | None
    jobs: int | None


class _DecidingOptions(TypedDict, total=False):
    deny_warnings: bool
    seed: int | None
    precision: float | str | None
    samples: int | None
    today: datetime.date | str | None


class ReadOptions(_CommonOptions, total=False):
    """The keywords of `read`."""

    kind: str | None
    sheet: str | None
    header_row: int | None
    column: Mapping[str, str] | None


class SolveOptions(ReadOptions, _DecidingOptions, total=False):
    """The keywords of `solve`."""


class CheckOptions(ReadOptions, _DecidingOptions, total=False):
    """The keywords of `check` and `check_all`."""

    all: bool


class TableOptions(_CommonOptions, _DecidingOptions, total=False):
    """The keywords of `check_table`."""

    all: bool


def as_flags(options: Mapping[str, Any], known: type) -> list[str]:
    """Spells keywords as flags. Their values are checked by the command line's own parser."""
    flags = []
    for name, value in options.items():
        if name not in known.__annotations__:
            keywords = ", ".join(sorted(known.__annotations__))
            raise TypeError(f"unexpected keyword argument {name!r}; the options are {keywords}")
        flag = "--" + name.replace("_", "-")
        if value is True:
            flags.append(flag)
        elif value is not None and value is not False:
            flags.extend(f"{flag}={text}" for text in _texts(name, value))
    return flags


def _texts(name: str, value: Any) -> list[str]:
    if name == "rules":
        return [os.fspath(path) for path in as_paths(value)]
    if isinstance(value, Mapping):
        return [f"{role}={heading}" for role, heading in value.items()]
    if isinstance(value, datetime.date):
        return [f"{value:%Y-%m-%d}"]
    return [str(value)]


def as_paths(paths: StrPath | Iterable[StrPath]) -> list[StrPath]:
    return [paths] if isinstance(paths, str | os.PathLike) else list(paths)


def as_file(source: Source, name: StrPath | None) -> tuple[str, bytes | None]:
    """A file's path, and its contents unless they are to be read from there."""
    if isinstance(source, bytes | bytearray | memoryview):
        if name is None:
            raise TypeError("bytes need a `name` that tells their format, such as 'shaft.pdf'")
        return os.fspath(name), bytes(source)
    if name is not None:
        raise TypeError("`name` goes with bytes, and a path is a name already")
    if not isinstance(source, str | os.PathLike):
        given = type(source).__name__
        raise TypeError(f"expected one path or bytes, not {given}; `check_all` takes several paths")
    return os.fspath(source), None
