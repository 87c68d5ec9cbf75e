"""`fermibose shader`, run by another program: Python's `wgpu`."""

import io
import re
import runpy
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import fermibose
from conftest import ROOT, shell, stellar

EXAMPLE = ROOT / "examples" / "wgpu_shader.py"
evaluate = runpy.run_path(EXAMPLE)["evaluate"]


def test_the_example_prints_what_the_cpu_gives(command):
    command("shader eos --fields pressure,sound_speed -o eos.wgsl")
    printed = subprocess.run([sys.executable, EXAMPLE, "eos.wgsl"], capture_output=True, text=True, check=True).stdout
    table = np.genfromtxt(io.StringIO(printed), delimiter=",", names=True)
    state = fermibose.eos(density=table["density"], temperature=1e9, abar=12, zbar=6, backend="cpu")
    assert len(table) == 8 and not table["status"].any()
    np.testing.assert_allclose([table["pressure"], table["sound_speed"]], [state.pressure, state.sound_speed], 3e-5)


@pytest.mark.parametrize("name", ["eos.wgsl", "eos.spv"])
def test_an_exported_shader_matches_the_cpu_over_several_rows_of_workgroups(command, name):
    fields = ["pressure", "energy", "cv", "gamma1"]
    command(f"shader eos --composition abar,ye --fields {','.join(fields)} -o {name}")
    density, temperature = stellar(5001, "f4")
    density[7] = -1
    shader = Path(name).read_bytes() if name == "eos.spv" else Path(name).read_text(encoding="utf-8")
    values, status = evaluate(shader, [density, temperature, 14, 0.5], len(fields), widest_row=3)
    with pytest.warns(fermibose.BadCellWarning):
        state = fermibose.eos(
            density=density, temperature=temperature, abar=14, ye=0.5, fields=fields, backend="cpu", precision="f64"
        )
    assert np.flatnonzero(status).tolist() == [7] and status[7] == 1
    np.testing.assert_allclose(values, [state[field] for field in fields], 3e-5)


def test_a_guess_is_bound_after_the_statuses(command):
    shader = command("shader eos --given energy --coulomb --temperature-guess --fields temperature").stdout
    values, status = evaluate(shader, [10, 2.418562e13, 12, 6, [1e5, 8e5, 0]], 1)
    assert status.tolist() == [0, 0, 10] and values[0] == pytest.approx([1e5, 813_668, 813_668], rel=1e-4)


def test_the_header_of_another_set(command, tmp_path):
    command("shader --fit fine -o fermibose.hpp")
    Path("main.cpp").write_text("""
        #include "fermibose.hpp"
        #include <cstdio>
        int main() { std::printf("%.17g", fermibose::eos<fermibose::Given::temperature>(1e3, 2e9, 12, 6).pressure); }
    """)
    printed = float(shell("g++ -std=c++17 main.cpp && ./a.out", tmp_path).stdout)
    fine, precise = (
        fermibose.eos(density=1e3, temperature=2e9, c12=1, fit=fit).pressure for fit in ("fine", "precise")
    )
    assert printed == pytest.approx(fine, rel=1e-11) != precise


def test_a_shader_of_two_inputs_on_standard_output(command):
    shader = command("shader eval --statistics bose --given rho --fit fast --fields p,s").stdout
    rho = np.logspace(-6, 1, 300, dtype="f4")
    values, status = evaluate(shader, [rho, 0.25], 2)
    state = fermibose.eval(statistics="bose", rho=rho, t=0.25, fit="fast", backend="cpu", precision="f64")
    assert not status.any()
    np.testing.assert_allclose(values, [state.p, state.s], 3e-5)


def test_metal_and_direct3d_have_the_bindings_that_their_comments_name(command):
    metal = command("shader eos --given energy --language msl").stdout
    assert "kernel void main_(" in metal and "//   2  read-only storage, f32: energy [erg/g]" in metal
    assert set(re.findall(r"\[\[buffer\((\d)\)\]\]", metal)) == set("01234567")
    direct3d = command("shader eos --given energy --language hlsl").stdout
    assert "[numthreads(256, 1, 1)]\nvoid main(" in direct3d
    assert re.findall(r"register\((\w+)", direct3d) == ["b0", "t1", "t2", "t3", "t4", "u5", "u6"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("eval", "--statistics"),
        ("eos --statistics bose", "--statistics is for eval"),
        ("eval --statistics fermi --coulomb", "oulomb"),
        ("eos --given psi", "psi"),
        ("eos --temperature-guess", "goes with the density"),
        ("--language cpp --coulomb", "header"),
        ("eos --fields presure", "presure"),
        ("eos --language hlsl --precision f64", "cannot be written in HLSL"),
        ("eos --language msl --precision f64", "Metal has no f64"),
    ],
)
def test_wrong_usage(command, line, cause):
    command.fails(f"shader {line} -o out.wgsl", cause, code=2)
