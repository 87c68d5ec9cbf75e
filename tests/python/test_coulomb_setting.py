"""The Coulomb correction follows the file, unless the user gives a setting."""

import h5py
import numpy as np
import pytest
import yt

import fermibose
import snapshots

RANDOM = np.random.default_rng(5)
DENSITY, TEMPERATURE = 10 ** RANDOM.uniform([[5], [8]], [[9], [9]], (2, 64))


def state_of(coulomb):
    return fermibose.eos(density=DENSITY, temperature=TEMPERATURE, c12=1, coulomb=coulomb)


@pytest.mark.parametrize("coulomb", [False, True])
@pytest.mark.parametrize(
    ("given", "stored"),
    [("energy", "temperature"), ("temperature", "pressure"), ("temperature", "energy"), ("entropy", "temperature")],
)
def test_the_stored_values_show_it(command, caplog, coulomb, given, stored):
    want = state_of(coulomb)
    np.savez("in.npz", **{name: want[name] for name in ("density", given, stored)})
    line = f"eos in.npz --set c12=1 --given {given}"
    why = f"the Coulomb correction is {'on' if coulomb else 'off'}, since that gives back the stored {stored}"
    assert why in command(line).stderr
    np.testing.assert_allclose(command.table(line)["cv"], want.cv, 1e-6)
    assert command(f"{line} --{'no-' * coulomb}coulomb").stdout != command(line).stdout

    fields = {name: (want[name].reshape(4, 4, 4), want.units[name]) for name in ("density", given, stored)}
    ds = yt.load_uniform_grid(
        {
            {"energy": "specific_thermal_energy", "entropy": "entr"}.get(name, name): field
            for name, field in fields.items()
        },
        (4, 4, 4),
    )
    fermibose.add_yt_fields(ds, c12=1, given=given)
    assert why in caplog.text
    np.testing.assert_allclose(ds.r["fermibose", "cv"].d, want.cv, 1e-6)


def test_another_equation_of_state_shows_nothing(command):
    np.savez("in.npz", density=DENSITY, energy=state_of(False).energy, temperature=1.3 * TEMPERATURE)
    said = command("eos in.npz --set c12=1 --given energy").stderr
    assert "is off, since nothing in the file shows" in said
    assert "the stored temperature 'temperature' differs from ours by 30.0%" in said
    command.fails("eos in.npz --set c12=1 --coulomb --no-coulomb", "--no-coulomb", code=2)
    assert "Coulomb" not in command("eos in.npz --set ye=0.5 --no-ions").stderr


@pytest.mark.parametrize("multiplier", [0.0, 1.0, 0.5])
def test_the_parameter_of_flash(command, multiplier):
    with h5py.File("in.h5", "w") as file:
        file.update(dens=DENSITY, temp=TEMPERATURE)
        file["real runtime parameters"] = snapshots.settings({"cfl": 0.8, "eos_coulombmult": multiplier}, "f8")
    line = "eos in.h5 --set c12=1"
    if multiplier == 0.5:
        command.fails(line, "eos_coulombMult = 0.5", "--coulomb or --no-coulomb")
        line += " --coulomb"
    np.testing.assert_allclose(command.table(line)["pressure"], state_of(multiplier > 0).pressure, 1e-13)
    command(f"{line} -o out.h5")
    with h5py.File("out.h5") as file:
        assert file.attrs["coulomb"] == str(multiplier > 0).lower()
