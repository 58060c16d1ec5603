"""Checks keyword arguments, and turns them into the native module's options."""

import operator
import os
from collections.abc import Iterable, Mapping, Sequence
from datetime import timedelta
from decimal import Decimal
from enum import Enum
from typing import Any, Literal, TypedDict, TypeVar

from . import _native
from ._errors import InputError
from ._text import checked_text, is_bool, text_of

FilePath = str | os.PathLike[str]
Seconds = float | timedelta
Scale = str | Sequence[float | Decimal]
SchemeName = Literal["pair", "trio", "shares", "sieve", "paper", "naive"]
_E = TypeVar("_E", bound=Enum)

# What a total's column is called where the sets have no columns.
_RATING = "rating"


class Quorum(TypedDict, total=False):
    quorum: int | None
    require: Iterable[str | int] | str


class Question(Quorum, total=False):
    top: int | None
    most: bool
    maximize_total: str | bool | None
    minimize_total: str | bool | None
    scale: Scale | None


class Reading(TypedDict, total=False):
    minimize: str | None
    maximize: str | None
    item: str | Sequence[str] | None
    missing: Literal["last", "skip", "error"]
    score_kind: Literal["detect", "number", "date", "version"]
    decimal: Literal["detect", "point", "comma"]
    dates: Literal["detect", "dmy", "mdy"]
    no_header: bool
    sheet: str | None


def only(given: Mapping[str, object], kind: Any) -> Any:
    """Those of the keyword arguments that a TypedDict has."""
    return {name: value for name, value in given.items() if name in kind.__annotations__}


def check_known(given: Mapping[str, object], kind: Any) -> None:
    for name in given.keys() - kind.__annotations__.keys():
        raise TypeError(f"there is no keyword argument {name!r} here")


def choice(name: str, value: object, kind: type[_E]) -> _E:
    if isinstance(value, str) and value in kind.__members__:
        return kind[value]
    raise InputError(f"{name} cannot be {value!r}; give one of: {', '.join(kind.__members__)}")


def flag(given: Mapping[str, object], name: str) -> bool:
    value = given.get(name)
    if value is not None and not is_bool(value):
        raise TypeError(f"{name} must be True or False, not {type(value).__name__}")
    return bool(value)


def whole(name: str, value: Any, least: int = 1, most: int = 2**63 - 1) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be a whole number, not {type(value).__name__}")
    if not least <= value <= most:
        upto = "up" if most == 2**63 - 1 else f"to {most}"
        raise InputError(f"{name} cannot be {value}; give a number from {least} {upto}")
    return operator.index(value)


def duration(name: str, value: Seconds) -> timedelta:
    seconds = value.total_seconds() if isinstance(value, timedelta) else value
    if not seconds >= 0:
        raise InputError(f"{name} cannot be {value}; give seconds, from 0 up")
    return timedelta(seconds=min(float(seconds), 2**31))


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def path_text(path: FilePath) -> str:
    text = checked_text(os.fsdecode(path))
    if "\0" in text:
        raise InputError("a path has a zero byte; remove it")
    return text


def names_of(name: str, value: Iterable[str] | str) -> list[str]:
    """One name need not be in a list."""
    names = [value] if isinstance(value, str) else list(value)
    if not all(isinstance(each, str) for each in names):
        raise TypeError(f"{name} must be a list of str")
    return [checked_text(each) for each in names]


def replica_counts(value: int | Iterable[int]) -> list[int]:
    counts = value if isinstance(value, Iterable) else [value]
    return [whole("replicas", count, most=16) for count in counts]


def party_index(name: str, party: str | int, parties: Sequence[object]) -> int:
    if party in parties and not is_bool(party):
        return parties.index(party)
    shown = ", ".join(map(repr, parties[:20]))
    raise InputError(f"{name} cannot be {party!r}; give one of the parties: {shown}")


def ratings_of(column: str | bool | None, scale: Scale | None) -> _native.Ratings:
    ratings = _native.Ratings()
    ratings.column = _RATING if column is True else checked_text(column or "")
    if isinstance(scale, str):
        ratings.scale = checked_text(scale)
    elif isinstance(scale, range):
        ratings.scale = f"{scale[0]}:{scale[-1]}:{scale.step}" if scale else ":"
    elif scale is not None:
        ratings.scale = ":".join(format(Decimal(text_of(number)), "f") for number in scale)
    return ratings


def question_of(given: Question, parties: Sequence[object]) -> _native.Question:
    question = _native.Question()
    if (top := given.get("top")) is not None:
        question.top = whole("top", top)
    if (quorum := given.get("quorum")) is not None:
        question.quorum = whole("quorum", quorum)
    require = given.get("require", ())
    require = (
        [require] if isinstance(require, str) or not isinstance(require, Iterable) else require
    )
    question.require = [party_index("require", party, parties) for party in require]
    highest, lowest = given.get("maximize_total"), given.get("minimize_total")
    if "" in (highest, lowest):
        raise InputError("a total's column has no name; give one, or True")
    asked = {"most": flag(given, "most"), "highest": highest, "lowest": lowest}
    preferences = [name for name, value in asked.items() if value] or ["score"]
    if len(preferences) > 1:
        raise InputError("most, maximize_total and minimize_total each rank the items; give one")
    question.prefer = _native.Preference[preferences[0]]
    question.ratings = ratings_of(highest or lowest, given.get("scale"))
    return question


def catalog_options(given: Reading) -> _native.CatalogOptions:
    check_known(given, Reading)
    minimize, maximize, item = given.get("minimize"), given.get("maximize"), given.get("item")
    if minimize is not None and maximize is not None:
        raise InputError("minimize and maximize conflict; give one of them")
    score = maximize if minimize is None else minimize
    if isinstance(score, bool) or "" in (score, item):
        raise InputError("a table's score and item are columns; give a column's name")
    options = _native.CatalogOptions()
    options.score_column = "" if score is None else text_of(score)
    options.goal = _native.Goal.minimize if maximize is None else _native.Goal.maximize
    options.item_column = ",".join(column_names(item))
    options.missing = choice("missing", given.get("missing", "last"), _native.MissingScores)
    options.score_kind = choice("score_kind", given.get("score_kind", "detect"), _native.ScoreKind)
    options.decimal_mark = choice("decimal", given.get("decimal", "detect"), _native.DecimalMark)
    options.dates = choice("dates", given.get("dates", "detect"), _native.DateOrder)
    options.no_header = flag(given, "no_header")
    options.sheet = checked_text(given.get("sheet") or "")
    return options


def column_names(columns: object) -> list[str]:
    if columns is None:
        return []
    return [text_of(each) for each in (columns if isinstance(columns, list | tuple) else [columns])]
