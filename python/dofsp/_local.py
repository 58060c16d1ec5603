"""Runs in one process, which sees every set."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypedDict, Unpack

from . import _native
from ._arguments import (
    Question,
    Quorum,
    Reading,
    SchemeName,
    check_known,
    choice,
    flag,
    is_path,
    only,
    party_index,
    question_of,
    replica_counts,
    whole,
)
from ._calls import Caller, Progress, naming
from ._catalog import CatalogLike, SetLike, to_catalog
from ._frames import is_frame
from ._result import Result
from ._sets import set_options

Sets = Iterable[SetLike] | Mapping[str, SetLike]


class Running(TypedDict, total=False):
    scheme: SchemeName | None
    topology: Literal["ring", "star"]
    replicas: int | Iterable[int]
    helpers: int | None
    leader: int | str | None
    as_published: bool
    threads: int | None
    progress: Progress | None
    strict: bool


class CountOptions(Reading, Quorum, Running, total=False):
    pass


class SolveOptions(Reading, Question, Running, total=False):
    pass


def solve(catalog: CatalogLike, sets: Sets, **options: Unpack[SolveOptions]) -> Result:
    """Finds the best items that are in every set.

    Every node runs in this process, so nothing is private. For that, see `Job`.

    Args:
        catalog: A `Catalog`, or what `Catalog.of` or `Catalog.read` takes, with their options.
        sets: Each party's, as `Catalog.set` takes it. A mapping gives the parties names, and
            otherwise they count from 0.
        top: Find so many items, best first, with any that tie with the last.
        quorum: How many parties must accept an item. By default, all.
        require: Parties that must be among them.
        most: Prefer the items that the most parties accept.
        maximize_total, minimize_total: Prefer the best sum of private ratings. Give their column's
            name, or True where the sets are mappings.
        scale: The numbers that a rating may be, as (least, most) or (least, most, step). Without
            one, yes is 2 and maybe is 1.
        strict: Whether an item that the catalog lacks is an error, and not a warning.
        scheme: By default "sieve", or "shares" where the question needs it.
        leader: The party that leads, or "auto". By default, the first.
        topology, replicas, helpers, as_published, threads: As the command's options.
        progress: Called now and then with the work done, and the most that there can be.
    """
    check_known(options, SolveOptions)
    return _run("solve", catalog, sets, options, None)


def intersect(
    catalog: CatalogLike,
    sets: Sets,
    *,
    threshold: int | None = None,
    **options: Unpack[CountOptions],
) -> Result:
    """Lists the items that are in every set, or with fewer than `threshold`, only counts them.

    The other arguments are those of `solve` that do not rank.
    """
    check_known(options, CountOptions)
    return _run("intersect", catalog, sets, options, threshold)


def count(catalog: CatalogLike, sets: Sets, **options: Unpack[CountOptions]) -> Result:
    """Counts the items that are in every set. The arguments are as for `intersect`."""
    check_known(options, CountOptions)
    return _run("count", catalog, sets, options, None)


def _native_options(given: SolveOptions, parties: list[Any]) -> _native.Options:
    options = _native.Options()
    question = options.question = question_of(given, parties)
    adds = 0 < question.quorum < len(parties) or question.prefer != _native.Preference.score
    scheme = given.get("scheme") or ("shares" if adds else "sieve")
    options.scheme = choice("scheme", scheme, _native.Scheme)
    options.topology = choice("topology", given.get("topology", "ring"), _native.Topology)
    options.replicas = replica_counts(given.get("replicas", 2))
    if (helpers := given.get("helpers")) is not None:
        options.helpers = whole("helpers", helpers, 0, 2)
    if (leader := given.get("leader")) is not None:
        is_auto = leader == "auto" and leader not in parties
        options.leader = None if is_auto else party_index("leader", leader, parties)
    if (threads := given.get("threads")) is not None:
        options.threads = whole("threads", threads, most=1024)
    options.as_published = flag(given, "as_published")
    return options


def _run(
    operation: str, source: CatalogLike, sets: Sets, given: Any, threshold: int | None
) -> Result:
    if is_path(sets) or is_frame(sets):
        raise TypeError("sets must have one set for each party; put them in a list")
    named: dict[Any, SetLike] = dict(sets) if isinstance(sets, Mapping) else dict(enumerate(sets))
    options = _native_options(given, list(named))
    limit = None if threshold is None else whole("threshold", threshold)
    catalog = to_catalog(source, only(given, Reading))
    reading = set_options({"strict": given.get("strict", False)}, options.question.ratings)
    natives = []
    for party, each in named.items():
        with naming(party):
            natives.append(catalog._set(each, reading)._native)
    caller = Caller(given.get("progress"))
    result = caller(
        _native.run, _native.Operation[operation], catalog._native, natives, options, limit
    )
    return Result(catalog, result, "threshold" if limit else operation)
