"""Catalogs of meeting slots."""

import re
from collections.abc import Iterable
from datetime import date, timedelta, tzinfo

from . import _native
from ._arguments import names_of, whole
from ._calls import call
from ._catalog import Catalog
from ._errors import InputError
from ._origin import Origin
from ._text import checked_text


def _day(name: str, value: date | str) -> int:
    try:
        day = date.fromisoformat(value) if isinstance(value, str) else value
    except ValueError:
        raise InputError(f"{name} cannot be {value!r}; write it like 2027-03-01") from None
    return day.toordinal() - date(1970, 1, 1).toordinal()


def _minutes(name: str, value: int | timedelta) -> int:
    if isinstance(value, timedelta):
        value, rest = divmod(value, timedelta(minutes=1))
        if rest:
            raise InputError(f"{name} has a part of a minute; give whole minutes")
    return whole(name, value, most=10**6)


def _hours(text: str) -> tuple[int, int]:
    clock = r"([01]?\d|2[0-3]|24(?=:00)):([0-5]\d)"
    match = re.fullmatch(f"{clock}-{clock}", text)
    if not match:
        raise InputError(f"hours cannot be {text!r}; write it like 09:00-17:00")
    return 60 * int(match[1]) + int(match[2]), 60 * int(match[3]) + int(match[4])


def slots(
    first: date | str,
    last: date | str,
    *,
    days: Iterable[int] = range(7),
    hours: str | Iterable[str] = "09:00-17:00",
    length: int | timedelta = 60,
    every: int | timedelta | None = None,
    zone: str | tzinfo = "UTC",
) -> Catalog:
    """A catalog of meeting slots, earliest first. A party's set can then be its .ics calendar.

    Args:
        first, last: The first day and the last, which is included.
        days: The days of the week, from 0 for Monday.
        hours: One range of each day, or several.
        length, every: How long a slot is, and how often one starts. A number is minutes.
        zone: Such as "Europe/Berlin" or "+01:00".
    """
    chosen = {whole("days", day, 0, 6) for day in days}
    text = call(
        _native.slots,
        _day("first", first),
        _day("last", last),
        [day in chosen for day in range(7)],
        [_hours(each) for each in names_of("hours", hours)],
        _minutes("length", length),
        _minutes("every", length if every is None else every),
        checked_text(re.sub(r"^UTC(?=[-+])", "", str(zone)) if isinstance(zone, tzinfo) else zone),
    )
    origin = Origin(text=text)
    return Catalog(origin.read(), lambda: origin)
