"""The 1-D axes of a table give its cells by their outer product, and are never paired cell by cell in silence."""

import h5py
import numpy as np
import pytest

import fermibose

EOS = "eos in.h5 --set abar=4 --fields pressure"


def write_table(lengths):
    """Gives the pressure, with ye slowest and the density fastest."""
    ye = np.linspace(0.3, 0.5, lengths[0])
    temperature = np.geomspace(1e8, 1e9, lengths[1])
    density = np.geomspace(1e5, 1e8, lengths[2])
    pressure = fermibose.eos(density=density, temperature=temperature[:, None], ye=ye[:, None, None], abar=4).pressure
    with h5py.File("in.h5", "w") as file:
        file.update(ye=ye, temperature=temperature, logrho=np.log10(density), logpress=np.log10(pressure))
    return pressure


@pytest.mark.parametrize("lengths", [(3, 3, 3), (2, 5, 4), (40, 70, 90)], ids=str)
def test_the_cells_are_the_outer_product(command, lengths):
    pressure = write_table(lengths)
    command.fails(EOS, "--axes")
    said = command(f"{EOS} --axes ye,T,rho --keep ye --threads 1 -o out.npz").stderr
    assert "'logpress' differs from ours" in said and "warning" not in said
    got = np.load("out.npz")
    np.testing.assert_allclose(got["pressure"], pressure, 1e-12, strict=True)
    np.testing.assert_array_equal(got["ye"][:, -1, -1], np.linspace(0.3, 0.5, lengths[0]))
    if lengths[0] == lengths[2]:
        command.fails(f"{EOS} --axes rho,T,ye", "the stored pressure 'logpress' is about")
    else:
        assert "passed over: 'logpress', since it has the shape" in command(f"{EOS} --axes rho,T,ye -o out.npz").stderr


def test_other_inputs_may_fill_the_table(command):
    pressure = write_table((2, 5, 4))
    with h5py.File("in.h5", "a") as file:
        file["abar"] = np.full(pressure.shape, 4.0)
    got = command.table("eos in.h5 --axes ye,temperature,density --fields pressure")["pressure"]
    np.testing.assert_allclose(got, pressure.ravel(), 1e-12)


def test_the_user_can_say_that_there_are_no_axes(command):
    pressure = write_table((4, 4, 4))
    np.testing.assert_allclose(command.table(f"{EOS} --axes none")["pressure"], np.einsum("iii->i", pressure), 1e-12)


def test_wrong_axes_are_named(command):
    write_table((2, 5, 4))
    command.fails(f"{EOS} --axes ye,T", "'logrho' has the shape (4,)")
    command.fails(f"{EOS} --axes ye,T,T", "twice", code=2)
    command.fails(f"{EOS} --axes ye,T,abar", "abar is a constant", code=2)
    command.fails(f"{EOS} --axes ye,pressure,rho --given pressure", "an axis is 1-D")
