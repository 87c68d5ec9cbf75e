"""Our fields on yt's datasets."""

import h5py
import numpy as np
import pytest
import yt

import fermibose
import plotfiles
import snapshots
from conftest import stellar
from fermibose._yt import evaluation


def dataset(**extra):
    density, temperature = stellar((16, 16, 16))
    fields = {"density": (density * 1e3, "kg/m**3"), "temperature": (temperature, "K")}
    fields |= {name: (np.full(density.shape, value), "") for name, value in extra.items()}
    return yt.load_uniform_grid(fields, density.shape, length_unit="km", nprocs=8)


@pytest.mark.parametrize(
    ("present", "passed"),
    [
        ({"abar": 4.0, "zbar": 2.0}, {}),
        ({"ye  ": 0.5, "sumy": 0.25}, {}),
        ({"X(he4)": 1.0, "X(c12)": 0.0}, {}),
        ({"Ye": 0.5}, {"abar": 4}),
        ({"fuel": 1.0}, {"he4": ("stream", "fuel")}),
        ({"c12": 1.0}, {"he4": 1}),
        ({"Ye": 0.5}, {"Abar": 4}),
        ({}, {"mass_fractions": {"he4": 1, "p": 0, "t": 0}}),
        ({"a_bar": 4.0, "electron_fraction": 0.5}, {}),
    ],
    ids=str,
)
def test_yt_fields_have_values_and_units(present, passed):
    ds = dataset(**present)
    assert ("fermibose", "sound_speed") in fermibose.add_yt_fields(ds, coulomb=True, **passed)
    cells = ds.all_data()
    want = fermibose.eos(
        density=cells["gas", "density"].to_value("g/cm**3"),
        temperature=cells["gas", "temperature"].d,
        he4=1,
        coulomb=True,
    )
    np.testing.assert_allclose(cells["fermibose", "pressure"].to_value("Pa"), want.pressure / 10, rtol=1e-11)


def test_yt_and_the_command_take_the_same_columns(command):
    columns = {"rho": 1e8, "Temp": 3e9, "n": 0.25, "p": 0.125, "X(he4)": 0.625}
    (command.folder / "in.csv").write_text(f"{','.join(columns)}\n{','.join(map(str, columns.values()))}\n")
    units = {"rho": "g/cm**3", "Temp": "K"}
    fields = {name: (np.full((2, 2, 2), value), units.get(name, "")) for name, value in columns.items()}
    ds = yt.load_uniform_grid(fields, (2, 2, 2))
    fermibose.add_yt_fields(ds, fields=["pressure"])
    want = fermibose.eos(density=1e8, temperature=3e9, neutron=0.25, proton=0.125, he4=0.625).pressure
    assert ds.r["fermibose", "pressure"].d[0] == command.table("eos in.csv")["pressure"][0] == want


def test_yt_slices_and_profiles(tmp_path):
    ds = dataset()
    with pytest.raises(ValueError, match="no composition"):
        fermibose.add_yt_fields(ds)
    fermibose.add_yt_fields(ds, abar=12, zbar=6)
    image = yt.SlicePlot(ds, "z", ("fermibose", "sound_speed"))
    assert image.save(str(tmp_path)) and image.frb["fermibose", "sound_speed"].to_value("km/s").min() > 10
    profile = yt.create_profile(ds.all_data(), ("gas", "density"), ("fermibose", "gamma1"), n_bins=8)
    assert ((profile["fermibose", "gamma1"] > 1.2) & (profile["fermibose", "gamma1"] < 1.67)).all()


def test_a_plotfile_with_two_columns_for_a_species(command):
    plotfiles.write("plt")
    ds = yt.load("plt")
    before = ds.r["density"]
    fermibose.add_yt_fields(ds)
    cells = ds.all_data()
    assert np.array_equal(cells["density"], before) and np.array_equal(cells["fermibose", "density"], before)
    want = fermibose.eos(density=before.d, temperature=cells["temperature"].d, c12=1)
    assert np.array_equal(cells["gamma1"].d, want.gamma1)


def test_only_what_was_stored_is_taken(command, caplog):
    snapshots.write_athena("run.athdf")
    with h5py.File("run.athdf", "a") as file:
        file.attrs["VariableNames"] = np.array(["rho", "press", "dye", "c12"], "S21")
        file["prim"][1] = fermibose.eos(density=file["prim"][0], temperature=1e9, c12=1).pressure
    with pytest.raises(ValueError, match=r"Athena writes code units.*units_override"):
        fermibose.add_yt_fields(yt.load("run.athdf"))
    ds = yt.load("run.athdf", units_override=snapshots.UNITS_OF_CGS)
    for given in ("temperature", "energy"):
        with pytest.raises(ValueError, match=f"no field for {given} is stored"):
            fermibose.add_yt_fields(ds, given=given)
    fermibose.add_yt_fields(ds)
    assert "pressure from ('gas', 'pressure')" in caplog.text
    np.testing.assert_allclose(ds.r["fermibose", "temperature"].d, 1e9, 1e-3)


def test_stored_fields_that_yt_has_no_unit_for(command, caplog):
    snapshots.write_flash("run_hdf5_plt_cnt_0001", dtype="f8")
    with h5py.File("run_hdf5_plt_cnt_0001", "a") as file:
        state = fermibose.eos(density=file["dens"], temperature=1e9, c12=1)
        file.update({"entr": state.entropy / 8.31446261815324e7, "eint_e": state.energy})
        del file["unknown names"]
        file["unknown names"] = np.array([["dens"], ["c12 "], ["entr"], ["eint_e"]], "S6")
        file["string runtime parameters"] = snapshots.settings({"basenm": "run", "eos_file": "SFHo.h5"}, "S80")
    ds = yt.load("run_hdf5_plt_cnt_0001")
    for given in ("entropy", "energy"):
        fermibose.add_yt_fields(ds, given=given)
        np.testing.assert_allclose(ds.r["fermibose", "temperature"].d, 1e9, 1e-9)
    assert "('flash', 'entr'), taken to be in kB/baryon" in caplog.text


def test_gradients():
    temperature = np.broadcast_to(1e8 * (1 + np.arange(16.0))[:, None, None], (16, 16, 16)).copy()
    ds = yt.load_uniform_grid(
        {"density": (temperature * 0 + 1, "g/cm**3"), "temperature": (temperature, "K")}, (16,) * 3
    )
    fermibose.add_yt_fields(ds, he4=1)
    names = ds.add_gradient_fields(("fermibose", "temperature"))
    inside = ds.r[0.2:0.8, 0.2:0.8, 0.2:0.8]
    assert [inside[name].to_value("K/cm").mean() for name in names] == pytest.approx([16e8, 0, 0, 16e8])


@pytest.mark.parametrize("style", ["scatter", "gather"])
def test_sph_slices_are_smoothed_as_the_gas_is(style):
    random, count = np.random.default_rng(0), 2000
    particles = {f"particle_position_{axis}": (random.random(count), "cm") for axis in "xyz"}
    particles |= {"particle_mass": (np.full(count, 1 / count), "g"), "density": (np.ones(count), "g/cm**3")}
    particles |= {
        "smoothing_length": (np.full(count, 0.2), "cm"),
        "temperature": (random.uniform(1e8, 1e9, count), "K"),
    }
    ds = yt.load_particles(particles, bbox=np.array([[0.0, 1.0]] * 3))
    ds.sph_smoothing_style = style
    fermibose.add_yt_fields(ds, he4=1)
    for plot in (yt.SlicePlot, yt.ProjectionPlot):
        fields = [("fermibose", "temperature"), ("gas", "temperature")]
        image = plot(ds, "z", fields, buff_size=(32, 32)).frb
        assert image[fields[1]].min() > 0
        np.testing.assert_allclose(image[fields[0]], image[fields[1]], 1e-12)


def test_a_time_series(command):
    for name in ("plt00001", "plt00002"):
        plotfiles.write(name)
    series = yt.load("plt0000?")
    assert ("fermibose", "cv") in fermibose.add_yt_fields(series)
    assert [ds.r["fermibose", "cv"].min() > 0 for ds in series] == [True, True]


def test_one_evaluation_serves_all_fields(monkeypatch):
    calls, eos = [], evaluation.eos
    monkeypatch.setattr(evaluation, "eos", lambda **arguments: calls.append(arguments["fields"]) or eos(**arguments))
    ds = dataset(he4=1.0)
    names = fermibose.add_yt_fields(ds)
    cells = ds.all_data()
    assert all(np.isfinite(cells[name]).all() for name in names) and len(calls) == 1
    hotter = ds.all_data()
    hotter["gas", "temperature"][7] *= 2
    assert np.flatnonzero(hotter["fermibose", "pressure"] != cells["fermibose", "pressure"]).tolist() == [7]

    monkeypatch.setattr(evaluation, "BUDGET", 1000)
    fermibose.add_yt_fields(ds)
    alone = eos(density=cells["gas", "density"].d, temperature=cells["gas", "temperature"].d, he4=1, fields=["cp"])
    assert np.array_equal(ds.r["fermibose", "cp"].d, alone.cp) and len(calls[-1]) == 10
