"""The slopes of `eos` within the latent heat of dense ions.

There the temperature follows from the density and the composition, and it is the solid fraction that takes up heat. So
the solid fraction stands in the temperature's place among the four variables, and the chain rule is the same.
"""

from functools import partial

from .._request import Request
from .differences import differences
from .library import Column, Library, State
from .stellar import Partials, Stellar

_MELTING_COUPLING = 175.0
# In K. No matter is frozen or unstable there, so it gives the coupling of any.
_HOT = 1e12
# Each phase is taken this share away from the melting temperature, which is clear of rounding.
_BESIDE = 1e-13


def is_melting(state: State) -> Column:
    """1 in the cells that have both phases, and else 0."""
    return ((state["solid_fraction"] > 0) & (state["solid_fraction"] < 1)) * 1.0


def with_melting(
    request: Request, library: Library, field: str, inputs: tuple[str, ...], state: State, slopes: list[Column]
) -> list[Column]:
    """`slopes` are those of a single phase, which the cells that have both do not keep."""
    model = _Mixture(request, library)

    def slope(by_input: str, cells: State) -> Column:
        return model.slopes(field, (by_input,), cells | {"temperature": cells["solid_fraction"]})[0]

    cells = state["is_melting"] > 0
    pairs = zip(inputs, slopes, strict=True)
    return [library.in_cells(cells, partial(slope, by_input), state, of_phase) for by_input, of_phase in pairs]


class _Mixture(Stellar):
    # The phases are at one density and at Γ = 175, where their Gibbs energies are not quite equal.
    _is_in_equilibrium = False

    def _partials(self, fields: list[str], variables: list[str], point: State) -> Partials:
        scales = self.scales(variables, point)
        if "temperature" in scales:
            scales["temperature"] = self.library.xp.ones_like(point["temperature"])
        partials: Partials = {}
        for field in dict.fromkeys(fields):
            slopes = differences(self.library, partial(self._value, field), point, scales)
            partials |= {(field, variable): slope for variable, slope in zip(variables, slopes, strict=True)}
        return partials

    def _value(self, field: str, point: State) -> Column:
        """A field of the mixture, whose given quantity is the mean of the two phases'."""
        fields, given, solid_fraction = partial(self.library.fields, self._plain), self._givens[1], point["temperature"]
        matter = {name: point[name] for name in ("density", "abar", "ye")}
        coupling = fields(matter | {"temperature": 0 * solid_fraction + _HOT}, ["coupling"])["coupling"]
        melting = coupling * _HOT / _MELTING_COUPLING
        sides = self.library.xp.stack([melting * (1 - _BESIDE), melting * (1 + _BESIDE)])
        phases = fields(matter | {"temperature": sides}, [given])[given]
        crystal, liquid = phases[0], phases[1]
        return fields(matter | {given: liquid + solid_fraction * (crystal - liquid)}, [field])[field]
