#!/usr/bin/env python3
"""Builds Stepwright and its peers, runs them side by side, and prints Markdown tables.

docs/performance.md describes the method, and what the folders must hold.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

BENCHES = Path(__file__).resolve().parent
ROOT = BENCHES.parent
OPEN_CASCADE = "cadquery-ocp-novtk==8.0.1.*"
MIB = 1 << 20

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Cost:
    cpu: float
    wall: float
    peak: int
    """Resident bytes."""
    last_line: str


def run_once(command: Command, statuses: Sequence[int]) -> Cost:
    """GNU time reports the peak, as a child of this process would start with this one's."""
    with tempfile.TemporaryFile() as output, tempfile.NamedTemporaryFile("r") as memory:
        start = time.perf_counter()
        timed: Command = [
            "time",
            "--quiet",
            "--format=%M",
            f"--output={memory.name}",
            *command,
        ]
        child = subprocess.Popen(timed, stdout=output)
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode not in statuses:
            sys.exit(f"exit status {child.returncode}: {' '.join(map(str, command))}")
        output.seek(max(0, output.seek(0, os.SEEK_END) - 200))
        last_line = output.read().decode(errors="replace").strip().rpartition("\n")[2]
        return Cost(
            usage.ru_utime + usage.ru_stime, wall, int(memory.read()) << 10, last_line
        )


def enlarge(source: Path, target: Path, size: int) -> None:
    """Repeats the instances of a file under new ids until it has the given size."""
    text = source.read_bytes()
    start, end = text.index(b"DATA;") + len(b"DATA;"), text.rindex(b"ENDSEC;")
    tokens = re.split(rb"('[^']*'|#\d+)", text[start:end])
    ids = {
        at: int(token[1:]) for at, token in enumerate(tokens) if token.startswith(b"#")
    }
    stride, offset = max(ids.values()), 0
    with target.open("wb") as out:
        out.write(text[:start])
        while out.tell() < size:
            for at, number in ids.items():
                tokens[at] = b"#%d" % (number + offset)
            out.write(b"".join(tokens))
            offset += stride
        out.write(text[end:])


class Bench:
    def __init__(self, testdata: Path, schemas: Path, work: Path, runs: int) -> None:
        self.testdata, self.schemas, self.work, self.runs = (
            testdata,
            schemas,
            work,
            runs,
        )
        self.binary: Path | None = None
        self.costs: list[str] = []
        self.targets: list[str] = []
        work.mkdir(parents=True, exist_ok=True)

    def build(self, folder: Path, binary: str, official: bool = False) -> Path:
        target = self.work / folder.name
        environment = {k: v for k, v in os.environ.items() if k != "STEPWRIGHT_SCHEMAS"}
        if official:
            environment["STEPWRIGHT_SCHEMAS"] = str(self.schemas)
        command: Command = [
            "cargo",
            "build",
            "--release",
            "--bin",
            binary,
            "--target-dir",
            target,
        ]
        subprocess.run(command, cwd=folder, env=environment, check=True)
        return target / "release" / binary

    def made(self, name: str, make: Callable[[Path], object]) -> Path:
        path = self.work / name
        if not path.exists():
            draft = path.with_suffix(".draft")
            make(draft)
            draft.rename(path)
        return path

    def large(self, megabytes: int) -> Path:
        source = self.testdata / "corpus/stepcode/as1-oc-214.stp"
        return self.made(
            f"{megabytes}MB.stp", lambda out: enlarge(source, out, megabytes * 10**6)
        )

    def best(self, *commands: Command, statuses: Sequence[int] = (0,)) -> list[Cost]:
        """The cheapest run of each. They take turns, so that a busy spell hits them alike."""
        rounds = [
            [run_once(command, statuses) for command in commands]
            for _ in range(self.runs)
        ]
        return [
            min(costs, key=lambda cost: cost.cpu) for costs in zip(*rounds, strict=True)
        ]

    def stepwright(self, *arguments: str | Path) -> Command:
        self.binary = self.binary or self.build(ROOT / "validator", "stepwright")
        return [self.binary, *arguments]

    def open_cascade(self, files: Sequence[Path]) -> Cost:
        python = self.work / "venv/bin/python"
        if not python.exists():
            subprocess.run(
                [sys.executable, "-m", "venv", self.work / "venv"], check=True
            )
        subprocess.run(
            [python, "-m", "pip", "install", "--quiet", OPEN_CASCADE], check=True
        )
        whole = run_once([python, BENCHES / "occt.py", *files], (0,))
        cpu, wall = map(float, whole.last_line.split())
        return Cost(cpu, wall, whole.peak, "")

    def cost(self, job: str, program: str, cost: Cost) -> None:
        figures = f"{cost.cpu:.3f} | {cost.wall:.3f} | {cost.peak / MIB:.0f}"
        self.costs.append(f"| {job} | {program} | {figures} |")

    def target(
        self, name: str, value: float, least: float = 0, most: float | None = None
    ) -> None:
        wanted = f"at least {least:g}" if most is None else f"at most {most:g}"
        met = value >= least and (most is None or value <= most)
        self.targets.append(
            f"| {name} | {value:.3g} | {wanted} | {'yes' if met else '**no**'} |"
        )


def load(bench: Bench) -> None:
    programs = {
        "Stepwright, every attribute read": bench.build(
            BENCHES / "load", "typed-load", True
        ),
        "step-io 0.3": bench.build(BENCHES / "peers", "step-io-load"),
        "ifc-lite-core 28, only finds the records": bench.build(
            BENCHES / "peers", "ifc-lite-scan"
        ),
    }
    costs = bench.best(*([binary, bench.large(100)] for binary in programs.values()))
    if len({cost.last_line for cost in costs}) != 1:
        sys.exit(f"the programs count different numbers of instances: {costs}")
    for program, cost in zip(programs, costs, strict=True):
        bench.cost("Typed load, 100 MB", program, cost)
    bench.target(
        "Typed load: times step-io's speed", costs[1].cpu / costs[0].cpu, least=5
    )


def nist(bench: Bench) -> None:
    files = sorted((bench.testdata / "corpus/nist").glob("*.stp"))
    costs = bench.best(
        *(bench.stepwright("measure", file) for file in files), statuses=(0, 3)
    )
    cpu, wall = sum(cost.cpu for cost in costs), sum(cost.wall for cost in costs)
    ours, theirs = (
        Cost(cpu, wall, max(cost.peak for cost in costs), ""),
        bench.open_cascade(files),
    )
    bench.cost(f"`measure`, {len(files)} NIST files", "Stepwright", ours)
    bench.cost(f"`measure`, {len(files)} NIST files", "Open CASCADE 8", theirs)
    bench.target(
        "`measure`, NIST: times Open CASCADE's speed", theirs.cpu / ours.cpu, least=20
    )


def validate(bench: Bench) -> None:
    file = bench.large(100)
    (ours,) = bench.best(bench.stepwright("validate", file), statuses=(0, 1))
    theirs = bench.open_cascade([file])
    bench.cost("`validate`, 100 MB", "Stepwright", ours)
    bench.cost("`validate`, 100 MB", "Open CASCADE 8", theirs)
    bench.target(
        "`validate`, 100 MB: times Open CASCADE's speed",
        theirs.cpu / ours.cpu,
        least=20,
    )
    bench.target(
        "`validate`, 100 MB: peak memory over file size",
        ours.peak / file.stat().st_size,
        most=2,
    )


def growth(bench: Bench) -> None:
    commands = (bench.stepwright("validate", bench.large(size)) for size in (100, 1000))
    small, large = bench.best(*commands, statuses=(0, 1))
    bench.cost("`validate`, 1 GB", "Stepwright", large)
    bench.target("`validate`: 1 GB over 100 MB", large.cpu / small.cpu, most=12)


def skin(bench: Bench) -> None:
    def file(plies: int) -> Path:
        script: Command = [sys.executable, BENCHES / "skin.py", str(plies)]
        return bench.made(
            f"skin{plies}.stp", lambda out: subprocess.check_call([*script, out])
        )

    small, large = bench.best(
        *(bench.stepwright("validate", file(plies)) for plies in (500, 5000))
    )
    bench.cost("`validate`, skin of 500 plies", "Stepwright", small)
    bench.cost("`validate`, skin of 5,000 plies", "Stepwright", large)
    bench.target("`validate`: 5,000 plies over 500", large.cpu / small.cpu, most=12)
    share = large.peak / file(5000).stat().st_size
    bench.target("`validate`, 5,000 plies: peak memory over file size", share, most=2)


def start(bench: Bench) -> None:
    (cost,) = bench.best(
        bench.stepwright("validate", bench.testdata / "composite/flat-panel.stp")
    )
    bench.cost("`validate`, a panel of 40 kB", "Stepwright", cost)
    bench.target(
        "A small file: wall milliseconds, with start-up", cost.wall * 1000, most=20
    )


JOBS = {job.__name__: job for job in (load, nist, validate, growth, skin, start)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("testdata", "schemas"):
        default = os.environ.get(f"STEPWRIGHT_{name.upper()}")
        parser.add_argument(
            f"--{name}", type=Path, default=default, required=default is None
        )
    parser.add_argument(
        "--work", type=Path, default=ROOT / "target/benches", help="for 3 GB"
    )
    parser.add_argument(
        "--runs", type=int, default=5, help="of each program but Open CASCADE"
    )
    parser.add_argument(
        "--binary", type=Path, help="a `stepwright` to use, and build none"
    )
    parser.add_argument("--only", nargs="+", choices=JOBS, default=list(JOBS))
    options = parser.parse_args()
    folders = (
        options.testdata.resolve(),
        options.schemas.resolve(),
        options.work.resolve(),
    )
    bench = Bench(*folders, options.runs)
    bench.binary = options.binary
    for name in options.only:
        JOBS[name](bench)
    print("| Job | Program | CPU, s | Wall, s | Peak, MiB |\n|---|---|--:|--:|--:|")
    print(*bench.costs, sep="\n")
    print("\n| Measure | Result | Target | Met |\n|---|--:|---|---|")
    print(*bench.targets, sep="\n")
    print(f"\nLoad average over the last five minutes: {os.getloadavg()[1]:.1f}")


if __name__ == "__main__":
    main()
