from dataclasses import dataclass
from datetime import timedelta

import networkx as nx
import numpy as np
import pytest

import flowbound


@dataclass(frozen=True)
class Site:
    code: int

    def __str__(self):
        return "a site"


@pytest.mark.parametrize(
    ("kind", "there", "back"), [(nx.Graph, 7, 7), (nx.DiGraph, 7, 0), (nx.MultiGraph, 12, 12), (nx.MultiDiGraph, 12, 0)]
)
def test_all_four_kinds_keep_their_directions_and_parallel_edges(kind, there, back):
    graph = kind()
    graph.add_edge(0, 1, capacity=5, delay=1)
    graph.add_edge(0, 1, capacity=7, delay=2)
    solution = flowbound.solve(flowbound.from_networkx(graph, [{"from": 0, "to": 1}, {"from": 1, "to": 0}]))
    assert solution.rates.tolist() == pytest.approx([there, back])
    assert all(graph.edges[link["edge"]]["capacity"] == link["capacity"] for link in solution.links)


@pytest.mark.filterwarnings("ignore:(kept apart|a node has an empty name)")
def test_any_hashable_nodes_come_back_as_they_went_in():
    nodes = [1, "1", "1 #1", 2.5, ("x", 1), frozenset({3}), Site(1), Site(2), b"\xff", "\ud800", " a\n", "", object()]
    graph = nx.DiGraph()
    nx.add_path(graph, nodes, capacity=3, delay=1)
    nx.set_node_attributes(graph, "same", "label")
    solution = flowbound.solve(flowbound.from_networkx(graph, [{"from": nodes[0], "to": nodes[-1]}]))
    (path,) = solution.paths
    assert all(ours is theirs for ours, theirs in zip(path["nodes"], nodes, strict=True))
    assert list(solution.links["to"]) == nodes[1:] == list(solution.problem.nodes[1:])
    assert list(solution.to_networkx().edges(data="load")) == [(u, v, 3) for u, v in graph.edges]


@pytest.mark.filterwarnings("ignore:kept apart")
def test_each_node_and_edge_fails_alone_whatever_it_prints_as():
    graph = nx.DiGraph()
    nx.add_path(graph, [1, "1", "1 #0", "\ud800", "?", "::1", "fe80::1", (0, 1), Site(1), Site(2)], capacity=3, delay=1)
    problem = flowbound.from_networkx(graph)

    def down(failure):
        return {link["edge"] for link in problem.fail(failure).links if link["capacity"] == 0}

    assert all(down(node) == {*graph.in_edges(node), *graph.out_edges(node)} for node in graph)
    assert all(down(edge) == {edge} for edge in graph.edges)


@pytest.mark.parametrize("options", [{"format": "csv"}, {"columns": "from,to"}, {"fields": 3}])
def test_a_keyword_that_a_graph_has_no_use_for_is_refused(graph, options):
    with pytest.raises(flowbound.OptionError, match=f"^{next(iter(options))} is"):
        flowbound.from_networkx(graph, **options)


def test_a_link_leads_back_to_its_edge_past_a_dropped_loop():
    graph = nx.MultiGraph()
    for u, v, key in [("a", "a", "loop"), ("a", "b", "east"), ("a", "b", "west")]:
        graph.add_edge(u, v, key, capacity=1, delay=1)
    with pytest.warns(flowbound.Note, match="dropped 1 self-loop"):
        problem = flowbound.from_networkx(graph)
    assert list(problem.links["edge"]) == [("a", "b", "east")] * 2 + [("a", "b", "west")] * 2
    assert problem.find_links("b", "a").tolist() == [1, 3]
    assert problem.find_links("b", "a", "west").tolist() == [3]
    assert problem.fail(("a", "b", "west")).links["capacity"].tolist() == [1, 1, 0, 0]
    assert not problem.fail(("b", "a")).links["capacity"].any()


def test_a_tuple_that_is_one_failure_or_several_is_refused(graph, problem):
    with pytest.raises(flowbound.OptionError, match=r"fail is \('a', 'c'\), which may be one failure or several"):
        flowbound.from_networkx(graph, fail=("a", "c"))
    with pytest.raises(flowbound.OptionError, match="only is"):
        flowbound.failures(problem, only=("a", "c"))
    assert flowbound.from_networkx(graph, fail=[("a", "c")]).links["capacity"].tolist() == [0, 0, 30, 30, 50, 50]
    assert not flowbound.from_networkx(graph, fail=("duct", "a:c")).links["capacity"].any()
    numbered = nx.relabel_nodes(graph, {"b": 0})
    assert flowbound.from_networkx(numbered, fail=0).links["capacity"].tolist() == [10, 10, 0, 0, 0, 0]


def test_demands_that_go_with_a_failed_node_get_a_note(graph):
    problem = flowbound.from_networkx(graph, {("a", "b"): 1, ("a", "c"): 2}, objective="worst-throughput")
    with pytest.warns(flowbound.Note, match="removed 1 of the demands"):
        assert problem.fail("b").demands["rate"].tolist() == [2]


def test_attributes_may_have_other_names_units_and_types():
    graph = nx.DiGraph(max_utilisation=0.5, name="test")
    graph.add_edge("a", "b", room="2.5G", lag=np.float32(0.5), capacity=1, tags={"z", "y"})
    graph.add_edge("b", "c", room=np.int64(7), lag=timedelta(microseconds=1500), tags=np.array(["x"]))
    with pytest.warns(flowbound.Note, match='ignored 1 link attribute: "capacity"'):
        problem = flowbound.from_networkx(graph, capacity="room", delay="lag")
    links = [(link["capacity"], link["delay"], link["tags"]) for link in problem.links]
    assert (links, problem.max_utilisation) == ([(2500, 0.5, ("y", "z")), (7, 1.5, ("x",))], 0.5)


def test_missing_figures_come_from_positions_and_defaults():
    graph = nx.Graph([("pole", "equator")])
    graph.add_nodes_from([("pole", {"lat": 90, "lon": 0}), ("equator", {"pos": (10, 0)})])
    with pytest.raises(flowbound.InputError, match=r"edge \('pole', 'equator'\): no capacity.*default_capacity="):
        flowbound.from_networkx(graph)
    with pytest.warns(flowbound.Note):
        links = flowbound.from_networkx(graph, capacity="capacity", delay="delay", default_capacity=9).links
    assert (links["capacity"][0], links["delay"][0]) == (9, pytest.approx(50, rel=0.01))


@pytest.mark.parametrize("bad", [-1, "wide", float("nan"), 1e40, True, [1, 2], {"a": 1}, 1j])
def test_a_bad_figure_names_its_edge(graph, bad):
    graph.edges["b", "c"]["capacity"] = bad
    with pytest.raises(flowbound.InputError, match=r"edge \('c', 'b'\): .*capacity") as error:
        flowbound.from_networkx(graph)
    assert error.value.edge == ("c", "b")


def test_a_bad_attribute_names_its_node_and_a_wrong_name_is_refused(graph):
    with pytest.raises(flowbound.InputError, match='"bandwith", but no such'):
        flowbound.from_networkx(graph, capacity="bandwith")
    graph.nodes["b"]["transit"] = "rarely"
    with pytest.raises(flowbound.InputError, match="node 'b': transit"):
        flowbound.from_networkx(graph)


def test_no_path_crosses_a_node_without_transit(graph):
    graph.nodes["b"]["transit"] = False
    assert flowbound.solve(flowbound.from_networkx(graph, [{"from": "a", "to": "c"}])).value == 10


def test_the_optimum_is_networkxs_maximum_flow():
    graph = nx.gnm_random_graph(30, 150, seed=1, directed=True)
    for position, (_, _, data) in enumerate(graph.edges(data=True)):
        data.update(capacity=1 + position % 17, delay=1)
    solution = flowbound.solve(flowbound.from_networkx(graph, [{"from": 0, "to": 29}]), gap=0)
    assert solution.value == pytest.approx(nx.maximum_flow_value(graph, 0, 29))
