"""`fermibose table` and `fermibose.table`, read back as the codes read a helm_table.dat."""

import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from numpy.polynomial import Polynomial

import fermibose
from conftest import BINARY, by_depth

# The orders of the derivatives by the density and by the temperature, in the columns of the file.
QUINTIC_COLUMNS = [(0, 0), (1, 0), (0, 1), (2, 0), (0, 2), (1, 1), (2, 1), (1, 2), (2, 2)]
CUBIC_COLUMNS = [(0, 0), (1, 0), (0, 1), (1, 1)]
Z = Polynomial([0, 1])
QUINTICS = [(1 - Z) ** 3 * (1 + 3 * Z + 6 * Z**2), (1 - Z) ** 3 * Z * (1 + 3 * Z), (1 - Z) ** 3 * Z**2 / 2]
CUBICS = [(1 - Z) ** 2 * (1 + 2 * Z), (1 - Z) ** 2 * Z]
SMALL = "table --grid density=1e4:1e6:5:log --grid temperature=1e8:1e10:7:log"


class Reader:
    """A table as a code has it, which knows the axes from its own settings."""

    def __init__(self, path, settings):
        self.densities = np.logspace(settings["dlo"], settings["dhi"], settings["imax"])
        self.temperatures = np.logspace(settings["tlo"], settings["thi"], settings["jmax"])
        shape = (settings["jmax"], settings["imax"], -1)
        nodes = shape[0] * shape[1]
        lines = path.read_text().splitlines()
        assert len(lines) == 4 * nodes
        self.blocks = [np.loadtxt(lines[block * nodes : (block + 1) * nodes]).reshape(shape) for block in range(4)]
        assert [block.shape[2] for block in self.blocks] == [9, 4, 4, 4]
        assert all(np.isfinite(block).all() for block in self.blocks)

    def random_points(self, count):
        random = np.random.default_rng(1)
        return [np.exp(random.uniform(*np.log(axis[[0, -1]]), count)) for axis in (self.densities, self.temperatures)]

    def interpolate(self, block, points, orders=(0, 0)):
        columns, basis = (QUINTIC_COLUMNS, QUINTICS) if block == 0 else (CUBIC_COLUMNS, CUBICS)

        def weights(axis, values, order):
            below = np.searchsorted(axis, values) - 1
            for near, far in ((below, below + 1), (below + 1, below)):
                width = axis[far] - axis[near]
                for kind, polynomial in enumerate(basis):
                    yield near, kind, polynomial.deriv(order)((values - axis[near]) / width) * width ** (kind - order)

        along_t = list(weights(self.temperatures, points[1], orders[1]))
        return sum(
            by_d * sum(by_t * self.blocks[block][j, i, columns.index((m, n))] for j, n, by_t in along_t)
            for i, m, by_d in weights(self.densities, points[0], orders[0])
        )

    def fields(self, points):
        density, temperature = points
        entropy = -self.interpolate(0, points, (0, 1))
        return {
            "pressure": density**2 * self.interpolate(0, points, (1, 0)),
            "energy": self.interpolate(0, points) + temperature * entropy,
            "entropy": entropy,
            "cv": -temperature * self.interpolate(0, points, (0, 2)),
            "dp_dt": density**2 * self.interpolate(0, points, (1, 1)),
            "dp_drho": self.interpolate(1, points),
            "eta": self.interpolate(2, points),
            "number_density": self.interpolate(3, points),
        }


def integrals(points):
    fields = ["pressure", "energy", "entropy", "cv", "dp_dt", "dp_drho", "eta", "n_electron", "n_positron"]
    state = fermibose.eos(
        density=points[0], temperature=points[1], ye=1, ions=False, radiation=False, backend="exact", fields=fields
    )
    return {name: state[name] for name in fields} | {"number_density": state.n_electron + state.n_positron}


def errors_of(reader, count=500):
    points = reader.random_points(count)
    exact = integrals(points)
    size = exact | {"eta": 1 + np.abs(exact["eta"])}
    errors = {name: np.abs((values - exact[name]) / size[name]) for name, values in reader.fields(points).items()}
    return errors, exact


def patch(tmp_path, density, temperature, spacing):
    """A table of 4 by 3 nodes that are `spacing` decades apart."""
    axes = {
        "density": (density, density * 10 ** (3 * spacing), 4),
        "temperature": (temperature, temperature * 10 ** (2 * spacing), 3),
    }
    report = fermibose.table(tmp_path / "patch.dat", **axes)
    return Reader(tmp_path / "patch.dat", report.settings)


# On these fine patches, a wrong entry in any of the 21 columns would stand far above the error of the polynomials.
@pytest.mark.parametrize(
    ("density", "temperature"),
    [(1e-20, 1e2), (1e-3, 1e6), (1e2, 1e6), (1e6, 1e8), (1e4, 1e9), (1e7, 4e9), (1e-20, 1e13), (8e15, 1e13)],
)
def test_every_block_gives_the_integrals(tmp_path, density, temperature):
    errors, _ = errors_of(patch(tmp_path, density, temperature, 0.01))
    for name, error in errors.items():
        assert error.max() < (2e-8 if name in ("pressure", "energy", "entropy") else 2e-6), name


@pytest.mark.parametrize(("density", "temperature"), [(1e3, 1e3), (1e6, 1e7), (1e9, 1e6), (1e9, 1e8), (1e14, 1e7)])
def test_cold_matter_has_only_the_rounding_of_its_last_digit(tmp_path, density, temperature):
    reader = patch(tmp_path, density, temperature, 0.05)
    # A reader's own sums round more than the table does. Without the part that is the same at every T, they do not.
    without_t = [QUINTIC_COLUMNS.index((order, 0)) for order in range(3)]
    reader.blocks[0][:, :, without_t] -= reader.blocks[0][:1, :, without_t]
    errors, exact = errors_of(reader)
    # One unit in the last place of the free energy, through the largest curvature of Hermite's polynomial.
    last_digit = np.spacing(exact["energy"]) * 5.8 / (10**0.05 - 1) ** 2 / (exact["cv"] * temperature)
    assert (errors["cv"] < 2e-8 + 1.1 * last_digit).all()
    assert (errors["entropy"] < 2e-8 + 0.05 * last_digit).all()


def test_the_report_has_the_errors_that_a_reader_finds(tmp_path):
    report = fermibose.table(tmp_path / "t.dat", density=(1e-3, 1e10, 27), temperature=(1e4, 1e10, 19))
    reader = Reader(tmp_path / "t.dat", report.settings)
    errors, exact = errors_of(reader, 5000)
    for stated, part in ((report.errors, exact["eta"] < 1e4), (report.cold_errors, exact["eta"] > 1e4)):
        assert list(stated) == ["pressure", "energy", "entropy", "cv"]
        for name, error in stated.items():
            assert error.typical == pytest.approx(np.median(errors[name][part]), rel=0.3)
            assert error.worst > 0.4 * errors[name][part].max()
    for name, error in report.errors.items():
        worst = [np.array([error.density]), np.array([error.temperature])]
        assert abs(reader.fields(worst)[name] / integrals(worst)[name] - 1) == pytest.approx(error.worst, rel=1e-3)
    assert 1e8 < report.errors["cv"].temperature < 1e9
    assert "poor where pairs set in" in str(report)


def test_the_command_and_python_write_the_same(command, tmp_path):
    printed = command(f"{SMALL} -o command.dat --threads 1").stdout
    report = fermibose.table(tmp_path / "python.dat", density=(1e4, 1e6, 5), temperature=(1e8, 1e10, 7))
    assert (tmp_path / "command.dat").read_bytes() == (tmp_path / "python.dat").read_bytes()
    assert printed == f"{report}\n"
    assert "imax = 5, dlo = 4, dhi = 6, jmax = 7, tlo = 8, thi = 10\n" in printed
    assert report.settings == {"imax": 5, "dlo": 4, "dhi": 6, "jmax": 7, "tlo": 8, "thi": 10}
    assert report.cold_errors == {}


def test_an_axis_that_is_left_out_is_the_standard_one(command, tmp_path):
    grid = by_depth("--grid T=1e3:1e13:2:log", "")
    printed = command(f"table -o helm_table.dat {grid}").stdout
    settings = {"imax": 541, "dlo": -12, "dhi": 15, "jmax": by_depth(2, 201), "tlo": 3, "thi": 13}
    reader = Reader(tmp_path / "helm_table.dat", settings)
    corners = [reader.densities[[0, -1, 0, -1]], reader.temperatures[[0, 0, -1, -1]]]
    assert reader.blocks[1][[0, 0, -1, -1], [0, -1, 0, -1], 0] == pytest.approx(integrals(corners)["dp_drho"], 1e-10, 0)
    assert "Set in the reading code" in printed and ("not the standard ones" in printed) == bool(grid)
    if not grid:
        errors, exact = errors_of(reader, 5000)
        assert all(
            np.median(errors[name][exact["eta"] < 1e4]) < 2e-7 for name in ("pressure", "energy", "entropy", "cv")
        )


def test_the_printed_settings_give_the_nodes_to_every_digit(command):
    printed = command("table -o t.dat --grid density=3e4:7e5:2:log --grid temperature=2e8:2e13:2:log").stdout
    settings = {name: float(value) for name, value in re.findall(r"(\w+) = ([-\d.]+)", printed)}
    assert [10 ** settings[name] for name in ("dlo", "dhi", "tlo", "thi")] == pytest.approx(
        [3e4, 7e5, 2e8, 2e13], 1e-14
    )


@pytest.mark.parametrize(
    ("grid", "cause"),
    [
        ("density=1e-21:1:9:log", "within 1e-20 to 1e16 g/cm³"),
        ("density=1:1e17:9:log", "within 1e-20 to 1e16 g/cm³"),
        ("density=-1:-1e3:9:log", "within 1e-20 to 1e16 g/cm³"),
        ("temperature=10:1e9:9:log", "within 1e2 to 2e13 K"),
        ("temperature=1e9:1e4:9:log", "must rise"),
        ("temperature=1e9:1e9:9:log", "must rise"),
        ("temperature=1e4:1e9:1:log", "at least 2 nodes"),
        ("temperature=1e4:1.00001e4:99:log", "decades apart"),
        ("temperature=1e4:1e9:20000:log", "541 × 20000 nodes is beyond the limit of 10000000"),
        ("temperature=1e4:1e9:4e9:log", "beyond the limit of 10000000"),
        ("temperature=1e4:1e9:9", "logarithmic"),
        ("ye=0.1:0.5:9:log", "density and temperature"),
        ("logT=3:9:9:log", "density and temperature"),
        ("density[kg/m3]=1:1e9:9:log", "in cgs"),
        ("density=1:1e9:9:log --grid rho=1:1e9:9:log", "twice"),
    ],
)
def test_bad_axes_are_refused(command, grid, cause):
    command.fails(f"table -o t.dat --grid {grid}", cause, code=2)


def test_bad_outputs_are_refused(command):
    command.fails("table", "--output", code=2)
    command.fails("table -o -", "goes to a file", code=2)
    command.fails("table -o missing/t.dat", "missing/t.dat", "folder does not exist")
    command.fails("table -o .", "not a regular file")


@pytest.mark.parametrize(
    ("keywords", "error", "cause"),
    [
        ({"density": (1, 1e17, 9)}, ValueError, "within"),
        ({"density": (1, np.nan, 9)}, ValueError, "within"),
        ({"density": (1, 1e9, 1)}, ValueError, "at least 2"),
        ({"density": (1, 1e9, 2.5)}, ValueError, "whole number"),
        ({"density": (1, 1e9, -3)}, ValueError, "whole number"),
        ({"temperature": (1e4, 1e9, 10**6)}, ValueError, "limit"),
        ({"temperature": np.array([1e4, 1e5, 1e6])}, TypeError, "lowest, highest, nodes"),
        ({"temperature": (1e4, 1e9)}, TypeError, "lowest, highest, nodes"),
        ({"threads": 0}, ValueError, "threads"),
    ],
)
def test_python_refuses_bad_keywords(tmp_path, keywords, error, cause):
    with pytest.raises(error, match=cause):
        fermibose.table(tmp_path / "t.dat", **keywords)
    assert list(tmp_path.iterdir()) == []


def test_python_names_the_file_that_it_cannot_write(tmp_path):
    with pytest.raises(OSError, match=r"t\.dat: its folder does not exist"):
        fermibose.table(tmp_path / "missing" / "t.dat")


CATCHING = """
import fermibose, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    fermibose.table("t.dat")
except KeyboardInterrupt:
    raise SystemExit(7)
"""


@pytest.mark.parametrize(
    ("words", "ending", "code"),
    [
        ([BINARY, "table", "-o", "t.dat"], signal.SIGTERM, -signal.SIGTERM),
        ([sys.executable, "-c", CATCHING], signal.SIGINT, 7),
    ],
)
def test_an_interruption_leaves_the_older_table(tmp_path, words, ending, code):
    (tmp_path / "t.dat").write_text("older")
    process = subprocess.Popen(words, cwd=tmp_path)
    while len(list(tmp_path.iterdir())) < 2 and process.poll() is None:
        time.sleep(0.02)
    time.sleep(0.3)
    process.send_signal(ending)
    assert process.wait() == code
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("t.dat", "older")]


def test_a_link_to_a_shared_table_is_refused(command):
    Path("original.dat").write_text("shared")
    Path("helm_table.dat").symlink_to("original.dat")
    command.fails("table -o helm_table.dat", f"it is a link to {Path('original.dat').resolve()}")
    with pytest.raises(OSError, match="it is a link to"):
        fermibose.table("helm_table.dat")
    assert Path("original.dat").read_text() == "shared"


def test_two_spaces_set_the_numbers_apart(command):
    fermibose.table("helm_table.dat", density=(1e4, 1e6, 3), temperature=(1e8, 1e9, 2))
    block = np.genfromtxt("helm_table.dat", delimiter="  ", max_rows=6)
    assert block.shape == (6, 9) and np.isfinite(block).all() and (block < 0).any()
