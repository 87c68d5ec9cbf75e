"""Units and labels are never dropped, whatever wraps them."""

import inspect
import pickle

import astropy.table
import astropy.units as u
import dask.array as da
import h5py
import numpy as np
import pandas as pd
import pint
import pynucastro
import pytest
import unyt
import xarray as xr

import fermibose
from conftest import stellar

PINT = pint.UnitRegistry()
SI = np.full(2, 1e10)


def carbon(density, temperature=1e9, **options):
    return fermibose.eos(density=density, temperature=temperature, abar=12, zbar=6, **options)


@pytest.mark.parametrize(
    "density",
    [
        [7, 7] * u.dex(u.g / u.cm**3),
        [-25, -25] * u.mag(u.kg / u.m**3),
        astropy.table.Column([7.0, 7.0], unit=u.dex(u.g / u.cm**3)),
        da.from_array(unyt.unyt_array(SI, "kg/m**3"), 1),
        da.from_array(SI * u.kg / u.m**3, 1),
        da.from_array(SI, 1).map_blocks(unyt.unyt_array, "kg/m**3", meta=np.empty(0)),
        xr.DataArray(unyt.unyt_array(SI, "kg/m**3")),
        xr.DataArray(PINT.Quantity(SI, "kg/m**3")),
        xr.DataArray(SI, attrs={"units": "kg m-3"}),
        xr.DataArray(SI, attrs={"Units": "kg m-3"}).chunk(1),
        xr.DataArray([4, 4], attrs={"scale_factor": 2e6, "add_offset": 2e6}),
        [1e7, 1e10 * u.kg / u.m**3],
        [[1e7], [unyt.unyt_quantity(1e10, "kg/m**3")]],
        [xr.DataArray(SI, attrs={"units": "kg/m^3"})],
        PINT.Quantity(SI, "kg/m**3"),
        PINT.Quantity(da.from_array(SI, 1), "kg/m**3"),
    ],
    ids=lambda density: type(density).__name__,
)
def test_wrapped_units_are_converted(density):
    pressure = carbon(density).to_pandas()["pressure"]
    np.testing.assert_allclose(pressure, carbon(1e7).pressure, 1e-12)
    assert pressure.iloc[0] == pytest.approx(1.010e24, rel=1e-3)


def test_the_attributes_of_datasets(tmp_path):
    with h5py.File(tmp_path / "in.h5", "w") as file:
        for name, attributes in enumerate([{"units": np.bytes_("kg/m^3")}, {"to_cgs": 1e-3}, {"unitSI": 1.0}]):
            file[str(name)] = SI
            file[str(name)].attrs.update(attributes)
            np.testing.assert_allclose(carbon(file[str(name)]).density, 1e7, 1e-14)
        file["0"].attrs["units"] = "code_density"
        with pytest.raises(ValueError, match="density is in 'code_density'"):
            carbon(file["0"])


def test_pint_gives_pint():
    pressure = carbon(1e7, PINT.Quantity(1e9 * 1.380649e-16 / 1.602176634e-9, "keV")).pressure
    assert pressure.to("Pa").magnitude == pytest.approx(carbon(1e7).pressure / 10, rel=1e-12)


def test_dimensions_pair_by_name_and_cells_by_label():
    density, temperature = stellar((3, 3))
    want = carbon(density, temperature).pressure
    coordinates = {"x": ("x", [1, 2, 3], {"units": "km"}), "y": list("abc"), "mass": ("x", [4, 5, 6])}
    rho, heat = (xr.DataArray(values, coordinates, ("x", "y")) for values in (density, temperature))
    result = carbon(rho, heat.T.isel(x=[2, 0, 1]))
    assert type(result.pressure) is np.ndarray
    expected = xr.DataArray(want, coordinates, ("x", "y"), "pressure", {"units": "erg/cm**3"})
    xr.testing.assert_identical(pickle.loads(pickle.dumps(result)).to_xarray()["pressure"], expected)
    assert result.to_pandas().loc[(2, "c"), "pressure"] == want[1, 2]

    outer = carbon(xr.DataArray(density[0], dims="r"), xr.DataArray(temperature[0], dims="time")).to_xarray()
    np.testing.assert_array_equal(
        outer["pressure"].transpose("r", "time"), carbon(density[0, :, None], temperature[0]).pressure
    )
    np.testing.assert_array_equal(
        carbon(rho.isel(x=0, drop=True), heat).pressure, carbon(density[0], temperature).pressure
    )
    with pytest.raises(ValueError, match="temperature and density have different labels along 'x'"):
        carbon(rho, heat.assign_coords(x=[2, 3, 4]))
    assert carbon(xr.DataArray(density[0, :2]), xr.DataArray(temperature[:, :2])).pressure.shape == (3, 2)


def test_series_pair_by_their_index():
    table = pd.DataFrame({"rho": [1e5, 1e7], "T": [1e8, 1e9]}, pd.Index(["a", "b"], name="zone"))
    frame = carbon(table["rho"], table["T"][::-1]).to_pandas()
    pd.testing.assert_series_equal(frame["temperature"], table["T"], check_names=False)
    assert frame.index.name == "zone" and frame.attrs["units"]["cv"] == "erg/(g*K)"
    assert carbon(table["rho"], xr.DataArray([1e9, 1e8], {"zone": ["b", "a"]})).temperature.tolist() == [1e8, 1e9]
    with pytest.raises(ValueError, match="different labels"):
        carbon(table["rho"], pd.Series([1e8, 1e9]))
    assert carbon(1e7).to_pandas().shape == (1, 10) and carbon(1e7).to_xarray()["pressure"].dims == ()


def test_a_table_can_have_a_unit_for_each_column():
    frame = carbon([1e7]).to_pandas()
    assert carbon(frame["density"], frame["temperature"]).pressure == frame["pressure"].item()
    table = pd.DataFrame({"rho": [1e10], "T": [1e9]})
    table.attrs["units"] = {"rho": "kg/m^3"}
    assert carbon(table["rho"], table["T"]).pressure == pytest.approx(frame["pressure"].item(), 1e-14)


def test_chunked_dataarrays_are_lazy_on_request():
    density = xr.DataArray(stellar((4, 6))[0], dims=("x", "y"))
    lazy = carbon(density.chunk(2), lazy=True).to_xarray()
    assert lazy["cv"].chunks == ((2, 2), (2, 2, 2)) and type(carbon(density.chunk(2)).cv) is np.ndarray
    xr.testing.assert_equal(lazy.compute(), carbon(density).to_xarray())


def test_mass_fractions_from_tables_and_compositions():
    fractions = {"n": 0.125, "p": 0.25, "d": 0.125, "he4": 0.5}
    composition = pynucastro.Composition(list(fractions))
    composition.set_array(np.array([fractions[str(nucleus).lower()] for nucleus in composition]))
    want = fermibose.eos(density=1e7, temperature=1e9, sumy=0.5625, ye=0.5625).pressure
    for holder in (fractions, pd.Series(fractions), pd.DataFrame([fractions] * 2), composition):
        assert np.all(fermibose.eos(density=1e7, temperature=1e9, mass_fractions=holder).pressure == want)
    want = fermibose.eos(density=1e7, temperature=1e9, abar=4, ye=0.4).pressure
    for ye in (0.4, [0.4]):
        assert fermibose.eos(density=1e7, temperature=1e9, he4=1, ye=ye).pressure == want


def test_out_is_filled():
    density, temperature = stellar((4, 5))
    want = carbon(density, temperature)
    for make in (np.zeros_like, lambda array: np.zeros((5, 4)).T, lambda array: np.zeros((4, 10))[:, ::2]):
        out = {"pressure": make(density), "status": np.ones((4, 5), "u1")}
        result = carbon(density, temperature, out=out)
        assert list(result) == list(out) and np.shares_memory(result.pressure, out["pressure"])
        assert np.array_equal(out["pressure"], want.pressure) and not out["status"].any()
    earlier = carbon(density * unyt.g / unyt.cm**3, 1e8)
    carbon(density, temperature, out=earlier)
    assert np.array_equal(earlier.cv.d, want.cv)
    carbon(density, temperature, out={"pressure": temperature})
    assert np.array_equal(temperature, want.pressure)
    with pytest.raises(ValueError, match="bad cells"):
        carbon(-density, out={"cv": temperature}, strict=True)
    assert np.array_equal(temperature, want.pressure)


def test_all_fields_items_precision_and_help():
    result = carbon(1e7, fields="all")
    assert dict(result.items()) == dict(result) and "cp" in result
    assert all(f"    {name}" in inspect.getdoc(fermibose.eos) for name in result if name != "status")
    assert carbon([1e7], precision=np.float32).cv == carbon([1e7], precision="f32").cv != carbon([1e7]).cv
    assert carbon(np.float32([1e7]), precision=float).cv.dtype == "f8"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"precision": np.int32}, "precision <class 'numpy.int32'>"),
        ({"backend": 1}, "backend must be a name, not 1"),
        ({"device": ["a"]}, "device must be a number, an address or a name"),
        ({"fields": [1]}, "fields must be names"),
        ({"threads": 1.5}, "threads must be a whole number"),
        ({"fit": None}, "fit must be a name"),
        ({"floor": 1 * u.m}, "floor cannot be converted to K"),
        ({"rho": 1}, "the density twice: 'rho'"),
        ({"mass_fractions": {"ash": 1}}, "mass_fractions has 'ash'"),
        ({"mass_fractions": [1]}, "not list"),
        ({"mass_fractions": {"p": 1}}, "it was given: density, temperature, abar, zbar, p$"),
        ({"out": {"cv": np.zeros(2)}}, r"out\['cv'\] has the shape \(2,\)"),
        ({"out": {"cv": np.zeros(1, "f4")}}, "is float32"),
        ({"out": {"cv": np.zeros(1)}, "fields": "cp"}, "out has 'cv'"),
        ({"out": {"pressure": np.zeros(1) * u.Pa}}, "must be in erg/cm"),
    ],
)
def test_errors_name_what_was_typed(options, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        carbon([1e7], **options)


def test_an_astropy_mask_is_kept():
    from astropy.utils.masked import Masked

    density = Masked(np.array([1e7, 1e8]), mask=[False, True])
    for value in (density, [density, density]):
        pressure = fermibose.eos(density=value, temperature=1e9, c12=1).pressure
        assert np.ravel(pressure.mask)[:2].tolist() == [False, True]


@pytest.mark.filterwarnings("ignore::fermibose.BadCellWarning")
@pytest.mark.parametrize("attributes", [{}, {"units": "g/cm^3"}, {"units": "kg/m^3", "scale_factor": 1e3}])
@pytest.mark.parametrize(("masks", "scales"), [(True, True), (True, False), (False, True), (False, False)])
def test_a_netcdf_variable_keeps_its_gaps(tmp_path, attributes, masks, scales):
    import netCDF4

    with netCDF4.Dataset(tmp_path / "in.nc", "w") as file:
        file.createDimension("cell", 2)
        density = file.createVariable("density", "f8", "cell", fill_value=5.0)
        density[:] = [1e7, 5.0]
        density.setncatts(attributes)
        density.set_auto_mask(masks)
        density.set_auto_scale(scales)
        got = fermibose.eos(density=density, temperature=1e9, c12=1).density
        assert (density.mask, density.scale) == (masks, scales)
    assert got[0] == pytest.approx(1e7, rel=1e-14) and (got.mask[1] if masks or scales else np.isnan(got[1]))
