"""Catalogs, and the sets that are made from them."""

from __future__ import annotations

import os
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from collections.abc import Set as AbstractSet
from functools import cached_property
from typing import Any, Protocol, TypeAlias, Unpack

from . import _native
from ._arguments import FilePath, Reading, catalog_options, is_path, path_text, whole
from ._calls import call, warn
from ._errors import InputError
from ._frames import columns_of, has_own_order, is_frame, is_instance, is_labelled, values_of
from ._origin import Origin, list_origin, table_origin
from ._sets import SetReader, SetReading, set_options
from ._text import canonical, checked_text, text_of


class Frame(Protocol):
    """A data frame, of pandas or Polars."""

    @property
    def columns(self) -> Any: ...


class Set:
    """The items that one party accepts. It is a secret, so it shows only its size, to `len`.

    `Catalog.set` and `Catalog.where` make one.
    """

    def __init__(self, native: _native.Set) -> None:
        self._native = native

    def __len__(self) -> int:
        return self._native.size()

    def __repr__(self) -> str:
        return "Set(redacted)"


class Catalog:
    """The public items, and their ranking. It never changes, and threads may share it.

    `Catalog.of` and `Catalog.read` make one. It is a sequence of its items, in the order given.
    """

    def __init__(
        self,
        native: _native.Catalog,
        origin: Callable[[], Origin] | None,
        *,
        given: Sequence[Any] = (),
        rows: Any = None,
        ratings: _native.Ratings | None = None,
    ) -> None:
        self._native = native
        self._origin = origin
        self._given = given
        self._rows = rows if len(given) == len(self) else None
        self._ratings = ratings

    @staticmethod
    def of(items: Frame | Iterable[Any], **options: Any) -> Catalog:
        """Makes a catalog of data in memory. Results then name the very items that were given.

        - From an iterable, earlier items are better. A `range(n)` stores nothing for an item.
        - From a mapping of items to scores, or a Series indexed by item, lower scores are better,
          unless `maximize=True`. Scores are numbers, dates or versions.
        - From a data frame, the options are those of `read`. An index with a name, or of text,
          counts as the first columns.
        """
        if isinstance(items, str | bytes | os.PathLike):
            raise TypeError("Catalog.of takes items; for a file, use Catalog.read")
        if is_frame(items):
            return _of_frame(items, options)
        maximize = options.pop("maximize", False)
        for name in options:
            raise TypeError(f"{name} is for a table, and this catalog is none")
        if not isinstance(maximize, bool):
            raise TypeError("maximize must be True or False, since this catalog has no columns")
        data: Any = items
        if isinstance(data, Mapping):
            return _of_list(list(data), list(data.values()), maximize)
        if is_labelled(data):
            return _of_list(values_of(data.index), values_of(data), maximize)
        if has_own_order(data) and data.dtype.kind in "iuf":
            raise InputError(
                "this Series may hold items, or scores by item; for items give its tolist(), and "
                'for scores its rename_axis("item")'
            )
        if maximize:
            raise InputError("there are no scores to maximize; give a mapping of items to scores")
        if isinstance(data, AbstractSet) and not isinstance(data, type({}.keys())):
            raise TypeError("a set has no order to rank by; give a list, or a mapping to scores")
        if isinstance(data, range) and data == range(len(data)):
            native = call.quick(_native.Catalog.ranked, whole("its size", len(data), 0))
            return Catalog(native, lambda: list_origin(data, None, False), given=data, rows=data)
        return _of_list(
            values_of(data),
            None,
            False,
            data.index if is_instance(data, "pandas", "Series") else None,
        )

    @staticmethod
    def read(path: FilePath, **options: Unpack[Reading]) -> Catalog:
        """Reads a table (CSV, .xlsx or .ods) or a model (.toml). Its items are text.

        Args:
            minimize, maximize: The column of scores. With neither, earlier rows are better.
            item: The column, or columns, that name an item. By default, the first.
            missing: What becomes of a row with no score.
            score_kind, decimal, dates: How to read scores, where they do not show it.
            no_header: Whether the first row is an item.
            sheet: A workbook's sheet.
        """
        text = path_text(path)
        if text.endswith(".toml") and options:
            raise InputError("a model has its own items and objective; drop the options")
        origin = Origin(text, "", text.endswith(".toml"), catalog_options(options))
        kept = Origin(os.path.abspath(text), "", origin.is_model, origin.options)
        return Catalog(origin.read(), lambda: kept)

    @staticmethod
    def model(toml: str) -> Catalog:
        """A grid of points with an objective, from the text of a model's file."""
        origin = Origin(text=checked_text(toml) or "\n", is_model=True)
        return Catalog(origin.read(), lambda: origin)

    @staticmethod
    def scored(scores: Iterable[float], *, maximize: bool = False) -> Catalog:
        """The items 0, 1 and so on, with these scores as 64-bit floats. It suits large arrays."""
        given: Any = scores
        kind = getattr(getattr(given, "dtype", None), "kind", "f")
        if (
            isinstance(given, Mapping | AbstractSet | bytes)
            or is_instance(given, "numpy.ma", "MaskedArray")
            or has_own_order(given)
            or kind not in "iuf"
        ):
            raise InputError(
                "scores must be plain numbers, in the order of the items 0, 1 and so on; for "
                "labels, dates or gaps, use Catalog.of"
            )
        if is_instance(given, "numpy", "ndarray") and given.ndim == 1:
            floats = given.astype(float, order="C")
        else:
            floats = array("d", given)
        native = call(_native.Catalog.scored, floats, _goal(maximize))
        items = range(len(floats))
        return Catalog(
            native, lambda: list_origin(items, floats, maximize), given=items, rows=items
        )

    def set(self, source: SetLike, **options: Unpack[SetReading]) -> Set:
        """Reads one party's set. Only its options need this: any call takes the source itself.

        `source` is one of these:

        - items, in any iterable, array or Series;
        - a mask: True or False for each of the catalog's items, in its order. A pandas Series is
          lined up by its index, with the catalog's data frame or else with its items;
        - a mapping from items to True, False, "yes", "maybe" or "no", or for a total to ratings;
        - a data frame, or the path of a list, a table, a workbook, a calendar or constraints.

        Args:
            column: A table's column of items.
            answers: Its column of yes and no, or "none". By default dofsp looks for one.
            exclude: Whether the source lists what the party does not accept.
            strict: Whether an item that the catalog lacks is an error, and not a warning.
            dates, sheet: As for `read`.
            ratings, scale: For a total, its column and its scale. A job's catalog knows them.
        """
        if isinstance(source, Set) and options:
            raise TypeError("this set is read already, so it takes no options")
        return self._set(source, set_options(options, self._ratings))

    def where(self, *conditions: str) -> Set:
        """The items that meet every condition on the catalog's columns, such as "price <= 300"."""
        text = "\n".join(map(checked_text, conditions))
        return Set(call(self._native.set_where, text, _native.SetOptions()))

    def _set(self, source: SetLike, options: _native.SetOptions) -> Set:
        if isinstance(source, Set):
            return source
        return Set(SetReader(self._native, self._rows, options).read(source))

    def __len__(self) -> int:
        return self._native.size()

    def __getitem__(self, index: int) -> Any:
        return self._items([range(len(self))[index]])[0]

    def __iter__(self) -> Iterator[Any]:
        return (self[index] for index in range(len(self)))

    def __repr__(self) -> str:
        return f"<Catalog of {len(self)} items>"

    def _items(self, indices: Iterable[int]) -> list[Any]:
        if len(self._given) == len(self):
            return [self._given[index] for index in indices]
        return [self._by_name.get(name, name) for name in map(self._native.name, indices)]

    @cached_property
    def _by_name(self) -> dict[str, Any]:
        """For where repeats, or rows that are no items, have shifted the indices."""
        return {canonical(text_of(item)): item for item in reversed(self._given)}


CatalogLike: TypeAlias = Catalog | FilePath | Frame | Iterable[Any]
SetLike: TypeAlias = Set | FilePath | Frame | Iterable[Any]


def _goal(maximize: bool) -> _native.Goal:
    return _native.Goal.maximize if maximize else _native.Goal.minimize


def _of_list(
    items: list[Any], scores: list[Any] | None, maximize: bool, rows: Any = None
) -> Catalog:
    names, texts = [text_of(item) for item in items], [text_of(score) for score in scores or ()]
    native = call(_native.Catalog.of, names, texts, _goal(maximize))
    return Catalog(native, lambda: list_origin(items, scores, maximize), given=items, rows=rows)


def _of_frame(frame: Any, options: Any) -> Catalog:
    levels = frame.index.nlevels if is_labelled(frame) else 1
    origin, items = table_origin(columns_of(frame), options, levels)
    catalog = Catalog(
        origin.read(), lambda: origin, given=items, rows=getattr(frame, "index", None)
    )
    if len(catalog) != len(items) and options.get("missing") != "skip":
        warn(
            f"the catalog's {len(items)} rows make {len(catalog)} items, since some repeat an "
            "item, have none, or look like totals or notes; if each is an option, give item="
        )
    return catalog


def to_catalog(source: CatalogLike, options: Reading) -> Catalog:
    data: Any = source
    if not isinstance(source, Catalog):
        return Catalog.read(data, **options) if is_path(data) else Catalog.of(data, **options)
    for name in options:
        raise TypeError(f"{name} is for making a catalog, and this one is made already")
    return source
