import json
import subprocess
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import flowbound

ROWS = [{"from": "a", "to": "c", "rate": 4.0}, {"from": "b", "to": "a", "rate": 0.1 + 0.2}]
#: In the graph's order of nodes: a, c, b.
MATRIX = np.array([[9, 4, 0], [0, 0, np.nan], [0.1 + 0.2, 0, 0]])


@pytest.mark.parametrize(
    "demands",
    [
        pd.DataFrame(ROWS, index=[7, 3]),
        pd.DataFrame(ROWS).convert_dtypes().astype({"from": "category"}),
        pd.DataFrame(ROWS).set_axis(["Source", "Destination", "Traffic (Mbit/s)"], axis=1),
        pd.DataFrame(ROWS).to_records(index=False),
        {name: np.array([row[name] for row in ROWS]) for name in ROWS[0]},
        {(row["from"], row["to"]): row["rate"] for row in ROWS},
        {row["from"]: {row["to"]: row["rate"]} for row in ROWS},
        pd.DataFrame(ROWS).groupby(["from", "to"]).sum(),
        pd.DataFrame(ROWS).groupby(["from", "to"])["rate"].sum(),
        [row | {"max_delay": pd.NaT, "weight": pd.NA} for row in ROWS],
        MATRIX,
        MATRIX.tolist(),
        np.ma.masked_invalid(MATRIX),
        scipy.sparse.csr_array(MATRIX),
        pd.DataFrame(MATRIX, index=list("acb"), columns=list("acb")).loc[list("abc"), list("cba")],
        pd.DataFrame(ROWS).pivot(index="from", columns="to", values="rate"),
        json.dumps(ROWS).encode(),
    ],
    ids=lambda demands: type(demands).__name__,
)
def test_every_form_of_demands_gives_the_same_problem(graph, demands):
    assert flowbound.from_networkx(graph, demands) == flowbound.from_networkx(graph, iter(ROWS))


def test_figures_arrive_exactly_and_rows_keep_their_places(graph):
    rates = np.append(10.0 ** np.random.default_rng(1).uniform(-25, 25, 500), [0, 1.234, np.inf])
    problem = flowbound.from_networkx(graph, {"from": "a", "to": "c", "rate": rates})
    assert problem.demands["rate"].tolist() == rates.tolist()


def test_gaps_in_a_frame_are_defaults(graph):
    rows = [
        {**ROWS[0], "id": "x", "max_hops": 2, "avoid": ["deep sea"], "utility": {"kind": "log", "scale": 1}},
        ROWS[1],
    ]
    for frame in (pd.DataFrame(rows), pd.DataFrame(rows).convert_dtypes()):
        assert flowbound.from_networkx(graph, frame) == flowbound.from_networkx(graph, rows)
    with pytest.warns(flowbound.Note, match="1 demand without a rate as unlimited"):
        flowbound.from_networkx(graph, pd.DataFrame(ROWS).assign(rate=[1, np.nan]))


def test_units_apply_to_demands_and_other_columns_get_a_note(graph):
    limits = np.array([5_000_000, 1_000_000], dtype="timedelta64[ns]")
    frame = pd.DataFrame(ROWS).assign(rate=[1, 2], max_delay=limits, customer="x")
    for demands in (frame, {name: column.to_numpy() for name, column in frame.items()}):
        with pytest.warns(flowbound.Note, match='ignored 1 demand field: "customer"'):
            problem = flowbound.from_networkx(graph, demands, rate_unit="gbps")
        assert (problem.demands["rate"].tolist(), problem.demands["max_delay"].tolist()) == ([1000, 2000], [5, 1])


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"to": "bb"}, "unknown node 'bb'; did you mean 'b'"),
        ({"to": None}, "an end is missing"),
        ({"to": ["c"]}, "unknown node"),
        ({"to": "a"}, "same node"),
        ({"rate": -1}, "negative"),
        ({"rate": "much"}, "rate"),
        ({"min_rate": 5}, "above rate"),
        ({"priority": "high"}, "whole number"),
        ({"max_hops": 0}, "whole number from 1"),
        ({"max_paths": 1.5}, "whole number from 1"),
        ({"avoid": ["sky"]}, "sky"),
        ({"utility": {"kind": "log"}}, "utility is"),
        ({"utility": np.ones(2)}, "utility is"),
        ({"penalty": {"kind": "power", "exponent": 0.5}}, "exponent"),
    ],
)
def test_a_bad_demand_is_named(graph, fields, message):
    with pytest.raises(flowbound.InputError, match=rf"^demand 1 \('?a'? -> .*{message}") as error:
        flowbound.from_networkx(graph, [ROWS[1], ROWS[0] | fields])
    assert error.value.demand == 1


@pytest.mark.parametrize(
    ("demands", "message"),
    [
        ([ROWS[0] | {"max_dealy": 1}], 'did you mean "max_delay"'),
        ([{"rate": 1}], '"from" and "to"'),
        (pd.DataFrame({"x": ["a"], "y": ["c"]}), '"from" and "to"'),
        ([ROWS[0], 5], "item 1"),
        (5, "give a list of dicts"),
        ([("a", "c", 5)], "list of dicts"),
        ({"from": ["a"], "to": ["b", "c"]}, "differ in length"),
        (np.ones((3, 2)), "square"),
        (np.ones((3, 3, 3)), "square"),
        (np.ones((2, 2)), "2 rows, and the network 3 nodes"),
        (-np.ones((3, 3)), r"\('a' -> 'c'\).*negative"),
    ],
)
def test_demands_of_a_wrong_shape_are_refused(graph, demands, message):
    with pytest.raises(flowbound.InputError, match=message):
        flowbound.from_networkx(graph, demands)


def test_a_frame_of_links_is_read_as_a_table(graph, problem):
    with pytest.warns(flowbound.Note, match="took 3 links as two-way"):
        ours = flowbound.from_tables(nx.to_pandas_edgelist(graph), problem.demands)
    assert ours == problem == flowbound.from_tables(problem.links, problem.demands, nodes=problem.node_table)
    assert ours.links["row"].tolist() == [0, 0, 1, 1, 2, 2]


@pytest.mark.filterwarnings("ignore:took 2 links as one-way")
def test_numbered_nodes_go_by_number_unless_they_are_listed():
    links = {"from": np.array([2, 0]), "to": np.array([0, 1]), "capacity": 1, "delay": 1}
    matrix = [[0, 0, 0], [0, 0, 0], [0, 5, 0]]
    assert flowbound.solve(flowbound.from_tables(links, matrix, links="one-way")).paths["nodes"][0] == (2, 0, 1)
    assert flowbound.from_tables(links, nodes=[7, 1], links="one-way").nodes == (7, 1, 0, 2)
    with pytest.warns(flowbound.Note, match="not that of their numbers"):
        flowbound.from_tables(links, matrix, nodes=np.array([2, 1, 0]), links="one-way")
    with pytest.raises(flowbound.InputError, match=r"row 1 of the links \(0 -> 1\): delay"):
        flowbound.from_tables(links | {"delay": [1, -1]})
    with pytest.raises(flowbound.InputError, match="row 0 of the links"):
        flowbound.from_tables(links | {"to": [np.nan, 1]})
    with pytest.raises(flowbound.InputError, match="node 1 is listed twice"):
        flowbound.from_tables(links, nodes=[1, 1])


@pytest.mark.parametrize("form", ["matrix", "arrays", "frame"])
def test_no_python_code_runs_for_each_demand(form):
    graph = nx.cycle_graph(60)
    nx.set_edge_attributes(graph, 1, "capacity")
    nx.set_edge_attributes(graph, 1, "delay")

    def lines_run(count):
        matrix = np.zeros((60, 60))
        matrix[:count] = 1 - np.eye(60)[:count]
        arrays = dict(zip(["from", "to"], np.nonzero(matrix), strict=True)) | {"rate": matrix[matrix > 0]}
        demands, events = {"matrix": matrix, "arrays": arrays, "frame": pd.DataFrame(arrays)}[form], []

        def trace(frame, event, argument):
            events.append(event)
            return trace

        sys.settrace(trace)
        try:
            solver = flowbound.Solver(flowbound.from_networkx(graph, demands), algorithm="greedy")
            solver.update_demands(slice(None), rate=arrays["rate"] / 1e4)
            solution = solver.solve()
            assert len(solution.paths) == len(solution.demands) == 59 * count
        finally:
            sys.settrace(None)
        return len(events)

    lines_run(1)
    assert lines_run(60) < lines_run(1) + 100


def test_pandas_and_networkx_are_optional():
    program = """
import sys
sys.modules.update(pandas=None, networkx=None, typing_extensions=None)
import flowbound
problem = flowbound.from_tables([{"from": 0, "to": 1, "capacity": 3, "delay": 1}], [{"from": 0, "to": 1}])
print(flowbound.solve(problem).paths["rate"])
"""
    assert subprocess.check_output([sys.executable, "-Wignore", "-c", program], text=True) == "[3.]\n"
