"""Large networks, and mass fractions however they lie in memory."""

import resource

import h5py
import numpy as np
import pytest

import fermibose

CHARGES = {"fe": 26, "co": 27, "ni": 28, "cu": 29, "zn": 30, "ga": 31, "ge": 32, "as": 33, "se": 34, "br": 35}
NETWORK = {f"{symbol}{mass}": (mass, charge) for mass in range(50, 100) for symbol, charge in CHARGES.items()}


def mixed(count, shape, dtype="f8"):
    """The fractions of the first species along the last axis, and abar and zbar."""
    fractions = np.random.default_rng(4).dirichlet(np.ones(count), shape).astype(dtype)
    masses, charges = np.transpose(list(NETWORK.values())[:count])
    ions = fractions / masses
    return fractions, fractions.sum(-1, "f8") / ions.sum(-1), ions @ charges / ions.sum(-1)


def test_a_file_may_have_more_species_than_a_process_has_descriptors(command):
    fractions, abar, zbar = mixed(len(NETWORK), 9000)
    with h5py.File("in.h5", "w") as file:
        file.update(zip(NETWORK, fractions.T, strict=True), density=np.full(9000, 1e8), temperature=1e9)
    with h5py.File("in.h5") as file:
        np.savez("in.npz", **file)
    for name in ("in.h5", "in.npz"):
        few = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (100, 100))}
        table = command.table(f"eos {name} --fields abar,zbar --threads 3", **few)
        np.testing.assert_allclose([table["abar"], table["zbar"]], [abar, zbar], rtol=1e-13)


@pytest.mark.parametrize("dtype", ["f8", "f4", ">f8"])
@pytest.mark.parametrize("arranged", [np.asarray, np.ascontiguousarray, np.asfortranarray, np.flip])
def test_the_layout_of_the_fractions_does_not_matter(dtype, arranged):
    fractions, abar, zbar = mixed(11, (300, 200), dtype)
    fractions[7, 9, 5] -= 0.5
    fractions[7, 9, 6] += 0.5
    abar[7, 9] = zbar[7, 9] = np.nan
    species = {name: arranged(fractions[..., index]) for index, name in zip(range(11), NETWORK, strict=False)}
    with pytest.warns(RuntimeWarning):
        ours = fermibose.eos(density=1e8, temperature=1e9, **species, fields=["abar", "zbar"], threads=3)
    np.testing.assert_allclose([ours.abar, ours.zbar], [arranged(abar), arranged(zbar)], rtol=1e-6)
