"""Tells what kind of value a set is, and reads it as that."""

import sys
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypedDict

from . import _native
from ._arguments import (
    Scale,
    check_known,
    choice,
    column_names,
    flag,
    is_path,
    path_text,
    ratings_of,
)
from ._calls import call, report
from ._errors import InputError
from ._frames import columns_of, is_frame, is_instance, is_labelled, values_of
from ._tables import as_file, csv_of
from ._text import checked_text, is_bool, is_number, text_of


class SetReading(TypedDict, total=False):
    column: str | list[str] | None
    answers: str | None
    exclude: bool
    strict: bool
    dates: Literal["detect", "dmy", "mdy"]
    sheet: str | None
    ratings: str | bool | None
    scale: Scale | None


def set_options(given: SetReading, ratings: _native.Ratings | None) -> _native.SetOptions:
    """`ratings` are the question's, where it is known."""
    check_known(given, SetReading)
    options = _native.SetOptions()
    options.column = ",".join(column_names(given.get("column")))
    options.answers = checked_text(given.get("answers") or "")
    options.exclude = flag(given, "exclude")
    options.strict = flag(given, "strict")
    options.dates = choice("dates", given.get("dates", "detect"), _native.DateOrder)
    options.sheet = checked_text(given.get("sheet") or "")
    ratings = ratings or _native.Ratings()
    scale = given.get("scale") or ratings.scale or None
    options.ratings = ratings_of(given.get("ratings") or ratings.column or bool(scale), scale)
    return options


class SetReader:
    """`rows` is the index of the data frame that the catalog was made of, or its range."""

    def __init__(self, catalog: _native.Catalog, rows: Any, options: _native.SetOptions) -> None:
        self._catalog = catalog
        self._rows = rows
        self._options = options

    def read(self, source: Any) -> _native.Set:
        if is_path(source):
            return call(self._catalog.read_set, path_text(source), self._options)
        if is_frame(source):
            with as_file(csv_of(columns_of(source), []), "the set") as (path, caller):
                return caller(self._catalog.read_set, path, self._options)
        if isinstance(source, Mapping):
            return self._of_answers(source.keys(), source.values())
        if is_instance(source, "pandas", "Series"):
            return self._of_series(source)
        if is_instance(source, "polars", "Series") and str(source.dtype) == "Boolean":
            source = source.to_numpy() if "numpy" in sys.modules else source
        if is_instance(source, "numpy", "ndarray"):
            return self._of_array(source)
        if isinstance(source, bytes) or not isinstance(source, Iterable):
            raise TypeError(
                f"{type(source).__name__} cannot be a set; give items, a mapping, a mask, a data "
                "frame or a path"
            )
        return self._of_values(values_of(source))

    def _of_series(self, series: Any) -> _native.Set:
        is_mask = series.dtype.kind == "b" or (
            series.dtype.kind == "O" and any(map(is_bool, series))
        )
        if not is_mask:
            if self._options.ratings.column and is_labelled(series):
                return self._of_answers(values_of(series.index), values_of(series))
            return self._of_values(values_of(series))
        index, rows = series.index, self._rows
        if isinstance(rows, range):
            rows = sys.modules["pandas"].RangeIndex(len(rows))
        if rows is not None and rows.equals(index):
            return self.read(series.to_numpy())
        if is_labelled(series):
            return self._of_answers(values_of(index), values_of(series))
        # As pandas itself would, line it up with the frame by its index.
        if rows is not None and rows.is_unique and index.is_unique and set(rows) == set(index):
            return self.read(series.reindex(rows).to_numpy())
        raise InputError(
            "this mask's index is neither the catalog's rows nor its items; index it by item, with "
            "set_index, or if it is in the catalog's order, give its to_numpy()"
        )

    def _of_array(self, array: Any) -> _native.Set:
        if array.ndim != 1 or is_instance(array, "numpy.ma", "MaskedArray"):
            raise InputError(
                "a set must be a plain array of one dimension; use ravel() or filled()"
            )
        if array.dtype.kind != "b":
            return self._of_values(values_of(array))
        self._check_unrated()
        mask = ~array if self._options.exclude else array
        return call.quick(self._catalog.set_of_mask, sys.modules["numpy"].ascontiguousarray(mask))

    def _of_values(self, values: list[Any]) -> _native.Set:
        if any(map(is_bool, values)):
            if not all(map(is_bool, values)):
                raise InputError("a mask has gaps or other values; give only True and False")
            self._check_unrated()
            mask = bytes(bool(value) != self._options.exclude for value in values)
            view: Any = memoryview(mask).cast("?")
            return call.quick(self._catalog.set_of_mask, view)
        names = [text_of(value) for value in values]
        digits = [name for name, value in zip(names, values, strict=True) if is_number(value)]
        if len(names) > 2 and {*digits} - {""} and {*names} <= {"0", "1", ""}:
            raise InputError(
                "this may be a mask or a list of items; for a mask, give True and False"
            )
        self._check_unrated()
        if not any(names) and not self._options.exclude:
            report(True, "the set is empty, so nothing can be common; a generator serves only once")
        return call(self._catalog.set_of, names, self._options)

    def _of_answers(self, items: Iterable[Any], answers: Iterable[Any]) -> _native.Set:
        names = [text_of(item) for item in items]
        words = [text_of(answer) or "no" for answer in answers]
        options = self._options
        if options.exclude:
            raise InputError("answers say for themselves what they reject; drop exclude")
        if not options.ratings.column and any(word.lstrip("-")[:1].isdigit() for word in words):
            raise InputError(
                "this set has numbers, and the question has no total; give True or False for each "
                "item, or ask for maximize_total with a scale"
            )
        return call(self._catalog.set_rated, names, words, options)

    def _check_unrated(self) -> None:
        if self._options.ratings.column:
            raise InputError(
                "a total needs this party's ratings; give a mapping or a Series from items to "
                f"ratings, or a table with the column {self._options.ratings.column!r}"
            )
