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
    pairs = []
    for _ in range(flags.runs):
        theirs = json.loads(subprocess.check_output(command))
        started = time.perf_counter()
        ours = flowbound.solve(problem, gap=flags.gap)
        rates = ours.rates
        pairs.append((time.perf_counter() - started, theirs["stats"]["seconds"]))
        if rates.tolist() != [demand["rate"] for demand in theirs["demands"]]:
            raise SystemExit("the answers differ, so the two are not builds of one commit")
    python, rust = (statistics.median(times) for times in zip(*pairs, strict=True))
    ratios = sorted(python / rust for python, rust in pairs)
    print(f"median seconds: Python {python:.3f}, Rust {rust:.3f}")
    print(f"ratio: median {statistics.median(ratios):.3f}, from {ratios[0]:.3f} to {ratios[-1]:.3f}")


if __name__ == "__main__":
    main()
