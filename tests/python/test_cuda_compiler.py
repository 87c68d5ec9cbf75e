"""NVRTC compiles each kind of kernel for arrays, with no card."""

import pytest

from conftest import by_depth
from fermibose._cuda import compiler
from fermibose._keywords import Running, Species, Stellar, request_of
from fermibose._request import prepare

SIX = ["pressure", "energy", "entropy", "cv", "gamma1", "sound_speed"]
COULOMB = Stellar(coulomb=True)
# The call, its inputs, its fields, its options, and the rank of its arrays.
KINDS = [
    ("eos", "density energy he4 c12 temperature_guess", SIX, COULOMB, 3),
    ("gas", "number_density temperature mass", "all", Species(True, "bose", degeneracy=1), 1),
    ("eos", "density temperature abar zbar", SIX, COULOMB, 1),
    ("eos", "density temperature sumy ye", "all", Stellar(), 2),
    *(("eos", f"density {given} abar zbar", SIX, Stellar(dense_ions=True), 1) for given in ("temperature", "energy")),
    *(("eos", f"density {given} abar ye", SIX, COULOMB, 1) for given in ("enthalpy", "pressure", "entropy")),
    *(("eos", f"pressure {given} ye", SIX, Stellar(ions=False), 1) for given in ("temperature", "entropy")),
    *(
        ("eval", f"{given} t", "all", Species(True, own), 1)
        for given in ("psi", "mu", "rho")
        for own in ("fermi", "bose")
    ),
    ("gas", "chemical_potential temperature", None, Species(particle="photon", units="si"), 1),
    ("gas", "number_density temperature", None, Species(particle="neutron", units="nuclear"), 1),
]


@pytest.mark.parametrize("turn", range(by_depth(2, 2 * len(KINDS))))
def test_it_compiles_with_no_warning(turn):
    # Their number is odd, so each kind comes in both precisions.
    command, inputs, fields, matter, rank = KINDS[turn % len(KINDS)]
    single = turn % 2 == 1
    prepared = prepare(request_of(command, inputs.split(), Running(fields), matter))
    kernel, _ = prepared.engine.cuda_kernel([single] * len(prepared.inputs), single, rank)
    binary, said = compiler.compiled(prepared.engine.header() + kernel, 90, "-Xptxas=--verbose")
    assert binary.startswith(b"\x7fELF") and "warning" not in said and len(KINDS) % 2 == 1
    # A search in f64 fills its 128 registers, and may spill a few for the floor and the ceiling. So do dense ions.
    is_full = command == "eos" and (matter.dense_ions or not (single or inputs.startswith("density temperature")))
    assert fields == "all" or is_full or " 0 bytes spill stores" in said, said


def test_a_card_that_it_does_not_know_and_a_fault_are_named():
    with pytest.raises(RuntimeError, match=r"sm_70: pip install \"fermibose\[cuda12\]"):
        compiler.compiled("", 70)
    with pytest.raises(RuntimeError, match="nonsense"):
        compiler.compiled("nonsense x;", 90)
