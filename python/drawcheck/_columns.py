"""Turns arrays and sequences into the columns that the engine takes, without importing NumPy."""

import decimal
import math
import numbers
import sys
from array import array
from collections.abc import Iterable, Mapping, Set
from typing import Any

from ._errors import Error, error

# A heading; a number for each row, or NaN; and a text for each row, or none at all.
Column = tuple[str, Any, list[str]]


def as_column(heading: object, values: Any) -> Column:
    if not isinstance(heading, str):
        cure = "name each column after an input, as in `ra [µm]`"
        raise error(f"the heading `{heading}` is not text", cure)
    if _has_own_unit(values) or _has_own_unit(getattr(values, "dtype", None)):
        cure = "give plain numbers, and write their unit in the heading, as in `ra [µm]`"
        raise error(f"the column `{heading}` carries a unit of its own", cure)
    if hasattr(values, "__array__"):
        return _from_array(heading, values)
    if isinstance(values, str | bytes | Mapping | Set) or not isinstance(values, Iterable):
        raise _not_a_column(heading)
    return _from_items(heading, list(values))


def _has_own_unit(values: object) -> bool:
    """Whether it is a quantity of pint, astropy or unyt, whose unit an array would drop."""
    own = getattr(values, "__dict__", ())
    is_time = getattr(values, "kind", None) in ("m", "M")
    return not is_time and any(hasattr(type(values), it) or it in own for it in ("unit", "units"))


def _from_array(heading: str, values: Any) -> Column:
    plain = values.__array__()
    if plain.ndim != 1:
        raise _not_a_column(heading)
    masked = sys.modules.get("numpy.ma")
    if masked is not None and masked.is_masked(values):
        return _from_items(heading, [None if it is masked.masked else it for it in values])
    if plain.dtype.kind not in "fiu":
        return _from_items(heading, list(plain))
    if plain.dtype.kind == "f" and plain.dtype.itemsize < 8:
        # Widened as it is, 0.8 would be 0.80000001, and would break a limit of 0.8.
        plain = plain.astype(str)
    return heading, plain.astype("=f8"), []


def _from_items(heading: str, items: list[Any]) -> Column:
    types = set(map(type, items))
    if types <= {float}:
        return heading, array("d", items), []
    if types <= {str}:
        return heading, array("d", [math.nan]) * len(items), items
    cells = [_cell(heading, item) for item in items]
    values = array("d", [math.nan if isinstance(it, str) else it for it in cells])
    texts = [it if isinstance(it, str) else "" for it in cells]
    return heading, values, texts if any(texts) else []


def _cell(heading: str, item: Any) -> float | str:
    if isinstance(item, str | float):
        return item
    if item is None or item is getattr(sys.modules.get("pandas"), "NA", None):
        return math.nan
    kind = getattr(getattr(item, "dtype", None), "kind", None)
    if isinstance(item, bool) or (kind == "b" and item.ndim == 0):
        return "true" if item else "false"
    if isinstance(item, numbers.Real | decimal.Decimal) and kind != "m":
        # As for a whole array of narrow floats, the digits that it shows are its value.
        return float(str(item) if kind == "f" else item)
    if isinstance(item, list | tuple):
        return "; ".join(str(_cell(heading, part)) for part in item)
    raise error(
        f"the column `{heading}` holds a `{type(item).__name__}`",
        "a cell is a number, text, a truth value, a list of these, or None",
    )


def _not_a_column(heading: str) -> Error:
    cure = "give a list or a one-dimensional array, with a value for each row"
    return error(f"`{heading}` is not a column", cure)
