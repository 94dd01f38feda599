"""Studies from Python, here and on Dask's workers."""

import pandas as pd
import pytest
from distributed import Client

import fizeau


@fizeau.position_optimizer
def jiggle(problem, pupils, context, *, fails: bool = False):
    if fails:
        raise ValueError("it was told to fail")
    for _ in range(20):
        moved = pupils + context.random.normal(0, 0.1, pupils.shape) * [1, 1, 0]
        alphas = [context.coverage(each, problem.objective)[0] for each in (moved, pupils)]
        pupils = moved if alphas[0] < alphas[1] else pupils
        context.trace("alpha", min(alphas))
    return pupils[:, :2]


PIPELINES = ["ring → jiggle", "ring → jiggle(fails = true)", "search(goal = alpha, starts = 2)"]
STUDY = dict(vary={"pupils": range(4, 6), "pipeline": PIPELINES}, seeds=2, objective=3, pupil_diameter=1)


def test_pandas_takes_the_rows_and_they_are_those_of_the_file(tmp_path):
    table = pd.DataFrame(fizeau.study(stages=[jiggle], out=tmp_path, **STUDY))
    stored = pd.read_csv(tmp_path / "study.csv")
    assert list(table.columns) == list(stored.columns) and len(table) == 12
    assert table["alpha"].tolist() == pytest.approx(stored["alpha"].tolist(), nan_ok=True)
    assert table["error"].str.contains("told to fail").sum() == 4
    stage = fizeau.Result.read(tmp_path / table["file"][0])["stages"][1]
    assert stage["oracle_calls"] == 40 and stage["trace"][-1][1] == stage["alpha"]


def test_the_rows_are_the_same_on_a_cluster():
    with Client(n_workers=2, threads_per_worker=1, processes=False, dashboard_address=None) as client:
        tables = [
            pd.DataFrame(fizeau.study(stages=[jiggle], client=each, **STUDY)) for each in (client, None)
        ]
    assert tables[0].drop(columns="seconds").equals(tables[1].drop(columns="seconds"))


def test_a_stage_without_a_version_is_run_again(tmp_path, recwarn):
    calls = []

    def counted(problem, pupils, context):
        calls.append(1)
        return pupils[:, 2]

    for options, expected in [({}, 2), ({"version": "1"}, 3)]:
        stage = fizeau.radius_optimizer(**options)(counted)
        for _ in range(2):
            fizeau.study(pipeline="counted", layout=[[0, 0, 1]], objective=1, stages=[stage], out=tmp_path)
        assert len(calls) == expected
    assert any("has no version" in str(warning.message) for warning in recwarn)
