"""The longer examples of Python, against published and closed-form numbers."""

import re
import runpy
import subprocess
import sys

import numpy as np
import pytest

from conftest import ROOT

HBAR_C, MUON = 197.3269804, 105.6583755


def run(name, *arguments):
    command = [sys.executable, "-W", "error", ROOT / "examples" / name, *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def test_nuclear_matter_saturates_as_serot_and_walecka_found():
    momentum, energy, mass = map(float, re.findall(r"= ([-\d.]+)", run("nuclear_matter.py")))
    assert (momentum, energy, mass) == (
        pytest.approx(1.42, abs=0.005),
        pytest.approx(-15.75, abs=0.05),
        pytest.approx(0.556, abs=0.002),
    )


def test_the_leptons_of_a_table_have_their_limits(tmp_path):
    assert run("lepton_table.py", tmp_path / "table.npz").startswith("360000 cells")
    assert np.isfinite(np.load(tmp_path / "table.npz")["entropy_density"]).all()
    leptons = runpy.run_path(str(ROOT / "examples/lepton_table.py"))["leptons_and_photons"]

    # Cold: two Fermi spheres with one potential.
    momenta = np.sqrt(200.0**2 - np.array([0.51099895, MUON]) ** 2)
    electrons, muons = (momenta / HBAR_C) ** 3 / (3 * np.pi**2)
    cold = leptons(0.5, 0.0, (electrons + muons) / 0.5)
    assert (cold["chemical_potential"], cold["muon_fraction"]) == pytest.approx((200, muons / 0.5), rel=2e-6)
    # Hot and thin: 2 states of light, and 7/8 of 4 for each lepton.
    for temperature, states in ((5.0, 5.5), (5e4, 9.0)):
        pressure = leptons(1e-12, temperature, 0.5)["pressure"]
        assert pressure == pytest.approx(states * np.pi**2 / 90 * temperature**4 / HBAR_C**3, rel=2e-3)


def test_the_shock_tube_has_the_gradient_of_its_differences_and_finds_its_temperature():
    printed = run("shock_tube.py")
    gradient, difference = map(float, re.search(r"gradient (\S+), and by differences (\S+)", printed).groups())
    assert gradient == pytest.approx(difference, rel=1e-4) and gradient > 0
    assert float(re.findall(r"T = (\S+) K", printed)[-1]) == pytest.approx(2e9, rel=1e-6)


def test_a_white_dwarf_waits_at_its_melting_temperature_for_the_latent_heat_to_leave(tmp_path):
    kelvin, start, end = map(float, re.findall(r"\d[\d.e+]+", run("crystallisation.py", tmp_path / "core.png")))
    abar = 1 / (0.5 / 12 + 0.5 / 16)
    assert 2.2747e5 * (abar / 2) ** 2 * (1e7 / abar) ** (1 / 3) / kelvin == pytest.approx(175, rel=1e-3)
    radiated = 2e6 * kelvin**3.5 / 1.98841e33 * (end - start) * 3.15576e16
    assert 0.7 < radiated / (8.31446e7 * kelvin / abar) < 0.9
    assert (tmp_path / "core.png").read_bytes().startswith(b"\x89PNG")
