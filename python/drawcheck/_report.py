"""The report on some drawings, and how several reports become one."""

import dataclasses
import json
import os
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, Self

from . import _native, _notebook
from ._basics import Diagnostic, Status, Verdict
from ._decode import decode_all
from ._errors import error
from ._findings import Check, Drawing, Ruleset, with_owners
from ._options import StrPath

Format = Literal["text", "summary", "json", "html", "pdf", "sarif", "junit", "csv", "xlsx"]

# The most files that a notebook lists for a report without its drawings.
_MOST_LISTED = 100


class Report:
    """The verdicts on one or more drawings. It holds what `check --format json` prints.

    A report that was pickled or merged keeps all of that. It no longer has the drawings
    themselves, which the formats other than JSON are made from.
    """

    def __init__(
        self,
        document: dict[str, Any],
        checked: _native.Checked | None = None,
        is_only_documents: bool = False,
    ) -> None:
        self._document = document
        self._checked = checked
        self._is_only_documents = is_only_documents

    @classmethod
    def _of(cls, checked: _native.Checked) -> Self:
        return cls(json.loads(checked.render("json")), checked, checked.is_only_documents())

    @classmethod
    def unusable(cls, reason: Diagnostic) -> Self:
        """The report on one file that could not be checked, to be merged with the others."""
        fields = dataclasses.asdict(reason, dict_factory=_without_none)
        summary = dict.fromkeys([*map(str, Verdict), "unread", "unmatched"], 0) | {"unusable": 1}
        document = {"schema": 1, "drawings": [], "rulesets": [], "errors": [fields]}
        return cls(document | {"status": Status.UNUSABLE.value, "summary": summary})

    @property
    def status(self) -> Status:
        return Status(self._document["status"])

    @property
    def passed(self) -> bool:
        """Whether the command would exit with 0. What is undecided has not passed."""
        return self.status is Status.PASSED

    @property
    def summary(self) -> Mapping[str, int]:
        """A count for each verdict, warnings included, and for the likes of `unread`."""
        return dict(self._document["summary"])

    @cached_property
    def drawings(self) -> tuple[Drawing, ...]:
        drawings = self._document["drawings"]
        owned = (it | {"features": with_owners(it["file"], it["features"])} for it in drawings)
        return decode_all(Drawing, owned)

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """The checks of every feature of every drawing."""
        features = (feature for drawing in self.drawings for feature in drawing.features)
        return tuple(check for feature in features for check in feature.checks)

    @property
    def errors(self) -> tuple[Diagnostic, ...]:
        """Why files could not be used."""
        return decode_all(Diagnostic, self._document["errors"])

    @property
    def rulesets(self) -> tuple[Ruleset, ...]:
        return decode_all(Ruleset, self._document["rulesets"])

    def render(self, format: Format) -> bytes:
        """The report as `--format` gives it. Text is in UTF-8."""
        if self._checked is None and format == "json":
            return json.dumps(self._document).encode() + b"\n"
        return self._with_drawings().render(format)

    def save(self, path: StrPath) -> None:
        """Writes the report as `--output` does, in the format that the name ends in."""
        if self._checked is None and Path(path).suffix.lower() == ".json":
            _native.replace(os.fspath(path), self.render("json"))
        else:
            self._with_drawings().save(os.fspath(path))

    def _with_drawings(self) -> _native.Checked:
        if self._checked is None:
            raise error(
                "a report that was pickled or merged can only be written as JSON",
                "write the other formats where the drawings are checked",
            )
        return self._checked

    def __reduce__(self) -> tuple[Any, ...]:
        return Report, (self._document, None, self._is_only_documents)

    def __eq__(self, other: object) -> bool:
        return self._document == other._document if isinstance(other, Report) else NotImplemented

    def __repr__(self) -> str:
        return f"<Report {outcome(self._document)}>"

    def __str__(self) -> str:
        if self._checked is None:
            return outcome(self._document)
        return self.render("text").decode().rstrip()

    def _repr_html_(self) -> str:
        if self._checked is not None:
            return _notebook.frame(self.render("html").decode())
        rows = [(it.location.file if it.location else "", it.message) for it in self.errors]
        worst_first = sorted(self._document["drawings"], key=_rank, reverse=True)
        rows += [(drawing["file"], outcome(drawing)) for drawing in worst_first]
        if len(rows) > _MOST_LISTED:
            rows[_MOST_LISTED:] = [(f"and {len(rows) - _MOST_LISTED} more", "")]
        return _notebook.table(outcome(self._document), ["file", "outcome"], rows)


def merge(reports: Iterable[Report]) -> Report:
    """The report that one run would have given on the files of all these, in their order."""
    given = list(reports)
    if not given:
        raise error("there are no reports to merge", "check at least one drawing")
    # A run objects to PDF files that are no drawings only where it has found nothing else.
    parts = [it._document for it in given if not it._is_only_documents]
    if not parts:
        return Report(given[0]._document, is_only_documents=True)

    summary: Counter[str] = Counter()
    for part in parts:
        summary.update(part["summary"])
    return Report(
        {
            "schema": parts[0]["schema"],
            "drawings": [drawing for part in parts for drawing in part["drawings"]],
            "rulesets": _distinct(parts, "rulesets"),
            "errors": _distinct(parts, "errors"),
            "status": max(parts, key=_rank)["status"],
            "summary": dict(summary),
        }
    )


def outcome(document: Mapping[str, Any]) -> str:
    """A status and its counts, such as `failed: 5 fail, 7 pass`."""
    # A failure that leaves the status better than `failed` is that of a warning.
    names = {"fail": "warning"} if _rank(document) < list(Status).index(Status.FAILED) else {}
    counts = (f"{it} {names.get(name, name)}" for name, it in document["summary"].items() if it)
    return f"{document['status']}: {', '.join(counts).replace('_', ' ')}"


def _rank(document: Mapping[str, Any]) -> int:
    return list(Status).index(document["status"])


def _distinct(parts: list[dict[str, Any]], key: str) -> list[Any]:
    items = (item for part in parts for item in part.get(key, ()))
    return list({json.dumps(item, sort_keys=True): item for item in items}.values())


def _without_none(fields: list[tuple[str, Any]]) -> dict[str, Any]:
    return {name: value for name, value in fields if value is not None}
