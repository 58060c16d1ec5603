"""Four NumPy masks of 2^26 items, solved from Python and from C++, in turns."""

import os
import subprocess
import sys
import time
from collections.abc import Sequence
from statistics import median
from typing import Any

import numpy as np

import dofsp

ITEMS = 1 << 26


def worst_masks() -> list[Any]:
    """Random ones, in which the last item alone is common."""
    random = np.random.default_rng(1)
    masks = [random.integers(2, size=ITEMS, dtype=bool) for _ in range(4)]
    masks[0] &= ~(masks[1] & masks[2] & masks[3])
    for mask in masks:
        mask[-1] = True
    return masks


def in_python(catalog: dofsp.Catalog, sets: Sequence[Any]) -> float:
    times = []
    for _ in range(10):
        start = time.perf_counter()
        items = dofsp.solve(catalog, sets).items
        times.append(time.perf_counter() - start)
        assert items == [ITEMS - 1]
    return median(times[1:])


def in_cpp(name: str, descriptor: int) -> float:
    command = [sys.argv[1], "--child", name, str(descriptor), str(ITEMS)]
    return float(subprocess.check_output(command, pass_fds=[descriptor]))


def main() -> None:
    masks = worst_masks()
    catalog = dofsp.Catalog.of(range(ITEMS))
    packed = [catalog.set(mask) for mask in masks]
    with open(os.memfd_create("masks"), "wb") as file:
        for mask in masks:
            file.write(mask.data)
        file.flush()
        for name, sets in [("masks", masks), ("packed", packed)]:
            turns = [(in_python(catalog, sets), in_cpp(name, file.fileno())) for _ in range(7)]
            python, cpp = (1000 * median(times) for times in zip(*turns, strict=True))
            print(f"{name}: Python {python:.1f} ms, C++ {cpp:.1f} ms, ratio {python / cpp:.2f}")


if __name__ == "__main__":
    main()
