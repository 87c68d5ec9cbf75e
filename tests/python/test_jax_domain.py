"""The derivative of every field in every mode, against differences of `exact` over the whole domain.

A difference through a search would be lost in rounding. So each variable of the state is moved in turn, and the
derivatives by the inputs must add up to the change that `exact` then shows in the field.

XLA takes seconds to compile the derivatives of one field. They are written once for every library, so NumPy runs them
for all the fields, and JAX for one in each mode.
"""

import warnings

import jax
import jax.numpy as jnp
import numpy as np
import pytest

import fermibose
import fermibose.jax
from conftest import by_depth
from fermibose import _slopes
from fermibose._keywords import Running, Species, Stellar, request_of
from fermibose._slopes.library import NUMPY

jax.config.update("jax_enable_x64", True)
pytestmark = pytest.mark.filterwarnings("ignore::fermibose.BadCellWarning")

CELLS = by_depth(100, 300)
TOLERANCE = 1e-3
# For bosons at a given density, where docs/python.md says that they need `exact` for the first.
NEAR_CONDENSATION = 2e-2
# A slope may also be off by this share of the field over the variable's scale. That is the slope of the fit's error.
SHARE_OF_FIELD = {"fermi": 1e-4, "bose": 1e-3}
STELLAR_MODES = [("density", name) for name in ("temperature", "energy", "enthalpy", "pressure", "entropy")]
STELLAR_MODES += [("pressure", "temperature"), ("pressure", "entropy")]
LETTERS = {"pressure": "p", "energy": "e", "enthalpy": "h", "entropy": "s"}
SUFFIXES = {"density": "rho", "temperature": "t", "abar": "abar", "zbar": "zbar"}


def cases(names, turn):
    """Each field with what gives its slopes. At the plain depth, only some of the modes take JAX."""
    with_jax = [(names[5 * turn % len(names)], jax_slopes)] if by_depth(turn % 7 == 0, True) else []
    return [(name, numpy_slopes) for name in names] + with_jax


def exact_slopes(call, state, scales, options):
    """Each field's derivative by each variable, times its scale. It is NaN where two steps disagree, as at a jump."""

    def with_step(variable, step):
        ends = (state | {variable: state[variable] + sign * step * scales[variable]} for sign in (1, -1))
        above, below = (call(**at, fields="all", backend="exact", **options) for at in ends)
        return {name: (above[name] - below[name]) / (2 * step) for name in above if name != "status"}

    slopes = {}
    for variable in state:
        short, long = with_step(variable, 1e-5), with_step(variable, 3e-5)
        size = call(**state, fields="all", **options)
        for name in short:
            agree = abs(short[name] - long[name]) <= 1e-4 * abs(short[name]) + 1e-7 * abs(size[name])
            slopes[name, variable] = np.where(agree, short[name], np.nan)
    return slopes


def numpy_slopes(command, field, inputs, scales, dtype, options):
    """The field, its status, and its derivative by each input times that input's scale."""
    of_matter = {name: value for name, value in options.items() if name != "backend"}
    running = Running([field], backend=options.get("backend", "auto"))
    request = request_of(command, inputs, running, Stellar(**of_matter) if command == "eos" else Species(**of_matter))
    model = _slopes.model_of(request)
    arrays = {name: dtype(values) for name, values in inputs.items()}
    result = getattr(fermibose, command)(**arrays, fields=list(dict.fromkeys([field, *model.found])), **options)
    state = {name: np.float64(result[name] if name in model.found else inputs[name]) for name in model.variables}
    which = _slopes.Slopes(request, field, tuple(inputs), dtype == np.float32)
    slopes = _slopes.first(NUMPY, which, _slopes.Cells(state, result.status, inputs))
    return np.float64(result[field]), result.status, {n: s * scales[n] for n, s in zip(inputs, slopes, strict=True)}


def jax_slopes(command, field, inputs, scales, dtype, options):
    def function(at):
        result = getattr(fermibose.jax, command)(**at, fields=[field], **options)
        return result[field], result.status

    def along(direction):
        return jax.jvp(function, (arrays,), (direction,), has_aux=True)

    with jax.enable_x64(dtype == np.float64):
        arrays = {name: jnp.asarray(values, dtype) for name, values in inputs.items()}
        choices = dict(zip(inputs, np.eye(len(inputs)), strict=True))
        directions = {name: jnp.asarray(np.outer(choices[name], scales[name]), dtype) for name in inputs}
        value, slopes, status = jax.vmap(along, out_axes=(None, 0, None))(directions)
    return np.float64(value), np.asarray(status), dict(zip(inputs, np.float64(slopes), strict=True))


def judge(field, variable, terms, want, value, is_good, share, dtype, tolerance=TOLERANCE):
    """`terms` must add up to `want`. Gives the number of cells that were judged."""
    limits = np.finfo(dtype)
    is_in_range = (abs(value) > 1e8 * limits.tiny) & (sum(map(abs, terms)) + abs(want) < limits.max)
    assert not (is_good & np.isfinite(want) & np.isnan(terms).any(axis=0)).any(), (field, variable)
    allowed = tolerance * sum(map(abs, terms)) + share * abs(value)
    is_judged = is_good & np.isfinite(want) & is_in_range
    errors = np.where(is_judged, abs(sum(terms) - want) / allowed, 0)
    worst = np.nanargmax(errors)
    assert errors[worst] <= 1, (field, variable, worst, sum(terms)[worst], want[worst], value[worst])
    return is_judged.sum()


@pytest.fixture(autouse=True)
def quiet_numpy():
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)
        yield


@pytest.mark.parametrize("dtype", [np.float32, np.float64], ids=["float32", "float64"])
@pytest.mark.parametrize("givens", STELLAR_MODES, ids=",".join)
def test_eos(givens, dtype):
    turn = 2 * STELLAR_MODES.index(givens) + (dtype == np.float64)
    random = np.random.default_rng(turn)
    options = {"coulomb": turn % 4 in (1, 2)}
    abar = 10 ** random.uniform(0, 2.3, CELLS)
    composition = {"abar": abar, "zbar": abar * random.uniform(0.01, 0.99, CELLS)}
    cells = {"density": 10 ** random.uniform(-20, 16, CELLS), "temperature": 10 ** random.uniform(2.01, 13.3, CELLS)}
    # A third of the cells lie where the hot pairs fade into the two species: at their cold edge, or their dense one.
    cold, dense = slice(CELLS // 6), slice(CELLS // 6, CELLS // 3)
    cells["temperature"][cold] = random.uniform(2.6e9, 3e9, CELLS)[cold]
    cells["density"][cold] = 10 ** random.uniform(3, 8.7, CELLS)[cold]
    cells["temperature"][dense] = 10 ** random.uniform(9.4, 11, CELLS)[dense]
    at_edge = random.uniform(1.2e7, 1.8e7, CELLS) * (cells["temperature"] / 1e9) ** 3 * abar / composition["zbar"]
    cells["density"][dense] = at_edge[dense]
    forward = fermibose.eos(**cells, **composition, fields=givens, **options)
    inputs = {
        name: np.float64(dtype(values))
        for name, values in ({name: forward[name] for name in givens} | composition).items()
    }

    # The state that these inputs have, now that they are rounded.
    found = fermibose.eos(**inputs, fields=["density", "temperature"], **options)
    state = {name: found[name] for name in cells} | {name: inputs[name] for name in composition}
    exact = fermibose.eos(**state, fields="all", backend="exact", **options)
    wanted = exact_slopes(fermibose.eos, state, state, options)

    def change_in(given, variable):
        """Of an input over its own size, when the variable changes by its own."""
        if given in LETTERS:
            return exact[f"d{LETTERS[given]}_d{SUFFIXES[variable]}"] * state[variable] / inputs[given]
        return float(given == variable)

    judged = []
    for field, slopes_of in cases([name for name in exact if name != "status"], turn):
        value, status, slopes = slopes_of("eos", field, inputs, inputs, dtype, options)
        is_good = (status == 0) & (found.status == 0)
        # A slope is about the field over the input, and must itself be a normal number.
        is_good &= abs(value) > np.finfo(dtype).tiny * np.max([abs(values) for values in inputs.values()], axis=0)
        for variable in state:
            changes = {given: change_in(given, variable) for given in inputs}
            terms = [np.where(change == 0, 0, slopes[given] * change) for given, change in changes.items()]
            judged.append(
                judge(field, variable, terms, wanted[field, variable], value, is_good, SHARE_OF_FIELD["fermi"], dtype)
            )
    assert np.median(judged) > CELLS / 4


def species_cells(random, statistics):
    """psi and t, from dilute to degenerate or nearly condensed, and from slow to light."""
    if statistics == "bose":
        psi = -(10 ** random.uniform(-4, 1.7, CELLS))
    else:
        psi = np.where(random.random(CELLS) < 0.5, random.uniform(-50, 10, CELLS), 10 ** random.uniform(0, 6, CELLS))
    return psi, 10 ** random.uniform(-5, 4, CELLS)


@pytest.mark.parametrize("dtype", [np.float32, np.float64], ids=["float32", "float64"])
@pytest.mark.parametrize("pairs", [False, True])
@pytest.mark.parametrize("statistics", ["fermi", "bose"])
@pytest.mark.parametrize("given", ["psi", "mu", "rho", "chemical_potential", "number_density"])
def test_one_species(given, statistics, pairs, dtype):
    turn = 4 * pairs + 2 * (statistics == "bose") + (dtype == np.float64)
    random = np.random.default_rng(turn)
    psi, t = species_cells(random, statistics)
    if pairs and statistics == "bose":
        psi = np.maximum(psi, -random.uniform(0.01, 1.9, CELLS) / t)
    options = {"statistics": statistics, "pairs": pairs}
    if given in ("psi", "mu", "rho"):
        command, mass = "eval", 1.0
        inputs = {given: fermibose.eval(psi=psi, t=t, fields=given, **options)[given], "t": t}
    else:
        command, mass = "gas", 10 ** random.uniform(0, 3, CELLS)
        options |= {"degeneracy": 2, "units": "nuclear"}
        cells = fermibose.gas(mu=mass * (1 + psi * t), T=mass * t, mass=mass, **options)
        inputs = {given: cells[given], "temperature": mass * t, "mass": mass}
    inputs = {name: np.float64(dtype(values)) for name, values in inputs.items()}

    # The change in psi over which the fields change by their own size.
    psi_scale = np.minimum(1, -psi) if statistics == "bose" else np.maximum(1, psi)
    nearness = np.sqrt(psi_scale / np.minimum(1, 1 / t)).clip(max=1) if statistics == "bose" else 1
    scales = {name: abs(values) * nearness for name, values in inputs.items()}
    if given in ("psi", "mu", "chemical_potential"):
        scales[given] = psi_scale * (1 if given == "psi" else mass * t)
    if given == "chemical_potential":
        scales["mass"] = np.minimum(mass, scales[given])
    wanted = exact_slopes(getattr(fermibose, command), inputs, scales, options)

    fields = list(dict.fromkeys(name for name, _ in wanted))
    judged = []
    is_condensing = statistics == "bose" and given in ("rho", "number_density")
    runs = [(field, slopes_of, "auto") for field, slopes_of in cases(fields, turn + len(given))]
    for field, slopes_of, backend in runs + [(field, numpy_slopes, "exact") for field in fields if is_condensing]:
        value, status, slopes = slopes_of(command, field, inputs, scales, dtype, options | {"backend": backend})
        is_near = is_condensing and backend == "auto" and (psi > -0.1) & ((psi > -2e-3) | (t > 10))
        bounds = SHARE_OF_FIELD[statistics], dtype, np.where(is_near, NEAR_CONDENSATION, TOLERANCE)
        for variable in inputs:
            want = wanted[field, variable]
            judged.append(judge(field, variable, [slopes[variable]], want, value, status == 0, *bounds))
    assert max(judged) > CELLS / 2
