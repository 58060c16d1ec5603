"""Data frames and Series, of pandas or Polars. Neither is imported here."""

import math
import sys
from array import array
from typing import Any

from ._text import text_of

Columns = list[tuple[str, list[Any]]]


def is_instance(value: object, module: str, name: str) -> bool:
    """A caller who has such a value has imported its module."""
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(value, kind)


def is_frame(value: object) -> bool:
    return is_instance(value, "pandas", "DataFrame") or is_instance(value, "polars", "DataFrame")


def is_labelled(data: Any) -> bool:
    """Whether a pandas object's index names things, and does not just number its rows."""
    if not (is_instance(data, "pandas", "Series") or is_instance(data, "pandas", "DataFrame")):
        return False
    return any(name is not None for name in data.index.names) or data.index.dtype.kind not in "iu"


def has_own_order(data: Any) -> bool:
    """Whether it is a pandas Series whose index is anything but 0, 1 and so on."""
    if not is_instance(data, "pandas", "Series"):
        return False
    return not data.index.equals(sys.modules["pandas"].RangeIndex(len(data)))


def _narrow(value: float) -> float:
    """The shortest decimal that is this 32-bit float."""
    if not math.isfinite(value) or value.is_integer():
        return value
    shorter = (float(f"{value:.{digits}g}") for digits in range(1, 10))
    return next(each for each in shorter if array("f", [each])[0] == value)


def values_of(data: Any) -> list[Any]:
    """Those of a Series, an array or any other iterable."""
    kind = getattr(getattr(data, "dtype", None), "kind", None)
    # tolist would turn 32-bit 0.1 into 0.10000000149, and NumPy's times into whole numbers.
    if kind == "f" and hasattr(data, "to_numpy"):
        return list(data.to_numpy())
    if kind in ("f", "M", "m"):
        return list(data)
    if str(getattr(data, "dtype", "")) == "Float32":
        return [None if value is None else _narrow(value) for value in data]
    if hasattr(data, "to_pylist"):
        values = list(data.to_pylist())
        is_narrow = str(getattr(data, "type", "")) == "float"
        return [value and _narrow(value) for value in values] if is_narrow else values
    return list(data.tolist() if hasattr(data, "tolist") else data)


def columns_of(frame: Any) -> Columns:
    """Each heading with its cells. An index that names the rows comes first."""
    if is_instance(frame, "polars", "DataFrame"):
        return [(column.name, values_of(column)) for column in frame.get_columns()]
    columns = [(text_of(name), values_of(cells)) for name, cells in frame.items()]
    if not is_labelled(frame):
        return columns
    levels = [
        ("index" if name is None else text_of(name), values_of(frame.index.get_level_values(level)))
        for level, name in enumerate(frame.index.names)
    ]
    return [level for level in levels if level[0] not in dict(columns)] + columns
