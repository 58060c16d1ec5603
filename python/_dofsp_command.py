"""The `dofsp` command. It lies outside the package, so that starting it loads no library twice."""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    # Python ignores this signal, and the program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execv(Path(__file__).parent / "dofsp" / "bin" / "dofsp", ["dofsp", *sys.argv[1:]])
