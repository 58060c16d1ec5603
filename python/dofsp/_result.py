"""What a run found."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import UTC, datetime
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal, cast

from . import _native
from ._calls import warn
from ._catalog import Catalog

Status = Literal["optimal", "found", "infeasible", "below-threshold"]


@dataclass(frozen=True)
class Cost:
    """What a run sent. The last four are 0, except under the schemes paper and naive."""

    rounds: int
    bytes: int
    field: int
    symbols: int
    upload_symbols: int
    download_symbols: int


@dataclass(frozen=True)
class Group:
    """Items that tie."""

    items: list[Any]
    score: str | None
    total: Decimal | None


@dataclass(frozen=True)
class Receipt:
    """Names one party's submission. Its id tells nothing of the answer."""

    party: str
    id: str
    time: datetime | None


def receipt_of(native: _native.Receipt) -> Receipt:
    return Receipt(native.party, native.id, _moment(native.time))


def _moment(seconds: int) -> datetime | None:
    # Another node's clock may say anything.
    return datetime.fromtimestamp(seconds, UTC) if 0 < seconds < 2**37 else None


def _total(text: str) -> Decimal | None:
    return Decimal(text) if text else None


class Result:
    """What a run found. Having nothing in common is no error: `items` is then empty.

    Attributes:
        status: "optimal" from solve, "found" from intersect and count, "infeasible" or
            "below-threshold".
        count: How many items there are, even where they are not listed.
        score: The best items' score, as text, if the catalog has scores.
        total: Their sum of ratings, or under `most` how many accept them.
        absent: The parties that a private run went ahead without.
        counted: The submissions in a private run.
        operation: "solve", "intersect", "threshold" or "count".
        cost: What the run sent. Only its leader knows.
        time: When the run was, for a party that did not lead it.
        stale: Whether it predates this party's latest answer, or None if that is unknown.
    """

    def __init__(self, catalog: Catalog, native: _native.Result, operation: str) -> None:
        self._catalog = catalog
        self._native = native
        self.status = cast(Status, native.status.name.replace("_", "-"))
        self.count: int = native.count
        self.score: str | None = native.score or None
        self.total = _total(native.total)
        self.absent: list[str] = native.absent
        self.counted = [receipt_of(each) for each in native.counted]
        self.operation = operation
        cost = native.cost
        self.cost: Cost | None = Cost(
            cost.rounds,
            cost.bytes,
            cost.field,
            cost.symbols,
            cost.upload_symbols,
            cost.download_symbols,
        )
        self.time: datetime | None = None
        self.stale: bool | None = False

    @cached_property
    def indices(self) -> list[int]:
        """The items' places in the catalog. If it has an item for each row, `iloc` takes them."""
        if 0 < len(self._catalog._given) != len(self._catalog):
            warn("the catalog left out some rows, so these are not row numbers; select by items")
        return self._native.items

    @cached_property
    def items(self) -> list[Any]:
        """In the catalog's order, or under `top` best first. Items that tie are all here."""
        return self._catalog._items(self._native.items)

    @cached_property
    def ranking(self) -> list[Group]:
        """Under `top`, the groups of items that tie, best first."""
        return [
            Group(self._catalog._items(group.items), group.score or None, _total(group.total))
            for group in self._native.ranking
        ]

    def __bool__(self) -> bool:
        """Whether anything was found."""
        return self.status in ("optimal", "found") and self.count > 0

    def __repr__(self) -> str:
        shown: dict[str, object] = {"status": self.status, "count": self.count}
        if 0 < self.count <= 20 and self.items:
            shown["items"] = self.items
        shown |= {
            name: value for name in ("score", "total") if (value := getattr(self, name)) is not None
        }
        return f"Result({', '.join(f'{name}={value!r}' for name, value in shown.items())})"


def heard_result(catalog: Catalog, heard: _native.Announcement) -> Result:
    result = Result(catalog, heard.result, heard.operation.name)
    result.cost, result.time, result.stale = None, _moment(heard.time), heard.stale
    return result
