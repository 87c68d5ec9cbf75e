from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._request import Request

__version__: str
STATUS_TEXTS: list[str]
EOS_DEFAULT_FIELDS: list[str]
FIELD_HELP: dict[str, list[str]]

class Engine:
    inputs: list[str]
    columns: list[str]
    fields: list[str]
    units: dict[str, str]
    fit: str
    def __init__(self, request: Request) -> None: ...
    def run(
        self, inputs: Sequence[NDArray[Any] | float], outputs: Sequence[NDArray[Any]], cells: int, single: bool
    ) -> tuple[NDArray[np.uint8], str]: ...
    def mix(self, fractions: Sequence[NDArray[np.float64]]) -> list[NDArray[np.float64]]: ...
    def cell(self, inputs: Sequence[float]) -> tuple[list[float], int, str]: ...

def is_isotope(name: str) -> bool: ...
def is_stellar_input(keyword: str) -> bool: ...
def select_fields(fields: Sequence[str], keywords: Sequence[str], given: str | None) -> list[tuple[str, int]]: ...
def input_named(name: str) -> str | None: ...
def unit_factor(stated: str, expected: str) -> float | None: ...
