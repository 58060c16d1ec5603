import doctest
import random
from datetime import date, datetime, timedelta
from decimal import Decimal
from uuid import UUID
from zoneinfo import ZoneInfo

import pytest

import dofsp
from dofsp import Catalog, InputError


def test_the_docstrings_example():
    assert doctest.testmod(dofsp) == (0, 2)


@pytest.mark.parametrize("scheme", ["sieve", "shares", "pair", "trio", "paper"])
def test_every_operation_agrees_with_plain_sets(scheme):
    draw = random.Random(scheme)
    for _ in range(20):
        scores = {f"i{i}": draw.randrange(6) / 8 for i in range(draw.randint(1, 70))}
        sets = [{i for i in scores if draw.random() < 0.6} or {"i0"} for _ in range(3)]
        common = [item for item in scores if all(item in each for each in sets)]
        best = max((scores[item] for item in common), default=None)
        result = dofsp.solve(scores, sets, maximize=True, scheme=scheme)
        assert result.items == [item for item in common if scores[item] == best]
        assert (bool(result), result.status) == (
            (True, "optimal") if common else (False, "infeasible")
        )
        assert dofsp.intersect(scores, sets, scheme=scheme).items == common
        assert dofsp.count(scores, sets, scheme=scheme).count == len(common)
        short = dofsp.intersect(scores, sets, scheme=scheme, threshold=len(common) + 1)
        assert (short.status, short.count, short.items) == ("below-threshold", len(common), [])


@pytest.mark.parametrize(
    "items",
    [
        [7, 8],
        ["007", "7"],
        [0.1, 2**53 + 1],
        ["nan", "None"],
        [("Mon", 9), ("Mon, late", 9)],
        [date(2027, 3, 1), date(2027, 3, 2)],
        [datetime(2027, 3, 1, hour, tzinfo=ZoneInfo("Asia/Tokyo")) for hour in (1, 2)],
        [UUID(int=1), UUID(int=2)],
        [" padded", "e\u0301"],
    ],
)
def test_results_name_the_items_that_were_given(items):
    for given in (items, [items[0], *items]):
        catalog = Catalog.of(given)
        assert dofsp.solve(catalog, [items, iter(items[1:])]).items == items[1:]
        assert list(catalog) == items


def test_scores_are_compared_exactly():
    def best(scores):
        return dofsp.solve(scores, [list(scores)] * 2).items

    assert best({"a": 2**53 + 1, "b": 2**53}) == ["b"]
    assert best({"a": Decimal("3.9"), "b": Decimal("3.10"), "c": 3.1}) == ["b", "c"]
    assert best({"a": 1e-7, "b": 1e-8, "c": 1.125}) == ["b"]
    assert best({"a": date(2027, 1, 2), "b": date(2027, 1, 1)}) == ["b"]
    assert dofsp.solve(Catalog.scored([3, 1, 2], maximize=True), [[1, 2]] * 2).items == [2]


def test_files_and_conditions(examples):
    venues = examples / "venues"
    sets = [venues / "alice.txt", str(venues / "bob.txt"), venues / "carol.csv"]
    best = dofsp.solve(venues / "venues.csv", sets, minimize="price")
    assert repr(best) == "Result(status='optimal', count=1, items=['Town Library'], score='380')"
    catalog = Catalog.read(venues / "venues.csv", minimize="price")
    others = catalog.set(["Town Library"], exclude=True)
    assert len(others) == len(catalog) - 1
    assert dofsp.solve(catalog, [catalog.where("price = 380"), others]).items == ["Glasshouse"]
    grid = Catalog.model("minimize = '(x - 3)^2'\n[variables]\nx = {min = 0, max = 9, step = 1}")
    assert dofsp.solve(grid, [grid.where("x > 4"), grid.where("x < 8", "x != 5")]).items == ["x=6"]


def test_slots_and_a_calendar(tmp_path):
    catalog = dofsp.slots(
        "2027-03-05",
        date(2027, 3, 8),
        days=range(5),
        hours="09:00-10:00",
        length=timedelta(minutes=30),
        zone=ZoneInfo("Europe/Berlin"),
    )
    assert (len(catalog), catalog[-1]) == (4, "2027-03-08T09:30+01:00")
    (tmp_path / "busy.ics").write_text(
        "BEGIN:VCALENDAR\nVERSION:2.0\nBEGIN:VEVENT\nUID:1\nDTSTART:20270305T080000Z\n"
        "DTEND:20270305T081500Z\nEND:VEVENT\nEND:VCALENDAR\n"
    )
    free = [datetime(2027, 3, 5, 8, minute, tzinfo=ZoneInfo("UTC")) for minute in (0, 30)]
    assert dofsp.solve(catalog, [tmp_path / "busy.ics", free]).indices == [1]


def test_group_questions():
    votes = {"ann": ["a", "b"], "bo": ["b", "c"], "cy": {"a": False, "b": "no", "c": "maybe"}}
    most = dofsp.solve(list("abc"), votes, most=True, top=2)
    assert [(group.items, group.total) for group in most.ranking] == [(["b"], 2), (["c"], 2)]
    assert dofsp.solve(list("abc"), votes, quorum=2, require="cy").items == ["c"]
    assert dofsp.count(list("abc"), list(votes.values()), quorum=2, require=[0]).count == 1
    stars = [{"a": 1.125, "b": 2, "c": None}, {"a": 2, "b": Decimal("1.00"), "c": 2}]
    total = dofsp.solve(list("abc"), stars, maximize_total=True, scale=(1, 2, 0.125))
    assert (total.items, total.total) == (["a"], Decimal("3.125"))


def test_a_warning_names_the_set_and_points_at_the_caller():
    with pytest.warns(dofsp.DofspWarning, match=r"sets\['bo'\]: .*'nope'") as caught:
        result = dofsp.solve(["a", "b"], {"ann": ["b"], "bo": ["b", "nope"]})
    assert (result.items, caught[0].filename) == (["b"], __file__)
    with pytest.raises(dofsp.DofspWarning):
        dofsp.solve(["a", "b"], [["b"], ["b", "nope"]])


@pytest.mark.parametrize(
    ("sets", "options", "error", "words"),
    [
        ([["a"]], {}, InputError, "2"),
        ([["a"], ["a", "--top"]], {"strict": True}, InputError, "'--top'"),
        ([["a"], "a"], {}, InputError, r"sets\[1\]: a: "),
        ([["a"], 5], {}, TypeError, "int cannot be a set"),
        ([["a"], [["a"]]], {}, TypeError, "list cannot name an item"),
        ([["a"], [b"a"]], {}, TypeError, "bytes cannot"),
        ([["a"], ["\udcff"]], {}, InputError, "not UTF-8"),
        ([["a"], {"a": 0}], {}, InputError, "has no total"),
        ([["a"], {"a": "perhaps not"}], {}, InputError, "neither a number nor an answer"),
        ([["a"], [True]], {}, InputError, "a mask has 1 values, and the catalog 2"),
        ([["a"], [True, None]], {}, InputError, "gaps"),
        ("ab", {}, TypeError, "one set for each party"),
        ([["a"]] * 2, {"tops": 1}, TypeError, "'tops'"),
        ([["a"]] * 2, {"top": 0}, InputError, "top cannot be 0"),
        ([["a"]] * 2, {"top": 1.5}, TypeError, "whole number"),
        ([["a"]] * 2, {"scheme": "fast"}, InputError, "sieve, shares"),
        ([["a"]] * 2, {"scheme": "sieve", "most": True}, InputError, "most=True.*scheme='pair'"),
        ([["a"]] * 2, {"require": [2]}, InputError, "one of the parties: 0, 1"),
        ([["a"]] * 2, {"maximize_total": True}, InputError, "needs this party's ratings"),
        ([["a"]] * 2, {"minimize": "price"}, TypeError, "is for a table"),
        ([{"a": 9}] * 2, {"maximize_total": True, "scale": (1, 5)}, InputError, "not on the scale"),
    ],
)
def test_bad_input_is_refused_with_its_cause(sets, options, error, words):
    with pytest.raises(error, match=words):
        dofsp.solve(["a", "b"], sets, **options)


@pytest.mark.parametrize(
    ("items", "error"),
    [
        ("abc", TypeError),
        ({"a", "b"}, TypeError),
        ([], InputError),
        (["a", None], InputError),
        ({"a": 1, "b": float("nan")}, InputError),
        (range(2**31 + 1), InputError),
    ],
)
def test_a_bad_catalog_is_refused(items, error):
    with pytest.raises(error):
        Catalog.of(items)


def test_a_set_is_tied_to_its_catalog_and_shows_nothing():
    first, second = Catalog.of(["secret"]), Catalog.of(["secret"])
    assert repr(first.set(["secret"])) == "Set(redacted)"
    with pytest.raises(InputError, match="another catalog"):
        dofsp.solve(first, [["secret"], second.set(["secret"])])
