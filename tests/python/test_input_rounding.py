"""An input's rounding is that of the type that it came in, whatever the arithmetic is."""

import warnings

import h5py
import numpy as np
import pytest
import yt

import fermibose
import snapshots
from fermibose import Status

# Rounding to float32 leaves nothing of the first temperature, and three digits of the second.
TEMPERATURE = np.array([1e4, 1e9])
DENSITY = np.float32([1e9, 1e9])
ENERGY = fermibose.eos(density=1e9, temperature=TEMPERATURE, c12=1).energy


def check(state):
    assert list(state["status"]) == [Status.UNDETERMINED, Status.GOOD]
    np.testing.assert_allclose(state["temperature"], [np.nan, 1e9], 1e-4)
    np.testing.assert_allclose(
        state["pressure"], fermibose.eos(density=1e9, temperature=TEMPERATURE, c12=1).pressure, 1e-6
    )


@pytest.mark.parametrize(
    "inputs",
    [
        {"abar": np.full(2, 12.0)},
        {"precision": "f64"},
        {"precision": "f64", "backend": "gpu"},
        {"backend": "reference"},
        {"density": DENSITY.astype("f8")},
        {"energy": ENERGY},
        {"out": {name: np.empty(2) for name in ("temperature", "pressure")}},
    ],
    ids=str,
)
def test_python(inputs):
    with pytest.warns(fermibose.BadCellWarning, match="an input came in f32"):
        check(fermibose.eos(**{"density": DENSITY, "energy": np.float32(ENERGY), "abar": 12, "zbar": 6} | inputs))


def test_float64_keeps_its_digits_beside_a_coarse_guess():
    state = fermibose.eos(density=1e9, energy=ENERGY, c12=1, temperature_guess=np.float32(TEMPERATURE))
    np.testing.assert_allclose(state.temperature, TEMPERATURE, 1e-6)


def test_a_density_that_radiation_hides():
    pressure = fermibose.eos(density=1e-6, temperature=1e8, c12=1).pressure
    with pytest.warns(fermibose.BadCellWarning):
        state = fermibose.eos(pressure=np.float32([pressure]), temperature=np.array([1e8]), c12=1)
    assert state.status == Status.DENSITY_UNDETERMINED


@pytest.mark.parametrize("options", ["--precision f64", "--map abar=wide", "--backend reference"])
def test_the_command(command, options):
    np.savez("in.npz", density=DENSITY, energy=np.float32(ENERGY), abar=np.float32([12, 12]), wide=[12.0, 12.0])
    check(command.table(f"eos in.npz --set zbar=6 {options}"))


def test_yt_which_widens_what_it_reads(command):
    snapshots.write_flash("run_hdf5_chk_0001")
    with h5py.File("run_hdf5_chk_0001", "a") as file:
        file["dens"][...] = np.geomspace(1e6, 1e9, file["dens"].size).reshape(file["dens"].shape)
        file["eint"] = np.float32(fermibose.eos(density=file["dens"][...].astype("f8"), temperature=1e3, c12=1).energy)
        del file["unknown names"]
        file["unknown names"] = np.array([["dens"], ["c12 "], ["eint"]], "S4")
    ds = yt.load("run_hdf5_chk_0001")
    fermibose.add_yt_fields(ds, given="energy")
    with warnings.catch_warnings(action="ignore"):
        assert set(ds.r["fermibose", "status"].d) == {Status.UNDETERMINED}
