"""Arrays on a card, on the stand-in for one. Their results must be those of NumPy's arrays."""

import os
import subprocess
import sys
import types

import numpy as np
import pint
import pytest
import unyt
import xarray as xr

import fermibose
from conftest import ROOT, by_depth, stellar
from fermibose._cuda import compiler, driver
from fermibose._cuda.layout import Form, dense_strides, merged_axes
from stand_in import cupy

CARBON = {"abar": 12, "zbar": 6, "fields": ["pressure", "sound_speed"]}


def on_card(keywords):
    return {name: cupy.asarray(own) if np.ndim(own) and name != "fields" else own for name, own in keywords.items()}


def assert_as_on_host(call, tolerance=None, **keywords):
    """Gives the result on the card."""
    got = call(**on_card(keywords))
    with pytest.warns(fermibose.BadCellWarning) if got.status.get().any() and is_bad(got) else np.errstate():
        want = call(**keywords, backend="cpu")
    assert (list(got), got.units, got.fit, got.backend) == (list(want), want.units, want.fit, "cuda")
    for name, field in got.items():
        assert isinstance(field, cupy.ndarray) and field.dtype == want[name].dtype, name
        allowed = tolerance or (3e-5 if field.dtype == np.float32 else 1e-9)
        np.testing.assert_allclose(field.get(), want[name], allowed, err_msg=name, strict=True)
    return got


def is_bad(result):
    return not np.isin(result.status.get(), [0, 7, 11]).all()


def random_view(random, shape):
    """An array that broadcasts to the shape, with its axes in any order, and perhaps gaps and reversals."""
    own = [length if random.random() < 0.8 else 1 for length in shape][random.integers(2) :]
    order, steps = random.permutation(len(own)), random.choice([1, 1, 2, -1], len(own))
    base = random.uniform(1, 9, [2 * own[axis] for axis in order]).transpose(np.argsort(order))
    return base[tuple(slice(None, None, step) for step in steps)][tuple(slice(length) for length in own)]


def test_any_strides_broadcast(card):
    random = np.random.default_rng(1)
    for _ in range(by_depth(40, 400)):
        shape = random.integers(1, 9, random.integers(2, 4))
        density, temperature, abar = (random_view(random, shape) for _ in range(3))
        temperature *= 1e8
        assert_as_on_host(
            fermibose.eos, **CARBON | {"density": density, "temperature": temperature, "abar": abar, "zbar": 1}
        )
    assert card.modules <= 3 and card.waits == card.bytes_copied == card.open_contexts == 0


def test_axes_are_merged_where_every_array_allows():
    shape = (4, 5, 6)
    for fortran in (False, True):
        dense = dense_strides(shape, 8, fortran)
        assert merged_axes(shape, [dense, (0, 0, 0)], dense) == ([120], [[8], [0]])
    dense = dense_strides(shape, 8, False)
    assert merged_axes(shape, [dense, (8, 0, 0)], dense) == ([30, 4], [[8, 240], [0, 8]])
    assert Form((3, 2), (-16, 8), np.dtype("f8")).span() == (-32, 16)


def test_a_box_in_fortrans_order_keeps_it_and_empty_arrays_launch_nothing(card):
    """As pyAMReX gives it, with its ghost cells cut off."""
    box = np.asfortranarray(np.stack(stellar((6, 7, 8)), -1))[1:-1, 1:-1, 1:-1]
    got = assert_as_on_host(fermibose.eos, density=box[..., 0], temperature=box[..., 1], **CARBON)
    assert got.pressure.strides == (8, 32, 160)
    launches = card.launches
    assert_as_on_host(fermibose.eos, density=np.ones((0, 3)), temperature=1e9, **CARBON)
    assert card.launches == launches


def test_numbers_are_arguments_and_compile_nothing_anew(card):
    density, temperature = stellar(300)
    energy = fermibose.eos(density=density, temperature=temperature, c12=1).energy
    assert_as_on_host(fermibose.eos, 1e-7, density=density, energy=energy, **CARBON)
    modules = card.modules
    for changed in (
        {"floor": 1e7},
        {"floor": 3e7, "ceiling": 1e9},
        {"abar": 13.5, "floor": 1e5},
        {"zbar": np.full(300, 6.0)},
    ):
        got = assert_as_on_host(fermibose.eos, 1e-7, density=density, energy=energy, **CARBON | changed)
        assert (fermibose.Status.CAPPED in got.status.get()) == ("ceiling" in changed)
    assert card.modules == modules

    cells = {"n": np.geomspace(1e-3, 1, 50), "T": 20.0, "units": "nuclear", "statistics": "fermi"}
    for mass, degeneracy in [(939, 4), (5, 12), (1e-20, 1)]:
        assert_as_on_host(fermibose.gas, mass=mass, degeneracy=degeneracy, **cells)
    assert card.modules == modules + 1


@pytest.mark.parametrize(
    "composition",
    [{"sumy": 0.1, "ye": 0.45}, {"ye": 0.3, "ions": False}, {"he4": 0.3, "fe56": 0.7, "ye": np.full(40, 0.4)}],
    ids=lambda composition: ",".join(composition),
)
def test_each_way_to_give_a_composition(card, composition):
    density, temperature = stellar(40, "f4")
    assert_as_on_host(fermibose.eos, density=density, T=temperature, fields=["entropy", "abar", "zbar"], **composition)


def test_mass_fractions_along_the_last_axis_and_those_that_do_not_add_up(card):
    fractions = np.random.default_rng(2).dirichlet([1, 1, 1], 50).astype("f4")
    fractions[:3] = [[0.5, 0.2, 0.2], [1.5, -0.5, 0], [np.nan, 0, 1]]
    got = assert_as_on_host(
        fermibose.eos, density=1e7, T=1e9, **dict(zip(["h1", "c12", "ni56"], fractions.T, strict=True))
    )
    assert got.status.get()[:4].tolist() == [1, 1, 1, 0]


def test_the_types_of_the_results_and_the_rounding_of_the_inputs_are_numpys(card):
    density, temperature = stellar(50, "f4")
    for changed in ({"precision": "f64"}, {"abar": np.full(50, 12)}, {"density": np.float16(np.full(50, 3))}):
        assert_as_on_host(fermibose.eos, **CARBON | {"density": density, "temperature": temperature} | changed)
    assert_as_on_host(fermibose.eos, 3e-5, density=[1e-50, 1, 1e50], temperature=1e9, precision="f32", **CARBON)
    electrons = assert_as_on_host(fermibose.gas, particle="electron", n=1e39, T=temperature, fields="pressure")
    assert electrons.pressure.dtype == np.float64

    cold = np.float32(fermibose.eos(density=1e9, temperature=[1e4, 1e9], c12=1).energy)
    for coarse in ({"energy": cold, "density": np.full(2, 1e9)}, {"energy": cold[0], "density": np.full(2, 1e9)}):
        assert (
            assert_as_on_host(fermibose.eos, 1e-7, **coarse, **CARBON).status.get()[0] == fermibose.Status.UNDETERMINED
        )


def test_a_bad_cell_has_its_status_and_only_strict_waits(card):
    cells = {"density": np.float32([1e7, 1e7, -1, 1e-30, 1e7]), "temperature": np.float32([1e9, 0, 1e9, 1e9, 2e13])}
    options = {"abar": 12, "zbar": 6, "fields": ["pressure", "eta"]}
    got = assert_as_on_host(fermibose.eos, **cells, **options)
    assert got.status.get().tolist() == [0, 0, 1, 2, 4] and got.eta.get()[1] == np.inf and card.waits == 0

    out = {"pressure": cupy.asarray(np.zeros(5, "f4"))}
    with pytest.raises(ValueError, match=r"first at \[3\] with density=1.0+\d*e-30.*density is below 1e-20"):
        fermibose.eos(**on_card(cells), **options, strict=True, out=out)
    assert not out["pressure"].get().any()
    card.waits = card.bytes_copied = 0
    fermibose.eos(density=cupy.asarray(cells["density"][:2]), temperature=1e9, **options, strict=True)
    assert (card.waits, card.bytes_copied) == (1, 2)


GASES = [
    ("fermi", {"particle": "electron", "pairs": True}, "cgs", 0.511),
    ("bose", {"particle": "photon"}, "si", 0),
    ("bose", {"statistics": "bose", "degeneracy": 3, "pairs": True}, "nuclear", None),
    ("fermi", {"particle": "neutrino", "pairs": True}, "nuclear", 0),
    ("fermi", {"statistics": "fermi", "degeneracy": 4}, "si", None),
]


@pytest.mark.parametrize("dtype", by_depth(["f8"], ["f8", "f4"]))
@pytest.mark.parametrize("given", ["chemical_potential", "number_density"])
@pytest.mark.parametrize(("statistics", "options", "units", "mass"), by_depth(GASES[1:3], GASES))
@pytest.mark.filterwarnings("ignore::fermibose.BadCellWarning")
def test_gas_from_massless_to_heavy(card, statistics, options, units, mass, given, dtype):
    """`validate` judges the gas beneath. This is for its units, its scales and its limits."""
    random, count = np.random.default_rng(3), 2000
    if mass is None:
        mass = np.where(random.random(count) < 0.1, 0, 10 ** random.uniform(-14, 3, count))
        mass[:3] = [-1, np.nan, 1e-35]
        options = options | {"mass": mass.astype(dtype)}
    heat = 10 ** random.uniform(-1, 2, count) * np.where(random.random(count) < 0.05, 0, 1)
    if statistics == "bose":
        mu = mass * random.uniform(-0.9, 0.9, count) if np.ndim(mass) else -heat * random.choice([0, 0.3, 3], count)
    else:
        mu = (mass + 3 * heat + 1) * random.uniform(-1, 3, count)
    as_units = {"mu": mu * unyt.MeV, "T": heat * unyt.MeV}
    state = fermibose.gas(**as_units, units=units, **options)
    cells = {name: np.asarray(state[name], dtype) for name in (given, "temperature")}
    if (statistics, given) == ("bose", "number_density"):
        cells[given] = cells[given] * random.choice([0.5, 2], count).astype(dtype)
    fields = "all" if dtype == "f8" else ["pressure", "entropy_density", given, "scalar_density"]
    got, want = (
        fermibose.gas(**own, units=units, fields=fields) for own in (on_card(cells | options), cells | options)
    )

    assert np.array_equal(got.status.get(), want.status) and (want.status == 0).mean() > 0.15
    for name, field in got.items():
        np.testing.assert_allclose(field.get(), want[name], 2e-3 if dtype == "f4" else 1e-6, 1e-36, err_msg=name)


def test_eval_from_a_mu_in_float64_keeps_psi(card):
    cells = {"statistics": "fermi", "mu": [1 + 1e-8], "t": 1e-9, "fields": ["psi", "rho"], "precision": "f32"}
    assert_as_on_host(fermibose.eval, 1e-5, **cells)


def test_another_set_and_no_fields(card):
    got = assert_as_on_host(fermibose.eval, statistics="bose", psi=[-1.0, -2.0], t=0.1, fit="jel-2x2", fields="p")
    assert got.p.get()[0] != pytest.approx(fermibose.eval(statistics="bose", psi=-1, t=0.1).p, 1e-5)
    assert_as_on_host(fermibose.eval, statistics="bose", psi=[-1.0, 2.0], t=0.1, fields="status")


def test_out_is_filled_even_where_it_overlaps_an_input(card):
    density, temperature = stellar(600)
    want = fermibose.eos(density=density[1:], temperature=temperature[1:], **CARBON)
    for place in (slice(1, None), slice(None, -1), slice(None, 0, -1)):
        cells = on_card({"density": density.copy(), "temperature": temperature})
        out = {"pressure": cells["density"][place], "status": cupy.empty((599, 2), "u1")[:, 0]}
        got = fermibose.eos(**{name: own[1:] for name, own in cells.items()}, **CARBON, out=out)
        assert got.pressure is out["pressure"] and not out["status"].get().any()
        np.testing.assert_allclose(out["pressure"].get(), want.pressure, 1e-9)
    again = fermibose.eos(density=cupy.asarray(density[1:]), temperature=1e6, abar=12, zbar=6, out=got)
    assert again.sound_speed is got.sound_speed and (again.sound_speed.get() < want.sound_speed).all()


def test_work_goes_on_the_callers_stream_and_the_arrays_card(card):
    for number in (0, 1):
        with cupy.cuda.Device(number):
            density, stream = cupy.asarray([1e7, 1e8]), cupy.cuda.Stream()
        assert fermibose.eos(density=density, temperature=1e9, **CARBON).pressure.device.id == number
        assert (card.stream, card.context) == (0, number + 1)
        with stream:
            fermibose.eos(density=density, temperature=1e9, **CARBON)
        assert (card.stream, card.context, card.open_contexts) == (stream.ptr, number + 1, 0)


def test_wrapped_arrays_and_those_of_other_libraries_stay_on_the_card(card):
    density = np.array([1e7, 1e8])
    want = fermibose.eos(density=density, temperature=1e9, **CARBON).pressure
    foreign = types.SimpleNamespace(__cuda_array_interface__=density.__array_interface__)
    for own in (foreign, xr.DataArray(cupy.asarray(density), dims="r")):
        got = fermibose.eos(density=own, temperature=1e3 * unyt.Unit("MK"), **CARBON)
        np.testing.assert_allclose(got.pressure.get(), want, 1e-9)
    got = fermibose.eos(
        density=pint.Quantity(cupy.asarray(1e3 * density), "kg/m**3"), temperature=1e9, **CARBON
    ).pressure
    np.testing.assert_allclose(got.magnitude.get(), want, 1e-9)


def test_what_cannot_be_done_is_an_error_with_its_cure(card, monkeypatch):
    cells = CARBON | {"density": cupy.asarray([1e7, 1e8]), "temperature": 1e9}
    with cupy.cuda.Device(1):
        elsewhere = cupy.asarray([1e8, 1e9])
    huge = cupy.asarray(np.broadcast_to(1e7, (1 << 17, 1 << 17)))
    for changed, error, message in [
        ({"temperature": [1e8, 1e9]}, TypeError, "temperature is an array on the host, and density is on a card"),
        ({"out": {"pressure": np.zeros(2)}}, TypeError, r"out\['pressure'\] is an array on the host"),
        ({"density": [1e7, 1e8], "out": {"pressure": elsewhere}}, TypeError, "is on a card, and no input is"),
        ({"out": {"pressure": cupy.empty(3)}}, ValueError, "has the shape"),
        ({"temperature": elsewhere}, ValueError, "temperature is on card 1, and density on card 0"),
        ({"temperature": cupy.empty(3)}, ValueError, "do not broadcast"),
        ({"temperature": cupy.empty(2, complex)}, TypeError, "real numbers"),
        ({"backend": "exact"}, ValueError, "leave out backend='exact'"),
        ({"density": huge}, MemoryError, "no room for the 292,057,776,128 bytes.*fewer fields"),
    ]:
        with pytest.raises(error, match=message):
            fermibose.eos(**cells | changed)

    monkeypatch.setattr(driver.card_numbered(0), "_kernels", {})
    card.is_full = 1
    with pytest.raises(MemoryError, match="no memory left for a kernel"):
        fermibose.eos(**cells)
    assert card.open_contexts == 0

    driver._driver.cache_clear()
    monkeypatch.setattr(card, "version", 12080)
    with pytest.raises(RuntimeError, match=r"driver is for CUDA 12.*fermibose\[cuda12\]"):
        fermibose.eos(**cells)
    monkeypatch.setitem(sys.modules, "cuda.bindings.driver", None)
    with pytest.raises(ImportError, match=r'pip install "fermibose\[cuda\]"'):
        fermibose.eos(**cells)


def test_binaries_are_kept_on_disk_and_a_damaged_one_is_made_anew(tmp_path, monkeypatch):
    sources = []
    monkeypatch.setattr(compiler, "compiled", lambda source, card: (sources.append(source) or source.encode(), ""))
    monkeypatch.setenv("FERMIBOSE_CACHE", str(tmp_path / "new"))
    assert [compiler.binary_of(*each) for each in [("a", 90), ("a", 90), ("a", 80)]] == [b"a"] * 3 and len(sources) == 2
    for file in (tmp_path / "new").iterdir():
        file.write_bytes(file.read_bytes()[:-1])
    assert [compiler.binary_of("a", 90) for _ in range(2)] == [b"a"] * 2 and len(sources) == 3
    monkeypatch.setenv("FERMIBOSE_CACHE", str(file / "no folder"))
    assert compiler.binary_of("b", 90) == b"b"


def test_the_import_needs_nothing_of_cuda():
    script = "import sys, fermibose; assert not {'cuda', 'cupy', 'torch', 'jax'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)


PLAIN_SWEEPS = [("f32", "--only", "bose precise from rho with pairs"), ("f64", "--only", "energy with a guess")]
# Each mode in one of the precisions. src/checks/header.rs judges the header's code for a card in both.
THOROUGH_SWEEPS = [(("f32", "f32", "f64", "f64")[part], "--part", f"{part + 1}/4") for part in range(4)]


@pytest.mark.parametrize("sweep", by_depth(PLAIN_SWEEPS, THOROUGH_SWEEPS), ids=" ".join)
def test_validate_passes_the_kernels(command, tmp_path, kernel_cache, sweep):
    program = tmp_path / "arrays"
    program.write_text(
        f"#!/bin/sh\nexec '{sys.executable}' -m stand_in '{ROOT}/benches/card/array_cells.py' {sweep[0]}\n"
    )
    program.chmod(0o755)
    variables = {"PYTHONPATH": str(ROOT / "tests/python"), "FERMIBOSE_CACHE": str(kernel_cache)}
    printed = command(
        f"validate --header arrays --cells {by_depth(2000, 20_000)}", *sweep[1:], env=os.environ | variables
    )
    assert "runs on the arrays of stand_in.cupy" in printed.stdout and " passed, 0 failed" in printed.stdout


@pytest.mark.parametrize("library", by_depth(["cupy"], ["cupy", "torch", "jax"]))
def test_the_steps_for_a_real_card_run_in_rehearsal(kernel_cache, library):
    command = [sys.executable, "-m", "stand_in", ROOT / "benches/card/arrays.py", library, "11", "--on-cpu"]
    variables = {"PYTHONPATH": str(ROOT / "tests/python"), "FERMIBOSE_CACHE": str(kernel_cache)}
    printed = subprocess.run(command, env=os.environ | variables, check=True, stdout=subprocess.PIPE, text=True).stdout
    assert [line.partition("\t")[0] for line in printed.splitlines()] == ["cold star", "short call"] * 2 + [
        "first call"
    ]
