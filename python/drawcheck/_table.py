"""Columns in and verdicts out, for a table of one kind."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Generic, Protocol, TypeVar, Unpack, overload

from . import _native, _notebook
from ._basics import Diagnostic, Passage, Status, Verdict
from ._columns import as_column
from ._decode import decode, decode_all
from ._errors import error, warn
from ._findings import Feature, Project, with_owners
from ._options import TableOptions, as_flags
from ._report import Report, outcome

Outcome = TypeVar("Outcome", Verdict, Status)

_VERDICTS = tuple(map(Verdict, _native.verdict_names()))
_STATUSES_BY_EXIT_CODE = tuple(sorted(Status, key=lambda status: status.exit_code))


class Columns(Protocol):
    """Headings with their columns: a dict, or a pandas DataFrame."""

    def items(self) -> Iterable[tuple[Any, Any]]: ...


class Outcomes(Sequence[Outcome], Generic[Outcome]):
    """A verdict or a status for each row, held as one byte each. `numpy.asarray` takes it."""

    def __init__(self, codes: bytes, categories: tuple[Outcome, ...]) -> None:
        #: For each row, a position in `categories`.
        self.codes = codes
        self.categories: tuple[Outcome, ...] = categories

    def __len__(self) -> int:
        return len(self.codes)

    @overload
    def __getitem__(self, rows: int) -> Outcome: ...
    @overload
    def __getitem__(self, rows: slice) -> "Outcomes[Outcome]": ...
    def __getitem__(self, rows: int | slice) -> "Outcome | Outcomes[Outcome]":
        if isinstance(rows, slice):
            return Outcomes(self.codes[rows], self.categories)
        return self.categories[self.codes[rows]]

    def __iter__(self) -> Iterator[Outcome]:
        return map(self.categories.__getitem__, self.codes)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, str):
            # A plain `False` would pass for "no row fails".
            raise TypeError("to compare each row, use `numpy.asarray(outcomes) == ...`")
        return list(self) == list(other) if isinstance(other, Sequence) else NotImplemented

    def counts(self) -> Counter[str]:
        """How many rows have each outcome."""
        counts = {it.value: self.codes.count(code) for code, it in enumerate(self.categories)}
        return +Counter(counts)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        import numpy

        names = numpy.array([it.value for it in self.categories], dtype=dtype)
        return names[numpy.frombuffer(self.codes, numpy.uint8)]

    def _categorical(self) -> Any:
        import numpy
        import pandas

        codes = numpy.frombuffer(self.codes, numpy.int8).copy()
        return pandas.Categorical.from_codes(codes, [it.value for it in self.categories])

    def __repr__(self) -> str:
        counts = ", ".join(f"{count} {name}" for name, count in self.counts().items())
        return f"<Outcomes: {counts or 'no rows'}>"


class TableReport:
    """The verdicts on a table. Each of its columns is as long as the table, and in its order.

    Words are made only when `explain` or `report` asks for them, and not after pickling.
    """

    def __init__(self, checked: _native.Checked, index: Any) -> None:
        totals, statuses, columns = checked.table()
        self._totals = json.loads(totals)
        self._checked: _native.Checked | None = checked
        self._index = index
        #: The outcome of each row. A row on which no rule is decided is undecided.
        self.statuses = Outcomes(statuses, _STATUSES_BY_EXIT_CODE)
        #: By rule. The rules of a feature that `shaft.size` describes start with `shaft:`.
        self.verdicts: Mapping[str, Outcomes[Verdict]] = {
            rule: Outcomes(codes, _VERDICTS) for rule, codes in columns
        }

    @property
    def status(self) -> Status:
        """The outcome of the whole table, as the command gives it."""
        return Status(self._totals["status"])

    @property
    def passed(self) -> bool:
        return self.status is Status.PASSED

    @property
    def summary(self) -> Mapping[str, int]:
        return dict(self._totals["summary"])

    @property
    def unread(self) -> tuple[Passage, ...]:
        """The cells whose callouts cannot be read. Their rows have not passed."""
        return decode_all(Passage, self._totals["unread"])

    @property
    def warnings(self) -> tuple[Diagnostic, ...]:
        """What was assumed, and the inputs that no rule uses."""
        return decode_all(Diagnostic, self._totals["warnings"])

    @property
    def not_checked(self) -> tuple[str, ...]:
        """The checks that rows invite and lack the data for, in words."""
        return tuple(self._totals["not_checked"])

    @property
    def project(self) -> Project | None:
        """The current folder's project file, if there is one."""
        project = self._totals["project"]
        return None if project is None else decode(Project, project)

    def to_pandas(self) -> Any:
        """A DataFrame of `status` and each rule's verdicts, with the index of the one checked."""
        import pandas

        columns = {"status": self.statuses._categorical()}
        columns |= {rule: verdicts._categorical() for rule, verdicts in self.verdicts.items()}
        return pandas.DataFrame(columns, index=self._index)

    def explain(self, row: int) -> tuple[Feature, ...]:
        """The values, messages and fixes of the row at a position, and of what it describes."""
        position = range(len(self.statuses))[row]
        features = json.loads(self._with_inputs().row(position))
        return decode_all(Feature, with_owners(self._totals["file"], features))

    def report(self) -> Report:
        """Every row in full, as `check` gives it for a sheet."""
        return Report._of(self._with_inputs())

    def _with_inputs(self) -> _native.Checked:
        if self._checked is None:
            message = "a table's report that was pickled has only its verdicts"
            raise error(message, "check the rows again that are to be explained")
        return self._checked

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_checked": None}

    def __repr__(self) -> str:
        return f"<TableReport {outcome(self._totals)}>"

    def _repr_html_(self) -> str:
        counts = {rule: verdicts.counts() for rule, verdicts in self.verdicts.items()}
        rows = [
            [rule, *(count[verdict] for verdict in Verdict)]
            for rule, count in counts.items()
            if count.keys() != {Verdict.NOT_APPLICABLE}
        ]
        return _notebook.table(outcome(self._totals), ["rule", *Verdict], rows)


def check_table(kind: str, columns: Columns, **options: Unpack[TableOptions]) -> TableReport:
    """Checks a table with one feature of `kind` in each row. Raises `Error` for a bad column.

    A heading names an input, and gives the unit of its numbers: `ra [µm]`. A column is an array or
    a sequence. NaN or None leaves the input out, so that its default holds.
    """
    if not hasattr(columns, "items"):
        raise TypeError("`columns` maps headings to columns, as a dict or a DataFrame does")
    flags = as_flags(options, TableOptions)
    given = [as_column(heading, values) for heading, values in columns.items()]
    checked = _native.check_columns(kind, given, flags)
    warn(checked.notices())
    return TableReport(checked, getattr(columns, "index", None))
