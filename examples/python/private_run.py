"""Two organisations find the cheapest supplier that both have approved.

Each is a process, and neither sees the other's data frame. On two hosts, each would make its own
key, and `Job.create` would be given their `nodes`.

    pip install pandas && python private_run.py [PORT]
"""

import multiprocessing
import sys
import tempfile
from multiprocessing.synchronize import Event
from pathlib import Path

import pandas as pd

import dofsp


def bob(folder: Path, listening: Event) -> None:
    audits = pd.DataFrame(
        {"supplier": ["Acme", "Birch", "Cobalt", "Delta"], "findings": [4, 0, 1, 0]}
    )
    approved = audits.supplier[audits.findings <= 1]
    with dofsp.Server(folder, folder / "keys/bob.key", approved) as server:
        listening.set()
        print("bob hears:", server.wait(timeout=60).items)


def alice(folder: Path) -> None:
    reviews = pd.DataFrame(
        {"supplier": ["Acme", "Birch", "Cobalt", "Delta"], "approved": [True, False, True, True]}
    )
    best = dofsp.Client(folder, folder / "keys/alice.key").solve(reviews)
    print("alice finds:", best.items, "at", best.score)


def main() -> None:
    prices = pd.DataFrame(
        {"supplier": ["Acme", "Birch", "Cobalt", "Delta"], "price": [90, 100, 125.5, 110]}
    )
    port = int(sys.argv[1]) if len(sys.argv) > 1 else 7400
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        dofsp.Job.create(folder, prices, minimize="price", parties=["alice", "bob"], base_port=port)
        processes = multiprocessing.get_context("spawn")
        listening = processes.Event()
        other = processes.Process(target=bob, args=(folder, listening), daemon=True)
        other.start()
        if not listening.wait(30):
            sys.exit("bob did not start")
        alice(folder)
        other.join()


if __name__ == "__main__":
    main()
