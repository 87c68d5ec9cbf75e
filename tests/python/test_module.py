"""The Python module: NumPy's habits, units and signals."""

import doctest
import pickle
import signal
import threading
import time
import tracemalloc

import astropy.table
import astropy.units as u
import numpy as np
import pynucastro
import pytest
import unyt
from astropy.utils.masked import Masked
from pynucastro.eos import ElectronEOS

import fermibose
from conftest import stellar
from fermibose import Status


def carbon(density, temperature, **options):
    return fermibose.eos(density=density, temperature=temperature, abar=12, zbar=6, **options)


@pytest.mark.parametrize("module", [fermibose, fermibose._api])
def test_docstring_examples(module):
    failed, attempted = doctest.testmod(module)
    assert attempted and not failed


def test_scalars_lists_and_broadcasting():
    one = carbon(1e6, 10**8)
    assert isinstance(one.pressure, float) and one.status == Status.GOOD and one.backend == "cpu"
    grid = carbon([[1e6], [1e7]], [1e8, 1e9, 2e9], fields=["pressure", "cv"])
    assert list(grid) == ["pressure", "cv", "status"] and grid.pressure.shape == grid.status.shape == (2, 3)
    assert grid["pressure"][0, 0] == one.pressure == carbon(np.array(1e6), np.int64(10**8)).pressure
    assert carbon([], 1e8).pressure.shape == (0,)
    assert dict(pickle.loads(pickle.dumps(one))) == dict(one)
    assert fermibose.eos(density=1e6, temperature=1e8, c12=[1.0]).pressure == pytest.approx(one.pressure, rel=1e-14)
    with pytest.raises(AttributeError, match="there are: pressure, cv"):
        _ = grid.energy


def test_strides_orders_and_dtypes():
    density, temperature = stellar((6, 7, 8))
    want = carbon(density, temperature).pressure
    for view in (np.transpose, lambda a: a[::2, ::-1, 3:], lambda a: a.swapaxes(0, 1), lambda a: a.astype(">f8")):
        assert np.array_equal(carbon(view(density), view(temperature)).pressure, view(want))
    assert np.array_equal(carbon(np.asfortranarray(density), temperature).pressure, want)
    single = density.astype("f4")
    assert carbon(single, 1e8).pressure.dtype == carbon(single, np.float64(1e8)).pressure.dtype == np.float32
    assert (
        carbon(single, temperature).pressure.dtype == carbon(single, 1e8, precision="f64").pressure.dtype == np.float64
    )
    assert fermibose.gas(particle="neutron", number_density=1e39, temperature=np.float32([1e11])).status == 0


@pytest.mark.parametrize("order", ["C", "F"])
def test_contiguous_inputs_are_not_copied(order):
    density, temperature = (np.array(column, order=order) for column in stellar((1000, 500)))
    tracemalloc.start()
    carbon(density, temperature, fields="pressure")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert density.nbytes < peak < 1.3 * density.nbytes


def test_masked_cells_stay_masked_and_do_not_warn():
    state = carbon(np.ma.masked_less([1e6, -1, 1e7], 0), np.ma.masked_array([[1e8], [np.nan]], [[0], [1]]))
    assert state.pressure.mask.tolist() == state.status.mask.tolist() == [[False, True, False], [True] * 3]
    assert state.pressure[0, 2] == carbon(1e7, 1e8).pressure


def test_bad_cells_give_one_warning_and_a_status():
    with pytest.warns(fermibose.BadCellWarning, match=r"2 with status 1 .* at \[1\] with density=-1.0") as caught:
        state = carbon([1, -1.0, np.nan, 1e30], 1e8)
    assert [warning.filename for warning in caught] == [__file__]
    assert list(state.status) == [0, 1, 1, Status.OUT_OF_DOMAIN] and list(np.isnan(state.pressure)) == [0, 1, 1, 1]
    with pytest.warns(fermibose.BadCellWarning) as caught:
        assert carbon(-1, 1e8).status == Status.INVALID_INPUT
    assert [warning.filename for warning in caught] == [__file__]
    assert len(Status) == len(fermibose._native.STATUS_TEXTS)


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: carbon([1, 2], [1, 2, 3]), ValueError, r"density \(2,\), temperature \(3,\)"),
        (lambda: carbon("dense", 1e8), TypeError, "density must be real"),
        (lambda: carbon(1j, 1e8), TypeError, "density must be real"),
        (lambda: carbon(-1, 1e8, strict=True), ValueError, "invalid input"),
        (lambda: carbon(1, 1e8, fields=["p"]), ValueError, "no field 'p'"),
        (lambda: carbon(1, 1e8, energy=1e17), ValueError, "exactly one of"),
        (lambda: carbon(1, 1e8, floor=1), ValueError, "the floor must be from 100 to 2e13 K"),
        (lambda: carbon(1, 1e8, he4=1), ValueError, "a composition"),
        (lambda: carbon(1, 1e8, tempreature=1), TypeError, "tempreature"),
        (lambda: carbon(1, 1e8, backend="tpu"), ValueError, "unknown backend"),
        (lambda: carbon(1, 1e8, fit="missing.fit"), ValueError, "missing.fit"),
        (lambda: carbon(1, 1e8, device="no such"), RuntimeError, "no adapter is called"),
        (lambda: carbon(1 * u.m, 1e8), ValueError, "density cannot be converted"),
        (lambda: carbon(1, 1e8 * unyt.s), ValueError, "temperature cannot be converted"),
        (lambda: fermibose.eval(statistics="fermi", psi=1, t=1 * u.K), ValueError, "pure number"),
        (lambda: fermibose.gas(mass=1, temperature=1, number_density=1), ValueError, "degeneracy"),
    ],
)
def test_errors_are_ordinary_exceptions(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_units_are_converted():
    want, kelvin_per_kev = carbon([1e6], 1e8).pressure, 1.602176634e-9 / 1.380649e-16
    for library in (u, unyt):
        density = [1e9] * (library.kg / library.m**3)
        for temperature in (1e8, 1e8 * library.K, 1e8 / kelvin_per_kev * library.keV):
            pressure = carbon(density, temperature).pressure
            assert type(pressure) is type(density)
            assert pressure.to_value("Pa") == pytest.approx(want / 10, rel=1e-7)
        assert carbon([density[0], density[0]], 1e8).pressure.value == pytest.approx([want[0]] * 2)
        nuclear = fermibose.gas(
            particle="proton", units="nuclear", number_density=1e38 / library.cm**3, temperature=1e10 * library.K
        )
        cgs = fermibose.gas(particle="proton", number_density=1e38, temperature=1e10)
        assert nuclear.pressure.to_value("erg/cm**3") == pytest.approx(cgs.pressure, rel=1e-7)
    assert carbon(astropy.table.Column([1e9], unit="kg/m3"), 1e8).pressure == pytest.approx(want)
    assert list(carbon(Masked([1e6, -1] * u.Unit("g/cm3"), mask=[False, True]), 1e8).pressure.mask) == [False, True]


def test_every_unit_is_understood_by_both_libraries():
    results = [carbon(1e6, 1e8, fields="all")]
    fields = ["temperature", "chemical_potential", "number_density", "pressure", "cv", "dn_dmu", "dn_dt", "ds_dt"]
    results += [
        fermibose.gas(particle="photon", temperature=1, units=units, fields=fields)
        for units in ("cgs", "si", "nuclear")
    ]
    for unit in {unit for result in results for unit in result.units.values()}:
        assert (1 * unyt.Unit(unit)).to_astropy().to_value(u.Unit(unit)) == pytest.approx(1)


def test_the_gil_is_released_and_ctrl_c_works():
    # A job that was started in the background inherits SIGINT as ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer's thread can send the signal only if the call lets it run. In full, the call would take minutes.
    timer, start = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]), time.monotonic()
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        fermibose.eval(statistics="fermi", psi=np.zeros(30_000_000), t=1, fields="p", backend="exact", threads=1)
    assert time.monotonic() - start < 60


@pytest.mark.parametrize(
    ("density", "temperature"),
    [(1e-2, 1e6), (1e4, 1e7), (1e5, 3e8), (1e7, 1e7), (1e9, 1e9), (1e10, 3e10), (1e2, 1e9), (1e4, 5e9)],
)
def test_electrons_agree_with_pynucastro(density, temperature):
    composition = pynucastro.Composition(["c12"])
    composition.set_equal()
    electrons, positrons = ElectronEOS().pe_state(density, temperature, composition, compute_derivs=False)
    ours = carbon(
        density,
        temperature,
        fields=["pressure_electron", "pressure_ion", "pressure_radiation", "energy", "eta", "n_electron", "n_positron"],
    )
    assert ours.pressure_electron == pytest.approx(electrons.p + positrons.p, rel=2e-6)
    energy = ours.energy - (1.5 * ours.pressure_ion + 3 * ours.pressure_radiation) / density
    assert energy == pytest.approx(electrons.e + positrons.e, rel=2e-6)
    assert ours.eta == pytest.approx(electrons.eta, rel=2e-6, abs=2e-6)
    assert (ours.n_electron, ours.n_positron) == pytest.approx(
        (electrons.n, positrons.n), rel=2e-6, abs=1e-12 * electrons.n
    )
