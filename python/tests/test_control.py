import signal
import subprocess
import sys
import threading

import pytest

import flowbound

#: Enough to keep a solve going for far longer than these tests wait.
ENDLESS = {"gap": 0, "method": "first-order"}


@pytest.fixture(scope="module")
def large():
    return flowbound.generate(600, seed=1)


def test_progress_is_reported_on_the_callers_thread(wan, capsys):
    seen = []
    solution = flowbound.solve(wan, gap=1e-2, progress=lambda step: seen.append((step, threading.current_thread())))
    assert {thread for _, thread in seen} == {threading.current_thread()}
    assert len(seen) > 1
    assert seen[-1][0].bound >= solution.value
    assert capsys.readouterr() == ("", "")
    flowbound.solve(wan, gap=1e-2, progress=True)
    assert "gap" in capsys.readouterr().err


def test_an_exception_in_a_callback_ends_the_solve_and_not_the_solver(wan):
    solver = flowbound.Solver(wan, gap=1e-2)
    with pytest.raises(flowbound.SolverError, match="busy"):
        solver.solve(progress=lambda _: solver.update_links(0, capacity=1))
    assert solver.solve().status == "optimal"


@pytest.mark.filterwarnings("ignore::flowbound.Note")
def test_another_thread_runs_during_a_solve_and_can_cancel_it(large):
    cancel = threading.Event()
    threading.Timer(0.3, cancel.set).start()
    assert flowbound.solve(large, cancel=cancel, time_limit=60, **ENDLESS).stop == "cancelled"
    assert flowbound.solve(large, time_limit=0.1, **ENDLESS).stop == "time-limit"


def test_ctrl_c_raises_with_the_best_flow_so_far(large):
    def interrupt(step):
        if step.value:
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(flowbound.Interrupted) as raised:
        flowbound.solve(large, progress=interrupt, **ENDLESS)
    assert (raised.value.result.stop, raised.value.result.status) == ("cancelled", "feasible")


def test_ctrl_c_is_heard_without_a_callback(large):
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt) as raised:
        flowbound.solve(large, time_limit=60, **ENDLESS)
    assert raised.value.result.stop == "cancelled"


def test_ctrl_c_leaves_the_command_its_own_ending(large, tmp_path):
    large.write(tmp_path / "problem.json")
    words = [sys.executable, "-m", "flowbound", "solve", tmp_path / "problem.json", "--gap=0", "--json", "-v"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        next(line for line in process.stderr if "round" in line)
        process.send_signal(signal.SIGINT)
        out, err = process.communicate(timeout=60)
    assert '"stop": "cancelled"' in out
    assert "Traceback" not in err
