"""The three calls."""

import inspect
import os
from collections.abc import Iterable, Mapping
from typing import Any, Literal

from numpy.typing import DTypeLike

from . import _native
from ._call import run
from ._keywords import Running, Species, Stellar, gather, is_input, request_of
from ._result import Result

Backend = Literal["auto", "gpu", "cpu", "reference", "exact"]
Precision = Literal["f32", "f64"] | DTypeLike
Statistics = Literal["fermi", "bose"]
Fields = str | Iterable[str] | None
FitName = str | os.PathLike[str]
Out = Mapping[str, Any] | Result | None


def _present(inputs: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in inputs.items() if value is not None}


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
    device: str | int | None = None,
    strict: bool = False,
    out: Out = None,
    lazy: bool = False,
    **others: Any,
) -> Result:
    """One species in the dimensionless variables of Johns, Ellis & Lattimer (1996).

    Args:
        statistics: "fermi" or "bose".
        t: kT/mc².
        psi, mu, rho: exactly one of (μ − mc²)/kT, μ/mc² and the density.
        pairs: add antiparticles in equilibrium; rho is then the net density.
        fields: exactly these outputs, such as ["p", "u", "cv"], or "all"; by default the main ones.
            `status` is always there.
        fit: "precise", "fine", "fast", a published set such as "jel-3x3", or a file from `fermibose fit`.
        backend: "auto", "gpu", "cpu", "reference" or "exact".
        precision: of the arithmetic, such as "f32" or np.float32; by default that of the arrays.
        threads: by default one per core, or one per task for Dask arrays.
        device: the adapter that `fermibose devices` lists with this number or PCI address, or a part of its name.
        strict: raise ValueError on a bad cell, in place of a `BadCellWarning` and NaN. For arrays on a card this
            waits for the card, and without it there is no warning.
        out: arrays to fill, by field, or an earlier result. They are the default `fields`.
        lazy: keep chunked DataArrays lazy, as Dask arrays are; then use `Result.to_xarray`.
        others: inputs under the other names that a file's columns may have, such as T= or eta=.

    >>> import fermibose
    >>> fermibose.eval(statistics="fermi", psi=[-1.0, 10.0], t=0.1).rho.round(5)
    array([0.01568, 1.79857])
    """
    inputs = _present({"psi": psi, "mu": mu, "rho": rho, "t": t})
    if others:
        inputs = gather("eval", inputs, others)
    running = Running(fields, out, fit, backend, precision, threads, device)
    request = request_of("eval", inputs, running, Species(pairs, statistics))
    return run(request, inputs, strict, out, lazy)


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
    device: str | int | None = None,
    strict: bool = False,
    out: Out = None,
    lazy: bool = False,
    **others: Any,
) -> Result:
    """One species in physical units. The arguments from `pairs` on are those of `eval`.

    Args:
        particle: "electron", "muon", "proton", "neutron", "neutrino", "pion", "kaon" or "photon".
        mass, degeneracy, statistics: any other particle. The mass is a rest energy in MeV, and may be 0. An
            array gives each cell its own, with a `particle` too.
        temperature: in K, or in MeV with nuclear units.
        chemical_potential, number_density: exactly one, but photons need neither. μ includes the rest mass.
        units: of plain inputs and of the outputs; "nuclear" is MeV and fm.

    >>> import fermibose
    >>> cold = fermibose.gas(particle="neutron", units="nuclear", number_density=0.16, temperature=0)
    >>> print(f"{cold.chemical_potential:.2f} MeV")
    996.30 MeV
    """
    inputs = _present(
        {"chemical_potential": chemical_potential, "number_density": number_density, "temperature": temperature}
    )
    if mass is not None and is_input(mass):
        inputs["mass"], mass = mass, None
    if others:
        inputs = gather("gas", inputs, others)
    running = Running(fields, out, fit, backend, precision, threads, device)
    request = request_of("gas", inputs, running, Species(pairs, statistics, particle, mass, degeneracy, units))
    return run(request, inputs, strict, out, lazy)


def eos(
    *,
    density: Any = None,
    temperature: Any = None,
    energy: Any = None,
    pressure: Any = None,
    entropy: Any = None,
    enthalpy: Any = None,
    abar: Any = None,
    zbar: Any = None,
    ye: Any = None,
    sumy: Any = None,
    mass_fractions: Any = None,
    temperature_guess: Any = None,
    given: str | None = None,
    coulomb: bool = False,
    dense_ions: bool = False,
    radiation: bool = True,
    ions: bool = True,
    floor: Any = None,
    ceiling: Any = None,
    fields: Fields = None,
    fit: FitName = "precise",
    backend: Backend = "auto",
    precision: Precision | None = None,
    threads: int | None = None,
    device: str | int | None = None,
    strict: bool = False,
    out: Out = None,
    lazy: bool = False,
    **others: Any,
) -> Result:
    """Ionised stellar matter in cgs: electrons, positrons, ions and radiation. From `fields` on, see `eval`.

    Args:
        density: in g/cm³. Without it, pass the pressure beside the temperature or the entropy.
        temperature, energy, pressure, entropy, enthalpy: one of them. Energy, entropy and enthalpy are per gram.
        abar, zbar, ye, sumy: a composition: abar with zbar or ye, or sumy with ye.
        mass_fractions: or else by isotope, such as {"carbon-12": 0.3, "o16": 0.7}; a DataFrame, a Series, a
            pynucastro Composition, or keywords such as he4=1. A ye, abar or sumy beside them goes before theirs.
        temperature_guess: where to start the search for the temperature. A right one takes one evaluation, and picks
            the root where there are two. A bad one costs only time.
        given: what to start from if more were passed, such as "energy" or "pressure,entropy".
        coulomb: add the ions' Coulomb correction.
        dense_ions: take the ions as a Coulomb liquid that freezes, as in a white dwarf.
        radiation, ions: False leaves that part out. With no ions, ye alone is a composition.
        floor, ceiling: a cell that would be colder or hotter is evaluated at this temperature, and is
            `Status.FLOORED` or `Status.CAPPED`.

    >>> import fermibose
    >>> print(f"{fermibose.eos(density=1e7, energy=3e17, c12=0.5, o16=0.5).temperature:.3e} K")
    2.267e+09 K
    """
    inputs = _present(
        {
            "density": density,
            "temperature": temperature,
            "energy": energy,
            "pressure": pressure,
            "entropy": entropy,
            "enthalpy": enthalpy,
            "abar": abar,
            "sumy": sumy,
            "zbar": zbar,
            "ye": ye,
            "temperature_guess": temperature_guess,
        }
    )
    if others or mass_fractions is not None or given is not None:
        inputs = gather("eos", inputs, others, mass_fractions, given)
    running = Running(fields, out, fit, backend, precision, threads, device)
    request = request_of("eos", inputs, running, Stellar(coulomb, dense_ions, radiation, ions, floor, ceiling))
    return run(request, inputs, strict, out, lazy)


def _list_fields_in_help() -> None:
    for function in (eval, gas, eos):
        if function.__doc__:
            lines = "".join(f"    {line}\n" for line in _native.FIELD_HELP[function.__name__])
            function.__doc__ = f"{inspect.cleandoc(function.__doc__)}\n\nFields:\n{lines}"


_list_fields_in_help()
