import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from tests.browser.driver import ROOT
from tests.models import LECTURE, random_model
from tests.varapp.jobs import chores
from varapp.jobs import queue, workers
from varapp.jobs.cache import SHARED, UserCache, using_cache
from varapp.jobs.queue import reporting_to
from varapp.jobs.workers import Unfinished
from varlib import ParseError


@pytest.fixture
def log(tmp_path):
    return tmp_path / "log"


class MovedOn(Exception):
    pass


def ends(pid):
    for _ in range(600):
        try:
            if psutil.Process(pid).status() == psutil.STATUS_ZOMBIE:
                return True
        except psutil.NoSuchProcess:
            return True
        time.sleep(0.05)
    return False


def leaving_once_begun(log):
    def report(_):
        if chores.runs(log):
            raise MovedOn

    return reporting_to(report)


@pytest.mark.parametrize("size", [0, 2])
def test_a_private_job_is_kept_for_its_own_user_alone(log, size):
    SHARED.clear()
    mine = UserCache()
    for cache, secret, runs in (
        (mine, "a", 1),
        (mine, "a", 1),
        (UserCache(), "a", 2),
        (mine, "b", 3),
        (mine, "a", 4),
    ):
        with using_cache(cache):
            assert chores.private(log, secret, size) == secret
        assert len(chores.runs(log)) == runs
    assert not SHARED._cache


def test_light_work_stays_here_and_heavy_work_goes_to_a_spawned_process():
    assert chores.process_for(LECTURE) == os.getpid()
    worker = psutil.Process(chores.process_for(random_model(0, 10, 2, 0, decimals=2)))
    assert worker.ppid() == os.getpid()
    assert "spawn_main" in " ".join(worker.cmdline())
    assert worker.nice() > 0


@pytest.mark.parametrize("extent", [0, 2])
def test_a_refusal_is_cached(log, extent):
    for _ in range(2):
        with pytest.raises(ParseError, match=r"^No\.$"):
            chores.refuse(log, extent)
    assert len(chores.runs(log)) == 1


@pytest.mark.parametrize("extent", [0, 2])
def test_a_generator_can_be_read_twice(extent):
    assert chores.count(3, extent) == chores.count(3, extent) == (0, 1, 2)


def test_a_bug_in_a_worker_is_not_hidden():
    with pytest.raises(ZeroDivisionError):
        chores.divide(0)


@pytest.mark.slow
def test_the_time_limit_kills_a_call_into_flint_and_is_cached(log, monkeypatch):
    monkeypatch.setattr(workers, "MAX_SECONDS", 2)
    for _ in range(2):
        with pytest.raises(Unfinished, match="limit of 2 seconds"):
            chores.hold_the_interpreter(log)
    (pid,) = chores.runs(log)
    assert ends(pid)
    assert chores.echo(log) == log


@pytest.mark.slow
def test_the_memory_limit_kills_a_worker(log, monkeypatch):
    monkeypatch.setattr(workers, "MAX_MEGABYTES", 500)
    with pytest.raises(Unfinished, match="limit of 500 MB"):
        chores.hoard(log, 600)
    assert ends(*chores.runs(log))
    assert chores.echo(log) == log


@pytest.mark.slow
def test_a_worker_is_killed_when_its_user_moves_on(log, monkeypatch):
    monkeypatch.setattr(workers, "MAX_SECONDS", 3600)
    with leaving_once_begun(log), pytest.raises(MovedOn):
        chores.hold_the_interpreter(log)
    assert ends(*chores.runs(log))
    assert chores.echo(log) == log


def test_users_who_want_the_same_share_one_run_and_one_may_leave(log):
    with ThreadPoolExecutor(2) as others:
        staying = [others.submit(chores.nap, log, 2) for _ in range(2)]
        with leaving_once_begun(log), pytest.raises(MovedOn):
            chores.nap(log, 2)
        assert [each.result() for each in staying] == [2, 2]
    assert len(chores.runs(log)) == 1


@pytest.mark.slow
def test_a_user_who_only_seemed_gone_gets_the_answer(log):
    def stall_until_killed(_):
        if len(chores.runs(log)) == 1:
            ends(*chores.runs(log))

    with reporting_to(stall_until_killed):
        assert chores.nap(log, 3) == 3
    assert len(chores.runs(log)) == 2


@pytest.mark.slow
def test_more_users_than_workers_take_turns(log):
    naps = [0.5 + k / 100 for k in range(queue.WORKERS + 2)]
    with ThreadPoolExecutor(len(naps)) as users:
        assert list(users.map(chores.nap, [log] * len(naps), naps)) == naps
    assert len(set(chores.runs(log))) <= queue.WORKERS


def test_progress_is_reported_while_waiting(log):
    reports = []
    with reporting_to(reports.append):
        chores.nap(log, 1)
    assert len(reports) > 1
    assert reports[-1].limit == workers.MAX_SECONDS
    assert {report.started for report in reports} - {None} == {reports[-1].started}


@pytest.mark.slow
def test_a_dead_worker_costs_one_message(log):
    with pytest.raises(Unfinished, match="stopped unexpectedly"):
        chores.die_once(log)
    assert chores.die_once(log) == "done"


@pytest.mark.slow
def test_a_worker_that_dies_while_idle_costs_nothing(log):
    chores.nap(log, 0)
    (pid,) = chores.runs(log)
    psutil.Process(pid).kill()
    while psutil.pid_exists(pid):
        time.sleep(0.05)
    time.sleep(0.5)
    assert chores.nap(log, 0.01) == 0.01


def test_the_cache_is_bounded_in_bytes(log):
    for number in (*range(8), 7, 0):
        chores.filler(log, number)
    assert len(chores.runs(log)) == 9


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["pass", "os._exit(0)"])
def test_workers_end_with_the_server(log, ending):
    script = f"import os; from tests.varapp.jobs.chores import *; nap({str(log)!r}, 0); {ending}"
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True, timeout=60)
    assert ends(*chores.runs(log))
