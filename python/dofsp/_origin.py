"""Where a catalog comes from, in a form that a job can copy."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from . import _native
from ._arguments import Reading, catalog_options, column_names
from ._calls import Caller, call, warn
from ._errors import InputError
from ._frames import Columns
from ._tables import as_file, csv_of
from ._text import is_number, text_of


@dataclass(frozen=True)
class Origin:
    """A file, or with no `path`, its `text`."""

    path: str = ""
    text: str = ""
    is_model: bool = False
    options: _native.CatalogOptions = field(default_factory=_native.CatalogOptions)

    @contextmanager
    def opened(self) -> Iterator[tuple[str, Caller]]:
        if self.path or not self.text:
            yield self.path, call
            return
        name = "the model" if self.is_model else "the catalog"
        with as_file(self.text, name, not self.is_model) as file:
            yield file

    def read(self, quiet: bool = False) -> _native.Catalog:
        with self.opened() as (path, caller):
            caller = caller.hushed() if quiet else caller
            if self.is_model:
                return caller(_native.Catalog.read_model, path)
            return caller(_native.Catalog.read, path, self.options)


def _column(columns: Columns, name: str) -> list[Any]:
    for fold in (str, str.casefold):
        for heading, cells in columns:
            if fold(heading) == fold(name):
                return cells
    headings = ", ".join(repr(heading) for heading, _ in columns[:20])
    raise InputError(f"the catalog has no column {name!r}; give one of: {headings}")


def table_origin(columns: Columns, reading: Reading, levels: int = 1) -> tuple[Origin, list[Any]]:
    """With each row's item. By default, the first `levels` columns name it."""
    if not columns or not columns[0][1]:
        raise InputError("the catalog has no items; give it a row for each")
    for name in {"no_header", "sheet"} & reading.keys():
        raise TypeError(f"{name} is for a file, and this catalog is none")
    names = column_names(reading.get("item")) or [heading for heading, _ in columns[:levels]]
    items = [_column(columns, name) for name in names]
    options = catalog_options({"decimal": "point", **reading, "item": names})
    if names == [options.score_column] and "item" not in reading:
        warn(f"the scores in {names[0]!r} also name the items; if that is not meant, give item=")
    if options.score_column and "score_kind" not in reading:
        scores = _column(columns, options.score_column)
        if all(is_number(score) or text_of(score) == "" for score in scores):
            options.score_kind = _native.ScoreKind.number
    origin = Origin(text=csv_of(columns, names), options=options)
    return origin, items[0] if len(items) == 1 else list(zip(*items, strict=True))


def list_origin(items: Sequence[Any], scores: Iterable[Any] | None, maximize: bool) -> Origin:
    if scores is None:
        return table_origin([("item", list(items))], {})[0]
    reading: Reading = {"maximize": "score"} if maximize else {"minimize": "score"}
    return table_origin([("item", list(items)), ("score", list(scores))], reading)[0]
