"""Dense ions from the command and from Python. tests/library has their physics."""

import numpy as np
import pytest

import fermibose

CARBON = {"abar": 12, "zbar": 6, "dense_ions": True}


def test_a_cold_white_dwarf_has_a_small_and_positive_entropy():
    cell = {"density": 1e8, "temperature": 1e6, "c12": 0.5, "o16": 0.5}
    dense, helmholtz = fermibose.eos(**cell, dense_ions=True), fermibose.eos(**cell, coulomb=True)
    assert helmholtz.entropy < 0 < dense.entropy < dense.cv < helmholtz.cv / 50
    assert dense.solid_fraction == 1 and "solid_fraction" not in helmholtz


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ({"density": 1.0, "temperature": 1e4}, "no stable matter.*too thin and cold"),
        ({"density": 1e11, "temperature": 2.3e7, "abar": 4, "zbar": 2}, "no stable matter.*quantum liquid"),
        ({"density": 1e6, "temperature": 1e8, "abar": 1, "zbar": 0.9}, "for dense ions, zbar is below"),
    ],
)
def test_a_cell_beyond_the_model_is_explained(command, cell, words):
    with pytest.warns(fermibose.BadCellWarning, match=words):
        assert np.isnan(fermibose.eos(**CARBON | cell).pressure)
    options = " ".join(f"--set {name}={value}" for name, value in ({"abar": 12, "zbar": 6} | cell).items())
    assert words.split("*")[-1] in command(f"eos {options} --dense-ions").stderr


@pytest.mark.parametrize("other", [{"coulomb": True}, {"ions": False}])
def test_it_is_one_model_of_the_ions_among_others(other):
    with pytest.raises(ValueError, match="dense"):
        fermibose.eos(density=1e6, temperature=1e7, **CARBON, **other)


@pytest.mark.parametrize("suffix", ["h5", "npz"])
def test_an_output_is_read_back_with_its_own_ions(command, suffix):
    energy = fermibose.eos(density=1e7, entropy=np.linspace(2e7, 4e7, 9), **CARBON).energy
    np.savez("in.npz", density=np.full(9, 1e7), energy=energy)
    command(f"eos in.npz --set c12=1 --dense-ions --fields density,energy,abar,zbar -o first.{suffix}")
    done = command(f"eos first.{suffix} -o second.npz")
    assert "the ions are dense ions, since fermibose wrote the file" in done.stderr
    want = fermibose.eos(density=1e7, energy=energy, **CARBON).solid_fraction
    np.testing.assert_allclose(np.load("second.npz")["solid_fraction"], want, atol=1e-6)
    assert ((want > 0) & (want < 1)).any()
