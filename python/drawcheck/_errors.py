"""The one exception, and the one warning."""

import json
import warnings
from collections.abc import Iterable

from ._basics import Diagnostic
from ._decode import decode_all


class Error(Exception):
    """A drawing, a ruleset or an option cannot be used. A rule that fails is no error."""

    __module__ = "drawcheck"

    def __init__(self, text: str, diagnostics: tuple[Diagnostic, ...] = ()) -> None:
        super().__init__(text)
        #: Every problem that was found, in the order of the files.
        self.diagnostics = diagnostics


class InputWarning(UserWarning):
    """A file was passed over, or a ruleset is doubtful."""

    __module__ = "drawcheck"


def error(message: str, cure: str) -> Error:
    return Error(f"{message}\n  help: {cure}", (Diagnostic(message, cure),))


def from_native(text: str, diagnostics: str) -> Error:
    """The native module calls this for the exception that it raises."""
    return Error(text, decode_all(Diagnostic, json.loads(diagnostics)))


def warn(notices: Iterable[str]) -> None:
    """Issues warnings at the line that called the caller."""
    for notice in notices:
        warnings.warn(notice, InputWarning, stacklevel=3)
