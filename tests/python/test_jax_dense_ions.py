"""Derivatives with dense ions: in each phase, within the latent heat, and at 0 K."""

import jax
import jax.numpy as jnp
import numpy as np
import pytest

import fermibose
import fermibose.jax
from conftest import by_depth

jax.config.update("jax_enable_x64", True)

# Carbon as a crystal, as two mixtures, and as a liquid.
STATES = fermibose.eos(density=1e5, entropy=[2e7, 3.8e7, 4e7, 8e7], abar=12, zbar=6, dense_ions=True, fields="all")
MODES = [("density", "energy"), ("pressure", "entropy"), ("density", "entropy"), ("density", "enthalpy")]
FIELDS = ["solid_fraction", "temperature", "enthalpy", "sound_speed"]


def inputs_of(mode):
    return {name: np.asarray(STATES[name]) for name in (*mode, "abar", "zbar")}


def value(call, field, inputs):
    return call(**inputs, dense_ions=True, fields=field)[field]


@pytest.mark.parametrize("mode", MODES[: by_depth(2, 4)], ids=",".join)
@pytest.mark.parametrize("field", FIELDS)
def test_slopes_are_the_differences_of_the_call(mode, field):
    assert [0 < share < 1 for share in STATES.solid_fraction] == [False, True, True, False]
    inputs = inputs_of(mode)
    slopes = jax.grad(lambda cells: value(fermibose.jax.eos, field, cells).sum())(inputs)
    size = np.abs(value(fermibose.eos, field, inputs))
    for name, column in inputs.items():
        # The latent heat is a thousandth of the energy.
        ends = [value(fermibose.eos, field, inputs | {name: column * (1 + step)}) for step in (1e-6, -1e-6)]
        want = (ends[0] - ends[1]) / 2e-6
        assert (np.abs(slopes[name] * column - want) <= 1e-3 * np.abs(want) + 1e-5 * size).all(), name


def test_a_second_derivative_within_the_latent_heat():
    def solid_fraction(at):
        return value(fermibose.jax.eos, "solid_fraction", {"density": 1e5 * at[0], "entropy": 1e7 * at[1], "c12": 1.0})

    at = jnp.array([1.0, 3.9])
    ends = [jax.grad(solid_fraction)(at.at[0].add(step)) for step in (0.01, -0.01)]
    np.testing.assert_allclose(jax.hessian(solid_fraction)(at)[0], (ends[0] - ends[1]) / 0.02, rtol=2e-2)


def test_float32_finds_the_same_slope_within_the_latent_heat():
    def slope():
        return jax.grad(lambda s: value(fermibose.jax.eos, "solid_fraction", {"rho": 1e5, "entropy": s, "c12": 1.0}))

    with jax.enable_x64(False):
        single = float(slope()(3.9e7))
    assert single == pytest.approx(float(slope()(3.9e7)), rel=1e-4) and single < 0


def test_at_zero_kelvin_the_lattice_adds_nothing_to_the_slope_of_the_entropy():
    def slope(field, density):
        def of_temperature(kelvin):
            return value(fermibose.jax.eos, field, {"density": density, "temperature": kelvin, "c12": 1.0})

        return float(jax.grad(of_temperature)(0.0))

    cold = fermibose.eos(density=1e8, temperature=1e3, c12=1, dense_ions=True)
    assert slope("entropy", 1e8) == pytest.approx(cold.entropy / 1e3, rel=1e-4)
    assert slope("energy", 1e8) == 0 and np.isnan(slope("entropy", 1e2))
