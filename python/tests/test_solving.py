import io
import json
import math
import pickle
from dataclasses import dataclass

import pytest

import flowbound


@dataclass
class Log:
    scale: float

    def value(self, rate):
        return math.log1p(rate / self.scale)

    def slope(self, rate):
        return 1 / (self.scale + rate)


def solved(graph, *demands, **flags):
    problem = flowbound.from_networkx(graph, [{"from": "a", "to": "c", **demand} for demand in demands], **flags)
    solution = flowbound.solve(problem, gap=1e-7)
    assert flowbound.verify(problem, solution)
    return solution


def test_results_are_arrays_and_frames(problem):
    solution = flowbound.solve(problem)
    assert (solution.status, solution.stop, solution.value) == ("optimal", "finished", 40)
    assert solution.bound == pytest.approx(40)
    assert solution.loads.tolist() == [10, 0, 30, 0, 0, 30]
    assert solution.prices.tolist() == pytest.approx([1, 0, 1, 0, 0, 0])
    assert solution.links.to_frame()["utilisation"].tolist() == [1, 0, 1, 0, 0, 0.6]
    ends = {"id": "calls", "from": "a", "to": "c"}
    assert list(solution.demands) == [ends | {"offered": 100, "rate": 40, "max_delay": 10, "mean_delay": 7.75}]
    slow = {"rate": 30, "delay": 10, "hops": 2, "nodes": ("a", "b", "c"), "links": (2, 5), "steps": 0, "share": 0.75}
    assert solution.paths.to_frame().to_dict("records")[1] == {"demand": 0, **ends, **slow}
    with pytest.raises(ValueError, match="read-only"):
        solution.rates[0] = 1


@pytest.mark.parametrize(
    ("demands", "flags", "rates"),
    [
        ([{"max_delay": 9}], {}, [10]),
        ([{}], {"stretch": 2}, [10]),
        ([{"max_hops": 1}], {}, [10]),
        ([{"avoid": ["deep sea"]}], {}, [10]),
        ([{"max_paths": 1}], {}, [30]),
        ([{}], {"split_steps": 3}, [30]),
        ([{}], {"max_utilisation": 0.5}, [20]),
        ([{}], {"fail": "duct"}, [10]),
        ([{"weight": 2}, {"min_rate": 5}], {}, [35, 5]),
        ([{"rate": 50, "weight": 9, "priority": 1}, {"rate": 25, "priority": 0}], {}, [15, 25]),
        ([{"weight": 3}, {}], {"objective": "max-min"}, [30, 10]),
        ([{}, {}], {"objective": "worst-throughput"}, [20, 20]),
        ([{"utility": {"kind": "alpha", "alpha": 1}, "weight": weight} for weight in (1, 3)], {}, [10, 30]),
        ([{"utility": {"kind": "log", "scale": 10}}, {"utility": Log(20)}], {}, [25, 15]),
        ([{"utility": {"kind": "piecewise", "points": [(0, 0), (5, 10)]}}, {}], {}, [5, 35]),
    ],
)
@pytest.mark.filterwarnings("ignore:gave 1 demand a delay limit")
def test_each_field_has_its_effect(graph, demands, flags, rates):
    assert solved(graph, *demands, **flags).rates.tolist() == pytest.approx(rates, rel=1e-2)


@pytest.mark.parametrize(
    ("objective", "value"), [("delay", 100), ("worst-delay", 100), ("total-delay", 110), ("congestion", 0.5)]
)
def test_each_objective_that_fixes_rates_has_its_optimum(graph, objective, value):
    solution = solved(graph, {"rate": 20, "penalty": {"kind": "power", "exponent": 2}}, objective=objective)
    assert (solution.objective, solution.value) == (objective, pytest.approx(value))


def test_classes_and_steps_are_reported(graph):
    classes = solved(graph, {"rate": 50, "priority": 4}, {"rate": 25, "priority": 0}).classes
    assert [(each.priority, round(each.value)) for each in classes] == [(0, 25), (4, 15)]
    assert solved(graph, {}, split_steps=4).paths["steps"].tolist() == [1, 3]


def test_an_infeasible_problem_is_an_answer(graph):
    solution = solved(graph, {"id": "calls", "min_rate": 41})
    assert (solution.status, solution.has_flow, solution.value, len(solution.paths)) == ("infeasible", False, None, 0)
    assert "calls" in solution.reason
    with pytest.warns(flowbound.Note, match="no demands"):
        solved(graph)


@pytest.mark.filterwarnings("ignore::flowbound.Note")
@pytest.mark.parametrize(
    "options",
    [
        {"gap": 1e-2, "method": "first-order", "threads": 1},
        {"algorithm": "pass", "epsilon": 0.9, "prescale": True},
        {"algorithm": "pass-m"},
        {"algorithm": "greedy", "time_limit": 100},
    ],
)
def test_a_solve_gives_the_commands_solution(command, options):
    text = command("generate", "--nodes=20", "--demands=60", "--seed=5", "--load=1.5", "--shape=rings").stdout
    problem = flowbound.generate(20, 60, seed=5, load=1.5, shape="rings")
    assert problem == flowbound.read(text.encode())
    flags = [f"--{name.replace('_', '-')}={value}".removesuffix("=True") for name, value in options.items()]
    ours = io.StringIO()
    flowbound.solve(problem, **options).write(ours)
    theirs = command("solve", "-", "--json", *flags, input=text).stdout
    assert json.loads(ours.getvalue()) | {"stats": None} == json.loads(theirs) | {"stats": None}


@pytest.mark.parametrize(
    "options",
    [{"gap": 2}, {"gapp": 0.1}, {"algorithm": "best"}, {"time_limit": -1}, {"threads": "2"}, {"progress": "yes"}],
)
def test_a_bad_option_is_named(problem, options):
    with pytest.raises(flowbound.OptionError, match=next(iter(options)).partition("_")[0]):
        flowbound.solve(problem, **options)


@pytest.mark.filterwarnings("ignore::flowbound.Note")
def test_one_relaxation_is_trimmed_in_several_ways(graph):
    problem = flowbound.from_networkx(graph, [{"from": "a", "to": "c", "max_delay": 9}])
    light, heavy = flowbound.trim(problem, [("pass", 0.25), ("pass", 0.75)])
    assert (light.value, heavy.value, heavy.relaxation) == pytest.approx((30, 10, 40))
    assert light.guarantee.delay_factor == 4


def test_an_argument_of_the_wrong_kind_is_a_type_error(graph, problem):
    solution = flowbound.solve(problem)
    for call in (flowbound.solve, flowbound.failures, flowbound.upgrades, solution.moved_from, solution.write):
        with pytest.raises(TypeError, match=r"is no (Problem|Solution|file);"):
            call(graph)


def test_verify_finds_a_false_claim(problem):
    file = io.StringIO()
    flowbound.solve(problem).write(file)
    assert flowbound.verify(problem, file.getvalue().encode()).proved_bound == pytest.approx(40)
    verdict = flowbound.verify(problem, json.dumps(json.loads(file.getvalue()) | {"value": 41}).encode())
    assert not verdict
    assert "41" in verdict.faults[0]
    assert not flowbound.verify(flowbound.generate(5), flowbound.solve(problem))


def test_upgrades_are_ranked_and_reach_the_page(problem):
    solution = flowbound.solve(problem)
    best = flowbound.upgrades(solution)
    assert best == [flowbound.Upgrade([2], 20, 60), flowbound.Upgrade([0], 10, 50)]
    assert ['"gain":20' in solution.page(upgrades=shown).html for shown in ([], best)] == [False, True]
    with pytest.warns(flowbound.Note, match="time limit"):
        assert flowbound.upgrades(solution, time_limit=0) == []


def test_traffic_is_generated_for_a_graphs_own_nodes(graph):
    problem = flowbound.generate(flowbound.from_networkx(graph), 4, objective="congestion")
    assert (len(problem.demands), problem.objective, problem.links["edge"][0]) == (4, "congestion", ("a", "c"))
    with pytest.raises(flowbound.OptionError, match="shape"):
        flowbound.generate(10, shape="blob")


def test_problems_solutions_and_errors_pickle(graph):
    graph.add_edge("c", ("d", 1), capacity=0.1 + 0.2, delay=1)
    solution = solved(graph, {"max_hops": 2, "priority": 0}, {"to": ("d", 1), "priority": 1}, max_utilisation=0.9)
    copy = pickle.loads(pickle.dumps(solution))
    assert copy.problem == solution.problem
    assert (list(copy.paths), list(copy.links)) == (list(solution.paths), list(solution.links))
    assert (copy.classes, copy.stats, copy.value) == (solution.classes, solution.stats, solution.value)
    error = pickle.loads(pickle.dumps(flowbound.InputError("bad", "a.csv", 3, demand=2)))
    assert (str(error), error.demand) == ("a.csv, line 3: bad", 2)


def test_curves_written_in_python_pickle_too(graph):
    problem = solved(graph, {"utility": {"kind": "log", "scale": 10}}, {"utility": Log(20)}).problem
    copy = pickle.loads(pickle.dumps(problem))
    assert list(copy.demands["utility"]) == [{"kind": "log", "scale": 10}, Log(20)]
    assert flowbound.solve(copy).value == flowbound.solve(problem).value


def test_what_a_curve_raises_reaches_the_caller(graph):
    curve = Log(1)
    solver = flowbound.Solver(flowbound.from_networkx(graph, [{"from": "a", "to": "c", "utility": curve}]))
    curve.scale = 0
    with pytest.raises(ZeroDivisionError):
        solver.solve()
    curve.scale = 1
    assert solver.solve().value == pytest.approx(math.log(41))
