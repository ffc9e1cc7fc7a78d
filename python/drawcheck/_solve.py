"""The values of some inputs that pass, or the best of them."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Unpack

from . import _native
from ._basics import Bounds, Status, Value, Verdict
from ._decode import decode
from ._errors import warn
from ._options import SolveOptions, Source, StrPath, as_file, as_flags


@dataclass(frozen=True, slots=True)
class Choice:
    """A combination of choices that passes, with the passing ranges of a varied quantity."""

    values: Mapping[str, Value] = field(hash=False)
    ranges: tuple[Bounds, ...] = ()


@dataclass(frozen=True, slots=True)
class RuleAtPoint:
    """How one rule stands at one point."""

    rule: str
    feature: str
    verdict: Verdict
    message: str
    at: Mapping[str, Value] = field(default_factory=dict, hash=False)


@dataclass(frozen=True, slots=True)
class Solution:
    """What `solve --format json` prints, and the status. `print` shows it as the command does."""

    status: Status
    rules: tuple[str, ...]
    proved: bool
    text: str = field(repr=False)
    ranges: tuple[Bounds, ...] = ()
    choices: tuple[Choice, ...] = ()
    best: Mapping[str, Value] | None = field(default=None, hash=False)
    objective: Mapping[str, Value] = field(default_factory=dict, hash=False)
    binding: tuple[RuleAtPoint, ...] = ()
    closest: RuleAtPoint | None = None
    unaffected: tuple[RuleAtPoint, ...] = ()

    def __str__(self) -> str:
        return self.text


def solve(
    source: Source,
    vary: Mapping[str, str | None],
    *,
    maximize: str | None = None,
    minimize: str | None = None,
    name: StrPath | None = None,
    **options: Unpack[SolveOptions],
) -> Solution:
    """Finds the values that pass, or those at which a value is greatest or least.

    `vary` maps inputs to their values as `--for` takes them: `{"seat.speed": "50..200 m/min"}`.
    With `None`, a choice or a size takes all of its own.
    """
    if not isinstance(vary, Mapping):
        raise TypeError("`vary` maps inputs to their values, as in {'bore.size': 'H7,H8'}")
    flags = as_flags(options, SolveOptions)
    flags += [f"--for={key}" if it is None else f"--for={key}={it}" for key, it in vary.items()]
    goals = {"maximize": maximize, "minimize": minimize}
    flags += [f"--{flag}={value}" for flag, value in goals.items() if value is not None]
    document, text, notices = _native.solve(*as_file(source, name), flags)
    warn(notices)
    return decode(Solution, json.loads(document) | {"text": text.rstrip()})
