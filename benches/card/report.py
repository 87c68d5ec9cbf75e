"""The run of scripts/on-gpu. Its arguments are the folder of the programs, and the report's path.

It needs Python's own library alone, and tries the array libraries that this Python has.
The timings go first, one at a time, and then the checks share the cores.
"""

import array
import importlib.util
import json
import os
import re
import shlex
import sys
import tempfile
import zipfile
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from steps import Steps

MOST_SECONDS = 285
WORKLOADS = ["psi jel-3x3c", "white dwarf", "eos hot", "eos coulomb"]
LIBRARIES = ["cupy", "torch", "jax"]
# The checks of `validate` that CuPy's arrays take. Each group of fields in one of them needs a kernel of its own.
CHECKS_OF_ARRAYS = ["fermi precise from rho with", "bose precise from rho with", "from energy with coulomb"]
SCRIPTS = Path(__file__).resolve().parent
ONE_CELL = "eval --statistics fermi --set psi=1 --set t=1"
MAIN_JOBS = {
    "the README's first command": "eval --statistics fermi --grid psi=-10:100:2000 --grid t=1e-3:1e3:2000:log",
    "`eos` on a snapshot": "eos star.h5 --coulomb",
}

# The nanoseconds for one cell, by the cells, the kernel or path, and the precision.
Key = tuple[str, str, str]
Times = dict[Key, float]

# A ratio's name, its two times, and the most that it should be.
TARGETS: list[tuple[str, Key, Key, float]] = [
    ("from T, over the table", ("cold star", "header from T", "f64"), ("cold star", "table from T", "f64"), 0.85),
    ("from e, over the table", ("cold star", "header from e", "f64"), ("cold star", "table from e", "f64"), 0.5),
    ("f32 from T, over the table", ("cold star", "header from T", "f32"), ("cold star", "table from T", "f64"), 0.5),
    ("f32 in wgpu, over CUDA", ("white dwarf", "gpu kernel", "f32"), ("white dwarf", "header from T", "f32"), 1.2),
    ("f32 from the host, over the bus", ("white dwarf", "gpu end to end", "f32"), ("white dwarf", "bus", "f32"), 1.4),
    ("f64 from the host, over the bus", ("white dwarf", "gpu end to end", "f64"), ("white dwarf", "bus", "f64"), 1.4),
    *(
        (f"{own} through {name}, over the kernel", ("cold star", name, own), ("cold star", "header from T", own), 1.15)
        for name in LIBRARIES
        for own in ("f64", "f32")
    ),
]
# The same for a time by itself, with its unit and the nanoseconds in that.
TIME_LIMITS: list[tuple[str, Key, float, float]] = [
    *((f"1,024 cells through {name}, in µs", ("short call", name, "f64"), 1e3, 60) for name in LIBRARIES),
    *((f"the first call through {name}, in s", ("first call", name, "f64"), 1e9, 0.3) for name in LIBRARIES),
]


class Cards(NamedTuple):
    """What wgpu and CUDA each find. With no card, a software adapter or the host stands in, on fewer cells."""

    has_adapter: bool
    in_wgpu: bool
    in_cuda: bool
    # The array libraries that can run on the card.
    libraries: list[str]
    # What could not run, and why.
    lacks: list[str]

    def program(self, name: str) -> str:
        return name if self.in_cuda else f"{name}-host"


def find_cards(steps: Steps) -> Cards:
    listing = steps.run("fermibose", "devices").output
    has_adapter = steps.attempt("fermibose", *ONE_CELL.split(), "--backend", "gpu")
    in_wgpu = "auto, f32: gpu" in listing
    cuda = steps.attempt("header-f32")
    lacks = []
    if not in_wgpu:
        causes = re.findall(r"^gpu: (.*)", listing, re.MULTILINE) or ["it finds none that is this job's"]
        instead = "A software adapter ran them" if has_adapter.has_passed else "Nothing ran them"
        lacks.append(f"The shaders on a card through wgpu: {'; '.join(causes)}. {instead}.")
    if not cuda.has_passed:
        lacks.append(f"The header in CUDA kernels: {cuda.errors.strip()}. The host ran that code, with emulated seeds.")
    libraries = [name for name in LIBRARIES if cuda.has_passed and importlib.util.find_spec(name)]
    if missing := [name for name in LIBRARIES if name not in libraries]:
        cause = f"{sys.executable} lacks that" if cuda.has_passed else "there is no card"
        lacks.append(f"The arrays of {', '.join(missing)}: {cause}.")
    return Cards(has_adapter.has_passed, in_wgpu, cuda.has_passed, libraries, lacks)


def table(heading: list[str], rows: Iterable[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [heading, ["---"] * len(heading), *rows])


def table_of_times(times: Times) -> str:
    """A row for each kind of cells, with f64 / f32 in each column."""
    kinds, paths = (list(dict.fromkeys(key[part] for key in times)) for part in (0, 1))

    def entry(cells: str, path: str) -> str:
        keys = [(cells, path, precision) for precision in ("f64", "f32")]
        return " / ".join(f"{times[key]:.3g}" for key in keys if key in times)

    return table(["cells", *paths], ([cells, *(entry(cells, path) for path in paths)] for cells in kinds))


def times_in(lines: Iterable[str]) -> Times:
    rows = [line.split("\t") for line in lines]
    return {(cells, kernel, precision): float(time) for cells, kernel, precision, time in rows}


def time_header(steps: Steps, cards: Cards) -> tuple[str, Times]:
    program = cards.program("speed")
    if b"helm_table.dat" in (steps.programs / program).read_bytes():
        steps.run("fermibose", "table", "-o", "helm_table.dat")
    side = 256 if cards.in_cuda else 32
    place, *lines = steps.run(program, str(side)).output.splitlines() or ["nothing"]
    times = times_in(lines)
    return f"## The header on {place}, for {side}³ cells\n\n{table_of_times(times)}", times


def time_arrays(steps: Steps, cards: Cards) -> tuple[str, Times]:
    runs = [steps.run(sys.executable, str(SCRIPTS / "arrays.py"), name, "320") for name in cards.libraries]
    times = times_in(line for ran in runs for line in ran.output.splitlines())
    heading = "## Arrays from Python: 320³ cells, and then whole calls"
    return f"{heading}\n\n{table_of_times(times)}" if times else "", times


def time_shaders(steps: Steps, cards: Cards) -> tuple[str, Times]:
    cells = 4_000_000 if cards.in_wgpu else 200_000
    choice = [f"--only={name}" for name in WORKLOADS]
    ran = steps.run("fermibose", "bench", "--json", "--cells", str(cells), *choice)
    if not ran.has_passed:
        return "", {}
    bench = json.loads(ran.output)
    timings = [timing for timing in bench["timings"] if timing["path"].startswith(("cpu", "gpu"))]
    times = {(timing["workload"], timing["path"], timing["precision"]): timing["ns_per_cell"] for timing in timings}
    machine = f"gpu: {bench['gpu']}. cpu: {bench['cpu']}, {bench['threads']} threads."
    return f"## The shaders, for {cells:,} cells\n\n{machine}\n\n{table_of_times(times)}", times


def column_of(archive: Path, name: str) -> "array.array[float]":
    """The values of one array of a .npz file."""
    with zipfile.ZipFile(archive) as file:
        header, _, values = file.read(f"{name}.npy").partition(b"}")
    return array.array("f" if b"<f4" in header else "d", values.partition(b"\n")[2])


def compare_backends(steps: Steps, title: str, job: list[str]) -> str:
    """The checks of `validate` have too few cells to keep every thread copying, so this looks at a whole job."""
    field = "pressure" if job[0] == "eos" else "p"
    columns = []
    for backend in ("gpu", "cpu"):
        if not steps.run("fermibose", *job, "--backend", backend, "--fields", field, "-o", "one.npz").has_passed:
            return "not known"
        columns.append(column_of(steps.scratch / "one.npz", field))
    differences = [abs(columns[0][cell] / columns[1][cell] - 1) for cell in range(0, len(columns[1]), 17)]
    if not all(difference <= (3e-5 if columns[1].typecode == "f" else 1e-11) for difference in differences):
        steps.failures.append(f"{title}: the two backends give other pressures")
    return f"{max(differences):.0e}"


def time_main_jobs(steps: Steps, cards: Cards) -> str:
    steps.run("snapshot", "star.h5", "256" if cards.in_wgpu else "96")
    rows = []
    for (title, line), output in zip(MAIN_JOBS.items(), ["grid.npz", "thermo.h5"], strict=True):
        row = [title]
        for backend in ("gpu", "gpu", "cpu"):
            ran = steps.run("fermibose", *line.split(), "-o", output, "--backend", backend)
            row.append(f"{ran.seconds:.2f} s" if ran.has_passed else "failed")
            (steps.scratch / output).unlink(missing_ok=True)
        rows.append([*row, compare_backends(steps, title, line.split())])
    heading = ["whole process", "gpu", "gpu again", "cpu", "the pressures differ by"]
    return f"## The main job\n\n{table(heading, rows)}"


def program_of_arrays(steps: Steps, precision: str) -> Path:
    program = steps.scratch / f"arrays-{precision}"
    program.write_text(f"#!/bin/sh\nexec {shlex.join([sys.executable, str(SCRIPTS / 'array_cells.py'), precision])}\n")
    program.chmod(0o755)
    return program


def validate(steps: Steps, cards: Cards) -> str:
    """A driver compiles a shader on one core, so each core takes a part of the checks."""
    cores = len(os.sched_getaffinity(0))
    headers = [f"--header={steps.programs / cards.program(name)}" for name in ("header-f64", "header-f32")]
    subjects = [("the header", headers, min(cores, 4), cards.in_cuda)]
    if cards.has_adapter:
        subjects.append(("the shaders", ["--backend", "gpu"], min(cores, 12), cards.in_wgpu))
    cells = {title: 100_000 if is_on_card else 5_000 for title, _, _, is_on_card in subjects}
    commands = [
        (title, ["fermibose", "validate", *choice, "--cells", str(cells[title]), "--part", f"{part + 1}/{parts}"])
        for title, choice, parts, _ in subjects
        for part in range(parts)
    ]
    if "cupy" in cards.libraries:
        cells["CuPy's arrays"] = 100_000
        programs = [f"--header={program_of_arrays(steps, precision)}" for precision in ("f64", "f32")]
        checks = [["--cells", "100000", program, "--only", only] for program in programs for only in CHECKS_OF_ARRAYS]
        commands += [("CuPy's arrays", ["fermibose", "validate", *check]) for check in checks]
    runs = steps.run_side_by_side([words for _, words in commands])
    rows = []
    for title in cells:
        outputs = [ran.output for command, ran in zip(commands, runs, strict=True) if command[0] == title]
        lines = "\n".join(outputs).splitlines()
        passed, failed = (sum(line.startswith(verdict) for line in lines) for verdict in ("ok  ", "FAIL"))
        rows.append([title, f"{cells[title]:,}", str(passed), str(failed)])
        steps.failures += [f"{title}: {line}" for line in lines if line.startswith(("FAIL", "NOT CHECKED"))]
    return f"## Against the reference\n\n{table(['', 'cells in each sweep', 'passed', 'failed'], rows)}"


def targets(times: Times) -> str:
    """Only times from a card may be given."""

    def row(name: str, time: float | None, unit: float | None, most: float) -> list[str]:
        if time is None or unit is None:
            return [name, "not measured", str(most), ""]
        return [name, f"{time / unit:.2f}", str(most), "met" if time / unit <= most else "MISSED"]

    rows = [row(name, times.get(ours), times.get(theirs), most) for name, ours, theirs, most in TARGETS]
    rows += [row(name, times.get(key), unit, most) for name, key, unit, most in TIME_LIMITS]
    return f"## Targets\n\n{table(['time in cold matter', 'measured', 'at most', ''], rows)}"


def listed(title: str, lines: list[str]) -> str:
    return "\n".join([f"## {title}\n", *(f"- {line}" for line in lines)]) if lines else ""


def report_of(steps: Steps) -> tuple[str, bool]:
    """The report without its log, and whether all has run on a card and passed."""
    cards = find_cards(steps)
    if cards.in_wgpu or cards.in_cuda:
        steps.most_seconds = MOST_SECONDS
    of_header, header_times = time_header(steps, cards)
    of_arrays, array_times = time_arrays(steps, cards)
    of_shaders, shader_times = time_shaders(steps, cards)
    of_main_jobs = time_main_jobs(steps, cards) if cards.has_adapter else ""
    of_checks = validate(steps, cards)
    on_cards = (header_times if cards.in_cuda else {}) | (shader_times if cards.in_wgpu else {}) | array_times
    has_passed = not steps.failures and not cards.lacks
    sections = [
        f"# fermibose on a GPU: {'passed' if has_passed else 'FAILED'}",
        f"It took {steps.seconds():.0f} s. Times are nanoseconds for one cell, in f64 / f32. A guess is 1% off.",
        listed("Not run, so these are no figures of a GPU", cards.lacks),
        listed("Failures", steps.failures),
        *(targets(on_cards), of_checks, of_header, of_arrays, of_shaders, of_main_jobs),
    ]
    return "\n\n".join(section for section in sections if section), has_passed


def main() -> None:
    programs, path = map(Path, sys.argv[1:])
    try:
        file = path.open("w", encoding="utf-8")
    except OSError as error:
        sys.exit(f"{path}: {error.strerror}")
    with file, tempfile.TemporaryDirectory() as scratch:
        os.environ.update(PYTHONPATH=str(programs.resolve() / "python"), FERMIBOSE_CACHE=scratch)
        steps = Steps(programs.resolve(), Path(scratch))
        report, has_passed = report_of(steps)
        log = "\n".join(steps.log)
        file.write(f"{report}\n\n## All that was run\n\n```text\n{log}```\n")
    print(f"{report}\n\nThe whole report is {path}.")
    sys.exit(0 if has_passed else 1)


if __name__ == "__main__":
    main()
