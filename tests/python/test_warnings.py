"""What the command and Python say of cells that have a status."""

import warnings
from pathlib import Path

import numpy as np
import pytest

import fermibose

CARBON = {"abar": 12, "zbar": 6}
COOL = {"density": 10, "energy": 2.418562e13, **CARBON}
COLD = {"density": 2e9, "energy": 1.6369101e18, **CARBON}
PION = {"particle": "pion", "units": "nuclear"}


def line_of(inputs):
    return " ".join(f"--set {name}={value}" for name, value in inputs.items())


@pytest.mark.parametrize(
    ("call", "options", "inputs", "cause"),
    [
        ("eos", {}, {"density": 1e19, "temperature": 1e9, **CARBON}, "density is above 1e16 g/cm**3"),
        ("eos", {}, {"density": 1e7, "temperature": 1.5, **CARBON}, "temperature is below 100 K"),
        ("eos", {}, {"density": 1e7, "temperature": 1e9, "abar": 6, "zbar": 12}, "ye = zbar/abar is above 1.0001"),
        ("eos", {}, {"density": 1e7, "temperature": 1e9, "sumy": 1e3, "ye": 0.5}, "abar = 1/sumy is below 0.01"),
        ("eos", {}, {"density": 1e7, "energy": 1e37, **CARBON}, "no temperature from 100 to 2e13 K gives this energy"),
        ("eos", {}, {"pressure": -1, "entropy": 1e7, **CARBON}, "pressure is not above 0"),
        ("eos", {"precision": "f32"}, {"density": 1, "energy": 1e39, **CARBON}, "energy is beyond the range of f32"),
        ("eval", {"statistics": "bose"}, {"psi": 1, "t": 1e13}, "psi is above 0, and t is above 1e12"),
        ("eval", {"statistics": "fermi"}, {"rho": -1, "t": 1}, "rho is below 0"),
        ("gas", PION, {"chemical_potential": 140, "temperature": 1}, "chemical_potential is above 139.57 MeV"),
    ],
)
def test_a_warning_names_the_input_and_its_limit(command, call, options, inputs, cause):
    flags = " ".join(f"--{name} {value}" for name, value in options.items())
    said = command(f"{call} {flags} {line_of(inputs)}").stderr
    with pytest.warns(fermibose.BadCellWarning) as caught:
        getattr(fermibose, call)(**options, **{name: [value] for name, value in inputs.items()})
    for text in (said, str(caught[0].message)):
        assert cause in text and "every cell is bad" in text and "units" in text


def test_units_are_not_doubted_while_a_cell_is_good(command):
    Path("in.csv").write_text("density,temperature\n1e7,1e9\n1e7,nan\n")
    said = command("eos in.csv --set c12=1").stderr
    assert "temperature is not a number" in said and "every cell" not in said
    with pytest.warns(fermibose.BadCellWarning, match="temperature is not a number$"):
        fermibose.eos(density=1e7, temperature=[1e9, np.nan], c12=1)


def test_f64_is_named_where_it_would_help(command):
    assert "try --precision f64" in command(f"eos {line_of(COLD)} --precision f32").stderr
    assert command.table(f"eos {line_of(COLD)} --precision f64")["status"] == 0
    np.savez("in.npz", **{name: np.float32([value]) for name, value in COLD.items()})
    assert "an input came in f32" in command("eos in.npz").stderr
    frozen = {"density": 1e16, "abar": 200, "zbar": 100}
    frozen["energy"] = float(fermibose.eos(**frozen, temperature=110).energy)
    said = command(f"eos {line_of(frozen)}").stderr
    assert "status 6" in said and "--precision" not in said
    with pytest.warns(fermibose.BadCellWarning, match='try precision="f64"'):
        fermibose.eos(**COLD, precision="f32")


def test_two_states_warn_and_pass_strict(command):
    done = command(f"eos {line_of(COOL)} --coulomb --strict --fields temperature,status")
    assert done.stdout.split()[1].startswith("813667.8") and done.stdout.endswith(",10\n")
    assert "warning: 1 with status 10" in done.stderr and "0 bad" in done.stderr and "every cell" not in done.stderr
    with pytest.warns(fermibose.BadCellWarning, match="two states"):
        state = fermibose.eos(**COOL, coulomb=True, strict=True)
    assert (state.status, round(state.temperature)) == (fermibose.Status.TWO_STATES, 813668)
    with warnings.catch_warnings(action="error"):
        assert fermibose.eos(**COOL, coulomb=True, floor=6e5).status == 0


def test_a_pressure_in_the_jump_is_bad(command):
    command.fails("eos --set pressure=3e12 --set temperature=2e5 --set c12=1 --coulomb --strict -o o.h5", "status 12")


def test_zero_kelvin_with_no_electrons_names_its_limit():
    with pytest.warns(fermibose.BadCellWarning, match="at 0 K, zbar is below 1e-3"):
        assert fermibose.eos(density=1, temperature=0, abar=1, zbar=0).status == fermibose.Status.OUT_OF_DOMAIN


def test_the_summary_shows_the_range_of_each_input_after_conversion(command):
    density = np.geomspace(2e3, 1.23456e10, 300_000)
    density[5] = np.nan
    np.savez("in.npz", logRho=np.log10(density[::-1]), T9=np.linspace(0.5, 3, density.size))
    said = command("eos in.npz --set he4=1 --scale density=1e-3 --threads 1 -o out.npz").stderr
    assert "inputs: density 2 to 1.235e7 g/cm**3, temperature 5e8 to 3e9 K, sumy 0.25, ye 0.5\n" in said


@pytest.mark.parametrize(
    ("neon", "options", "words"),
    [
        ((0.02, 0.02), "", "their sum is 0.42; if"),
        ((0.02, 0.3), "", "their sum is 0.42 to 0.7; if"),
        ((0.8, 0.8), "--rest o16", "their sum is 1.2"),
        ((-0.5, -0.5), "", "negative"),
    ],
)
def test_fractions_that_do_not_add_up_give_one_warning(command, neon, options, words):
    Path("in.txt").write_text(f"rho T c12 ne22\n1e7 1e9 0.4 {neon[0]}\n1e7 1e9 0.4 {neon[1]}\n")
    said = command(f"eos in.txt {options}").stderr
    assert said.count("warning") == 1 and "2 with status 1" in said and words in said
