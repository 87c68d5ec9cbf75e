"""The scalar density against mpmath, and a mass for each cell through Python and the command."""

import mpmath
import numpy as np
import pytest

import fermibose
from fermibose import Status


def gas(statistics="fermi", **keywords):
    return fermibose.gas(statistics=statistics, degeneracy=2, units="nuclear", **keywords)


@pytest.mark.parametrize(("statistics", "mu", "t"), [("fermi", 600.0, 2.0), ("fermi", 0.3, 40.0), ("bose", 0.9, 5.0)])
def test_the_quadrature_of_the_scalar_density_is_that_of_mpmath(statistics, mu, t):
    def integrand(k):
        energy, sign = mpmath.hypot(k, 1), 1 if statistics == "fermi" else -1
        return k * k / energy * sum(1 / (mpmath.exp((energy - level) / t) + sign) for level in (mu, -mu))

    want = mpmath.quad(integrand, sorted({0, 1, *(max(mu + step * t, 0) for step in (-30, -5, 0, 5, 20, 60))}))
    got = fermibose.eval(statistics=statistics, pairs=True, mu=mu, t=t, fields="scalar_density", backend="exact")
    assert got.scalar_density == pytest.approx(float(want), rel=1e-10)


def test_each_cell_has_its_own_mass():
    whole = gas(number_density=0.1, temperature=5, mass=[600, 0], pairs=True, fields="all")
    for cell, mass in enumerate([600, 0]):
        alone = gas(number_density=0.1, temperature=5, mass=mass, pairs=True, fields="all")
        assert all(whole[name][cell] == pytest.approx(value, rel=1e-6) for name, value in alone.items())


def test_a_bad_mass_is_a_bad_cell():
    with pytest.warns(fermibose.BadCellWarning, match="mass is below 0 MeV.*mass is above 1e30 MeV"):
        got = gas(number_density=0.1, temperature=1, mass=[-1, np.nan, 1e31, 1e-31, 5])
    assert list(got.status) == [Status.INVALID_INPUT] * 2 + [Status.OUT_OF_DOMAIN] * 2 + [Status.GOOD]
    assert np.isnan(got.pressure[:4]).all()


def test_the_command_takes_a_column_of_masses_only_when_told(command):
    (command.folder / "cells.txt").write_text("n T mass[GeV]\n0.16 5 0.6\n0.16 5 0\n")
    line = "gas cells.txt --particle neutron --units nuclear --fields pressure"
    assert list(command.table(line)["pressure"]) == [gas(n=0.16, T=5, mass=939.56542194).pressure] * 2
    want = gas(n=0.16, T=5, mass=[600, 0]).pressure
    assert np.allclose(command.table(f"{line} --map mass=mass")["pressure"], want, rtol=1e-14)
    command.fails(f"{line} --map mass=mass --mass 1", "the mass is given twice", code=2)
    command.fails("gas cells.txt --statistics fermi --degeneracy 2", "its mass", code=2)
