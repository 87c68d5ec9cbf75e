"""The modes and the options of `eos`, through the command, Python and yt."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import unyt
import yt
from scipy.integrate import solve_ivp

import fermibose
from conftest import ROOT

STATE = fermibose.eos(density=[1e3, 1e7], temperature=[1e8, 1e9], c12=1, coulomb=True, fields="all")


@pytest.mark.parametrize("given", ["density,enthalpy", "pressure,temperature", "pressure,entropy"])
def test_each_mode_in_each_interface(command, given):
    inputs = {name: STATE[name] for name in given.split(",")}
    np.savez("in.npz", **inputs)
    cells = {name: (values.reshape(2, 1, 1), STATE.units[name]) for name, values in inputs.items()}
    ds = yt.load_uniform_grid(cells, (2, 1, 1))
    fermibose.add_yt_fields(ds, given=given, c12=1, coulomb=True)
    fields = ["density", "temperature", "ds_dabar"]
    for got in (
        fermibose.eos(**inputs, c12=1, coulomb=True, fields=fields),
        command.table(f"eos in.npz --given {given} --set c12=1 --coulomb --fields {','.join(fields)}"),
        {name: ds.r["fermibose", name].to_value(STATE.units[name]) for name in fields},
    ):
        np.testing.assert_allclose([got[name] for name in fields], [STATE[name] for name in fields], 1e-6)


def test_pairs_that_are_no_mode(command):
    Path("in.csv").write_text("P,T,e,c12\n1e20,1e8,1e15,1\n")
    command.fails("eos in.csv --given pressure,energy", "pressure,entropy", code=2)
    command.fails("eos in.csv", "no column for 'density'", "--given pressure,temperature")


def test_floored_cells_are_not_bad(command):
    state = fermibose.eos(density=1e7, energy=[1e10, 3e17], c12=1, floor=1e5 * unyt.K, strict=True)
    assert state.status.tolist() == [fermibose.Status.FLOORED, 0] and state.temperature[0] == 1e5
    done = command(
        "eos --set density=1e7 --set energy=1e10 --set c12=1 --floor 1e5 --strict --fields temperature,status"
    )
    assert done.stdout.split()[1] == "100000.0,7" and "0 bad" in done.stderr and "warning" not in done.stderr


def through_each_interface(command, field, inputs, options, **keywords):
    """One field of cells of carbon, from Python, the command and yt."""
    units = STATE.units | {"temperature_guess": "K"}
    np.savez("in.npz", **inputs)
    cells = {name: (np.reshape(values, (-1, 1, 1)), units[name]) for name, values in inputs.items()}
    ds = yt.load_uniform_grid(cells, (len(inputs["density"]), 1, 1))
    fermibose.add_yt_fields(ds, c12=1, **keywords)
    return [
        fermibose.eos(**inputs, c12=1, fields=[field], **keywords)[field],
        command.table(f"eos in.npz --set c12=1 {options} --fields {field},status")[field],
        ds.r["fermibose", field].to_value(units[field]),
    ]


def test_a_guess_picks_the_root_in_each_interface(command):
    cells = {"density": [10.0, 10.0], "energy": [2.418562e13] * 2, "temperature_guess": [1.1e5, 7e5]}
    for kelvin in through_each_interface(command, "temperature", cells, "--coulomb", coulomb=True):
        assert kelvin == pytest.approx([1e5, 813_668], rel=1e-5)


def test_a_temperature_is_a_guess_only_by_map(command):
    Path("in.csv").write_text("density,energy,temp,c12\n10,2.418562e13,1.1e5,1\n")
    line = "eos in.csv --given energy --coulomb --fields temperature,status"
    assert command.table(line)["status"] == 10
    assert command.table(f"{line} --map temperature_guess=temp")["temperature"] == pytest.approx(1e5, rel=1e-5)


def test_a_ceiling_in_each_interface(command):
    cells = {"density": STATE.density, "energy": STATE.energy}
    options = "--coulomb --ceiling 5e8 --strict"
    for kelvin in through_each_interface(command, "temperature", cells, options, coulomb=True, ceiling=5e8):
        assert kelvin == pytest.approx([1e8, 5e8], rel=1e-9)


def test_electrons_alone_in_each_interface(command):
    cells, options = {"density": STATE.density, "temperature": STATE.temperature}, "--no-ions --no-radiation"
    for pressure in through_each_interface(command, "pressure", cells, options, ions=False, radiation=False):
        assert pressure == pytest.approx(STATE.pressure_electron, rel=1e-12)
    by_ye = fermibose.eos(**cells, ye=0.5, ions=False, radiation=False)
    assert by_ye.pressure == pytest.approx(STATE.pressure_electron, rel=1e-12)


def test_a_pressure_too_faint_for_f32_is_refused(command):
    line = "eos --no-radiation --set density=1e-19 --set temperature=100 --set c12=1 --fields pressure,status"
    assert "too faint for f32" in command(f"{line} --precision f32").stderr
    assert command.table(line)["pressure"] == pytest.approx(1e-17 * 8.314463e7 * 7 / 12, rel=2e-6, abs=0)


def test_a_cold_white_dwarf_has_the_mass_of_chandrasekhar():
    """His equation for y = √(1 + x²), where x is the Fermi momentum in mc, with two baryons for each electron."""
    pressure_unit, density_unit = 6.002332e22, 2 * 9.739322e5
    centre = np.hypot(1, np.cbrt(2e9 / density_unit))

    def surface(radius, state):
        return state[0] - 1

    surface.terminal = True
    star = solve_ivp(
        lambda radius, state: [-state[1] / radius**2, radius**2 * max(state[0] ** 2 - 1, 0) ** 1.5],
        (1e-6, 10),
        [centre, 0],
        events=surface,
        rtol=1e-10,
        atol=1e-12,
    )
    length = np.sqrt(2 * pressure_unit / (np.pi * 6.6743e-8)) / density_unit
    want = 4 * np.pi * density_unit * length**3 * star.y[1, -1] / 1.98841e33
    done = subprocess.run(
        [sys.executable, ROOT / "examples/white_dwarf.py", "2e9", "1e4"], capture_output=True, text=True
    )
    assert float(done.stdout.split()[0]) == pytest.approx(want, rel=3e-5), done.stderr


@pytest.mark.parametrize("backend", ["cpu", "gpu"])
@pytest.mark.parametrize("precision", ["f32", "f64"])
def test_a_faint_coulomb_correction_is_debyes(backend, precision):
    cells = {"density": 1e-15, "temperature": 1e12, "abar": 1, "ye": np.geomspace(1e-10, 1e-3, 8)}
    fields = ["coupling", "entropy_coulomb"]
    state = fermibose.eos(**cells, coulomb=True, fields=fields, backend=backend, precision=precision)
    np.testing.assert_allclose(state.entropy_coulomb, -0.288675 * state.coupling**1.5 * 8.314462618e7, rtol=1e-5)


@pytest.mark.filterwarnings("ignore::fermibose.BadCellWarning")
@pytest.mark.parametrize("backend", ["cpu", "gpu", "reference"])
def test_a_guess_beyond_the_floor_or_the_ceiling_is_as_none(backend):
    options = {"c12": 1, "coulomb": True, "floor": 1e5, "backend": backend, "fields": "temperature"}
    state = fermibose.eos(density=[25.8, 10], energy=[3.1e13, 2.42e13], temperature_guess=1000, **options)
    np.testing.assert_allclose(state.temperature, [997_085, 813_867], 1e-6)
    assert state.status[1] == fermibose.Status.TWO_STATES

    random = np.random.default_rng(1)
    cells = {"density": 10 ** random.uniform(-1, 3, 3000), "energy": 10 ** random.uniform(12.5, 15, 3000)}
    unguided = fermibose.eos(**cells, ceiling=2e6, **options)
    for guess in (1e3, 6e4, 3e6, 1e10):
        guided = fermibose.eos(**cells, ceiling=2e6, temperature_guess=guess, **options)
        np.testing.assert_array_equal(guided.status, unguided.status)
        np.testing.assert_allclose(guided.temperature, unguided.temperature, 1e-8)
