import numpy as np
import pandas as pd
import polars as pl
import pytest

import dofsp
from dofsp import Catalog, InputError

PRICES = {"venue": ["Mill", "Barn", "Loft", "Dock"], "price": [4.5, 1.0, 3.0, 2.0]}


def accepted(catalog, source, **options):
    everything = [True] * len(catalog)
    return dofsp.intersect(catalog, [catalog.set(source, **options), everything]).items


@pytest.mark.parametrize("library", [pd, pl])
def test_frames_and_series_of_either_library(library):
    frame = library.DataFrame(PRICES)
    catalog = Catalog.of(frame, minimize="price")
    ticks = library.DataFrame({"ok": [True, True, False], "venue": ["Loft", "Mill", "Barn"]})
    sets = [frame["price"] > 1.5, frame["venue"][1:], ticks, catalog.where("price < 9")]
    best = dofsp.solve(catalog, sets)
    assert (best.items, best.indices, best.score) == (["Loft"], [2], "3")
    stars = [library.DataFrame({"venue": ["Mill", "Barn"], "stars": [s, 2]}) for s in (1, 5)]
    assert dofsp.solve(catalog, stars, maximize_total="stars", scale=range(1, 6)).items == ["Mill"]


def test_items_may_be_the_index_or_several_columns():
    frame = pd.DataFrame({"day": ["Mon", "Mon", "Tue"], "hour": [9, 10, 9], "cost": [3, 1, 2]})
    sets = [[("Mon", 10), ("Tue", 9)], frame[["hour", "day"]].iloc[[0, 2]]]
    assert dofsp.solve(frame, sets, item=["day", "hour"], minimize="cost").items == [("Tue", 9)]
    assert dofsp.solve(frame.set_index(["day", "hour"]), sets, minimize="cost").items == [
        ("Tue", 9)
    ]
    scores = pd.DataFrame(PRICES).set_index("venue").price
    assert dofsp.solve(scores, [scores.index] * 2, maximize=True).items == ["Mill"]
    ratings = [scores.round(), {"Barn": 5, "Dock": 5}]
    assert dofsp.solve(scores, ratings, maximize_total=True, scale=(0, 5)).items == ["Dock"]


def test_a_series_mask_is_lined_up_by_its_index():
    frame = pd.DataFrame(PRICES)
    shuffled = frame.sort_values("price")
    by_name = shuffled.set_index("venue")
    for rows in (frame, shuffled, by_name):
        catalog = Catalog.of(rows)
        assert set(accepted(catalog, by_name.price.iloc[::-1] < 2.5)) == {"Barn", "Dock"}
    for rows in (frame, shuffled):
        for mask in (frame.price < 2.5, shuffled.price < 2.5):
            assert set(accepted(Catalog.of(rows), mask)) == {"Barn", "Dock"}
    # Nothing shows that these are in the order of the mask's frame.
    for catalog in (Catalog.of(list(shuffled.venue)), Catalog.of(by_name)):
        for mask in (frame.price < 2.5, shuffled.price < 2.5):
            with pytest.raises(InputError, match="neither the catalog's rows nor its items"):
                accepted(catalog, mask)
    assert accepted(Catalog.of(range(4)), shuffled.price < 2.5) == [1, 3]
    with pytest.raises(InputError, match="gaps"):
        accepted(Catalog.of(frame), pd.Series([True, None, False, True], dtype="boolean"))


@pytest.mark.parametrize("size", [1, 63, 64, 1000, 2**22 + 77])
def test_masks_of_any_size_and_stride(size):
    random = np.random.default_rng(size)
    masks = random.random((size, 3)) < (0.9 if size < 2000 else 0.1)
    masks[-1] = True
    common = np.flatnonzero(masks.all(axis=1))
    assert dofsp.intersect(range(size), masks.T).indices == common.tolist()
    scores = random.permutation(size)
    best = dofsp.solve(Catalog.scored(scores), masks.T)
    assert best.items == [common[scores[common].argmin()]]


def test_what_may_be_a_mask_or_items_is_refused():
    catalog = Catalog.of(range(4))
    assert accepted(catalog, np.array([3, 1])) == [1, 3]
    assert accepted(catalog, np.array([0, 1, 0, 1], dtype=bool), exclude=True) == [0, 2]
    for doubtful in (
        np.array([0, 1, 0, 1]),
        pd.Series([0.0, 1.0, 0.0, 1.0]),
        pd.Series([1, 0, None, 1]),
        np.array([1, 0, 0]),
        np.ones((2, 2), dtype=bool),
        np.ma.masked_array([True] * 4, mask=[1, 0, 0, 0]),
    ):
        with pytest.raises(InputError):
            catalog.set(doubtful)


def test_values_match_whatever_their_dtype():
    assert accepted(Catalog.of([7, 8, 9]), pd.Series([9, None, 7])) == [7, 9]
    assert accepted(Catalog.of([7, 8, 9]), pd.Series([9, None], dtype="Int64")) == [9]
    large = 2**53 + 1
    assert accepted(Catalog.of([large, large - 1]), pd.Series([large, None], dtype="Int64")) == [
        large
    ]
    for narrow in (
        np.array([0.1], "f4"),
        pd.Series([0.1], dtype="f4"),
        pl.Series([0.1], dtype=pl.Float32),
    ):
        assert accepted(Catalog.of([0.1, 0.2]), narrow) == [0.1]
    times = pd.date_range("2027-03-01 09:00", periods=3, freq="h")
    catalog = Catalog.of(pd.DataFrame({"start": times}))
    for chosen in (times[1:], times.to_numpy()[1:], pd.Series([pd.NaT, *times[1:]])):
        assert accepted(catalog, chosen) == list(times[1:])


def test_a_frames_text_stays_as_it_is():
    names = ["# one", 'a "b", c', "x;y;z", "two\nlines", "sep=;", "NA", "007", "=1+1"]
    frame = pd.DataFrame({"the; name": names, "score": np.arange(8.0) + 0.125, "more": [[1]] * 8})
    catalog = Catalog.of(frame, maximize="score")
    assert list(catalog) == names
    assert accepted(catalog, frame[["the; name"]]) == names
    assert dofsp.solve(catalog, [names[:2]] * 2).score == "1.125"


def test_messages_about_a_frame_name_its_row():
    frame = pd.DataFrame({"venue": ["two\nlines", "Barn", "Loft"], "price": [1, 2, None]})
    with pytest.warns(dofsp.DofspWarning, match="the catalog, row 2: .*missing='skip'"):
        catalog = Catalog.of(frame, minimize="price")
    with pytest.raises(InputError, match=r"the set.*'Mill'.*row 1"):
        catalog.set(pd.DataFrame({"venue": ["Barn", "Mill"]}), strict=True)
    with pytest.raises(InputError, match=r"no column 'cost'.*'venue', 'price'"):
        Catalog.of(frame, minimize="cost")
    with pytest.warns(dofsp.DofspWarning, match="3 rows make 2 items"):
        repeats = Catalog.of(pd.DataFrame({"id": [5, 5, 6]}))
    assert accepted(repeats, [6]) == [6]
