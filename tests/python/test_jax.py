"""fermibose.jax under each transformation, with its derivatives against finite differences."""

import doctest

import jax
import jax.numpy as jnp
import numpy as np
import pytest
import unyt

import fermibose
import fermibose.jax

jax.config.update("jax_enable_x64", True)

CARBON = {"abar": 12.0, "zbar": 6.0}
STELLAR = ["density", "temperature", "pressure", "energy", "entropy", "enthalpy", "free_energy", "eta"]
STELLAR += ["chemical_potential", "abar", "zbar", "ye"]
GAS = ["temperature", "chemical_potential", "number_density", "psi", "pressure", "energy_density"]
GAS += ["internal_energy_density", "entropy_density", "scalar_density"]


def check_derivatives(command, inputs, fields, tolerance=2e-5, **options):
    """Forwards and backwards, along one seeded direction in the logarithms of all the inputs."""
    random, step = np.random.default_rng(1), 1e-5
    direction = {name: values * random.uniform(0.3, 1, np.shape(values)) for name, values in inputs.items()}
    moved = ({name: inputs[name] + sign * step * direction[name] for name in inputs} for sign in (1, -1))
    above, below = (getattr(fermibose, command)(**at, fields=fields, backend="reference", **options) for at in moved)

    def call(at):
        result = getattr(fermibose.jax, command)(**at, fields=fields, **options)
        return {name: result[name] for name in fields}

    values, tangents = jax.jit(lambda at: jax.jvp(call, (at,), (direction,)))(inputs)
    for name in fields:
        want = (above[name] - below[name]) / (2 * step)
        assert (abs(tangents[name] - want) <= tolerance * (abs(want) + 0.1 * abs(values[name]))).all(), name
    gradient = jax.grad(lambda at: call(at)[fields[-1]][0])(inputs)
    assert sum((gradient[name] * direction[name]).sum() for name in inputs) == pytest.approx(tangents[fields[-1]][0])


def stellar_cells():
    random = np.random.default_rng(2)
    return {"density": 10 ** random.uniform(5, 8, 30), "temperature": 10 ** random.uniform(8.5, 9.6, 30)}


@pytest.mark.parametrize(
    "givens",
    [("density", name) for name in ("temperature", "energy", "enthalpy", "pressure", "entropy")]
    + [("pressure", "temperature"), ("pressure", "entropy")],
    ids=",".join,
)
def test_eos_has_derivatives_through_every_search(givens):
    state = fermibose.eos(**stellar_cells(), **CARBON, coulomb=True, fields=givens)
    inputs = {name: state[name] for name in givens} | {name: np.full(30, value) for name, value in CARBON.items()}
    check_derivatives("eos", inputs, STELLAR[::-1], coulomb=True)


@pytest.mark.parametrize(
    ("composition", "options"),
    [
        ({"abar": 14.0, "ye": 0.45}, {}),
        ({"sumy": 0.1, "ye": 0.45}, {"radiation": False}),
        ({"he4": 0.3, "fe56": 0.7}, {}),
        ({"he4": 0.3, "fe56": 0.7, "ye": 0.4}, {}),
        ({"ye": 0.45}, {"ions": False}),
    ],
)
def test_eos_has_derivatives_by_every_composition(composition, options):
    inputs = stellar_cells() | {name: np.float64(value) for name, value in composition.items()}
    check_derivatives("eos", inputs, ["abar", "zbar", "eta", "entropy", "pressure"], **options)


@pytest.mark.parametrize("givens", [("density", "temperature"), ("density", "energy"), ("pressure", "entropy")])
def test_a_cell_at_the_floor_or_the_ceiling_stays_there(givens):
    state = fermibose.eos(**stellar_cells(), **CARBON, fields=givens)
    inputs, limits = {name: state[name] for name in givens}, {"floor": 8e8, "ceiling": 2e9}
    assert set(fermibose.eos(**inputs, **CARBON, **limits).status) == {0, 7, 11}
    check_derivatives("eos", inputs, STELLAR[:5], **CARBON, **limits)


@pytest.mark.parametrize("given", ["chemical_potential", "number_density"])
@pytest.mark.parametrize(("statistics", "units"), [("fermi", "nuclear"), ("fermi", "cgs"), ("bose", "si")])
def test_gas_has_derivatives_by_the_mass_too(given, statistics, units):
    random, options = np.random.default_rng(3), {"statistics": statistics, "degeneracy": 2, "pairs": True}
    mass, t = random.uniform(100, 900, 30), random.uniform(20, 100, 30)
    mu = mass * random.uniform(0.3, 1.5 if statistics == "fermi" else 0.9, 30) * random.choice([-1, 1], 30)
    inputs = {"chemical_potential": mu * unyt.MeV, "temperature": t * (1 if units == "nuclear" else 1.16e10)}
    state = fermibose.gas(**inputs, mass=mass, units=units, **options)
    inputs = {given: np.asarray(state[given]), "temperature": inputs["temperature"], "mass": mass}
    check_derivatives("gas", inputs, GAS, 2e-4 if statistics == "fermi" else 3e-3, units=units, **options)


@pytest.mark.parametrize("given", ["psi", "mu", "rho"])
def test_eval_has_derivatives(given):
    random = np.random.default_rng(4)
    state = fermibose.eval(
        statistics="fermi", psi=random.uniform(-5, 9, 30), t=random.uniform(0.1, 1, 30), fields="all"
    )
    fields = ["psi", "t", "mu", "p", "u", "rho", "s", "e", "scalar_density"]
    check_derivatives("eval", {given: state[given], "t": state.t}, fields, 2e-4, statistics="fermi")


def test_it_gives_the_numpy_results_under_jit_and_vmap():
    density, temperature = np.geomspace(1e2, 1e9, 5), np.geomspace(1e7, 1e10, 3)
    for dtype in (np.float32, np.float64):
        rho, kelvin = density.astype(dtype), temperature.astype(dtype)
        want = fermibose.eos(density=rho, temperature=kelvin[:, None], mass_fractions={"p": 0.5, "n": 0.5})
        call = jax.vmap(lambda t, rho=rho: fermibose.jax.eos(rho=rho, T=t, mass_fractions={"p": 0.5, "n": 0.5}))
        for got in (call(kelvin), jax.jit(call)(kelvin)):
            assert list(got) == list(want) and got.units == want.units and got.pressure.dtype == dtype
            assert all(np.array_equal(got[name], want[name]) for name in want)
    light = fermibose.jax.gas(particle="photon", temperature=1e6 * unyt.K)
    assert light.pressure == fermibose.gas(particle="photon", temperature=1e6).pressure


def test_single_precision_and_scalars_have_gradients():
    def temperature(energy):
        return fermibose.jax.eos(density=1e7, energy=energy, temperature_guess=energy * 1e-8, **CARBON).temperature

    energy = jnp.array([2e17, 3e17], jnp.float32)
    slopes = jax.jit(jax.vmap(jax.grad(temperature)))(energy)
    assert slopes.dtype == np.float32
    assert np.allclose(slopes * fermibose.eos(density=1e7, energy=np.asarray(energy), **CARBON).cv, 1, rtol=1e-5)


def test_there_are_second_derivatives_and_no_third():
    def field(name):
        return lambda t: fermibose.jax.eos(density=1e7, temperature=t, fields=name, **CARBON)[name]

    want = fermibose.eos(density=1e7, temperature=1e9, **CARBON)
    assert jax.hessian(field("free_energy"))(1e9) == pytest.approx(-want.cv / 1e9, rel=1e-12)
    ends = fermibose.eos(density=1e7, temperature=[1.0001e9, 0.9999e9], fields="dp_dt", **CARBON).dp_dt
    assert jax.hessian(field("pressure"))(1e9) == pytest.approx((ends[0] - ends[1]) / 2e5, rel=1e-5)
    with pytest.raises(NotImplementedError, match="no third derivative of pressure"):
        jax.grad(jax.hessian(field("pressure")))(1e9)


def test_second_derivatives_go_through_a_search():
    def sound_speed(energy):
        return fermibose.jax.eos(density=1e7, energy=energy, fields="sound_speed", **CARBON).sound_speed

    slope = jax.grad(sound_speed)
    assert jax.grad(slope)(3e17) == pytest.approx(float(slope(3.001e17) - slope(2.999e17)) / 2e14, rel=1e-3, abs=0)


@pytest.mark.parametrize("transform", [jax.grad, jax.jacfwd, lambda f: jax.jit(jax.jacfwd(f))])
def test_any_field_may_stand_under_stop_gradient(transform):
    def state(t):
        return fermibose.jax.eos(density=1e7, temperature=t, **CARBON)

    want = state(1e9).cv * state(1e9).gamma1
    assert transform(lambda t: state(t).energy * jax.lax.stop_gradient(state(t).gamma1))(1e9) == pytest.approx(want)
    assert jax.grad(lambda t: jax.jit(state)(t).energy)(1e9) == pytest.approx(state(1e9).cv)


def test_it_works_under_checkpoint_and_with_jit_off():
    def pressure(density):
        return fermibose.jax.eos(density=density, temperature=1e9, **CARBON).pressure

    want = fermibose.eos(density=1e7, temperature=1e9, fields="dp_drho", **CARBON).dp_drho
    assert jax.grad(jax.checkpoint(pressure))(1e7) == pytest.approx(want)
    with jax.disable_jit():
        assert jax.grad(pressure)(1e7) == pytest.approx(want)


def test_bad_cells_and_bad_arguments_are_named():
    with pytest.warns(fermibose.BadCellWarning, match="density is below"):
        got = fermibose.jax.eos(density=[1.0, 1e-30], temperature=1e9, **CARBON)
        assert list(got.status) == [0, 2] and np.isnan(got.pressure[1])
    with pytest.raises(Exception, match="density is below"):
        jax.block_until_ready(fermibose.jax.eos(density=1e-30, temperature=1e9, strict=True, **CARBON))
    for wrong, message in [({"pairs": True}, "pairs"), ({"zbar": [1, 2]}, "zbar"), ({"out": {}}, "out")]:
        with pytest.raises((TypeError, ValueError), match=message):
            fermibose.jax.eos(**{"density": [1.0] * 3, "temperature": 1e9} | CARBON | wrong)


def test_the_example_in_its_help():
    failed, attempted = doctest.testmod(fermibose.jax)
    assert attempted and not failed
