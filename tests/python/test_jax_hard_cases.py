"""Derivatives that would cancel, overflow, or be spoilt by another cell."""

import jax
import jax.numpy as jnp
import numpy as np
import pytest

import fermibose
import fermibose.jax

jax.config.update("jax_enable_x64", True)

NUCLEONS = {"statistics": "fermi", "degeneracy": 4, "units": "nuclear"}
QUARKS = {"statistics": "fermi", "degeneracy": 12, "units": "nuclear", "pairs": True}


def slope(call, field, by_input, **keywords):
    def function(value):
        return call(**keywords | {by_input: value}, fields=field)[field]

    return float(jax.grad(function)(keywords[by_input]))


def test_the_enthalpy_of_radiation_along_an_adiabat_in_float32():
    state = fermibose.eos(density=100, temperature=1e10, he4=1)
    with jax.enable_x64(False):
        givens = {"pressure": float(state.pressure), "entropy": float(state.entropy)}
        assert slope(fermibose.jax.eos, "enthalpy", "pressure", **givens, he4=1.0) == pytest.approx(1 / 100, rel=1e-5)


def test_the_density_of_radiation_along_an_adiabat():
    state = fermibose.eos(density=1e-14, temperature=1e9, he4=1)
    got = slope(fermibose.jax.eos, "density", "pressure", pressure=state.pressure, entropy=state.entropy, he4=1.0)
    assert got * state.sound_speed**2 == pytest.approx(1, rel=1e-6)


@pytest.mark.parametrize("option", [{"precision": "f64"}, {"backend": "reference"}], ids=str)
def test_a_search_in_f64_refuses_inputs_that_jax_would_round(option):
    energy = float(fermibose.eos(density=1e9, temperature=1e4, c12=1).energy)
    assert fermibose.jax.eos(density=1e9, energy=energy, c12=1, **option).temperature == pytest.approx(1e4, rel=1e-3)
    with jax.enable_x64(False), pytest.raises(ValueError, match="jax_enable_x64"):
        fermibose.jax.eos(density=1e9, energy=energy, c12=1, **option)


def test_derivatives_by_the_mass_that_would_cancel():
    pions = {"statistics": "bose", "degeneracy": 1, "units": "nuclear", "mu": 138.9, "T": 2280.0}
    ends = fermibose.gas(mass=[139.571, 139.569], **pions, fields="scalar_density", backend="exact").scalar_density
    want = (ends[0] - ends[1]) / 0.002
    got = slope(fermibose.jax.gas, "scalar_density", "mass", mass=139.57, backend="exact", **pions)
    assert got == pytest.approx(want, rel=1e-3)
    # Here the field barely changes, and the fit has the bound that goes by the field itself.
    got = slope(fermibose.jax.gas, "scalar_density", "mass", mass=139.57, **pions)
    assert got == pytest.approx(want, abs=1e-3 * ends[0] / 139.57)

    # In a classical gas u = n T (3/2 + 15 T/8m).
    got = slope(fermibose.jax.gas, "internal_energy_density", "mass", mass=939.0, n=1e-16, T=0.01, **NUCLEONS)
    assert got / (-15 / 8 * 1e-16 * (0.01 / 939) ** 2) == pytest.approx(1, rel=1e-3)


def test_the_hessian_of_the_pressure_of_light_quarks():
    def pressure(at):
        return fermibose.jax.gas(mass=at[0], mu=at[1], T=at[2], fields="pressure", **QUARKS).pressure

    at = jnp.array([5.0, 200.0, 300.0])
    hessian = jax.hessian(pressure)(at)
    assert hessian[1, 1] == pytest.approx(0.02659, rel=1e-3)
    np.testing.assert_allclose(hessian, hessian.T, 1e-3)
    ends = [jax.grad(pressure)(at.at[0].add(step)) for step in (0.5, -0.5)]
    assert hessian[0, 0] == pytest.approx(float(ends[0][0] - ends[1][0]), rel=1e-3)


def test_a_gap_equation_converges_for_hot_quarks():
    """That of Nambu and Jona-Lasinio, with the vacuum's part cut off in momentum."""
    bare_mass, cutoff, hbar_c = 5.5, 631.0, 197.3269804
    coupling = 2.19 / cutoff**2

    def gap(mass):
        medium = fermibose.jax.gas(mass=mass, mu=0.0, T=300.0, fields="scalar_density", **QUARKS).scalar_density
        vacuum = 3 * mass / np.pi**2 * (cutoff * jnp.hypot(cutoff, mass) - mass**2 * jnp.arcsinh(cutoff / mass))
        return mass - bare_mass - 2 * coupling * (vacuum - medium * hbar_c**3)

    mass, newton = 50.0, jax.jit(jax.value_and_grad(gap))
    for _ in range(5):
        residual, derivative = newton(mass)
        mass -= residual / derivative
    assert 0 < mass < 10 and abs(gap(mass)) < 1e-9


def test_a_slope_may_be_beyond_float32_on_the_way():
    def energy(mu, temperature):
        return fermibose.jax.gas(particle="electron", pairs=True, mu=mu, T=temperature).energy_density

    mu = float(fermibose.gas(particle="electron", pairs=True, n=1e36, T=1e11).chemical_potential)
    with jax.enable_x64(False):
        for transform in (jax.grad, jax.jacfwd):
            np.testing.assert_allclose(transform(energy, (0, 1))(mu, 1e11), [3.00e36, 5.57e20], 2e-3)


@pytest.mark.filterwarnings("ignore::fermibose.BadCellWarning")
@pytest.mark.parametrize("transform", [jax.grad, jax.jacfwd])
def test_a_bad_or_empty_cell_spoils_no_other(transform):
    def energy_of_nucleons(densities):
        return lambda t: fermibose.jax.gas(n=jnp.array(densities), T=t, mass=939.0, **NUCLEONS).energy_density.sum()

    assert transform(energy_of_nucleons([0.1, 0.0]))(5.0) == pytest.approx(transform(energy_of_nucleons([0.1]))(5.0))

    def sound_speeds(densities):
        def total(temperature):
            state = fermibose.jax.eos(density=jnp.array(densities), temperature=temperature, c12=1)
            return jnp.where(state.status == 0, state.sound_speed, 0).sum()

        return total

    assert transform(sound_speeds([1e7, -1.0]))(1e9) == pytest.approx(transform(sound_speeds([1e7]))(1e9))
    assert np.isnan(transform(lambda t: fermibose.jax.eos(density=-1.0, temperature=t, c12=1).pressure)(1e9))


def test_no_difference_reaches_across_the_coulomb_jump():
    def keeps_correction(temperature):
        return fermibose.eos(density=10, temperature=temperature, c12=1, coulomb=True, fields="all").energy_coulomb < 0

    cold, hot = 1e5, 1e6
    for _ in range(40):
        cold, hot = (cold, (cold + hot) / 2) if keeps_correction((cold + hot) / 2) else ((cold + hot) / 2, hot)
    for edge, inside in [(cold, cold * 0.9995), (hot, hot * 1.0005)]:
        cell = {"density": 10.0, "c12": 1.0, "coulomb": True}
        at_edge, further = (
            slope(fermibose.jax.eos, "cv", "temperature", temperature=t, **cell) for t in (edge, inside)
        )
        assert at_edge == pytest.approx(further, rel=5e-3)


@pytest.mark.filterwarnings("ignore::fermibose.BadCellWarning")
def test_a_field_that_an_undetermined_cell_keeps_has_its_derivative():
    def state(density):
        return fermibose.jax.eos(density=density, energy=np.float32(4.872882e17), c12=0.5, o16=0.5)

    assert state(np.float32(1e8)).status == fermibose.Status.UNDETERMINED
    assert jax.grad(lambda density: state(density).pressure)(np.float32(1e8)) == pytest.approx(1.53e17, rel=5e-3)
    assert np.isnan(jax.grad(lambda density: state(density).temperature)(np.float32(1e8)))


def test_slopes_by_the_temperature_at_zero_kelvin_are_the_limits():
    def slope(field, density=1e7):
        return jax.grad(lambda t: fermibose.jax.eos(density=density, temperature=t, c12=1, fields=field)[field])(0.0)

    per_ion = 8.314462618e7 / 12
    warm = fermibose.eos(density=1e7, temperature=1e4, c12=1, fields="entropy_electron").entropy_electron
    assert slope("entropy_electron") == pytest.approx(warm / 1e4, rel=1e-4) == pytest.approx(0.046, rel=0.02)
    assert slope("energy") == pytest.approx(1.5 * per_ion, rel=1e-4)
    assert slope("pressure") == pytest.approx(1e7 * per_ion, rel=1e-4)
    assert slope("energy_radiation") == slope("pressure_electron") == slope("n_electron") == 0
    assert slope("entropy_ion") == np.inf and np.isnan(slope("entropy_electron", density=1e-6))
