import json
import logging
import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

import pandas as pd
import pytest

import dofsp
from dofsp import Client, InputError, Job, PeerError, PrivateKey, PublicKey, Server


def test_two_organisations_with_their_own_keys(tmp_path, port):
    alice, bob = (PrivateKey.create(tmp_path / name) for name in ("alice", "bob"))
    assert pickle.loads(pickle.dumps(bob.public)) == PublicKey.read(tmp_path / "bob.pub")
    assert repr(bob) == "PrivateKey('bob', redacted)"
    nodes = {alice.public: None, tmp_path / "bob.pub": f"127.0.0.1:{port}"}
    job = Job.create(
        tmp_path / "job",
        {"x": 3, "y": 1, "z": 2},
        maximize=True,
        parties=["alice", "bob"],
        nodes=nodes,
        allow=["solve", "count", "intersect"],
        max_runs=3,
    )
    assert (job.scheme, [member.role for member in job.members]) == ("pair", ["leader", "holder"])
    client, heard = Client(tmp_path / "job", alice), []
    with Server(job, bob, {"y", "z"}, on_result=heard.append) as server:
        assert client.check().runs_left == {"bob": 3}
        assert client.solve(["x", "y", "z"]).items == server.wait(60).items == ["z"]
        server.replace_set([True, True, False])
        assert client.count(["x", "y", "z"]).count == 2
        assert client.intersect(["x", "z"], threshold=1).items == ["x"]
        with pytest.raises(PeerError, match="run limit is spent"):
            client.solve(["x"])
    assert [result.operation for result in heard] == ["solve", "count", "threshold"]
    assert [server.wait().count, server.wait().count] == [2, 1]
    with pytest.raises(dofsp.Error, match="has stopped"):
        server.wait()
    health = Client(job, alice, timeout=1).check()
    assert not health
    assert "nothing listens" in health.problems["bob"]


def test_python_and_the_command_work_in_one_job(make_job, start):
    job = make_job("abcde", max_runs=2)
    Path("set.txt").write_text("x\ny\nz\n")

    def command(verb, name, *more):
        return start("dofsp", verb, "--job", "job.toml", "--key", f"keys/{name}.key", *more)

    served = command("serve", "b", "set.txt")
    assert any(line.startswith("listening") for line in served.stderr)
    with Server(job, "keys/c.key", ["w", "y", "z"]) as server:
        assert command("submit", "d", "set.txt").wait() == 0
        submitter = Client(job, "keys/e.key")
        submitter.submit(["w", "x", "y", "z"])
        led = json.loads(command("solve", "a", "set.txt", "--json").stdout.read())
        assert led["items"] == server.wait(60).items == submitter.result().items == ["y"]
        assert Client(job, "keys/a.key").solve(["z"]).items == ["z"]
        assert command("result", "d").stdout.read() == "z\n"
        assert [served.stdout.readline() for _ in range(2)] == ["y\n", "z\n"]


def test_ratings_ballots_and_waiting(make_job):
    job = make_job("abcde", helpers="h", maximize_total="stars", scale=(1, 5), min_answers=4)
    leader, c, d = (Client(job, f"keys/{name}.key") for name in "acd")
    frame = pd.DataFrame({"item": ["x", "y"], "stars": [1, 2]})
    with Server(job, "keys/h.key"), Server(job, "keys/b.key", frame), ThreadPoolExecutor() as pool:
        with pytest.raises(PeerError, match=r"deadline passed.*raise deadline="):
            leader.solve(frame, wait=True, deadline=0.3)
        led = pool.submit(leader.solve, frame, wait=True, deadline=120)
        good, bad = leader.deliver([c.ballot({"x": 5, "y": 1}), b"junk"])
        assert (bool(good), good.receipt.party, bool(bad), bad.receipt) == (True, "c", False, None)
        roll = leader.attendance()
        assert (roll.answered, roll.awaited) == ([good.receipt], ["d", "e"])
        d.submit(frame.set_index("item").stars)
        for result in (led.result(), c.result({"x": 5, "y": 1}, wait=True)):
            assert (result.items, result.total, result.absent) == (["x"], 8, ["e"])
        assert (result.stale, result.cost, result.time.utcoffset().seconds) == (False, None, 0)


def test_pads_and_replicas(make_job):
    job = make_job("ab", scheme="sieve", randomness="pads")
    (pad,) = job.make_pads("fresh", runs=2)
    assert (pad.runs, sorted(pad.files)) == (2, ["b-1", "b-2"])
    with ExitStack() as stack:
        for name in pad.files:
            stack.enter_context(Server(job, f"keys/{name}.key", ["y"], pads=f"fresh/{name}.pads"))
        client = Client(job, "keys/a.key")
        assert client.solve(["x", "y"]).items == ["y"]
        assert client.check().runs_left == {"b-1": 1, "b-2": 1}


def test_a_job_takes_any_catalog(make_job, tmp_path):
    job = make_job(
        "ab", dofsp.slots("2027-03-01", "2027-03-01"), invited=["Zoë"], url="https://v.example"
    )
    assert (len(job.catalog), job.members[-1].full_name) == (8, "Zoë")
    assert job.link("keys/zoe.key", "https://v.example").startswith("https://v.example/#zoe/")
    for number, (catalog, items) in enumerate(
        [
            (range(2), ["0", "1"]),
            (dofsp.Catalog.scored([0.5, 0.25]), ["0", "1"]),
            ([("a", 1), ("b,c", 2)], ["a,1", '"b,c",2']),
            (dofsp.Catalog.model("minimize = 'x'\n[variables]\nx = {values = [1]}"), ["x=1"]),
        ]
    ):
        Job.create(str(number), catalog, parties=["a", "b"])
        assert list(Job.read(str(number)).catalog) == items
    with pytest.raises(InputError, match="looks like a total"):
        Job.create("totals", {"a": 1, "b": 2, "c": 4, "Total": 7}, parties=["a", "b"])
    assert not (tmp_path / "totals").exists()


def test_a_server_logs_no_item_and_outlives_its_callback(make_job, caplog):
    job = make_job("ab")
    caplog.set_level(logging.INFO, "dofsp")
    with warnings.catch_warnings(record=True, action="always") as caught:
        own = ["x", "top secret"]
        server = Server(job, "keys/b.key", own, on_result=lambda _: 1 / 0)
    with server:
        with pytest.raises(InputError, match="port is in use"):
            Server(job, "keys/b.key", ["x"])
        with pytest.raises(TimeoutError):
            server.wait(0)
        for _ in range(2):
            assert Client(job, "keys/a.key").solve(["x"]).items == server.wait(60).items
    assert "ZeroDivisionError" in caplog.text
    assert "finished" in caplog.text
    assert "secret" not in caplog.text + str(caught[0].message)
    Server(job, "keys/b.key", ["x"]).stop()
