"""All that a node does by dialling out."""

import time
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypedDict, Unpack

from . import _native
from ._arguments import FilePath, Seconds, check_known, choice, duration, whole
from ._calls import Caller, Progress, call, reword, use_network
from ._catalog import SetLike
from ._job import Job, OperationName, to_job
from ._keys import PrivateKey, to_key
from ._result import Receipt, Result, heard_result, receipt_of


@dataclass(frozen=True)
class Delivery:
    """What became of a ballot. It is true if it was taken, and otherwise has a `problem`."""

    receipt: Receipt | None
    problem: str | None

    def __bool__(self) -> bool:
        return self.problem is None


@dataclass(frozen=True)
class Attendance:
    """Which submitters have answered. `problem` says why no run can go ahead yet, if so."""

    answered: list[Receipt]
    awaited: list[str]
    frozen: bool
    problem: str | None


@dataclass(frozen=True)
class Health:
    """It is true if all is well. Each server is in `runs_left` or in `problems`, by its name."""

    runs_left: dict[str, int]
    problems: dict[str, str]
    problem: str | None

    def __bool__(self) -> bool:
        return self.problem is None


class Leading(TypedDict, total=False):
    wait: bool
    deadline: Seconds | None
    progress: Progress | None


class Client:
    """A node that leads a job's runs, or that submits to them. Threads may share it.

    A set is whatever `Catalog.set` takes. A node that fails, refuses or disagrees raises
    `PeerError`, and so does a call that outlasts its `deadline`, in seconds. Ctrl-C stops a call,
    and tells the nodes. A run that had started still counts against the job's limit.

    Args:
        job: A `Job`, or its path.
        key: This node's `PrivateKey`, or its path.
        timeout: For how many seconds a peer may give no sign of life. A busy peer gives signs.
    """

    def __init__(
        self, job: Job | FilePath, key: PrivateKey | FilePath, *, timeout: Seconds = 10
    ) -> None:
        self.job = to_job(job)
        own = to_key(key)
        self._native = call.quick(_native.Client, self.job._native, own._native)
        self._leads = own.public == self.job.members[0].key
        self._timeout = duration("timeout", timeout)

    def solve(self, set: SetLike, **options: Unpack[Leading]) -> Result:
        """As the leader, finds the best items that all accept, and tells the other parties.

        Args:
            wait: First wait until enough parties have answered.
            progress: Called now and then with the work done, and the most that there can be.
        """
        return self._lead("solve", set, None, options)

    def intersect(
        self, set: SetLike, *, threshold: int | None = None, **options: Unpack[Leading]
    ) -> Result:
        """As `solve`, but lists all that they accept, or with fewer than `threshold`, counts it."""
        limit = None if threshold is None else whole("threshold", threshold)
        return self._lead("intersect", set, limit, options)

    def count(self, set: SetLike, **options: Unpack[Leading]) -> Result:
        """As `solve`, but counts the items that they all accept."""
        return self._lead("count", set, None, options)

    def submit(self, set: SetLike, *, deadline: Seconds | None = None) -> None:
        """As a party with no server, hands in shares of a set, for every later run."""
        own = self.job.catalog.set(set)._native
        call(self._native.submit, self._options(deadline), own)

    def ballot(self, set: SetLike) -> bytes:
        """The same as one sealed message, with no network. Any member can `deliver` it."""
        return call(self._native.ballot, self.job.catalog.set(set)._native)

    def deliver(
        self, ballots: Iterable[bytes], *, deadline: Seconds | None = None
    ) -> list[Delivery]:
        """Hands ballots to a server. One that is refused raises nothing, and holds up no other."""
        given = [ballots] if isinstance(ballots, bytes) else list(ballots)
        return [
            Delivery(
                receipt_of(each.receipt) if each.receipt.id else None, reword(each.problem) or None
            )
            for each in call(self._native.deliver, self._options(deadline), given)
        ]

    def result(
        self,
        set: SetLike | None = None,
        *,
        operation: OperationName | None = None,
        wait: bool = False,
        deadline: Seconds | None = None,
    ) -> Result:
        """As a party that does not lead, fetches the latest result.

        Args:
            set: This party's, to check that the result lies in it.
            operation: The latest of this operation. By default, of any.
            wait: Wait for a run that counted this party's latest answer.
        """
        query = _native.ResultQuery()
        query.wait = bool(wait)
        if operation is not None:
            query.operation = choice("operation", operation, _native.Operation)
        if set is not None:
            query.set = self.job.catalog.set(set)._native
        return heard_result(
            self.job.catalog, call(self._native.result, self._options(deadline), query)
        )

    def attendance(self, *, deadline: Seconds | None = None) -> Attendance:
        """Asks who has answered."""
        roll = call(self._native.attendance, self._options(deadline), False)
        answered = [receipt_of(each) for each in roll.answered]
        return Attendance(answered, roll.awaited, roll.frozen, reword(roll.problem) or None)

    def check(self, *, deadline: Seconds | None = None) -> Health:
        """Sees whether every server is reachable, authentic and on this job. It uses no run."""
        health = call(self._native.check, self._options(deadline))
        return Health(
            {node.member.name: node.runs_left for node in health.nodes if not node.problem},
            {node.member.name: reword(node.problem) for node in health.nodes if node.problem},
            reword(health.problem) or None,
        )

    def _options(self, deadline: Seconds | None) -> _native.CallOptions:
        use_network()
        options = _native.CallOptions()
        options.timeout = self._timeout
        options.deadline = None if deadline is None else duration("deadline", deadline)
        return options

    def _lead(self, operation: str, set: SetLike, threshold: int | None, given: Leading) -> Result:
        check_known(given, Leading)
        own = self.job.catalog.set(set)._native
        options = self._options(given.get("deadline"))
        if given.get("wait") and self._leads:
            start = time.monotonic()
            call(self._native.attendance, options, True)
            if options.deadline is not None:
                options.deadline -= duration("deadline", time.monotonic() - start)
        caller = Caller(given.get("progress"))
        result = caller(self._native.lead, options, _native.Operation[operation], own, threshold)
        return Result(self.job.catalog, result, "threshold" if threshold else operation)
