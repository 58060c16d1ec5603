"""The GIL, Ctrl-C, forks and exits."""

import os
import signal
import threading

import pytest

import dofsp

INTERRUPTED = """
import dofsp
try:
    print(flush=True)
    {call}
except KeyboardInterrupt:
    print(dofsp.solve(["a"], [["a"], ["a"]]).items)
"""


def is_in_native_call(process, call):
    # A call has a thread, and the network has several more.
    return len(os.listdir(f"/proc/{process.pid}/task")) > (2 if "Client" in call else 1)


@pytest.mark.parametrize(
    "call",
    [
        'dofsp.Client(".", "keys/c.key").result(wait=True)',
        'dofsp.Client(".", "keys/a.key").solve(["x"], wait=True)',
        'dofsp.Catalog.read("-")',
        'dofsp.intersect(range(2**19), [[True] * 2**19] * 2, scheme="naive")',
    ],
)
def test_ctrl_c_stops_a_call_that_would_go_on(make_job, start, call):
    job = make_job("abc", scheme="pair")
    with dofsp.Server(job, "keys/b.key", ["x"]):
        script = "import signal; signal.signal(2, signal.default_int_handler)" + INTERRUPTED
        child = start("python", "-W", "ignore", "-c", script.format(call=call))
        child.stdout.readline()
        while not is_in_native_call(child, call):
            assert child.poll() is None, child.stderr.read()
        child.send_signal(signal.SIGINT)
        assert (child.wait(60), child.stdout.read(), child.stderr.read()) == (0, "['a']\n", "")


def test_a_call_releases_the_gil(tmp_path):
    # Only another thread of Python's can end this call.
    os.mkfifo(tmp_path / "pipe")
    table = "item\n" + "".join(f"i{i}\n" for i in range(99999))
    writer = threading.Thread(target=(tmp_path / "pipe").write_text, args=(table,))
    writer.start()
    assert len(dofsp.Catalog.read(tmp_path / "pipe", item="item")) == 99999
    writer.join()


def test_progress_comes_on_the_callers_thread_and_may_raise():
    seen = []
    sets = [[0, 99], [1, 99]]
    dofsp.count(
        range(100), sets, progress=lambda *both: seen.append((both, threading.current_thread()))
    )
    assert seen[-1] == ((100, 100), threading.main_thread())
    with pytest.raises(ZeroDivisionError):
        dofsp.count(range(100), sets, progress=lambda *_: 1 / 0)


def test_python_ends_cleanly_with_a_server_and_a_call_under_way(make_job, start):
    make_job("abc", scheme="pair")
    script = """
import sys, threading, time, dofsp
dofsp.Server(".", "keys/b.key", ["x"])
threading.Thread(target=dofsp.Catalog.read, args=["-"], daemon=True).start()
time.sleep(0.1)
sys.exit(7)
"""
    child = start("python", "-c", script)
    assert (child.wait(60), child.stderr.read()) == (7, "")


def test_a_forked_child_is_refused_and_does_not_hang(make_job, start):
    make_job("ab")
    script = """
import os, dofsp
with dofsp.Server(".", "keys/b.key", ["x"]):
    if os.fork() == 0:
        try:
            dofsp.Client(".", "keys/a.key").solve(["x"])
        except dofsp.Error as error:
            print(error, flush=True)
        os._exit(0)
    os.wait()
"""
    assert "get_context('spawn')" in start("python", "-c", script).communicate(timeout=60)[0]


def test_pandas_and_numpy_are_not_imported(start):
    script = "import sys, dofsp; dofsp.solve([1], [[1], [True]]); print(*sys.modules)"
    modules = set(start("python", "-c", script).stdout.read().split())
    assert modules & {"dofsp", "numpy", "pandas", "polars"} == {"dofsp"}
