import numpy as np
import pytest

import flowbound


def test_edits_hold_for_the_next_solve_and_leave_earlier_answers_alone(problem):
    solver = flowbound.Solver(problem)
    first = solver.solve()
    solver.update_links(problem.find_links("a", "b"), capacity=45)
    assert solver.solve().value == 55
    solver.update_demands(0, max_delay=5)
    assert solver.solve().value == 10
    solver.update_demands([True], max_delay=None, avoid=[])
    solver.update(max_utilisation=0.2)
    assert solver.solve().value == pytest.approx(11)
    solver.fail(("a", "c"))
    solver.update_demands(0, to="b")
    assert solver.solve().paths["nodes"].tolist() == [("a", "b")]
    assert (first.links["capacity"][2], first.problem.max_utilisation) == (30, 1)
    assert flowbound.verify(first.problem, first)


def test_a_field_has_one_value_for_all_or_one_for_each(problem):
    solver = flowbound.Solver(problem)
    solver.update_links(slice(2), capacity=np.array([1, 2]), delay=np.float32(3), tags=["x", "y"], risks=[["p"], []])
    rows = [(link["capacity"], link["delay"], link["tags"], link["risks"]) for link in solver.problem.links]
    assert rows[:2] == [(1, 3, ("x", "y"), ("p",)), (2, 3, ("x", "y"), ())]


@pytest.mark.parametrize(
    ("links", "fields", "message"),
    [
        ([0, 1], {"capacity": [5, -5]}, r"link 1 \(c -> a\): capacity"),
        ([0, 1], {"capacity": [5, "x"]}, r"link 1 \(c -> a\): capacity is 'x'"),
        ([0, 1], {"capacity": [5]}, "1 values for 2 links"),
        (0, {"capacity": 5, "colour": 1}, "colour"),
        ([0, 6], {"capacity": 5}, "positions below 6"),
        (-1, {"capacity": 5}, "positions below 6"),
        ([True], {"capacity": 5}, "mask"),
        (("a", "b"), {"capacity": 5}, "positions"),
    ],
)
def test_a_refused_edit_changes_nothing(problem, links, fields, message):
    solver = flowbound.Solver(problem)
    with pytest.raises(flowbound.InputError, match=message):
        solver.update_links(links, **fields)
    with pytest.raises(flowbound.OptionError, match="split_steps"):
        solver.update(objective="delay", split_steps=0)
    solver.update()
    assert solver.problem == problem


def test_a_re_solve_and_a_warm_start_keep_the_flow_and_take_fewer_rounds(wan, tmp_path):
    solver = flowbound.Solver(wan, gap=1e-3)
    cold = solver.solve()
    cold.write(tmp_path / "plan.json")
    starts = [flowbound.solve(wan, gap=1e-3, warm_start=start) for start in (cold, tmp_path / "plan.json")]
    for warm in (solver.solve(), *starts):
        assert warm.stats.rounds < cold.stats.rounds / 2
        assert warm.moved_from(cold) < 0.01 * cold.rates.sum()


def test_a_solves_own_options_outweigh_the_solvers(problem):
    solver = flowbound.Solver(problem, algorithm="greedy")
    assert [solver.solve(algorithm="exact").algorithm, solver.solve().algorithm] == ["exact", "greedy"]
