"""The slopes of `eos`.

Each field has four partial derivatives: by the density, the temperature, abar and ye, each at fixed values of the other
three. The chain rule turns those into slopes by the call's own inputs.
"""

from collections.abc import Iterable

import numpy as np

from .._request import Request, prepare
from .._result import Status
from .differences import differences
from .library import Column, Library, State, has_results
from .zero_kelvin import slope_by_temperature

# The change in some of the density, the temperature, abar and ye.
Changes = dict[str, Column]
# Partial derivatives, by the field and by one of those.
Partials = dict[tuple[str, str], Column]

# How the names of derivatives such as `dp_drho` spell a field.
_LETTERS = {"pressure": "p", "energy": "e", "entropy": "s", "enthalpy": "h", "eta": "eta", "chemical_potential": "mu"}
_CLOSED_FORMS = (*_LETTERS, "free_energy")
# In a classical gas these are small differences of large terms, which magnifies the fit's error. So their slopes are
# differences of the `fine` set.
_CANCELLING = ("de_drho", "dh_drho")
# At ye = 0, differences by ye take the first for its scale, and closed forms are those at the second.
_SCALE_WITHOUT_ELECTRONS = 1e-6
_FEWEST_ELECTRONS = 1e-30
# A state that float64 finds is that of float32 if they agree within this. Else it is another root.
_SAME_ROOT = 0.01
# The lowest temperature of the domain but 0, in K.
_COLDEST = 100.0


class Stellar:
    # Whether dh = T ds + dP/ρ.
    _is_in_equilibrium = True

    def __init__(self, request: Request, library: Library) -> None:
        prepared = prepare(request)
        self.library = library
        self.request = request
        # The model at a given density and temperature, with no floor and no ceiling.
        self._plain = request._replace(floor=None, ceiling=None)
        self._has_limits = request != self._plain
        # The two inputs that fix the thermodynamic state, such as the density and the energy.
        self._givens = prepared.columns[:2]
        self._composition = tuple(name for name in prepared.inputs if name not in (*self._givens, "temperature_guess"))
        # What one unit of each mass fraction adds to sumy and to ye.
        self._fractions = prepared.fractions
        self._weights = [column.tolist() for column in prepared.engine.mix(list(np.eye(len(self._fractions))))]

        self.is_search = self._givens != ("density", "temperature")
        # Whether a search may find a state within the latent heat of dense ions.
        self.can_melt = request.dense_ions and self._givens[1] in ("energy", "enthalpy", "entropy")
        of_melting = ("solid_fraction",) * self.can_melt
        self.variables = ("density", "temperature", *self._composition, *of_melting)
        # The variables of the state that a search or a limit finds.
        moving = (name for name in self.variables[:2] if name not in self._givens or self._has_limits)
        self.found = (*moving, *of_melting)

    def equals_input(self, field: str) -> bool:
        """Whether a field is an input as it was given. A limit changes the second of the two."""
        return field in self.request.inputs and not (self._has_limits and field == self._givens[1])

    def needs_statuses(self, field: str) -> bool:
        """If not, the slopes of a bad cell are NaN by the evaluations that they take anyway."""
        return bool(self.found) or field in ("abar", "zbar", "ye")

    def refined(self, state: State, inputs: State) -> State:
        """A state that a search has found in float32, with the digits of float64."""
        if self._givens[0] == "density":
            inputs = inputs | {"temperature_guess": state["temperature"]}
        found = self.library.fields(self.request, inputs, ("temperature", *self.found))
        is_same_root = abs(found["temperature"] - state["temperature"]) <= _SAME_ROOT * state["temperature"]
        is_better = has_results(found["status"]) & is_same_root
        return state | {name: self.library.xp.where(is_better, found[name], state[name]) for name in self.found}

    def with_cold_temperatures(self, state: State, inputs: State) -> State:
        """Gives a temperature to the cells where that is undetermined. Any that fits the inputs serves for the fields
        that they keep."""

        def coldest_that_fits(cells: State) -> Column:
            found = self.library.fields(self.request._replace(floor=_COLDEST), cells, ["temperature"])
            return self.library.at_least(found["temperature"], _COLDEST)

        cells = state["status"] == int(Status.UNDETERMINED)
        return state | {"temperature": self.library.in_cells(cells, coldest_that_fits, inputs, state["temperature"])}

    def slope_as_field(self, field: str, by_input: str) -> tuple[str, float] | None:
        """The field and the factor whose product a slope is, if there are such."""
        is_entropy = (field, by_input) == ("free_energy", "temperature") and not self.found
        return ("entropy", -1.0) if is_entropy else None

    def scales(self, variables: Iterable[str], state: State) -> State:
        def scale(name: str) -> Column:
            if name in self._fractions or name == "solid_fraction":
                return self.library.xp.full_like(state[name], 0.1)
            if name in ("ye", "zbar"):
                return self.library.xp.where(state[name] > 0, state[name], _SCALE_WITHOUT_ELECTRONS)
            return state[name]

        return {name: scale(name) for name in variables}

    def slopes(self, field: str, inputs: tuple[str, ...], state: State) -> list[Column]:
        xp = self.library.xp
        point = {name: state[name] for name in ("density", "temperature")} | self._abar_and_ye(state)
        is_at_limit = (state["status"] == int(Status.FLOORED)) | (state["status"] == int(Status.CAPPED))
        compositions = {name: self._change_in_composition(name, state, point) for name in inputs}
        is_adiabatic_enthalpy = field == "enthalpy" and self._givens == ("pressure", "entropy")
        is_adiabatic_enthalpy &= self._is_in_equilibrium

        # What an input moves, and what a search moves to make up for that.
        moved = {*inputs, *(name for changes in compositions.values() for name in changes)}
        moved |= {"density", "temperature"} - set(self._givens)
        fields = [field, *self._givens, *["free_energy"] * is_adiabatic_enthalpy]
        partials = self._partials(fields, [name for name in point if name in moved], point)

        def slope(by_input: str) -> Column:
            composition = compositions[by_input]
            changes = composition | self._change_in_state(by_input, composition, is_at_limit, point, partials)
            total = self._change_in(field, changes, point, partials)
            if is_adiabatic_enthalpy:
                return xp.where(is_at_limit, total, self._change_in_enthalpy(by_input, composition, point, partials))
            if field == self._givens[1]:
                return xp.where(is_at_limit, total, float(by_input == field))
            return total

        return [slope(by_input) for by_input in inputs]

    def _abar_and_ye(self, state: State) -> State:
        """abar and ye, from any of the ways to give a composition. What is given by name goes before what mass
        fractions give."""
        parts = {name: state[name] for name in self._composition}
        if self._fractions:
            fractions = [state[name] for name in self._fractions]
            for name, weights in zip(("sumy", "ye"), self._weights, strict=True):
                weighted = (weight * fraction for weight, fraction in zip(weights, fractions, strict=True))
                parts.setdefault(name, sum(weighted) / sum(fractions))
        if "abar" not in parts:
            parts["abar"] = 1 / parts["sumy"] if "sumy" in parts else self.library.xp.ones_like(parts["ye"])
        return {"abar": parts["abar"], "ye": parts["zbar"] / parts["abar"] if "zbar" in parts else parts["ye"]}

    def _change_in_composition(self, by_input: str, state: State, point: State) -> Changes:
        """How abar and ye change with one unit of an input."""
        abar, ye = point["abar"], point["ye"]
        one = self.library.xp.ones_like(abar)
        if by_input in self._fractions:
            total = sum(state[name] for name in self._fractions)
            of_ions, of_electrons = (weights[self._fractions.index(by_input)] for weights in self._weights)
            changes = {"abar": -(abar**2) * (of_ions - 1 / abar) / total, "ye": (of_electrons - ye) / total}
            if {"abar", "sumy"} & set(self._composition):
                del changes["abar"]
            if "ye" in self._composition:
                del changes["ye"]
            return changes
        if by_input == "abar" and "zbar" in self._composition:
            return {"abar": one, "ye": -ye / abar}
        if by_input == "zbar":
            return {"ye": 1 / abar}
        if by_input == "sumy":
            return {"abar": -(abar**2)}
        return {by_input: one} if by_input in ("abar", "ye") else {}

    def _change_in_state(
        self, by_input: str, composition: Changes, is_at_limit: Column, point: State, partials: Partials
    ) -> Changes:
        """How the density and the temperature change with one unit of an input, so that the two givens do as told."""
        xp = self.library.xp
        first, second = self._givens
        one = xp.ones_like(point["abar"])

        def demand(given: str, changes: Changes) -> Column:
            """What a given quantity still lacks after these changes and that in the composition."""
            return float(by_input == given) - self._change_in(given, composition | changes, point, partials)

        changes = {"density": one} if by_input == "density" else {}
        if second == "temperature":
            heating = one if by_input == "temperature" else None
        elif first == "density":
            heating = demand(second, changes) / partials[second, "temperature"]
        else:
            # Cramer's rule. The two terms of the determinant have the same sign, by a Maxwell relation.
            p_rho, p_t, s_rho, s_t = (partials[name, by] for name in self._givens for by in ("density", "temperature"))
            of_pressure, of_entropy = demand("pressure", {}), demand("entropy", {})
            determinant = p_rho * s_t - p_t * s_rho
            heating = (p_rho * of_entropy - s_rho * of_pressure) / determinant
            adiabatic = (s_t * of_pressure - p_t * of_entropy) / determinant
            changes["density"] = xp.where(is_at_limit, of_pressure / p_rho, adiabatic)
        if heating is not None:
            changes["temperature"] = xp.where(is_at_limit, 0.0, heating)
        if self._givens == ("pressure", "temperature"):
            changes["density"] = demand("pressure", changes) / partials["pressure", "density"]
        return changes

    def _change_in(self, field: str, changes: Changes, point: State, partials: Partials) -> Column:
        """The chain rule."""
        terms = (self.library.product(partials[field, variable], change) for variable, change in changes.items())
        return sum(terms, self.library.xp.zeros_like(point["abar"]))

    def _change_in_enthalpy(self, by_input: str, composition: Changes, point: State, partials: Partials) -> Column:
        """dh = T ds + dP/ρ, and the free energy of a new composition. The chain rule would cancel where radiation
        rules."""
        if by_input in ("entropy", "pressure"):
            return point["temperature"] if by_input == "entropy" else 1 / point["density"]
        return self._change_in("free_energy", composition, point, partials)

    def _partials(self, fields: list[str], variables: list[str], point: State) -> Partials:
        """Each at fixed values of the other three of the density, the temperature, abar and ye."""
        partials = self._partials_above_zero_kelvin(fields, variables, point)
        # Only a given temperature can be 0.
        if self._givens[1] != "temperature" or "temperature" not in variables or self.request.floor is not None:
            return partials
        for field in dict.fromkeys(name for name in fields if name not in (*point, "zbar")):

            def slope_at(cells: State, field: str = field) -> Column:
                return self._partials_above_zero_kelvin([field], ["temperature"], cells)[field, "temperature"]

            def limit(cells: State, field: str = field) -> Column:
                return slope_by_temperature(self.library, self._plain, field, cells, slope_at)

            key = field, "temperature"
            partials[key] = self.library.in_cells(point["temperature"] == 0, limit, point, partials[key])
        return partials

    def _partials_above_zero_kelvin(self, fields: list[str], variables: list[str], point: State) -> Partials:
        xp = self.library.xp
        # One call gives all that the closed forms read.
        reads = [
            name for field in fields if field in _CLOSED_FORMS for by in variables for name in _read_for(field, by)
        ]
        at = point | {"ye": xp.where(point["ye"] == 0, _FEWEST_ELECTRONS, point["ye"])} if "ye" in variables else point
        values = at | (self.library.fields(self._plain, at, reads) if reads else {})

        partials: Partials = {}
        zero = xp.zeros_like(point["abar"])
        for field in dict.fromkeys(fields):
            if field in (*point, "solid_fraction"):
                slopes = [zero + float(field == variable) for variable in variables]
            elif field == "zbar":
                slopes = [{"abar": point["ye"], "ye": point["abar"]}.get(variable, zero) for variable in variables]
            elif field in _CLOSED_FORMS:
                slopes = [_closed_form(field, variable, values) for variable in variables]
            else:
                slopes = self._by_differences(field, variables, point)
            partials |= {(field, variable): slope for variable, slope in zip(variables, slopes, strict=True)}
        return partials

    def _by_differences(self, field: str, variables: list[str], point: State) -> list[Column]:
        needs_fine_set = field in _CANCELLING and self._plain.fit == "precise"
        model = self._plain._replace(fit="fine") if needs_fine_set else self._plain

        def value(moved: State) -> Column:
            return self.library.fields(model, moved, [field])[field]

        return differences(self.library, value, point, self.scales(variables, point)) if variables else []


def _read_for(field: str, variable: str) -> list[str]:
    """The fields that `_closed_form` reads."""
    if field == "free_energy":
        by_composition = _read_for("energy", variable) + _read_for("entropy", variable)
        return {"density": ["pressure"], "temperature": ["entropy"]}.get(variable, by_composition)
    if variable == "temperature":
        return [f"d{_LETTERS[field]}_dt"]
    if variable == "density" or field in ("eta", "chemical_potential"):
        return [f"d{_LETTERS[field]}_drho"]
    return [f"d{_LETTERS[field]}_dabar", f"d{_LETTERS[field]}_dzbar"]


def _closed_form(field: str, variable: str, values: State) -> Column:
    """`values` has the point, and the fields that this reads."""
    if field == "free_energy":
        if variable == "density":
            return values["pressure"] / values["density"] ** 2
        if variable == "temperature":
            return -values["entropy"]
        of_energy, of_entropy = (_closed_form(name, variable, values) for name in ("energy", "entropy"))
        return of_energy - values["temperature"] * of_entropy
    read = [values[name] for name in _read_for(field, variable)]
    if variable in ("density", "temperature"):
        return read[0]
    if field in ("eta", "chemical_potential"):
        # The electrons know only the product of the density and ye.
        return read[0] * values["density"] / values["ye"] if variable == "ye" else 0 * read[0].clip(-1, 1)
    # These two fields are at fixed zbar, and at fixed abar.
    by_abar, by_zbar = read
    return by_abar + values["ye"] * by_zbar if variable == "abar" else values["abar"] * by_zbar
