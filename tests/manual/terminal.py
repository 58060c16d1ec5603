"""A reader's terminals, which share a home and a working folder."""

import contextlib
import os
import pty
import re
import socket
import subprocess


def free_ports(count):
    """They are consecutive, and below the range that outgoing connections use."""
    for first in range(32100 + os.getpid() % 50 * 10, 32760, count):
        with contextlib.ExitStack() as stack, contextlib.suppress(OSError):
            for port in range(first, first + count):
                stack.enter_context(socket.socket()).bind(("127.0.0.1", port))
            return range(first, first + count)
    raise OSError("no free ports")


class Terminals(contextlib.AbstractContextManager):
    def __init__(self, home, path):
        self._folder = home
        self._env = {**os.environ, "HOME": str(home), "PATH": f"{path}:{os.environ['PATH']}"}
        self._servers = {}

    def __exit__(self, *exception):
        for who in list(self._servers):
            self._stop(who)

    def _stop(self, who):
        if who in self._servers:
            process, screen = self._servers.pop(who)
            process.terminate()
            process.wait()
            os.close(screen)

    def run(self, who, command):
        """Returns what it printed. A server runs until its owner starts another."""
        serves = command.startswith("dofsp serve")
        if serves:
            self._stop(who)
        script = f"exec {command}" if serves else f"{{ {command}; }} || exit\npwd > ~/.here"
        screen, terminal = pty.openpty()
        process = subprocess.Popen(
            ["timeout", "120", "bash", "-c", script],
            cwd=self._folder,
            env=self._env,
            stdin=subprocess.DEVNULL,
            stdout=terminal,
            stderr=terminal,
        )
        os.close(terminal)
        printed = b""
        # Reading fails once the process has ended.
        with contextlib.suppress(OSError):
            while not (serves and re.search(rb"(?m)^listening.*\n", printed)):
                printed += os.read(screen, 4096)
        text = re.sub(r"(?m)^.*\r|\x1b\[K", "", printed.decode().replace("\r\n", "\n"))
        if serves:
            self._servers[who] = process, screen
            assert re.search(r"(?m)^listening", text), text
            return text
        os.close(screen)
        assert process.wait() == 0, f"{command}\n{text}"
        with open(f"{self._env['HOME']}/.here") as here:
            self._folder = here.read().strip()
        return text
