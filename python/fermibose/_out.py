"""`out=`: the caller's arrays, to be filled."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _quantities
from ._libraries import is_on_card


def names(out: Any) -> tuple[str, ...]:
    if not hasattr(out, "keys"):
        raise TypeError(f"out must be a dict of arrays by field, or an earlier Result, not {type(out).__name__}")
    return tuple(out.keys())


def named(out: Any, fields: Iterable[str]) -> dict[str, Any]:
    """The arrays, by fields that the call has."""
    for name in names(out):
        if name not in (*fields, "status"):
            raise ValueError(f"out has {name!r}, which is not among the fields: {', '.join(fields)}")
    return {name: out[name] for name in names(out)}


def checked(out: Any, fields: Iterable[str], units: Mapping[str, str]) -> dict[str, NDArray[Any]]:
    """Plain views of NumPy's arrays."""
    arrays = {}
    for name, array in named(out, fields).items():
        if is_on_card(array):
            raise TypeError(f"out[{name!r}] is on a card, and no input is: copy an input there")
        if not isinstance(array, np.ndarray) or hasattr(array, "mask") or not array.flags.writeable:
            raise TypeError(f"out[{name!r}] must be a NumPy array that is writeable and not masked")
        arrays[name], unit = array.view(np.ndarray), units.get(name, "")
        if (
            _quantities.library_of(array)
            and array.size
            and not np.may_share_memory(_quantities.convert(name, array, unit)[0], array)
        ):
            raise ValueError(f"out[{name!r}] must be in {unit or 'no unit'}")
    return arrays


def check_fit(out: Mapping[str, Any], shape: tuple[int, ...], dtype: np.dtype[Any]) -> None:
    for name, array in out.items():
        wanted = np.dtype(np.uint8) if name == "status" else dtype
        if array.shape != shape:
            raise ValueError(f"out[{name!r}] has the shape {array.shape}, and the inputs have {shape}")
        if array.dtype != wanted:
            raise TypeError(f"out[{name!r}] is {array.dtype}, and the result is {wanted}")


def flat_view(name: str, out: Mapping[str, NDArray[Any]], inputs: Iterable[Any], fortran: bool) -> NDArray[Any] | None:
    """The array for a field, if the engine can write straight into it."""
    if name not in out:
        return None
    array = out[name].T if fortran else out[name]
    others = [*inputs, *(other for key, other in out.items() if key != name)]
    is_alone = not any(np.may_share_memory(array, other) for other in others)
    return array.reshape(-1) if array.flags.c_contiguous and array.flags.aligned and is_alone else None
