"""Calls into the native module, with its messages in Python's terms."""

import logging
import os
import re
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType
from typing import Concatenate, ParamSpec, TypeVar

from . import _native
from ._errors import DofspWarning, Error, InputError, PeerError

Progress = Callable[[int, int], object]
_P = ParamSpec("_P")
_T = TypeVar("_T")

log = logging.getLogger("dofsp")

_FLAGS = "as-published|most|no-header|strict|wait"
_VALUES = (
    "allow|base-port|catalog|dates|deadline|decimal|every|helpers|hours|item|length|listen|"
    "max-runs|maximize|maximize-total|min-answers|minimize|minimize-total|missing|parties|quorum|"
    "randomness|require|scale|scheme|score-kind|sheet|threshold|timeout|top|topology|url|zone"
)
_KEYWORDS = {
    "--set-answers": "answers=",
    "--set-column": "column=",
    "--set-except": "exclude=True",
    "--as": "maker=",
    "--invite": "invited=",
    "--node": "nodes=",
    "--job-version": "version=",
    **{f"--{name}": name.replace("-", "_") + "=True" for name in _FLAGS.split("|")},
    **{f"--{name}": name.replace("-", "_") + "=" for name in _VALUES.split("|")},
}
_CHOICES = (
    "pair|trio|shares|sieve|ring|star|last|skip|error|dmy|mdy|point|comma|number|date|version|none"
)
# Users' own text comes in quotes, and stays as it is.
_OPTION = re.compile(rf"(?<!\w)'.*?'(?!\w)|(?<!\S)(--[a-z-]+)(?: (?:({_CHOICES})|(\d+))\b)?")


def reword(message: str) -> str:
    """Names keyword arguments where a message names the command's options."""

    def keyword(match: re.Match[str]) -> str:
        name = _KEYWORDS.get(match[1])
        if name is None:
            return match[0]
        if not name.endswith("="):
            return name + match[0][len(match[1]) :]
        return name + (repr(match[2]) if match[2] else match[3] or "")

    return _OPTION.sub(keyword, message)


def warn(message: str) -> None:
    """Warns from the caller's own line."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, DofspWarning, stacklevel=level)


_subject = ContextVar("subject", default="")


@contextmanager
def naming(party: object) -> Iterator[None]:
    """Says whose set a warning or an error is about."""
    token = _subject.set(f"sets[{party!r}]: ")
    try:
        yield
    except InputError as error:
        error.args = (_subject.get() + str(error),)
        raise
    finally:
        _subject.reset(token)


def report(is_warning: bool, message: str) -> None:
    # The command shows its notes. Here nobody would see this guess, which could invert a set.
    if is_warning or "where a tick accepts" in message:
        warn(_subject.get() + reword(message))
    else:
        log.info("%s", reword(message))


class Caller:
    """`rename` rewrites the messages about a file that stands in for data in memory."""

    def __init__(
        self, progress: Progress | None = None, rename: Callable[[str], str] = str
    ) -> None:
        self._progress = progress
        self._rename = rename
        self._report: Callable[[bool, str], None] = report

    def hushed(self) -> "Caller":
        """For reading again what has had its warnings."""
        caller = Caller(self._progress, self._rename)
        caller._report = lambda _warns, _text: None
        return caller

    def __call__(
        self,
        function: Callable[Concatenate[_native.Hooks, _P], _T],
        /,
        *args: _P.args,
        **kwargs: _P.kwargs,
    ) -> _T:
        """For a long call, which releases the GIL and stops on Ctrl-C."""
        hooks = _native.Hooks(
            lambda warns, text: self._report(warns, self._rename(text)), self._progress
        )
        return self.quick(lambda: function(hooks, *args, **kwargs))

    def quick(self, function: Callable[_P, _T], /, *args: _P.args, **kwargs: _P.kwargs) -> _T:
        try:
            return function(*args, **kwargs)
        except _native.Failure as failure:
            kind, message = failure.args
        raise {"input": InputError, "peer": PeerError}.get(kind, Error)(
            reword(self._rename(message))
        )


call = Caller()
_network_process: int | None = None


def use_network() -> None:
    """gRPC's threads do not survive a fork, so a child would hang."""
    global _network_process
    _network_process = _network_process or os.getpid()
    if _network_process != os.getpid():
        raise Error(
            "this process was forked from one that had used dofsp's network; start it with "
            "multiprocessing.get_context('spawn')"
        )
