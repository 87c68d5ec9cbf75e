"""The command's options, statuses and safety."""

import json
import os
import re
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import matplotlib.image
import numpy as np
import pytest

import fermibose
from conftest import BINARY, ROOT, by_depth

FERMI = "eval --statistics fermi"
LONG = f"{FERMI} --grid psi=0:1:3000 --grid t=1:2:3000 --backend exact"
ONE_CELL = f"{FERMI} --set psi=1 --set t=1"
# The one that the wheel installs.
SCRIPT = Path(sys.executable).with_name("fermibose")
both_commands = pytest.mark.parametrize("program", [BINARY, SCRIPT], ids=["cargo", "wheel"])


def test_a_grid_is_an_outer_product_with_round_trip_digits(command):
    table = command.table(f"{FERMI} --grid psi=-1:1:3 --grid t=1e-2:1e2:5:log")
    assert table.dtype.names == ("psi", "t", "p", "u", "rho", "s", "e", "status")
    assert list(table["psi"]) == [-1] * 5 + [0] * 5 + [1] * 5
    assert list(table["t"]) == [0.01, 0.1, 1, 10, 100] * 3
    assert np.array_equal(table["p"], fermibose.eval(statistics="fermi", psi=table["psi"], t=table["t"]).p)


def test_a_large_grid_keeps_its_order_across_blocks(command):
    command(f"{FERMI} --grid psi=0:7:701 --grid t=1:2:1001 --fields t,status,psi --precision f32 -o grid.npz")
    with np.load("grid.npz") as grid:
        assert grid.files == ["t", "status", "psi"]
        psi, t = np.meshgrid(np.linspace(0, 7, 701), np.linspace(1, 2, 1001), indexing="ij")
        assert grid["psi"].dtype == np.float32
        np.testing.assert_allclose([grid["psi"], grid["t"]], [psi, t], rtol=1e-7)


def test_set_map_scale_and_given(command):
    Path("in.txt").write_text("x rho psi\n500 2 3\n")
    command.fails(f"{FERMI} in.txt --set t=1", "psi, rho", "--given", code=2)
    done = command(f"{FERMI} in.txt --given rho --map t=1 --scale t=1e-3 --fields rho,t")
    assert done.stdout == "rho,t\n2.0,0.5\n"
    assert "rho from 'rho' (column 2), t from 'x' (column 1)" in done.stderr


def test_gas_reports_units_and_holds_large_densities_in_f32(command):
    done = command(
        "gas --particle neutron --set number_density=1e39 --set temperature=1e11 --precision f32 --fields pressure"
    )
    want = fermibose.gas(particle="neutron", number_density=1e39, temperature=1e11).pressure
    assert float(done.stdout.split()[1]) == pytest.approx(want, rel=1e-5)
    assert "pressure [erg/cm**3]" in done.stderr
    assert command.table("gas --particle photon --set temperature=1000")["pressure"] == pytest.approx(2.521911e-3)


def test_bad_cells_warn_and_strict_fails(command):
    Path("in.csv").write_text("psi,t\n1,1\nnan,1\n1,-1\n1e13,1\n")
    done = command(f"{FERMI} in.csv --fields p,status")
    assert done.stdout.split()[2:] == ["NaN,1", "NaN,1", "NaN,2"]
    assert "2 with status 1 (invalid input); the first is cell [1] with psi=NaN, t=1.0" in done.stderr
    command.fails(f"{FERMI} in.csv --strict -o out.h5", "--strict", "invalid input")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (f"{FERMI} --set t=1", "psi, mu, rho"),
        (f"{FERMI} --grid psi=0:1:1000000 --grid t=1:2:1000000", "limit of 4294967296"),
        (f"{FERMI} --grid psi=0:1:1e30 --set t=1", "limit"),
        (f"{FERMI} --grid psi=0:1:5:log --set t=1", "log axis"),
        (f"{FERMI} --set psi=1 --set t=1 --set rho=1", "--given"),
        (f"{FERMI} --set psi=1 --set t=1 --set abar=1", "no input 'abar'"),
        (f"{FERMI} --set psi=1 --set t=1 --scale mu=2", "no use here"),
        (f"{FERMI} --set psi=1 --set t=1 --fields p,speed", "no field 'speed'"),
        (f"{FERMI} --set psi=1 --set t=1 --fit jel-3x4", "jel-3x3c"),
        (f"{FERMI} --set psi=1 --set t=1 --backend exact --precision f32", "f64 only"),
        (f"{FERMI} --set psi=1 --set t=1 -o out.xlsx", ".csv, .npz or .h5"),
        ("gas --particle quark", "electron"),
        ("eos --set density=1 --set temperature=1e6", "composition"),
        ("fit --statistics bose --order 1x2", "M from 2"),
        ("fit --hot-pairs --order 30x6", "from 3 to 24"),
    ],
)
def test_wrong_usage(command, line, cause):
    command.fails(line, cause, code=2)


@pytest.mark.skipif(os.uname().sysname != "Linux", reason="hides the Vulkan drivers")
def test_without_a_driver_auto_works_and_gpu_says_what_to_install(command):
    hidden = os.environ | {"VK_ICD_FILENAMES": "/none", "VK_DRIVER_FILES": "/none"}
    assert (
        "backend cpu"
        in command(f"{FERMI} --grid psi=0:1:2000 --grid t=1:2:2000 --fields p -o p.npz", env=hidden).stderr
    )
    command.fails(f"{FERMI} --set psi=1 --set t=1 --backend gpu -o out.csv", "mesa-vulkan-drivers", env=hidden)
    assert "no GPU adapter" in command("devices", env=hidden).stdout


def test_drivers_do_not_look_for_a_display(command):
    node = {name: value for name, value in os.environ.items() if name not in ("XDG_RUNTIME_DIR", "WAYLAND_DISPLAY")}
    cell = "eval --statistics fermi --set psi=1 --set t=1"
    for line in ["devices", cell, f"{cell} --backend gpu"]:
        assert "XDG_RUNTIME_DIR" not in command(line, env=node).stderr


def test_the_input_is_never_overwritten(command):
    Path("in.csv").write_text("psi,t\n1,1\n")
    os.symlink("in.csv", "soft.csv")
    os.link("in.csv", "hard.csv")
    for output in ("in.csv", "./in.csv", "soft.csv", "hard.csv"):
        command.fails(f"{FERMI} in.csv -o {output}", "never overwritten", code=2)
    with open("in.csv") as source:
        command.fails(f"{FERMI} - -o in.csv", "never overwritten", code=2, stdin=source)
    assert Path("in.csv").read_text() == "psi,t\n1,1\n"


@pytest.mark.parametrize("name", ["out.csv", "out.npz", "out.h5"])
def test_a_failed_write_spoils_no_older_output(command, name):
    Path(name).write_text("older")
    limit = lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))  # noqa: E731
    command.fails(f"{FERMI} --grid psi=0:1:1000 --grid t=1:2:1000 -o {name}", name, "too large", preexec_fn=limit)
    assert Path(name).read_text() == "older"


@both_commands
@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGINT, signal.SIGHUP, signal.SIGUSR1, signal.SIGKILL])
def test_a_kill_spoils_no_older_output(command, program, how):
    Path("out.h5").write_text("older")
    with subprocess.Popen([program, *LONG.split(), "-o", "out.h5"]) as process:
        while process.poll() is None and not any(path.stat().st_size for path in Path().glob(".*.partial")):
            time.sleep(0.01)
        process.send_signal(how)
    assert (process.returncode, Path("out.h5").read_text()) == (-how, "older")
    assert len(list(Path().glob(".*.partial"))) == (how == signal.SIGKILL)


@both_commands
def test_a_hang_up_under_nohup_ends_nothing(command, program):
    line = f"{FERMI} --grid psi=0:1:200 --grid t=1:2:200 --backend exact -o out.h5"
    with subprocess.Popen(["nohup", program, *line.split()], stdout=subprocess.DEVNULL) as process:
        while process.poll() is None and not any(path.stat().st_size for path in Path().glob(".*.partial")):
            time.sleep(0.001)
        assert process.poll() is None
        process.send_signal(signal.SIGHUP)
    assert (process.returncode, os.listdir()) == (0, ["out.h5"])


@both_commands
def test_ctrl_c_ends_a_run_to_standard_output_at_once(program):
    line = f"{FERMI} --grid psi=0:1:3000 --grid t=1:2:3000"
    with subprocess.Popen([program, *line.split()], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert (process.wait(timeout=20), process.stderr.read()) == (-signal.SIGINT, b"")


@pytest.mark.parametrize(
    ("line", "code"),
    [("--version", 0), ("eos --help", 0), ("", 2), ("eos --set ye=1", 2), ("eos none\udcff.h5", 1), (ONE_CELL, 0)],
)
def test_the_command_of_the_wheel_is_the_same(line, code):
    ours, wheels = (subprocess.run([program, *line.split()], capture_output=True) for program in (BINARY, SCRIPT))
    assert (wheels.returncode, wheels.stdout) == (code, ours.stdout) and ours.returncode == code
    assert wheels.stderr == ours.stderr or line == ONE_CELL


@pytest.mark.skipif(os.uname().machine != "x86_64", reason="other machines have one instruction set")
def test_a_variable_selects_a_lower_instruction_set(command):
    assert "cpu: SSE2" in command("devices", env=os.environ | {"FERMIBOSE_CPU": "sse2"}).stdout
    assert "cpu: AVX-512" not in command("devices", env=os.environ | {"FERMIBOSE_CPU": "AVX2"}).stdout
    command.fails(f"{ONE_CELL} -o out.csv", "FERMIBOSE_CPU", "avx512", code=2, env=os.environ | {"FERMIBOSE_CPU": "x"})


@both_commands
@pytest.mark.parametrize("line", [f"{FERMI} --grid psi=0:1:3000 --grid t=1:2:3000", "fit --paper-tables"])
def test_a_closed_pipe_ends_quietly(program, line):
    with subprocess.Popen([program, *line.split()], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_a_fitted_set_runs_on_every_backend(command):
    command("fit --statistics bose --order 5x5 --constrained --minimax --b 0.5 -o five.fit")
    cells = "--grid rho=1e-3:1:7:log --set t=0.6 --fields p --fit five.fit"
    exact = command.table(f"eval --statistics bose {cells} --backend exact")["p"]
    for backend in ("reference", "cpu", "gpu"):
        error = abs(command.table(f"eval --statistics bose {cells} --backend {backend}")["p"] / exact - 1).max()
        assert 1e-8 < error < 3e-4
    command.fails(f"{FERMI} {cells}", "five.fit is a set for bose")


# The first two are too rough for a fitted inverse alone; the last is finer than `precise`.
@pytest.mark.parametrize("recipe", ["2x2 --a 0.4 --b 0.05", "3x3 --a 4 --b 4", "1x1 --a 1", "13x10 --a 0.2"])
def test_any_set_of_the_user_is_inverted(command, recipe):
    command(f"fit --statistics fermi --order {recipe} -o own.fit")
    backends = ["cpu", "gpu"] if by_depth(recipe.startswith("2x2"), True) else ["cpu"]
    for backend in backends:
        line = f"validate --fit own.fit --cells 5000 --precision f64 --backend {backend} --only"
        assert "1 checks passed, 0 failed" in command(line, "rho with pairs").stdout


@pytest.mark.parametrize("statistics", ["fermi", "bose"])
def test_the_precise_sets_come_from_the_command_in_their_files(command, statistics):
    line = (ROOT / "coefficients" / f"{statistics}-precise.fit").read_text().splitlines()[1]
    command(line.removeprefix("# fermibose "), "-o", "again.fit")
    cells = {"statistics": statistics, "psi": -np.geomspace(1e-3, 10, 40)[:, None], "t": np.geomspace(1e-2, 1e2, 40)}
    np.testing.assert_allclose(fermibose.eval(**cells, fit="again.fit").rho, fermibose.eval(**cells).rho, rtol=1e-8)


@pytest.mark.parametrize("name", by_depth(["precise"], ["precise", "fine"]))
def test_the_hot_pairs_come_from_the_command_in_their_files(command, name):
    shipped = ROOT / "coefficients" / f"hot-pairs-{name}.txt"
    command(shipped.read_text().splitlines()[0].removeprefix("# fermibose "), "-o", "again.txt")
    x = np.linspace(0.03, 1, 50)
    old, new = (
        np.polynomial.polynomial.polyval2d(x - 0.5, x / 2 - 0.5, np.loadtxt(file)) for file in (shipped, "again.txt")
    )
    np.testing.assert_allclose(new, old, rtol=0, atol=1e-9)


# Most of the time of a short sweep goes to compiling shaders, so the plain tests give lavapipe a mode of each kind.
SHORT_SWEEPS = [
    ("--backend cpu", "", "bose jel-3x4c\n"),
    ("--backend gpu --fit precise", "fermi precise from rho with pairs", "gpu f64"),
    ("--backend gpu --fit precise --precision f32", "bose precise from rho with pairs", "gpu f32"),
    ("--backend gpu --fit precise --precision f32", "eos precise from temperature with coulomb", "gpu f32"),
    ("--backend gpu --fit precise", "eos precise from energy with a guess", "gpu f64"),
    ("--backend cpu --fit fine --precision f64", "eos fine from energy with coulomb", "cpu f64"),
]
# The tests' two processes share these.
MILLION_CELLS = [
    ("", "eos", "eos precise from entropy: gpu f32"),
    ("", "fermi", "fermi jel-3x3c\n"),
    ("", "bose", "bose jel-3x4c\n"),
]


@pytest.mark.parametrize(("options", "title", "last_words"), by_depth(SHORT_SWEEPS, MILLION_CELLS))
def test_validate_passes(command, options, title, last_words):
    report = command(f"validate --cells {by_depth(10_000, 1_000_000)} {options}", "--only", title).stdout
    assert "NOT CHECKED" not in report and "FAIL" not in report
    assert re.search(f"^ok .*{last_words}", report, re.MULTILINE)


def test_bench_gives_json(command):
    report = json.loads(command("bench --json --cells 20000 --only 3x3c").stdout)
    paths = {row["path"] for row in report["timings"] if row["cells_per_second"] > 0}
    assert {"plain baseline", "cpu 1 thread", "gpu kernel", "gpu end to end", "gpu copy only"} <= paths


def test_plot_draws_the_chosen_slice_the_right_way_up(command):
    cube = np.zeros((4, 30, 50))
    cube[1, 15:, 25:] = 1
    np.savez("cube.npz", field=cube, line=np.arange(9.0), blocks=np.ones((2, 2, 2, 2)))
    command("plot cube.npz --field field --slice 0=1 -o map.png")
    red = matplotlib.image.imread("map.png")[..., 0]
    assert red[200, 600] > 0.9 and max(red[200, 200], red[550, 600], red[550, 200]) < 0.4
    command("plot cube.npz --field line -o line.png")
    assert matplotlib.image.imread("line.png").std() > 0.02
    command.fails("plot cube.npz --field blocks -o bad.png", "(2, 2, 2, 2)")
    command.fails("plot cube.npz --field field --slice 0=4 -o bad.png", "axis 0 has 4 cells")
    command.fails("plot cube.npz -o bad.png", "--field", "field, line, blocks", code=2)


@pytest.mark.parametrize(
    "line",
    [
        f"{ONE_CELL} -o kept.csv",
        "table -o kept.csv",
        "shader --language cpp -o kept.csv",
        "fit --statistics fermi --order 2x2 -o kept.csv",
    ],
)
def test_a_read_only_file_is_never_replaced(command, line):
    Path("kept.csv").write_text("older")
    Path("kept.csv").chmod(0o444)
    command.fails(line, "kept.csv is read-only")
    assert Path("kept.csv").read_text() == "older"
