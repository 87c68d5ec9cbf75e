"""The adapter for AMReX Microphysics, on the stand-ins of tests/c/microphysics/."""

import math
import subprocess

import pytest

import fermibose
from conftest import ROOT, shell

CARBON = {"abar": 12, "zbar": 6}
NAMES = {"rho": "density", "T": "temperature", "e": "energy", "p": "pressure", "h": "enthalpy", "s": "entropy"}
GIVENS = {"r": "rho", "t": "T", "e": "e", "p": "p", "h": "h", "s": "s"}
MODES = ["rt", "re", "rp", "rh", "tp", "ps", "ph", "th"]


def build(folder, flags):
    """It is unoptimised, which is quickest. scripts/count-instructions builds it as Castro does."""
    sources = "tests/c/adapter_cell.cpp examples/microphysics/fermibose_evaluation.cpp"
    paths = "-Ic -Iexamples/microphysics -Itests/c/microphysics"
    shell(f"g++ -std=c++20 -Wall -Wextra -Werror {flags} {paths} {sources} -o '{folder}/cell'", ROOT)

    def call(mode, code=0, **members):
        words = [f"{name}={float(value)!r}" for name, value in (CARBON | members).items()]
        done = subprocess.run([folder / "cell", mode, *words], capture_output=True, text=True)
        assert done.returncode == code, done.stdout + done.stderr
        lines = done.stdout.splitlines()
        return done.stdout if code else {name: float(value) for name, value in map(str.split, lines)}

    return call


@pytest.fixture(scope="module")
def eos(tmp_path_factory):
    return build(tmp_path_factory.mktemp("adapter"), "")


def state_at(density, temperature, **options):
    state = fermibose.eos(density=density, temperature=temperature, **CARBON | options, coulomb=True, fields="all")
    return {member: float(state[field]) for member, field in NAMES.items()}


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(("density", "temperature"), [(1e4, 1e8), (1e8, 4e9)])
def test_each_mode_finds_its_state_from_a_rough_guess(eos, mode, density, temperature):
    want = state_at(density, temperature)
    given = {"rho": 1.5 * density, "T": 0.8 * temperature} | {GIVENS[letter]: want[GIVENS[letter]] for letter in mode}
    got = eos(mode, **given, stop_if_no_state=1)
    assert {member: got[member] for member in want} == pytest.approx(want, rel=1e-6)
    assert got["mu"] == pytest.approx(12 / 7)


@pytest.mark.parametrize(
    ("mode", "given"),
    [
        ("re", {"rho": 1e7, "e": math.nan}),
        ("re", {"rho": 1e7, "e": 1e18, "abar": -3.5e-8}),
        ("rt", {"rho": 1e7, "T": 1e8, "zbar": math.nan}),
        ("tp", {"T": 1e8, "p": math.nan}),
        ("ph", {"p": 1e22, "h": math.inf}),
    ],
)
def test_inputs_with_no_meaning_give_nan_and_are_kept(eos, mode, given):
    got = eos(mode, **given, eos_input_is_constant=0)
    assert math.isnan(got["cs"]) and math.isnan(got["s"])
    assert {member: got[member] for member in given} == pytest.approx(given, nan_ok=True)


def test_more_electrons_than_baryons_count_as_one_each(eos):
    got = eos("rt", rho=1, T=1e7, abar=0.99925, zbar=0.99975)
    assert got["p"] == pytest.approx(state_at(1, 1e7, abar=0.99925, zbar=0.99925)["p"], rel=1e-10)
    got = eos("re", rho=1e7, e=1e18, abar=5.854, zbar=6.146)
    assert state_at(1e7, got["T"], abar=5.854, zbar=5.854)["e"] == pytest.approx(1e18, rel=1e-9)


@pytest.mark.parametrize(
    ("mode", "given", "want"),
    [
        # Below the pressure of radiation, and within rounding of it.
        ("tp", {"T": 1e9, "p": 1e21}, {"rho": 1e-5}),
        ("tp", {"T": 1e7, "p": 7.565733250280007e-15 / 3 * 1e28}, {"rho": 1e-5}),
        # Beyond the limits of the density.
        ("tp", {"T": 1e4, "p": 1e3, "rho": 1}, {"rho": 1e-5}),
        ("tp", {"T": 1e9, "p": 1e40, "rho": 1}, {"rho": 1e16}),
        ("ps", {"p": 1e40, "s": 1e7, "rho": 1, "T": 1e8}, {"rho": 1e16}),
        ("re", {"rho": 1e7, "e": 1e10}, {"T": 1e4}),
    ],
)
def test_a_state_beyond_the_limits_is_clamped(eos, mode, given, want):
    got = eos(mode, **given, small_dens=1e-5, small_temp=1e4)
    assert {member: got[member] for member in want} == pytest.approx(want) and got["cs"] > 0


def test_a_pressure_in_the_jump_of_the_coulomb_correction_ends_at_the_jump(eos):
    density = eos("tp", T=2e5, p=3e12, rho=1)["rho"]
    assert state_at(density * (1 - 1e-5), 2e5)["p"] < 3e12 < state_at(density * (1 + 1e-5), 2e5)["p"]


@pytest.mark.parametrize("mode", ["tp", "ps"])
def test_the_density_of_the_state_picks_the_coulomb_branch(eos, mode):
    dropped = state_at(100, 2e4)
    second = GIVENS[mode.replace("p", "")]
    given = {"pressure": dropped["p"], NAMES[second]: dropped[second]}
    with pytest.warns(fermibose.BadCellWarning, match="two states"):
        kept = fermibose.eos(**given, **CARBON, coulomb=True)
    for density, temperature in [(100, 2e4), (kept.density, kept.temperature)]:
        got = eos(mode, **{"rho": 1.01 * density, "T": temperature, "p": dropped["p"], second: dropped[second]})
        assert got["rho"] == pytest.approx(density, rel=1e-6)
    assert abs(kept.density / 100 - 1) > 0.1


@pytest.mark.parametrize(
    ("mode", "given", "words"),
    [
        ("re", {"rho": 1e7, "T": 5e8, "e": math.nan}, "rho = 10000000, T = 500000000, e = nan"),
        ("tp", {"T": 1e9, "p": 1e21}, "p = 1e+21"),
        ("rt", {"rho": 1, "T": 1e7, "abar": 4, "zbar": 5}, "abar = 4, zbar = 5"),
    ],
)
def test_stopping_names_the_mode_and_the_inputs(eos, mode, given, words):
    message = eos(mode, code=3, **given, stop_if_no_state=1)
    assert f"eos_input_{mode} " in message and words in message and "xn[1]" in message


def test_a_build_with_its_own_radiation_gets_none_from_us(tmp_path):
    helium = build(tmp_path, "-DRADIATION")("rt", rho=1e-2, T=1e7, abar=4, zbar=2)
    assert helium["p"] == pytest.approx(6.24e12, rel=2e-3)


@pytest.fixture(scope="module")
def dense(tmp_path_factory):
    return build(tmp_path_factory.mktemp("dense"), "-DFERMIBOSE_DENSE_IONS")


def dense_state(**given):
    state = fermibose.eos(density=1e7, **given, **CARBON, dense_ions=True, fields="all")
    return {member: float(state[field]) for member, field in NAMES.items()}, float(state.solid_fraction)


# At this density carbon melts at 4.4e6 K.
@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("temperature", [2e6, 2e7])
def test_each_mode_finds_a_crystal_or_a_liquid(dense, mode, temperature):
    want, _ = dense_state(temperature=temperature)
    given = {"rho": 1.2e7, "T": 0.8 * temperature} | {GIVENS[letter]: want[GIVENS[letter]] for letter in mode}
    got = dense(mode, **given, stop_if_no_state=1)
    assert {member: got[member] for member in want} == pytest.approx(want, rel=1e-6)


@pytest.mark.parametrize("mode", ["re", "rh", "ps", "ph"])
@pytest.mark.parametrize("entropy", [2.2e7, 2.45e7])
def test_a_state_within_the_latent_heat_is_found(dense, mode, entropy):
    want, solid_fraction = dense_state(entropy=entropy)
    given = {"rho": 1.2e7, "T": 1e7} | {GIVENS[letter]: want[GIVENS[letter]] for letter in mode}
    got = dense(mode, **given, stop_if_no_state=1, eos_input_is_constant=0)
    assert 0.1 < solid_fraction < 0.9 and {member: got[member] for member in want} == pytest.approx(want, rel=1e-6)


def test_dense_ions_get_the_nearest_state(dense):
    mixture, _ = dense_state(entropy=2.3e7)
    assert dense("rp", rho=1e7, p=mixture["p"], T=1e7)["T"] == pytest.approx(mixture["T"], rel=1e-9)
    assert dense("rt", rho=1, T=1e7, abar=1, zbar=0.9) == pytest.approx(
        dense("rt", rho=1, T=1e7, abar=1, zbar=1) | {"zbar": 0.9, "mu": 1 / 1.9}
    )
