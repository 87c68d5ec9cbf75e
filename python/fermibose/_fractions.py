"""Mass fractions, from whatever holds them."""

import functools
from collections.abc import Mapping
from typing import Any

from . import _native
from ._libraries import constant_under_torch_compile

_is_known_isotope = functools.lru_cache(maxsize=4096)(_native.is_isotope)


@constant_under_torch_compile
def _is_isotope(name: str) -> bool:
    return _is_known_isotope(name)


def gather(mass_fractions: Any, keywords: Mapping[str, Any]) -> dict[str, Any]:
    """The mass fractions, by the names that were typed. Where nothing else can be meant, n, p, d and t are nuclei."""
    fractions = {}
    if mass_fractions is not None:
        # A pynucastro composition has its fractions in X.
        holder = mass_fractions if hasattr(mass_fractions, "items") else getattr(mass_fractions, "X", None)
        if not hasattr(holder, "items"):
            kind = type(mass_fractions).__name__
            raise TypeError(f"mass_fractions must be a dict, a DataFrame, a Series or a Composition, not {kind}")
        for key, value in holder.items():  # type: ignore[union-attr]
            name = str(key)
            if not (_is_isotope(name) or name in ("n", "p", "d", "t")):
                raise TypeError(f"mass_fractions has '{name}', which is no isotope")
            if name in fractions:
                raise ValueError(f"mass_fractions has '{name}' twice")
            fractions[name] = value
    for name in keywords:
        if not _is_isotope(name):
            raise TypeError(f"eos() got '{name}', which is neither one of its arguments nor an isotope")
    return {**fractions, **keywords}
