import gzip
import io
import json

import numpy as np
import pandas as pd
import pytest

import flowbound

LINKS = b"from,to,capacity,delay,duplex\nA,B,10,1,no\nB,C,20,2,no\n"
pytestmark = pytest.mark.filterwarnings("ignore:took .* (as (one|two)-way|without a unit)")


def test_the_input_flags_are_keywords_and_give_the_commands_problem(root, command):
    links, demands = root / "examples/links.csv", root / "examples/matrix.csv"
    flags = {"stretch": 1.5, "scale_rates": 2, "max_hops": 3, "max_paths": 2, "max_utilisation": 0.8}
    flags |= {"split_steps": 4, "objective": "max-min", "links": "two-way", "fail": "Paris:Milan"}
    with pytest.warns(flowbound.Note):
        problem = flowbound.read(links, demands=demands, weight_by_rate=True, **flags)
    words = [f"--{name.replace('_', '-')}={value}" for name, value in flags.items()]
    written = io.StringIO()
    problem.write(written)
    assert written.getvalue() == command("convert", links, "--demands", demands, "--weight-by-rate", *words).stdout


def test_every_input_flag_of_the_command_is_a_keyword(command):
    section = command("convert", "--help").stdout.partition("Input:")[2].partition("Examples:")[0]
    flags = {line.split()[0][2:].replace("-", "_") for line in section.splitlines() if line.startswith("      --")}
    keywords = {"demands", "field", "format", "columns", *flowbound.InputOptions.__annotations__} - {"fields"}
    assert flags == keywords


def test_a_file_is_a_path_an_open_file_or_bytes(root):
    path = root / "examples/six-datacentres.json"
    content = path.read_bytes()
    forms = [str(path), content, gzip.compress(content), io.BytesIO(content), io.StringIO(content.decode())]
    assert all(flowbound.read(form) == flowbound.read(path) for form in forms)
    assert flowbound.solve(flowbound.read(path)).value == pytest.approx(231)


def test_notes_are_warnings_at_the_callers_line_and_name_keywords():
    with pytest.warns(flowbound.Note, match='pass links="one-way"') as notes:
        flowbound.read(b"from,to,capacity,delay\nA,B,1,1\n")
    assert notes[0].filename == __file__


def test_an_error_gives_the_file_and_line(tmp_path):
    (tmp_path / "links.csv").write_bytes(LINKS.replace(b"20", b"-20"))
    with pytest.raises(flowbound.InputError, match=r"links\.csv, line 3: capacity") as error:
        flowbound.read(tmp_path / "links.csv")
    assert (error.value.file, error.value.line) == (str(tmp_path / "links.csv"), 3)
    with pytest.raises(FileNotFoundError):
        flowbound.read(tmp_path / "none.csv")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"strech": 2}, "strech"),
        ({"stretch": "far"}, "stretch is 'far'; give a number"),
        ({"stretch": -1}, "stretch is -1"),
        ({"max_hops": 1.5}, "whole number"),
        ({"max_utilisation": 80}, "max_utilisation is 80"),
        ({"objective": "speed"}, "use one of: throughput"),
        ({"fields": {"colour": "x"}}, "knows no field"),
    ],
)
def test_a_bad_keyword_is_an_option_error(options, message):
    with pytest.raises(flowbound.OptionError, match=message):
        flowbound.read(LINKS, **options)


def test_a_files_demands_may_be_in_memory():
    frame = pd.DataFrame({"from": ["A", "A"], "to": ["C", "B"], "rate": [4, 0]})
    assert flowbound.solve(flowbound.read(LINKS, frame)).rates.tolist() == [4, 0]
    with pytest.raises(flowbound.InputError, match=r"demand 1 \('A' -> 'D'\): unknown node") as error:
        flowbound.read(LINKS, frame.assign(to=["C", "D"]))
    assert error.value.demand == 1


@pytest.mark.filterwarnings("ignore::flowbound.Note")
def test_a_matrix_follows_the_numbers_of_a_files_nodes():
    links = b"from,to,capacity,delay\n2,0,1,1\n0,1,1,1\n"
    (demand,) = flowbound.read(links, np.array([[0, 0, 5], [0, 0, 0], [0, 0, 0]])).demands
    assert (demand["from"], demand["to"]) == ("0", "2")
    with pytest.raises(flowbound.InputError, match="2 rows, and the network 3 nodes"):
        flowbound.read(links, np.ones((2, 2)))


def test_the_command_accepts_what_python_writes_and_writes_the_same_tables(problem, command, tmp_path):
    solution = flowbound.solve(problem)
    problem.write(tmp_path / "problem.json.gz")
    solution.write(tmp_path / "plan.json.gz")
    assert json.loads(gzip.decompress((tmp_path / "plan.json.gz").read_bytes()))["value"] == 40
    assert command("verify", "problem.json.gz", "plan.json.gz", cwd=tmp_path).returncode == 0
    command("solve", "problem.json.gz", "--paths-csv=paths.csv", "--links-csv=loads.csv", cwd=tmp_path, check=True)
    for name, write in {"paths.csv": solution.write_paths, "loads.csv": solution.write_links}.items():
        write(tmp_path / "ours.csv")
        assert (tmp_path / "ours.csv").read_text() == (tmp_path / name).read_text()
    assert flowbound.read_solution(tmp_path / "plan.json.gz", problem).rates.tolist() == [40]


def test_a_write_that_fails_keeps_the_old_file(graph, tmp_path):
    class Linear:
        def value(self, rate):
            return rate

        def slope(self, rate):
            return 1

    (tmp_path / "problem.json").write_text("old")
    with pytest.raises(flowbound.InputError, match="demand 0 has a custom curve"):
        flowbound.from_networkx(graph, [{"from": "a", "to": "c", "utility": Linear()}]).write(tmp_path / "problem.json")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_files_own_error_comes_through(problem):
    class Full(io.BytesIO):
        def write(self, data):
            raise OSError(28, "no room")

    with pytest.raises(OSError, match="no room"):
        problem.write(Full())


def test_the_command_keeps_its_exit_codes(command):
    assert command("--version").stdout == f"flowbound {flowbound.__version__}\n"
    assert [command(*words).returncode for words in (["solve", "none.json"], ["solv"])] == [1, 2]
