"""Turns decoded JSON into typed results."""

import dataclasses
import functools
import types
import typing
from collections.abc import Callable, Mapping
from typing import Any, TypeVar, cast

T = TypeVar("T")
Decoder = Callable[[Any], Any]


def decode(shape: type[T], data: Any) -> T:
    """Builds a `shape` from JSON. Keys that it has no field for are passed over."""
    return cast(T, _decoder(cast(Any, shape))(data))


def decode_all(shape: type[T], items: Any) -> tuple[T, ...]:
    return tuple(decode(shape, item) for item in items)


@functools.cache
def _decoder(shape: Any) -> Decoder:
    origin = typing.get_origin(shape)
    arguments = typing.get_args(shape)
    if origin is tuple:
        item = _decoder(arguments[0])
        return lambda items: tuple(map(item, items))
    if origin is Mapping:
        entry = _decoder(arguments[1])
        return lambda entries: {key: entry(value) for key, value in entries.items()}
    if origin in (types.UnionType, typing.Union):
        return _union_decoder(arguments)
    if dataclasses.is_dataclass(shape):
        return _object_decoder(shape)
    return cast(Decoder, shape)


def _object_decoder(shape: Any) -> Decoder:
    # JSON may have a key such as `class`, whose field is `class_`.
    annotations = shape.__annotations__.items()
    fields = {name.rstrip("_"): (name, _decoder(hint)) for name, hint in annotations}

    def decode_object(data: Mapping[str, Any]) -> Any:
        known = ((fields[key], value) for key, value in data.items() if key in fields)
        return shape(**{name: decoder(value) for (name, decoder), value in known})

    return decode_object


def _union_decoder(members: tuple[Any, ...]) -> Decoder:
    present = [member for member in members if member is not types.NoneType]
    if len(present) == 1:
        only = _decoder(present[0])
        return lambda data: None if data is None else only(data)

    # The one true union is a value: an object, a plain JSON value, or a list of values.
    from_object = _object_decoder(next(filter(dataclasses.is_dataclass, present)))

    def decode_value(data: Any) -> Any:
        if isinstance(data, list):
            return tuple(map(decode_value, data))
        return from_object(data) if isinstance(data, dict) else data

    return decode_value
