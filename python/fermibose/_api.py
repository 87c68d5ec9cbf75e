"""The three calls."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, Literal

import numpy as np

from . import _arrays, _dask, _native, _units
from ._request import Request, prepare
from ._result import Result, report

Backend = Literal["auto", "gpu", "cpu", "reference", "exact"]
Precision = Literal["f32", "f64"]
Statistics = Literal["fermi", "bose"]
Fields = str | Iterable[str] | None
FitName = str | os.PathLike[str]

_PLAIN = (float, int, np.float64)
_CODES = [np.uint8(code) for code in range(len(_native.STATUS_TEXTS))]


def _present(**inputs: Any) -> dict[str, Any]:
    return {name: value for name, value in inputs.items() if value is not None}


def _common(
    fields: Fields,
    pairs: bool,
    fit: FitName,
    backend: str,
    precision: str | None,
    threads: int | None,
    device: str | None,
) -> tuple[tuple[str, ...] | None, bool, str, str, str | None, int, str | None]:
    """The part of a request that the three calls share."""
    if threads is not None and threads < 1:
        raise ValueError(f"threads must be at least 1, not {threads}")
    names = None if fields is None else tuple(fields.split(",") if isinstance(fields, str) else fields)
    return names, bool(pairs), os.fspath(fit), backend, precision, threads or 0, device


def _run(request: Request, inputs: dict[str, Any], strict: bool) -> Result:
    prepared = prepare(request)
    if request.inputs != prepared.inputs:
        inputs = {name: inputs[name] for name in prepared.inputs}
    if not prepared.has_fractions and all(type(value) in _PLAIN for value in inputs.values()):
        values, code, backend = prepared.engine.cell(list(inputs.values()))
        if code:
            report(code, inputs, strict, 2)
        fields: dict[str, Any] = dict(zip(prepared.fields, map(np.float64, values), strict=True))
        fields["status"] = _CODES[code]
        return Result(fields, prepared.units, backend, prepared.fit)

    stripped = {name: _units.strip(name, value, prepared.units.get(name, "")) for name, value in inputs.items()}
    arrays = {name: _arrays.as_array(name, pair[0]) for name, pair in stripped.items()}
    dtype = _arrays.result_dtype(arrays, request.precision)
    if any(hasattr(array, "dask") for array in arrays.values()):
        fields, backend = _dask.evaluate(request, arrays, dtype, strict), request.backend
    else:
        fields, backend = _arrays.evaluate(prepared, arrays, dtype, strict, 2)
    attach = next((pair[1] for pair in stripped.values() if pair[1]), None)
    if attach:
        fields |= {name: attach(fields[name], prepared.units[name]) for name in prepared.fields}
    return Result(fields, prepared.units, backend, prepared.fit)


def eval(
    *,
    statistics: Statistics,
    t: Any = None,
    psi: Any = None,
    mu: Any = None,
    rho: Any = None,
    pairs: bool = False,
    fields: Fields = None,
    fit: FitName = "precise",
    backend: Backend = "auto",
    precision: Precision | None = None,
    threads: int | None = None,
    device: str | None = None,
    strict: bool = False,
) -> Result:
    """One species in the dimensionless variables of Johns, Ellis & Lattimer (1996).

    Args:
        statistics: "fermi" or "bose".
        t: kT/mc².
        psi, mu, rho: exactly one of (μ − mc²)/kT, μ/mc² and the density.
        pairs: add antiparticles in equilibrium; rho is then the net density.
        fields: exactly these outputs, such as ["p", "u", "cv"]; by default the main ones. `status` is always there.
        fit: "precise", "fast", a published set such as "jel-3x3", or a file from `fermibose fit`.
        backend: "auto", "gpu", "cpu", "reference" or "exact".
        precision: of the arithmetic; by default that of the arrays.
        threads: by default one per core, or one per task for Dask arrays.
        device: use the adapter whose name contains this.
        strict: raise ValueError on a bad cell, in place of a `BadCellWarning` and NaN.

    >>> import fermibose
    >>> fermibose.eval(statistics="fermi", psi=[-1.0, 10.0], t=0.1).rho.round(5)
    array([0.01568, 1.79857])
    """
    inputs = _present(psi=psi, mu=mu, rho=rho, t=t)
    common = _common(fields, pairs, fit, backend, precision, threads, device)
    return _run(Request("eval", tuple(inputs), *common, False, statistics), inputs, strict)


def gas(
    *,
    particle: str | None = None,
    mass: Any = None,
    degeneracy: float | None = None,
    statistics: Statistics | None = None,
    temperature: Any = None,
    chemical_potential: Any = None,
    number_density: Any = None,
    units: Literal["cgs", "si", "nuclear"] = "cgs",
    pairs: bool = False,
    fields: Fields = None,
    fit: FitName = "precise",
    backend: Backend = "auto",
    precision: Precision | None = None,
    threads: int | None = None,
    device: str | None = None,
    strict: bool = False,
) -> Result:
    """One species in physical units. The arguments from `pairs` on are those of `eval`.

    Args:
        particle: "electron", "muon", "proton", "neutron", "neutrino", "pion", "kaon" or "photon".
        mass, degeneracy, statistics: any other particle. The mass is a rest energy in MeV, and may be 0.
        temperature: in K, or in MeV with nuclear units.
        chemical_potential, number_density: exactly one, but photons need neither. μ includes the rest mass.
        units: of plain inputs and of the outputs; "nuclear" is MeV and fm.

    >>> import fermibose
    >>> cold = fermibose.gas(particle="neutron", units="nuclear", number_density=0.16, temperature=0)
    >>> print(f"{cold.chemical_potential:.2f} MeV")
    996.30 MeV
    """
    if particle == "photon" and chemical_potential is None and number_density is None:
        chemical_potential = 0.0
    if mass is not None and type(mass) not in _PLAIN:
        mass = float(_units.strip("mass", mass, "MeV")[0])
    inputs = _present(chemical_potential=chemical_potential, number_density=number_density, temperature=temperature)
    common = _common(fields, pairs, fit, backend, precision, threads, device)
    request = Request("gas", tuple(inputs), *common, False, statistics, particle, mass, degeneracy, units)
    return _run(request, inputs, strict)


def eos(
    *,
    density: Any = None,
    temperature: Any = None,
    energy: Any = None,
    pressure: Any = None,
    entropy: Any = None,
    abar: Any = None,
    zbar: Any = None,
    ye: Any = None,
    sumy: Any = None,
    mass_fractions: Mapping[str, Any] | None = None,
    given: Literal["temperature", "energy", "pressure", "entropy"] | None = None,
    coulomb: bool = False,
    fields: Fields = None,
    fit: FitName = "precise",
    backend: Backend = "auto",
    precision: Precision | None = None,
    threads: int | None = None,
    device: str | None = None,
    strict: bool = False,
    **isotopes: Any,
) -> Result:
    """Ionised stellar matter in cgs: electrons, positrons, ions and radiation. From `fields` on, see `eval`.

    Args:
        density: in g/cm³.
        temperature, energy, pressure, entropy: one of them. Energy and entropy are per gram.
        abar, zbar, ye, sumy: a composition: abar with zbar or ye, or sumy with ye.
        mass_fractions: or else by isotope, such as {"carbon-12": 0.3, "o16": 0.7}; keywords such as he4=1 do too.
        given: which quantity to start from, if several were passed.
        coulomb: add the ions' Coulomb correction.

    >>> import fermibose
    >>> print(f"{fermibose.eos(density=1e7, energy=3e17, c12=0.5, o16=0.5).temperature:.3e} K")
    2.267e+09 K
    """
    start = _present(temperature=temperature, energy=energy, pressure=pressure, entropy=entropy)
    if given is not None:
        if given not in start:
            raise ValueError(f"given is {given!r}, and no such input was passed")
        start = {given: start[given]}
    inputs = _present(density=density, **start, abar=abar, sumy=sumy, zbar=zbar, ye=ye)
    if isotopes or mass_fractions:
        fractions = {**(mass_fractions or {}), **isotopes}
        for name in fractions:
            if not _native.is_isotope(name):
                raise TypeError(f"eos() got '{name}', which is neither one of its arguments nor an isotope")
        inputs |= fractions
    common = _common(fields, True, fit, backend, precision, threads, device)
    return _run(Request("eos", tuple(inputs), *common, bool(coulomb)), inputs, strict)
