"""A node that listens."""

import atexit
import os
import queue
import threading
import warnings
from collections.abc import Callable
from typing import Self

from . import _native
from ._arguments import FilePath, Seconds, duration, path_text
from ._calls import call, log, report, reword, use_network
from ._catalog import SetLike
from ._errors import DofspWarning, Error
from ._job import Job, to_job
from ._keys import PrivateKey, to_key
from ._result import Result, heard_result
from ._sets import set_options
from ._text import checked_text


class Server:
    """A node that listens. It serves on threads of its own, from when it is made until it stops.

        with dofsp.Server(job, "bob.key", bobs_set) as server:
            print(server.wait().items)

    Its log goes to the logger "dofsp", and what needs its operator to `warnings`. Neither names
    anything in a set.

    Args:
        job: A `Job`, or its path.
        key: This node's `PrivateKey`, or its path.
        set: Whatever `Catalog.set` takes. A helper has none.
        on_result: Called with each result, on another thread.
        state: The folder for NODE.state. By default, the key's.
        pads: The folder of this node's pads. By default, NODE.pads beside the key.
        listen: The "host:port" to bind, if not the job's.
        timeout: As for `Client`.
    """

    def __init__(
        self,
        job: Job | FilePath,
        key: PrivateKey | FilePath,
        set: SetLike | None = None,
        *,
        on_result: Callable[[Result], object] | None = None,
        state: FilePath | None = None,
        pads: FilePath | None = None,
        listen: str | None = None,
        timeout: Seconds = 10,
    ) -> None:
        use_network()
        self.job = to_job(job)
        self._on_result = on_result
        self._results: queue.SimpleQueue[Result | None] = queue.SimpleQueue()
        self._process = os.getpid()
        options = _native.ServerOptions()
        options.state_folder = "" if state is None else os.path.abspath(path_text(state))
        options.pad_folder = "" if pads is None else os.path.abspath(path_text(pads))
        options.listen = checked_text(listen or "")
        options.timeout = duration("timeout", timeout)
        own = None if set is None else self._read(set)
        self._native = call(
            _native.Server.start, self.job._native, to_key(key)._native, own, options
        )
        try:
            for letter in self._native.collect(False):
                self._open(letter, report)
        except BaseException:
            call(self._native.stop)
            raise
        self._thread = threading.Thread(target=self._collect, name="dofsp server", daemon=True)
        self._thread.start()
        atexit.register(self.stop)

    @property
    def address(self) -> str:
        """Where it listens."""
        return self._native.address()

    def wait(self, timeout: Seconds | None = None) -> Result:
        """The next result that this has not yet returned. Raises `TimeoutError` if none comes."""
        seconds = None if timeout is None else duration("timeout", timeout).total_seconds()
        try:
            result = self._results.get(timeout=seconds)
        except queue.Empty:
            raise TimeoutError(f"no result came within {seconds:g} s") from None
        if result is None:
            self._results.put(None)
            raise Error("the server has stopped, so no more results will come")
        return result

    def replace_set(self, set: SetLike) -> None:
        """For later runs. Those under way keep the set that they started with."""
        call(self._native.replace_set, self._read(set))

    def stop(self) -> None:
        """Gives runs under way two seconds, and frees the port. It may be called again."""
        atexit.unregister(self.stop)
        if self._process != os.getpid():
            return  # A forked child has none of its threads.
        call(self._native.stop)
        if threading.current_thread() is not self._thread:
            self._thread.join()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()

    def _read(self, set: SetLike) -> _native.Set:
        options = set_options({}, self.job.catalog._ratings)
        options.quote_items = False
        return self.job.catalog._set(set, options)._native

    def _open(self, letter: _native.Letter, tell: Callable[[bool, str], None]) -> None:
        if letter.result is None:
            tell(letter.is_warning, letter.text)
            return
        result = heard_result(self.job.catalog, letter.result)
        self._results.put(result)
        if self._on_result:
            self._on_result(result)

    def _collect(self) -> None:
        while letters := self._native.collect(True):
            for letter in letters:
                try:
                    self._open(letter, _report_each_time)
                except BaseException:  # Even sys.exit() must not end this thread.
                    log.exception("the server goes on, after an error in a callback or a warning")
        self._results.put(None)


def _report_each_time(is_warning: bool, message: str) -> None:
    """`warnings.warn` would show a second attack only if its words differed."""
    if is_warning:
        warnings.warn_explicit(reword(message), DofspWarning, "dofsp.Server", 0, "dofsp")
    else:
        report(False, message)
