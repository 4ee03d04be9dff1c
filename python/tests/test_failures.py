import io
import json
import os
import pickle
import signal
import threading
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import distributed
import pytest

import flowbound


@pytest.fixture(scope="module")
def backbone():
    return flowbound.generate(40, seed=2)


@pytest.fixture(scope="module")
def local(backbone):
    return flowbound.failures(backbone, of="links,nodes", gap=1e-3)


class Stalling(Executor):
    """Runs its first batch, and no other."""

    def __init__(self):
        self.futures = []

    def submit(self, function, *arguments):
        self.futures.append(Future())
        if len(self.futures) == 1:
            self.futures[0].set_result(function(*arguments))
        return self.futures[-1]


def test_rows_come_worst_first(problem):
    rows = flowbound.failures(problem)
    assert [(row["name"], row["value"], row["hit"]) for row in rows][2:] == [("duct", 10, 30), ("a:c", 30, 10)]
    assert (rows.base["value"], rows.cases, rows.unfinished, rows.stop) == (40, 4, 0, "finished")
    assert rows.to_frame()["lost"].tolist() == [30, 30, 30, 10]
    assert [row["kind"] for row in flowbound.failures(problem, only=["b", ("c", "a")])] == ["node", "link"]
    assert pickle.loads(pickle.dumps(rows)).base == rows.base


def test_rows_and_files_are_the_commands(backbone, local, command, tmp_path):
    backbone.write(tmp_path / "wan.json")
    run = command("failures", "wan.json", "--of=links,nodes", "--gap=1e-3", "--json", cwd=tmp_path)
    assert local == json.loads(run.stdout)["rows"]
    written, table = io.StringIO(), io.StringIO()
    local.write(written)
    local.write_csv(table)
    assert written.getvalue() == run.stdout
    assert len(table.getvalue().splitlines()) == len(local) + 1


def test_traffic_is_hit_in_the_plan_that_is_given(problem):
    plan = flowbound.solve(problem.fail("duct"))
    with ThreadPoolExecutor(1) as pool:
        for executor in (None, pool):
            assert flowbound.failures(problem, only=["duct"], plan=plan, executor=executor)[0]["hit"] == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"of": "ducts"}, "ducts"),
        ({"only": ["dcut"]}, 'did you mean "duct"'),
        ({"of": "links", "only": []}, "not both"),
        ({"top": 0}, "top"),
        ({"batch_size": 1.5}, "batch_size"),
        ({"executor": 4}, "executor"),
    ],
)
def test_a_bad_request_is_refused(problem, options, message):
    with pytest.raises(flowbound.Error, match=message):
        flowbound.failures(problem, **options)


def test_threads_and_processes_give_a_local_runs_rows(backbone, local):
    with ThreadPoolExecutor(2) as pool:
        assert flowbound.failures(backbone, of="links,nodes", gap=1e-3, executor=pool, top=5) == local[:5]
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        rows = flowbound.failures(backbone, of="links,nodes", gap=1e-3, executor=pool, batch_size=50)
    assert (rows, rows.base, rows.cases, rows.stop) == (local, local.base, local.cases, "finished")


@pytest.mark.parametrize("how", ["cancel", "time limit", "ctrl-c"])
def test_a_study_that_is_cut_short_keeps_its_rows_and_withdraws_its_batches(problem, how):
    executor, cancel = Stalling(), threading.Event()
    if how == "ctrl-c":
        with pytest.raises(flowbound.Interrupted) as raised:
            flowbound.failures(problem, executor=executor, progress=lambda _: signal.raise_signal(signal.SIGINT))
        rows = raised.value.result
    else:
        options = {"cancel": cancel, "progress": lambda _: cancel.set()} if how == "cancel" else {"time_limit": 2}
        with pytest.warns(flowbound.Note, match="3 of 4 failures were not finished"):
            rows = flowbound.failures(problem, executor=executor, **options)
    assert (len(rows), rows.unfinished, rows.stop) == (1, 3, "time-limit" if how == "time limit" else "cancelled")
    assert all(future.cancelled() for future in executor.futures[1:])


class DieOnce(distributed.WorkerPlugin):
    """Kills the first worker that begins a batch after it has finished one."""

    def __init__(self, mark):
        self.mark, self.has_finished = mark, False

    def transition(self, key, start, finish, **details):
        self.has_finished |= finish == "memory"
        if self.has_finished and finish == "executing":
            try:
                self.mark.touch(exist_ok=False)
            except FileExistsError:
                return
            os.kill(os.getpid(), signal.SIGKILL)


def test_a_dask_cluster_gives_a_local_runs_rows_also_when_a_worker_is_killed(backbone, local, tmp_path):
    # Without a host, or in one process, Dask picks an interface by routing to a public address.
    loopback = {"host": "127.0.0.1", "protocol": "tcp", "processes": True, "scheduler_port": 0}
    # Even with no dashboard, the scheduler would take a fixed port.
    no_dashboard = {"dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **loopback, **no_dashboard) as cluster,
        distributed.Client(cluster) as client,
    ):
        addresses = [cluster.scheduler_address, *(nanny.address for nanny in cluster.workers.values())]
        assert all(address.startswith("tcp://127.0.0.1:") for address in [*addresses, *client.nthreads()])
        study = {"of": "links,nodes", "gap": 1e-3, "executor": client.get_executor(), "time_limit": 300}
        assert flowbound.failures(backbone, **study) == local
        first_workers = set(client.nthreads())
        client.register_plugin(DieOnce(tmp_path / "killed"))
        assert flowbound.failures(backbone, **study) == local
        assert (tmp_path / "killed").exists()
        assert len(first_workers - set(client.nthreads())) == 1
        with pytest.raises(flowbound.OptionError, match="get_executor"):
            flowbound.failures(backbone, executor=client)
