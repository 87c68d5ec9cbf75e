"""The slopes of `eval` and `gas`. The formulas have the names of `eval`.

The main fields have closed forms by the temperature, and by the chemical potential or the density. All else is a
difference of `exact`: a fit's error does not vanish as m² does, so its slope by a light mass would be mostly error.
"""

import numpy as np

from .. import _native
from .._request import Request, prepare
from .cells import Column, State, evaluate, product
from .differences import difference, where_nan

_IN_GAS = {
    "t": "temperature",
    "mu": "chemical_potential",
    "rho": "number_density",
    "p": "pressure",
    "e": "energy_density",
    "u": "internal_energy_density",
    "s": "entropy_density",
    "drho_dmu": "dn_dmu",
    "drho_dt": "dn_dt",
    "dp_drho": "dp_dn",
    "ds_drho": "ds_dn",
}
_IN_EVAL = {long: short for short, long in _IN_GAS.items()}
_CLOSED_FORMS = ("psi", "mu", "rho", "p", "s", "e", "u")
# What those closed forms read.
_READ = (*_CLOSED_FORMS[:3], "s", "drho_dmu", "drho_dt", "ds_dt", "cv", "dp_drho", "ds_drho", "dp_dt")
# In a vacuum, differences by the density take this for its scale. In any units it is a classical gas.
_SCALE_OF_VACUUM = 1e-100
# Above this psi, the chemical potential of bosons at a given density magnifies the fit's error in that density.
_NEAR_CONDENSATION = -1e-3


class Species:
    # There is no search, so the state is the inputs.
    is_search = False
    found: tuple[str, ...] = ()

    def __init__(self, request: Request) -> None:
        prepared = prepare(request)
        self._request = request
        self.variables = prepared.inputs
        self._names = _IN_GAS if request.command == "gas" else {}
        # "psi", "mu" or "rho".
        self._given = _IN_EVAL.get(prepared.columns[0], prepared.columns[0])
        self._is_bose = prepared.engine.statistics == "bose"
        self._mass = 1.0 if prepared.engine.mass is None else prepared.engine.mass
        # One unit of the mass, and of the temperature, as energies.
        self._mass_unit = self._boltzmann = 1.0
        if request.command == "gas":
            energy = {"cgs": "erg", "si": "J", "nuclear": "MeV"}[request.units.strip().lower()]
            self._mass_unit = _native.unit_factor("MeV", energy) or 1.0
            self._boltzmann = _native.unit_factor(prepared.units["temperature"], energy) or 1.0

    def equals_input(self, field: str) -> bool:
        return field in self.variables

    def refined(self, state: State, inputs: State) -> State:
        return state

    def slope_as_field(self, field: str, by_input: str) -> tuple[str, float] | None:
        """The field and the factor whose product a slope is, if there are such: dP = n dμ + s dT − n_s dm."""
        if self._given != "mu" or _IN_EVAL.get(field, field) != "p":
            return None
        if by_input == "mass":
            return "scalar_density", -self._mass_unit
        return self._name("s" if _IN_EVAL.get(by_input, by_input) == "t" else "rho"), 1.0

    def scale(self, variable: str, state: State) -> Column:
        gas = self._fields(state, ("psi", "mu", "rho", "drho_dmu"))
        heat = self._boltzmann * gas["t"]
        rest = self._rest_energy(state)
        # The kinetic energy at the chemical potential of the commoner species.
        kinetic = np.where((heat > 0) & ~(gas["rho"] < 0), gas["psi"] * heat, abs(gas["mu"]) - rest)
        # Bosons change ever faster as μ nears the mass. A cold gas with no particles has no scale of its own.
        energy = np.fmin(heat, -kinetic) if self._is_bose else np.fmax(heat, kinetic)
        energy = np.where(heat > 0, energy, np.where(np.isfinite(kinetic) & (kinetic != 0), abs(kinetic), rest))
        variable = _IN_EVAL.get(variable, variable)

        if self._given != "rho":
            of_t = np.where(heat > 0, gas["t"], energy / self._boltzmann)
            return {"psi": energy / heat, "mu": energy, "t": of_t, "mass": energy / self._mass_unit}[variable]
        density = gas["drho_dmu"] * energy
        density = np.where(np.isfinite(density) & (density > 0), density, np.fmax(abs(gas["rho"]), _SCALE_OF_VACUUM))
        # This is below 1 only for bosons that are about to condense.
        distance_to_condensing = np.fmin(1, density / abs(gas["rho"]))
        if variable == "t":
            return np.where(heat > 0, gas["t"], energy / self._boltzmann) * distance_to_condensing
        if variable == "mass":
            of_mass = np.where(rest > 0, rest, heat) if self._is_bose else np.fmax(rest, energy)
            return of_mass * distance_to_condensing / self._mass_unit
        return density

    def slopes(self, field: str, inputs: tuple[str, ...], state: State) -> list[Column]:
        return [self._slope(field, by_input, state) for by_input in inputs]

    def _name(self, name: str) -> str:
        """A name of `eval` in this command."""
        return self._names.get(name, name)

    def _rest_energy(self, state: State) -> Column:
        return state.get("mass", np.full(state["status"].shape, self._mass)) * self._mass_unit

    def _inputs(self, state: State) -> State:
        return {name: state[name] for name in self.variables}

    def _fields(self, state: State, names: tuple[str, ...]) -> State:
        """These fields and t, by the names of `eval`."""
        values = evaluate(self._request, self._inputs(state), map(self._name, names))
        return {name: values[self._name(name)] for name in names} | {"t": state[self._name("t")]}

    def _slope(self, field: str, by_input: str, state: State) -> Column:
        exact = self._request._replace(backend="exact")

        def by_difference(at: State) -> Column:
            def value(moved: State) -> Column:
                return evaluate(exact, self._inputs(moved), [field])[field]

            return difference(value, at, by_input, self.scale(by_input, at))

        if same := self.slope_as_field(field, by_input):
            other_field, factor = same
            return factor * evaluate(self._request, self._inputs(state), [other_field])[other_field]
        name = _IN_EVAL.get(field, field)
        if by_input == "mass" and (name, self._given) == ("psi", "mu"):
            return -self._mass_unit / (self._boltzmann * state[self._name("t")])
        if by_input == "mass" or name not in _CLOSED_FORMS:
            return by_difference(state)
        fields = self._fields(state, _READ)
        gas = _ClosedForms(fields, self._rest_energy(state), self._boltzmann)
        slope = gas.slope(name, _IN_EVAL.get(by_input, by_input), self._given)
        if self._is_bose and self._given == "rho" and name in ("psi", "mu"):
            slope = np.where((fields["psi"] > _NEAR_CONDENSATION) & (fields["psi"] < 0), np.nan, slope)
        return where_nan(slope, by_difference, state)


class _ClosedForms:
    """The derivatives of psi, mu, rho, p, s, e and u, from the second derivatives of the pressure."""

    def __init__(self, fields: State, rest_energy: Column, boltzmann: float) -> None:
        self._fields = fields
        self._rest_energy = rest_energy
        self._boltzmann = boltzmann

    def slope(self, name: str, variable: str, given: str) -> Column:
        """By `variable`, which is t or the `given` quantity, at a fixed value of the other."""
        gas = self._fields
        if given == "psi":
            # mu = 1 + psi t.
            by_mu = self.slope(name, "mu", "mu")
            return gas["t"] * by_mu if variable == "psi" else self.slope(name, "t", "mu") + gas["psi"] * by_mu
        if name in ("e", "u"):
            # The first law: de = T ds + μ dn.
            potential = gas["mu"] if name == "e" else self._kinetic_potential()
            by_heat = product(gas["t"], self.slope("s", variable, given))
            return by_heat + product(potential, self.slope("rho", variable, given))
        if name == "psi":
            by_heat = gas["psi"] if variable == "t" else 0.0
            return (self.slope("mu", variable, given) / self._boltzmann - by_heat) / gas["t"]
        if name == given:
            return np.full(gas["t"].shape, float(variable == given))
        if given == "mu":
            by_mu, by_t = {"rho": ("drho_dmu", "drho_dt"), "p": ("rho", "s"), "s": ("drho_dt", "ds_dt")}[name]
            return gas[by_t if variable == "t" else by_mu]
        if variable == "rho":
            return 1 / gas["drho_dmu"] if name == "mu" else gas[f"d{name}_drho"]
        if name == "s":
            return np.where(gas["t"] > 0, gas["cv"] / gas["t"], gas["ds_dt"])
        # A Maxwell relation gives ∂μ/∂T at fixed n.
        return -gas["ds_drho"] if name == "mu" else gas["dp_dt"]

    def _kinetic_potential(self) -> Column:
        """∂u/∂rho at fixed s. psi has digits that mu less the mass has lost."""
        gas = self._fields
        of_particles = np.where(gas["t"] > 0, gas["psi"] * self._boltzmann * gas["t"], gas["mu"] - self._rest_energy)
        return np.where(gas["rho"] < 0, gas["mu"] + self._rest_energy, of_particles)
