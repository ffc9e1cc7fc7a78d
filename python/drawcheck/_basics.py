"""What every result is made of."""

from dataclasses import dataclass
from enum import StrEnum
from typing import TypeAlias


class Verdict(StrEnum):
    """The outcome of one rule on one feature."""

    FAIL = "fail"
    MISSING = "missing"
    OUT_OF_RANGE = "out_of_range"
    INCONCLUSIVE = "inconclusive"
    WAIVED = "waived"
    PASS = "pass"
    NOT_APPLICABLE = "not_applicable"


class Status(StrEnum):
    """The outcome of a run, a drawing or a row. A later member is worse than an earlier one."""

    PASSED = "passed"
    UNDECIDED = "undecided"
    FAILED = "failed"
    UNUSABLE = "unusable"

    @property
    def exit_code(self) -> int:
        """The exit code of `drawcheck check`."""
        return {"passed": 0, "failed": 1, "unusable": 2, "undecided": 3}[self]


class Severity(StrEnum):
    """A warning decides the status only with `deny_warnings`."""

    ERROR = "error"
    WARNING = "warning"


class Standing(StrEnum):
    """Whether a formula is as its source has it."""

    PUBLISHED = "published"
    CORRECTED = "corrected"
    ASSUMED = "assumed"


@dataclass(frozen=True, slots=True)
class Quantity:
    """A `value` in a `unit`. `si` is the same in SI units, with kelvins and radians."""

    value: float
    unit: str
    si: float

    def __str__(self) -> str:
        return f"{self.value:g} {self.unit}".rstrip()


# A quantity; text, a choice, a callout or a feature's name; a condition; or a list.
Value: TypeAlias = Quantity | str | bool | tuple["Value", ...]


@dataclass(frozen=True, slots=True)
class Bounds:
    """A range, with both its ends."""

    low: Quantity
    high: Quantity


@dataclass(frozen=True, slots=True)
class Location:
    """A place in a file. Lines, columns and pages count from 1.

    In a table of columns, `line` is the row and `sheet` is the column's heading.
    """

    file: str
    line: int = 1
    column: int = 1
    sheet: str | None = None
    cell: str | None = None
    page: int | None = None
    x: float | None = None
    y: float | None = None


@dataclass(frozen=True, slots=True)
class Diagnostic:
    """What is wrong with an input, where, and the cure."""

    message: str
    help: str | None = None
    location: Location | None = None


@dataclass(frozen=True, slots=True)
class Passage:
    """Text on a drawing that is not taken for a callout, and why."""

    text: str
    reason: str
    location: Location
