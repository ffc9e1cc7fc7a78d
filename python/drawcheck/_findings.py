"""The parts of a report. Each field is the JSON key of the same name."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ._basics import (
    Bounds,
    Diagnostic,
    Location,
    Passage,
    Quantity,
    Severity,
    Standing,
    Status,
    Value,
    Verdict,
)


@dataclass(frozen=True, slots=True)
class Fix:
    """A change to one input that makes a failed rule pass."""

    input: str
    value: Value
    text: str
    governed_by: str | None = None


@dataclass(frozen=True, slots=True)
class Conflict:
    """Rules that no one value of an input satisfies."""

    input: str
    rules: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Caveat:
    """Something that a verdict rests on, and that is not as published."""

    subject: str
    standing: Standing
    reason: str


@dataclass(frozen=True, slots=True)
class Override:
    """What a house rule replaces."""

    target: str
    by: str
    reason: str


@dataclass(frozen=True, slots=True)
class Waiver:
    """Why a failure is accepted."""

    reason: str
    by: str | None = None
    until: str | None = None


@dataclass(frozen=True, slots=True)
class Mention:
    """A feature or an item that a finding is about."""

    name: str
    location: Location | None = None


@dataclass(frozen=True, slots=True)
class Simulation:
    """How a value was simulated, with its 95 % interval."""

    samples: int
    seed: int
    interval: Bounds | None = None


@dataclass(frozen=True, slots=True)
class Share:
    """The share of parts that fail, from 0 to 1, with its 95 % interval."""

    failing: float
    low: float
    high: float
    samples: int
    seed: int


@dataclass(frozen=True, slots=True)
class Check:
    """One rule's verdict on one feature. It also names its `drawing` and its `feature`."""

    drawing: str
    feature: str
    rule: str
    verdict: Verdict
    severity: Severity
    message: str
    title: str
    standing: Standing
    location: Location
    actual: Quantity | None = None
    limit: Quantity | None = None
    margin: Quantity | None = None
    fix: Fix | None = None
    advice: str | None = None
    cite: str | None = None
    missing: tuple[str, ...] = ()
    conflict: Conflict | None = None
    caveats: tuple[Caveat, ...] = ()
    overrides: tuple[Override, ...] = ()
    waiver: Waiver | None = None
    at_fault: tuple[Mention, ...] = ()
    also: tuple[str, ...] = ()
    point: Mapping[str, Quantity] = field(default_factory=dict, hash=False)
    simulation: Simulation | None = None
    share: Share | None = None


@dataclass(frozen=True, slots=True)
class Feature:
    """One thing on a drawing, with every input and formula that has a value, and its checks."""

    name: str
    kind: str
    location: Location
    values: Mapping[str, Value] = field(hash=False)
    checks: tuple[Check, ...]


@dataclass(frozen=True, slots=True)
class NotChecked:
    """A check that a drawing invites, and what it lacks. It changes no status."""

    id: str
    message: str
    needs: str
    features: tuple[Mention, ...]


@dataclass(frozen=True, slots=True)
class Project:
    """The project file that a drawing was checked under, and what that changed."""

    file: str
    rules_off: tuple[str, ...]
    severities: Mapping[str, Severity] = field(hash=False)
    defaults: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Drawing:
    """The verdicts on one file."""

    file: str
    status: Status
    summary: Mapping[str, int] = field(hash=False)
    features: tuple[Feature, ...] = field(repr=False)
    unread: tuple[Passage, ...]
    warnings: tuple[Diagnostic, ...]
    unasked: tuple[Diagnostic, ...] = ()
    not_checked: tuple[NotChecked, ...] = ()
    project: Project | None = None
    title: str | None = None


@dataclass(frozen=True, slots=True)
class Ruleset:
    """A ruleset that was loaded, with the hash of its files."""

    name: str
    version: str
    sha256: str


def with_owners(file: str, features: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Features in JSON, with the names of its drawing and its feature added to each check."""

    def owned(feature: dict[str, Any]) -> dict[str, Any]:
        owners = {"drawing": file, "feature": feature["name"]}
        return feature | {"checks": [check | owners for check in feature["checks"]]}

    return [owned(feature) for feature in features]
