"""The slopes of `eos`.

Each field has four partial derivatives: by the density, the temperature, abar and ye, each at fixed values of the other
three. The chain rule turns those into slopes by the call's own inputs.
"""

import functools
from collections.abc import Callable

import numpy as np

from .._request import Request, prepare
from .._result import Status
from .cells import Column, State, evaluate, has_results, only, product
from .differences import difference, where_nan
from .zero_kelvin import slope_by_temperature

# The change in some of the density, the temperature, abar and ye.
Changes = dict[str, Column]
# Gives a field's partial derivative by one of those.
Partials = Callable[[str, str], Column]

# How the names of derivatives such as `dp_drho` spell a field.
_LETTERS = {"pressure": "p", "energy": "e", "entropy": "s", "enthalpy": "h", "eta": "eta", "chemical_potential": "mu"}
_CLOSED_FORMS = (*_LETTERS, "free_energy")
# In a classical gas these are small differences of large terms, which magnifies the fit's error. So their slopes are
# differences of the `fine` set.
_CANCELLING = ("de_drho", "dh_drho")
# At ye = 0, differences by ye take this for its scale.
_SCALE_WITHOUT_ELECTRONS = 1e-6
# A state that float64 finds is that of float32 if they agree within this. Else it is another root.
_SAME_ROOT = 0.01
# The lowest temperature of the domain but 0, in K.
_COLDEST = 100.0


class Stellar:
    def __init__(self, request: Request) -> None:
        prepared = prepare(request)
        self._request = request
        # The model at a given density and temperature, with no floor and no ceiling.
        self._plain = request._replace(floor=None, ceiling=None)
        self._has_limits = request != self._plain
        # The two inputs that fix the thermodynamic state, such as the density and the energy.
        self._givens = prepared.columns[:2]
        self._composition = tuple(name for name in prepared.inputs if name not in (*self._givens, "temperature_guess"))
        # What one unit of each mass fraction adds to sumy and to ye.
        self._fractions = prepared.fractions
        self._weights = prepared.engine.mix(list(np.eye(len(self._fractions)))) if self._fractions else []

        self.variables = ("density", "temperature", *self._composition)
        self.is_search = self._givens != ("density", "temperature")
        # The variables of the state that a search or a limit finds.
        self.found = tuple(name for name in self.variables[:2] if name not in self._givens or self._has_limits)

    def equals_input(self, field: str) -> bool:
        """Whether a field is an input as it was given. A limit changes the second of the two."""
        return field in self._request.inputs and not (self._has_limits and field == self._givens[1])

    def refined(self, state: State, inputs: State) -> State:
        """A state that a search has found in float32, with the digits of float64."""
        if self._givens[0] == "density":
            inputs = inputs | {"temperature_guess": state["temperature"]}
        found = evaluate(self._request, inputs, ("density", "temperature"))
        is_same_root = abs(found["temperature"] - state["temperature"]) <= _SAME_ROOT * state["temperature"]
        is_better = has_results(found["status"]) & is_same_root
        return state | {name: np.where(is_better, found[name], state[name]) for name in ("density", "temperature")}

    def with_cold_temperatures(self, state: State, inputs: State) -> State:
        """Gives a temperature to the cells where that is undetermined. Any that fits the inputs serves for the fields
        that they keep."""
        cells = state["status"] == Status.UNDETERMINED
        if not cells.any():
            return state
        found = evaluate(self._request._replace(floor=_COLDEST), only(inputs, cells), ["temperature"])["temperature"]
        temperature = state["temperature"].copy()
        temperature[cells] = np.fmax(found, _COLDEST)
        return state | {"temperature": temperature}

    def slope_as_field(self, field: str, by_input: str) -> tuple[str, float] | None:
        """The field and the factor whose product a slope is, if there are such."""
        is_entropy = (field, by_input) == ("free_energy", "temperature") and not self.found
        return ("entropy", -1.0) if is_entropy else None

    def scale(self, variable: str, state: State) -> Column:
        if variable in self._fractions:
            return np.full(state[variable].shape, 0.1)
        if variable in ("ye", "zbar"):
            return np.where(state[variable] > 0, state[variable], _SCALE_WITHOUT_ELECTRONS)
        return state[variable]

    def slopes(self, field: str, inputs: tuple[str, ...], state: State) -> list[Column]:
        point = {name: state[name] for name in ("density", "temperature")} | self._abar_and_ye(state)
        partials = functools.cache(lambda name, variable: self._partial(name, variable, point))
        is_at_limit = np.isin(state["status"], [Status.FLOORED, Status.CAPPED])

        def slope(by_input: str) -> Column:
            composition = self._change_in_composition(by_input, state, point)
            changes = composition | self._change_in_state(by_input, composition, is_at_limit, partials)
            total = _change_in(field, changes, partials)
            if field == "enthalpy" and self._givens == ("pressure", "entropy"):
                return np.where(is_at_limit, total, _change_in_enthalpy(by_input, composition, point, partials))
            if field == self._givens[1]:
                return np.where(is_at_limit, total, float(by_input == field))
            return total

        return [slope(by_input) for by_input in inputs]

    def _abar_and_ye(self, state: State) -> State:
        """abar and ye, from any of the ways to give a composition. What is given by name goes before what mass
        fractions give."""
        parts = {name: state[name] for name in self._composition}
        if self._fractions:
            fractions = np.array([state[name] for name in self._fractions])
            for name, weights in zip(("sumy", "ye"), self._weights, strict=True):
                parts.setdefault(name, weights @ fractions / fractions.sum(axis=0))
        abar = parts["abar"] if "abar" in parts else 1 / parts.get("sumy", np.ones_like(state["density"]))
        return {"abar": abar, "ye": parts["zbar"] / abar if "zbar" in parts else parts["ye"]}

    def _change_in_composition(self, by_input: str, state: State, point: State) -> Changes:
        """How abar and ye change with one unit of an input."""
        abar, ye = point["abar"], point["ye"]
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
            return {"abar": np.ones_like(abar), "ye": -ye / abar}
        if by_input == "zbar":
            return {"ye": 1 / abar}
        if by_input == "sumy":
            return {"abar": -(abar**2)}
        return {by_input: np.ones_like(abar)} if by_input in ("abar", "ye") else {}

    def _change_in_state(self, by_input: str, composition: Changes, is_at_limit: Column, partials: Partials) -> Changes:
        """How the density and the temperature change with one unit of an input, so that the two givens do as told."""
        first, second = self._givens
        one = np.ones(is_at_limit.shape)

        def demand(given: str) -> Column:
            """What the density and the temperature must add to a given quantity."""
            return (by_input == given) * one - _change_in(given, composition, partials)

        changes = {"density": one} if by_input == "density" else {}
        if second == "temperature":
            heating = one if by_input == "temperature" else None
        elif first == "density":
            heating = (demand(second) - _change_in(second, changes, partials)) / partials(second, "temperature")
        else:
            # Cramer's rule. The two terms of the determinant have the same sign, by a Maxwell relation.
            p_rho, p_t, s_rho, s_t = (partials(name, by) for name in self._givens for by in ("density", "temperature"))
            determinant = p_rho * s_t - p_t * s_rho
            heating = (p_rho * demand("entropy") - s_rho * demand("pressure")) / determinant
            adiabatic = (s_t * demand("pressure") - p_t * demand("entropy")) / determinant
            changes["density"] = np.where(is_at_limit, demand("pressure") / p_rho, adiabatic)
        if heating is not None:
            changes["temperature"] = np.where(is_at_limit, 0.0, heating)
        if self._givens == ("pressure", "temperature"):
            left_over = demand("pressure") - _change_in("pressure", changes, partials)
            changes["density"] = left_over / partials("pressure", "density")
        return changes

    def _partial(self, field: str, variable: str, point: State) -> Column:
        """At fixed values of the other three of the density, the temperature, abar and ye."""
        zero = np.zeros_like(point[variable])
        if field in point:
            return zero + (field == variable)
        if field == "zbar":
            return {"abar": point["ye"], "ye": point["abar"]}.get(variable, zero)

        is_frozen = point["temperature"] == 0
        if variable == "temperature" and is_frozen.any():
            slope = zero.copy()
            slope[~is_frozen] = self._partial(field, variable, only(point, ~is_frozen))
            slope_at = functools.partial(self._partial, field, variable)
            slope[is_frozen] = slope_by_temperature(self._plain, field, only(point, is_frozen), slope_at)
            return slope

        needs_fine_set = field in _CANCELLING and self._plain.fit == "precise"
        model = self._plain._replace(fit="fine") if needs_fine_set else self._plain

        def by_difference(at: State) -> Column:
            return difference(
                lambda moved: evaluate(model, moved, [field])[field], at, variable, self.scale(variable, at)
            )

        if field in _CLOSED_FORMS:
            return where_nan(self._closed_form(field, variable, point), by_difference, point)
        return by_difference(point)

    def _closed_form(self, field: str, variable: str, point: State) -> Column:
        def get(*names: str) -> list[Column]:
            values = evaluate(self._plain, point, names)
            return [values[name] for name in names]

        if field == "free_energy":
            if variable == "density":
                return get("pressure")[0] / point["density"] ** 2
            if variable == "temperature":
                return -get("entropy")[0]
            of_energy, of_entropy = (self._closed_form(name, variable, point) for name in ("energy", "entropy"))
            return of_energy - point["temperature"] * of_entropy
        letter = _LETTERS[field]
        if variable in ("density", "temperature"):
            return get(f"d{letter}_d{'rho' if variable == 'density' else 't'}")[0]
        if field in ("eta", "chemical_potential"):
            # The electrons know only the product of the density and ye.
            is_by_ye = variable == "ye"
            return product(is_by_ye, get(f"d{letter}_drho")[0] * point["density"] / point["ye"])
        # These two fields are at fixed zbar, and at fixed abar.
        by_abar, by_zbar = get(f"d{letter}_dabar", f"d{letter}_dzbar")
        return by_abar + point["ye"] * by_zbar if variable == "abar" else point["abar"] * by_zbar


def _change_in(field: str, changes: Changes, partials: Partials) -> Column:
    """The chain rule."""
    terms = (product(partials(field, variable), change) for variable, change in changes.items())
    return sum(terms, np.zeros(()))


def _change_in_enthalpy(by_input: str, composition: Changes, point: State, partials: Partials) -> Column:
    """dh = T ds + dP/ρ, and the free energy of a new composition. The chain rule would cancel where radiation rules."""
    if by_input in ("entropy", "pressure"):
        return point["temperature"] if by_input == "entropy" else 1 / point["density"]
    return _change_in("free_energy", composition, partials)
