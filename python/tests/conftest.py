import itertools
import os
import socket
import subprocess
import sys
from pathlib import Path

import pytest

import dofsp

# Below the range that outgoing connections use, and apart from the other tests' ports.
_ports = itertools.count(30000 + os.getpid() % 20 * 100, 4)


def _is_free(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) != 0


@pytest.fixture
def examples():
    return Path(__file__).parents[2] / "examples"


@pytest.fixture
def port():
    return next(port for port in _ports if all(_is_free(port + i) for i in range(4)))


@pytest.fixture
def make_job(tmp_path, port, monkeypatch):
    """Makes a loopback job in the working folder, so that a key is keys/NAME.key."""
    monkeypatch.chdir(tmp_path)

    def make(parties, catalog=("w", "x", "y", "z"), **terms):
        return dofsp.Job.create(".", catalog, parties=list(parties), base_port=port, **terms)

    return make


@pytest.fixture
def start():
    """Starts a process, which ends with the test. `dofsp` and `python` are this environment's."""
    started = []

    def popen(program, *words):
        pipe = subprocess.PIPE
        command = [Path(sys.executable).with_name(program), *words]
        started.append(subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, text=True))
        return started[-1]

    yield popen
    for process in started:
        with process:
            process.kill()
