"""Times `flowbound.solve` against the same solve in the Rust program, turn by turn."""

import argparse
import json
import statistics
import subprocess
import time

import flowbound


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="a release build of the command, such as target/release/flowbound")
    parser.add_argument("problem")
    parser.add_argument("--gap", type=float, default=1e-4)
    parser.add_argument("--runs", type=int, default=9)
    flags = parser.parse_args()

    problem = flowbound.read(flags.problem)
    command = [flags.program, "solve", flags.problem, f"--gap={flags.gap}", "--json"]
    over_program, over_engine = [], []
    for _ in range(flags.runs):
        theirs = json.loads(subprocess.check_output(command))
        started = time.perf_counter()
        ours = flowbound.solve(problem, gap=flags.gap)
        rates = ours.rates
        seconds = time.perf_counter() - started
        if rates.tolist() != [demand["rate"] for demand in theirs["demands"]]:
            raise SystemExit("the answers differ, so the two are not builds of one commit")
        over_program.append(seconds / theirs["stats"]["seconds"])
        # Both times are of one solve, so this ratio holds on a busy machine too.
        over_engine.append(seconds / ours.stats.seconds)
    for name, ratios in {"the program's solve": over_program, "the engine's time within it": over_engine}.items():
        spread = f"from {min(ratios):.3f} to {max(ratios):.3f}"
        print(f"the call over {name}: median {statistics.median(ratios):.3f}, {spread}")


if __name__ == "__main__":
    main()
