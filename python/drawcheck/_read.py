"""What is understood from a file, before any rule is applied."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Unpack

from . import _native
from ._basics import Diagnostic, Location, Passage, Quantity, Value
from ._decode import decode
from ._options import ReadOptions, Source, StrPath, as_file, as_flags


@dataclass(frozen=True, slots=True)
class Characteristic:
    """One callout. Its `type` says which of the other fields it can have."""

    #: `dimension`, `geometric`, `roughness` or `thread`
    type: str
    text: str | None = None
    location: Location | None = None
    #: The name that a spec knows it by.
    feature: str | None = None
    #: The name of the size that it lies on.
    on: str | None = None
    count: int | None = None
    # A dimension
    nominal: Quantity | None = None
    upper: Quantity | None = None
    lower: Quantity | None = None
    class_: str | None = None
    shape: str | None = None
    role: str | None = None
    measured: Quantity | None = None
    # A geometric tolerance
    characteristic: str | None = None
    tolerance: Quantity | None = None
    datums: tuple[str, ...] = ()
    diametral: bool | None = None
    modifiers: tuple[str, ...] = ()
    # A roughness
    parameter: str | None = None
    max: Quantity | None = None
    min: Quantity | None = None
    # A thread
    designation: str | None = None


@dataclass(frozen=True, slots=True)
class GivenFeature:
    """A feature that is given more than callouts."""

    name: str
    kind: str
    inputs: Mapping[str, Value] = field(hash=False)


@dataclass(frozen=True, slots=True)
class Reading:
    """What `read --format json` prints. `print` shows it as the command does."""

    characteristics: tuple[Characteristic, ...]
    features: tuple[GivenFeature, ...]
    unread: tuple[Passage, ...]
    warnings: tuple[Diagnostic, ...]
    text: str = field(repr=False)
    set_aside: tuple[Passage, ...] = ()
    title: str | None = None
    material: str | None = None
    scale: str | None = None
    units: str | None = None
    general_tolerance: str | None = None
    general_roughness: Characteristic | None = None
    datums: tuple[str, ...] | None = None

    def __str__(self) -> str:
        return self.text


def read(source: Source, *, name: StrPath | None = None, **options: Unpack[ReadOptions]) -> Reading:
    """Reads a path, or bytes with a `name`. Raises `Error` if the file cannot be used."""
    document, text = _native.read(*as_file(source, name), as_flags(options, ReadOptions))
    return decode(Reading, json.loads(document) | {"text": text.rstrip()})
