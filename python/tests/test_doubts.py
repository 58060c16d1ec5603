"""Data that could be read in two ways gets an error or a warning."""

import sys

import numpy as np
import pandas as pd
import polars as pl
import pytest

import dofsp
from dofsp import Catalog, DofspWarning, InputError

VENUES = pd.DataFrame({"venue": ["Mill", "Barn", "Loft"], "price": [3, 1, 2]})
ALL = list(VENUES.venue)


def test_a_column_of_booleans_is_not_silently_taken_to_accept():
    ticks = [True, False, False]
    assert dofsp.intersect(VENUES, [ALL, VENUES.assign(banned=ticks)]).items == ["Barn", "Loft"]
    with pytest.warns(DofspWarning, match="'sanctioned', where a tick accepts.*exclude"):
        dofsp.intersect(VENUES, [ALL, VENUES.assign(sanctioned=ticks)])
    catalog = Catalog.of(VENUES)
    named = catalog.set(VENUES.assign(sanctioned=ticks), answers="sanctioned", exclude=True)
    assert dofsp.intersect(catalog, [ALL, named]).items == ["Barn", "Loft"]


def test_indices_warn_where_they_are_not_rows():
    frame = pd.DataFrame({"item": list("abc"), "score": [np.nan, 2, 3]})
    best = dofsp.solve(frame, [["c"]] * 2, minimize="score", missing="skip")
    assert best.items == ["c"]
    with pytest.warns(DofspWarning, match="not row numbers"):
        assert best.indices == [1]


def test_scores_are_not_taken_for_items():
    scores = pd.Series({1: 3, 2: 1, 3: 2})
    with pytest.raises(InputError, match="rename_axis"):
        Catalog.of(scores)
    assert dofsp.solve(scores.rename_axis("item"), [[1, 2]] * 2).items == [2]
    with pytest.warns(DofspWarning, match="also name the items"):
        Catalog.of(VENUES[["price"]], minimize="price")


@pytest.mark.parametrize(
    "scores",
    [
        {0: 9.0, 1: 1.0},
        np.ma.array([1.0, 2], mask=[1, 0]),
        np.array(["NaT", "2027-01-01"], dtype="M8[D]"),
        pd.Series([9.0, 1.0]).sort_values(),
    ],
)
def test_scored_takes_only_plain_numbers(scores):
    with pytest.raises(InputError, match="plain numbers"):
        Catalog.scored(scores)


def test_narrow_floats_keep_every_digit():
    frame = pl.DataFrame(
        {"i": ["a", "b"], "s": pl.Series([123456.74, 123456.71], dtype=pl.Float32)}
    )
    assert dofsp.solve(frame, [["a", "b"]] * 2, minimize="s").items == ["b"]
    ids = [12345680, 12345678]
    assert dofsp.solve(ids, [ids, pl.Series([ids[1]], dtype=pl.Float32)]).items == [ids[1]]


def test_an_arrow_array_gives_its_values():
    class Array:
        def __iter__(self):
            return iter(["True", "None", "True"])

        def to_pylist(self):
            return [True, False, True]

    assert dofsp.intersect(ALL, [ALL, Array()]).items == ["Mill", "Loft"]


def test_a_spent_generator_warns():
    once = iter(ALL)
    with pytest.warns(DofspWarning, match=r"sets\[1\].*empty"):
        assert not dofsp.solve(ALL, [once, once])


def test_options_are_not_coerced():
    with pytest.raises(TypeError, match="exclude must be True or False"):
        Catalog.of(ALL).set(["Mill"], exclude="False")
    with pytest.raises(TypeError, match="most must be True or False"):
        dofsp.solve(ALL, [ALL, ALL], most="no")
    with pytest.raises(InputError, match="require cannot be True"):
        dofsp.solve(ALL, [ALL, ALL], most=True, require=True)
    sets = [["Mill"], ["Mill"], ["Loft"]]
    assert dofsp.solve(ALL, sets, most=True, require=np.int64(2)).items == ["Loft"]


def test_a_job_names_the_columns_that_it_publishes(make_job):
    with pytest.warns(DofspWarning, match="every party will see the columns 'margin';"):
        make_job("ab", VENUES.assign(margin=1), minimize="price")


def test_a_callback_cannot_end_the_collecting(make_job):
    job = make_job("ab")
    with dofsp.Server(job, "keys/b.key", ["x"], on_result=lambda _: sys.exit()) as server:
        for _ in range(2):
            dofsp.Client(job, "keys/a.key").solve(["x"], deadline=np.int64(60))
            assert server.wait(30).items == ["x"]
