"""The summary counts the cells that are beyond the model."""

import re

import numpy as np
import pytest
from astropy import constants

import fermibose

RANDOM = np.random.default_rng(5)
DENSITY, KELVIN = 10 ** RANDOM.uniform(-8, 11, 70_000), 10 ** RANDOM.uniform(4, 10, 70_000)
ABAR, YE = RANDOM.uniform(4, 56, 70_000), RANDOM.uniform(0.4, 0.5, 70_000)


def counts(done):
    found = {what: int(count) for count, what in re.findall(r"(\d+) cells with (frozen|quantum|a sound)", done.stderr)}
    return [found.get(what, 0) for what in ("frozen", "quantum", "a sound")]


def wanted(kelvin):
    ours = fermibose.eos(density=DENSITY, temperature=kelvin, abar=ABAR, ye=YE, fields=["coupling", "sound_speed"])
    ions, mass = DENSITY * constants.N_A.value / ABAR, ABAR / constants.N_A.value
    frequency = np.sqrt(4 * np.pi * ions * (ABAR * YE * constants.e.esu.value) ** 2 / mass)
    is_quantum = constants.k_B.cgs.value * kelvin < constants.hbar.cgs.value * frequency
    return [(ours.coupling > 175).sum(), is_quantum.sum(), (ours.sound_speed > constants.c.cgs.value).sum()]


@pytest.mark.parametrize(
    "composition", [{"abar": ABAR, "ye": YE}, {"abar": ABAR, "zbar": ABAR * YE}, {"sumy": 1 / ABAR, "ye": YE}]
)
def test_the_counts_are_those_of_the_fields(command, composition):
    np.savez("in.npz", density=DENSITY, temperature=KELVIN, **composition)
    assert counts(command("eos in.npz -o out.npz")) == wanted(KELVIN) and min(wanted(KELVIN)) > 1000
    assert counts(command("eos in.npz --floor 1e7 -o out.npz")) == wanted(np.maximum(KELVIN, 1e7))
    assert counts(command("eos in.npz --no-ions -o out.npz"))[:2] == [0, 0]


def test_a_temperature_that_is_found_counts_and_is_not_written(command):
    entropy = fermibose.eos(density=DENSITY, temperature=KELVIN, abar=ABAR, ye=YE).entropy
    np.savez("in.npz", density=DENSITY, entropy=entropy, abar=ABAR, ye=YE)
    done = command("eos in.npz --scale entropy=1 --fields status,pressure -o out.npz")
    assert counts(done) == [*wanted(KELVIN)[:2], 0] and list(np.load("out.npz")) == ["status", "pressure"]


def test_hot_cells_and_bad_ones_are_not_counted(command):
    for state in ("--set rho=1e6 --set T=1e9", "--set rho=1e20 --set T=1e6"):
        assert "beyond the model" not in command(f"eos {state} --set c12=1").stderr


def test_dense_ions_may_freeze(command):
    cell = "eos --set rho=1e8 --set T=1e6 --set c12=1"
    assert "(--dense-ions has such ions)" in command(cell).stderr
    assert "beyond the model" not in command(f"{cell} --dense-ions").stderr
