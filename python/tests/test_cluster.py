import os
import re
import signal
import subprocess
import sys
import threading
import time

import numpy as np
import pytest
from distributed import Client, LocalCluster

import fizeau


@pytest.fixture(scope="module")
def client():
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, processes=True, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


def test_a_killed_worker_loses_nothing(client, tmp_path):
    here, marker = os.getpid(), str(tmp_path / "killed")

    @fizeau.stage
    def die_once(problem, pupils, context):
        if os.getpid() != here:
            try:
                os.mkdir(marker)
            except FileExistsError:
                return pupils
            os.kill(os.getpid(), signal.SIGKILL)
        return pupils

    pipeline = "search(goal = area, starts = 11) → best-of(9) { die-once → random → polish }"
    keywords = {"objective": 4, "count": 7, "seed": 2, "stages": [die_once]}
    spread, alone = fizeau.run(pipeline, client=client, **keywords), fizeau.run(pipeline, **keywords)
    assert os.path.exists(marker)
    assert (
        np.array_equal(spread.pupils, alone.pupils)
        and spread["stages"][0]["pupils"] == alone["stages"][0]["pupils"]
    )
    assert (spread["stages"][0]["starts"], spread["stages"][-1]["starts"]) == (11, 9)


def test_a_budget_of_time_is_spread_too(client):
    assert fizeau.run("search(seconds = 0.3)", count=5, pupil_radius=1, client=client).valid


def test_a_workers_exception_comes_back(client):
    broken = fizeau.stage(lambda *_: 1 / 0, name="broken")
    with pytest.raises(ZeroDivisionError):
        fizeau.run("three-pupils → best-of(2) { broken }", objective=1, stages=[broken], client=client)


def test_the_books_script_runs(root, tmp_path):
    (script,) = re.findall(r"```python\n(.*?)```", (root / "book/src/cluster.md").read_text(), re.DOTALL)
    (tmp_path / "spread.py").write_text(script)
    assert "Covered (proven)" in subprocess.check_output(
        [sys.executable, "spread.py"], cwd=tmp_path, text=True
    )


def test_ctrl_c_frees_the_workers(client):
    threading.Timer(1.5, signal.pthread_kill, [threading.get_ident(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        fizeau.run("search(seconds = 3600)", count=5, pupil_radius=1, client=client)
    assert caught.value.best is None or caught.value.best.valid
    assert client.submit(abs, -1).result(timeout=120) == 1


def test_workers_that_arrive_late_all_get_work(tmp_path):
    @fizeau.initial_layout(starts=40)
    def sign_in(problem, context):
        (tmp_path / str(os.getpid())).touch()
        time.sleep(0.2 * (len(list(tmp_path.iterdir())) < 2))
        return [[0, 0, 1 + context.start]]

    with (
        LocalCluster(n_workers=0, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster,
        Client(cluster) as client,
    ):
        threading.Timer(0.5, cluster.scale, [2]).start()
        result = fizeau.run("sign-in", stages=[sign_in], client=client)
    assert result.pupils[0, 2] == 40 and len(list(tmp_path.iterdir())) == 2
