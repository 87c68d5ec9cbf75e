"""The slopes of `eval` and `gas`. The formulas have the names of `eval`.

The main fields have closed forms by the temperature, and by the chemical potential or the density. All else is a
difference of the `fine` set. A fit's error does not vanish as m² does, so a main field's difference by a light mass
would be mostly error. There Maxwell relations give it from the scalar density, which keeps its digits.
"""

from collections.abc import Iterable

from .. import _native
from .._request import Request, prepare
from .differences import differences
from .library import Column, Library, State, has_results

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
# A particle is light if its rest energy is below this share of kT, or of the kinetic energy at the chemical potential.
_LIGHT = 0.25


class Species:
    # There is no search, so the state is the inputs.
    is_search = False
    found: tuple[str, ...] = ()

    def __init__(self, request: Request, library: Library) -> None:
        prepared = prepare(request)
        self.library = library
        self._request = request
        self._fine = request._replace(fit="fine") if request.fit == "precise" else request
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

    def needs_statuses(self, field: str) -> bool:
        return True

    def slope_as_field(self, field: str, by_input: str) -> tuple[str, float] | None:
        """The field and the factor whose product a slope is, if there are such: dP = n dμ + s dT − n_s dm."""
        if self._given != "mu" or _IN_EVAL.get(field, field) != "p":
            return None
        if by_input == "mass":
            return "scalar_density", -self._mass_unit
        return self._name("s" if _IN_EVAL.get(by_input, by_input) == "t" else "rho"), 1.0

    def scales(self, variables: Iterable[str], state: State) -> State:
        xp = self.library.xp
        gas = self._fields(state, ("psi", "mu", "rho", "drho_dmu"))
        heat, rest = self._boltzmann * gas["t"], self._rest_energy(state)
        kinetic = self._kinetic_energy(gas, rest)
        # Bosons change ever faster as μ nears the mass. A cold gas with no particles has no scale of its own.
        energy = xp.fmin(heat, -kinetic) if self._is_bose else xp.fmax(heat, kinetic)
        energy = xp.where(heat > 0, energy, xp.where(xp.isfinite(kinetic) & (kinetic != 0), abs(kinetic), rest))
        of_t = xp.where(heat > 0, gas["t"], energy / self._boltzmann)
        scales = {"psi": energy / heat, "mu": energy, "t": of_t, "mass": energy / self._mass_unit}
        if self._given == "rho":
            density = gas["drho_dmu"] * energy
            of_vacuum = self.library.at_least(abs(gas["rho"]), _SCALE_OF_VACUUM)
            density = xp.where(xp.isfinite(density) & (density > 0), density, of_vacuum)
            # This is below 1 only for bosons that are about to condense.
            distance_to_condensing = 1 / self.library.at_least(abs(gas["rho"]) / density, 1.0)
            of_mass = xp.where(rest > 0, rest, heat) if self._is_bose else xp.fmax(rest, energy)
            scales = {"rho": density, "t": of_t * distance_to_condensing}
            scales["mass"] = of_mass * distance_to_condensing / self._mass_unit
        return {name: scales[_IN_EVAL.get(name, name)] for name in variables}

    def slopes(self, field: str, inputs: tuple[str, ...], state: State) -> list[Column]:
        name = _IN_EVAL.get(field, field)
        if name not in _CLOSED_FORMS:
            return self._by_differences(field, inputs, state)
        gas = self._fields(state, _READ)
        return [self._of_main_field(name, by_input, state, gas) for by_input in inputs]

    def _name(self, name: str) -> str:
        """A name of `eval` in this command."""
        return self._names.get(name, name)

    def _rest_energy(self, state: State) -> Column:
        mass = state["mass"] if "mass" in state else self.library.xp.full_like(state[self._name("t")], self._mass)
        return mass * self._mass_unit

    def _kinetic_energy(self, gas: State, rest: Column) -> Column:
        """That at the chemical potential of the commoner species."""
        heat = self._boltzmann * gas["t"]
        return self.library.xp.where((heat > 0) & ~(gas["rho"] < 0), gas["psi"] * heat, abs(gas["mu"]) - rest)

    def _inputs(self, state: State) -> State:
        return {name: state[name] for name in self.variables}

    def _fields(self, state: State, names: tuple[str, ...]) -> State:
        """These fields and t, by the names of `eval`."""
        values = self.library.fields(self._request, self._inputs(state), map(self._name, names))
        return {name: values[self._name(name)] for name in names} | {"t": state[self._name("t")]}

    def _by_differences(self, field: str, inputs: Iterable[str], state: State) -> list[Column]:
        # Each set has its own f or h.
        model = self._request if field in ("f", "h") else self._fine

        def value(moved: State) -> Column:
            return self.library.fields(model, moved, [field])[field]

        return differences(self.library, value, self._inputs(state), self.scales(inputs, state))

    def _of_main_field(self, name: str, by_input: str, state: State, gas: State) -> Column:
        xp, field = self.library.xp, self._name(name)
        if same := self.slope_as_field(field, by_input):
            other_field, factor = same
            other = _IN_EVAL.get(other_field, other_field)
            return factor * (gas if other in gas else self._fields(state, (other,)))[other]
        if by_input == "mass":
            return self._by_mass(name, state, gas)
        forms = _ClosedForms(self.library, gas, self._rest_energy(state), self._boltzmann)
        slope = forms.slope(name, _IN_EVAL.get(by_input, by_input), self._given)
        # A closed form may be 0/0 or ∞ − ∞.
        is_spoilt = xp.isnan(slope)
        if self._is_bose and self._given == "rho" and name in ("psi", "mu"):
            is_spoilt = is_spoilt | ((gas["psi"] > _NEAR_CONDENSATION) & (gas["psi"] < 0))

        def by_difference(cells: State) -> Column:
            return self._by_differences(field, [by_input], cells)[0]

        return self.library.in_cells(is_spoilt & has_results(state["status"]), by_difference, state, slope)

    def _by_mass(self, name: str, state: State, gas: State) -> Column:
        heat, rest = self._boltzmann * gas["t"], self._rest_energy(state)
        if (name, self._given) == ("psi", "mu"):
            return -self._mass_unit / heat
        is_light = rest < _LIGHT * self.library.xp.fmax(heat, self._kinetic_energy(gas, rest))
        (slope,) = self._by_differences(self._name(name), ["mass"], state)
        return self.library.in_cells(is_light, lambda cells: self._by_light_mass(name, cells), state, slope)

    def _by_light_mass(self, name: str, state: State) -> Column:
        """From the Maxwell relations of dP = n dμ + s dT − n_s dm, and of df = μ dn − s dT + n_s dm."""
        gas = self._fields(state, ("mu", "rho", "scalar_density"))
        scalar, variables = gas["scalar_density"], [self._name(self._given), self._name("t")]
        by_given, by_t = self._by_differences("scalar_density", variables, state)
        zero = self.library.xp.zeros_like(scalar)
        mu, rho = (zero, -by_given) if self._given == "mu" else (by_given, zero)
        e = scalar - self.library.product(gas["t"], by_t) + gas["mu"] * rho
        u = e - abs(gas["rho"]) - self._rest_energy(state) * self.library.xp.sign(gas["rho"]) * rho
        psi = (mu - 1) / (self._boltzmann * gas["t"])
        slopes = {"psi": psi, "mu": mu, "rho": rho, "p": gas["rho"] * mu - scalar, "s": -by_t, "e": e, "u": u}
        return slopes[name] * self._mass_unit


class _ClosedForms:
    """The derivatives of psi, mu, rho, p, s, e and u, from the second derivatives of the pressure."""

    def __init__(self, library: Library, fields: State, rest_energy: Column, boltzmann: float) -> None:
        self._library = library
        self._fields = fields
        self._rest_energy = rest_energy
        self._boltzmann = boltzmann

    def slope(self, name: str, variable: str, given: str) -> Column:
        """By `variable`, which is t or the `given` quantity, at a fixed value of the other."""
        gas, xp, product = self._fields, self._library.xp, self._library.product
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
            return xp.full_like(gas["t"], float(variable == given))
        if given == "mu":
            by_mu, by_t = {"rho": ("drho_dmu", "drho_dt"), "p": ("rho", "s"), "s": ("drho_dt", "ds_dt")}[name]
            return gas[by_t if variable == "t" else by_mu]
        if variable == "rho":
            return 1 / gas["drho_dmu"] if name == "mu" else gas[f"d{name}_drho"]
        if name == "s":
            return xp.where(gas["t"] > 0, gas["cv"] / gas["t"], gas["ds_dt"])
        # A Maxwell relation gives ∂μ/∂T at fixed n.
        return -gas["ds_drho"] if name == "mu" else gas["dp_dt"]

    def _kinetic_potential(self) -> Column:
        """∂u/∂rho at fixed s. psi has digits that mu less the mass has lost."""
        gas, xp = self._fields, self._library.xp
        of_particles = xp.where(gas["t"] > 0, gas["psi"] * self._boltzmann * gas["t"], gas["mu"] - self._rest_energy)
        return xp.where(gas["rho"] < 0, gas["mu"] + self._rest_energy, of_particles)
