"""Derivatives by finite differences, for fields that have none in closed form.

Nearly every cell takes a central difference of three points. But the model is smooth only piece by piece: it jumps
where the Coulomb correction is dropped, at Γ = 1 and where ions melt, it has a kink where bosons condense, and it ends
at the edge of its domain. So where the three are not nearly in line, it looks at five points. It then uses only three
neighbours if the five do not lie on one smooth curve, which is the idea of ENO schemes.
"""

from collections.abc import Callable

from .library import Column, Library, State

Function = Callable[[State], Column]

# The step, over the change in a variable that changes the fields by about their own size.
_STEP = 2.0**-12
# Three points are in line if their two differences agree within this share of their sum, or this share of the field.
_STRAIGHT = 1e-3
_NEGLIGIBLE = 4e-8
# A field that changes by less than this share over one step is differenced again with a long one, since rounding would
# be over 1e-4 of that change.
_LEAST_CHANGE = 1e-11
# That long step over the usual one. The error of the one-sided formula is then a few times 1e-4.
_LONGER = 64.0
# Five points count as smooth if their three second differences agree within this factor.
_SMOOTH = 4.0


def differences(library: Library, function: Function, state: State, scales: State) -> list[Column]:
    """The derivative of a function of the state by each variable of `scales`. A variable's scale is the change in it
    over which the fields change by about their own size."""
    xp = library.xp
    steps = {name: _step(library, state[name], scale) for name, scale in scales.items()}

    def points_of(variable: str) -> Column:
        """The state itself, then each variable in turn a step down, and then a step up."""
        own, step = state[variable], xp.nan_to_num(steps[variable])
        rows = [own + sign * step if name == variable else own for sign in (-1, 1) for name in steps]
        return library.stacked([own, *rows], *state.values(), *steps.values())

    values = function(state | {name: points_of(name) for name in steps})
    centre, left, right = values[0], values[0] - values[1 : len(steps) + 1], values[len(steps) + 1 :] - values[0]
    step = library.stacked(steps.values(), centre)
    slopes = (left + right) / (2 * step)

    is_straight = abs(right - left) <= _STRAIGHT * abs(right + left) + _NEGLIGIBLE * abs(centre)
    is_faint = (abs(right + left) < 2 * _LEAST_CHANGE * abs(centre)) & (right + left != 0)
    is_rough = ~is_straight & xp.isfinite(centre) & (step > 0)
    # Each row of those is for one variable. These are 1 in a variable's own row, and else 0.
    one_cell = centre[(slice(0, 1),) * centre.ndim]
    rows = {f"is {name}": xp.stack([xp.full_like(one_cell, float(name == own)) for own in steps]) for name in steps}

    def from_five_points(cells: State) -> Column:
        step = cells["step"]
        own = {name: step * cells[f"is {name}"] for name in steps}
        points = {name: xp.stack([cells[name] + count * own[name] for count in range(-2, 3)]) for name in steps}
        slope = _change_over_one_step(library, function({name: cells[name] for name in state} | points)) / step
        return xp.where(xp.isnan(slope), cells["slope"], slope)

    rare = state | rows | {"step": xp.where(is_faint & is_straight, _LONGER * step, step), "slope": slopes}
    slopes = library.in_cells(is_rough | is_faint, from_five_points, rare, slopes)
    return [slopes[index] for index in range(len(steps))]


def _step(library: Library, variable: Column, scale: Column) -> Column:
    """A variable that is far larger than its scale is coarsely rounded, and takes a longer step."""
    coarseness = library.at_least(abs(variable) / scale, 1.0)
    step = scale * _STEP * library.xp.sqrt(library.xp.sqrt(coarseness))
    # So that the points are evenly spaced to the last bit.
    return (abs(variable) + step) - abs(variable)


def _change_over_one_step(library: Library, values: Column) -> Column:
    """The step times the derivative at the middle of five evenly spaced values."""
    xp = library.xp
    far_left, left, right, far_right = (values[index + 1] - values[index] for index in range(4))
    # The curvatures of the three points on the left, in the middle and on the right.
    curvatures = (abs(left - far_left), abs(right - left), abs(far_right - right))
    of_left, of_middle, of_right = (xp.where(xp.isnan(each), float("inf"), each) for each in curvatures)
    least = xp.minimum(of_middle, xp.minimum(of_left, of_right))
    most = xp.maximum(of_middle, xp.maximum(of_left, of_right))

    one_sided = xp.where(of_left <= of_right, 1.5 * left - 0.5 * far_left, 1.5 * right - 0.5 * far_right)
    # The middle three are the most accurate, so they are passed over only for a good reason.
    of_second_order = xp.where(of_middle <= _SMOOTH * least, 0.5 * (left + right), one_sided)
    of_fourth_order = (7 * (left + right) - (far_left + far_right)) / 12
    return xp.where(most <= _SMOOTH * least, of_fourth_order, of_second_order)
