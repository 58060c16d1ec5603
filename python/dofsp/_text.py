"""Python's values as the text that dofsp matches and ranks."""

import csv
import io
import numbers
import sys
import unicodedata
from collections.abc import Sized
from datetime import date, time
from decimal import Decimal
from typing import Any

from ._errors import InputError


def checked_text(text: str) -> str:
    if not isinstance(text, str):
        raise TypeError(f"text must be a str, not {type(text).__name__}")
    if not text.isascii():
        try:
            text.encode()
        except UnicodeEncodeError:
            raise InputError("a text has bytes that are not UTF-8; decode or rename it") from None
    return str.__str__(text)


def canonical(text: str) -> str:
    """As a catalog stores an item's name."""
    return unicodedata.normalize("NFC", text.strip().replace("\r\n", "\n").replace("\xa0", " "))


def is_bool(value: object) -> bool:
    return isinstance(value, bool) or type(value).__name__ in ("bool", "bool_")


def is_number(value: object) -> bool:
    # NumPy counts its durations as whole numbers.
    is_real = isinstance(value, numbers.Real | Decimal)
    return is_real and type(value).__name__ not in ("bool", "timedelta64")


def _is_missing(value: Any) -> bool:
    if value is None or value is getattr(sys.modules.get("pandas"), "NA", None):
        return True
    return not getattr(value, "ndim", 0) and bool(value != value)


def _has_own_text(value: object) -> bool:
    kind: Any = type(value)
    return kind.__str__ is not object.__str__ and not isinstance(value, Sized)


def _number_text(value: Any) -> str:
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, Decimal):
        # With its zero, 3.10 could be a version.
        text = format(value, "f")
        return text.rstrip("0").rstrip(".") if "." in text else text
    if isinstance(value, numbers.Rational):
        value = float(value)
    # A gap turns a column of whole numbers into floats.
    return str(int(value)) if abs(value) < 2**53 and value == int(value) else str(value)


def _row_text(row: tuple[object, ...]) -> str:
    fields = [text_of(field).strip() for field in row]
    if len(fields) == 1:
        return fields[0]
    line = io.StringIO()
    csv.writer(line).writerow(fields)
    return line.getvalue().removesuffix("\r\n") if any(fields) else ""


def text_of(value: Any) -> str:
    """Empty for None, NaN and their like. No error quotes the value, which may be private."""
    if type(value) is str and value.isascii():
        return value
    if isinstance(value, str):
        return checked_text(value)
    if isinstance(value, tuple):
        return _row_text(value)
    if is_bool(value):
        return "true" if value else "false"
    if _is_missing(value):
        return ""
    if is_number(value):
        return _number_text(value)
    if isinstance(value, date | time):
        return value.isoformat()
    if _has_own_text(value):
        return checked_text(str(value))
    raise TypeError(
        f"{type(value).__name__} cannot name an item; give text, numbers, dates or tuples of them"
    )
