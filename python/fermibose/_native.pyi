from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._request import Request

__version__: str
STATUS_TEXTS: list[str]
EOS_DEFAULT_FIELDS: list[str]
COLD_FIELDS: list[str]
COMPARED_FIELDS: list[str]
TELLING_FIELDS: list[str]
YE_TOLERANCE: float
FIELD_HELP: dict[str, list[str]]

_TableErrors: TypeAlias = list[tuple[str, float, float, float, float]]
_UnitOrDoubt: TypeAlias = tuple[str | None, str | None]
_Finding: TypeAlias = tuple[bool, str]

class Engine:
    inputs: list[str]
    columns: list[str]
    fields: list[str]
    units: dict[str, str]
    fit: str
    implied: dict[str, float]
    mass: float | None
    statistics: str
    def __init__(self, request: Request) -> None: ...
    def run(
        self, inputs: Sequence[NDArray[Any] | float], outputs: Sequence[NDArray[Any]], cells: int, single: bool
    ) -> tuple[NDArray[np.uint8], str]: ...
    def mix(self, fractions: Sequence[NDArray[np.float64]]) -> list[NDArray[np.float64]]: ...
    def explain(self, code: int, inputs: Sequence[float], single: bool) -> str | None: ...
    def question_about_units(self) -> str: ...
    def cell(self, inputs: Sequence[float]) -> tuple[list[float], int, str]: ...

class Attributes:
    unit: str | None
    doubt_of_unit: str | None
    is_unsigned: bool
    missing: list[float]
    valid: tuple[float, float]
    scale: float
    offset: float
    def __init__(
        self, attributes: dict[str, Any], kind: str, size: int, is_netcdf: bool, header: dict[str, float]
    ) -> None: ...

class Convention:
    candidate_name: str
    is_fallback: bool
    is_per_volume: bool

class Code:
    name: str
    def __init__(
        self, chosen: str | None, classes: Sequence[str], fields: Sequence[str], settings: Sequence[tuple[str, str]]
    ) -> None: ...
    def convention(self, name: str) -> Convention: ...
    @staticmethod
    def of_paths(paths: Sequence[str], settings: Sequence[tuple[str, str]]) -> Code: ...
    def unit(self, name: str, keyword: str, expected: str, stated: _UnitOrDoubt) -> _UnitOrDoubt: ...
    def unit_in_file(self, path: str, name: str, keyword: str, expected: str) -> _UnitOrDoubt: ...
    def coulomb_setting(self) -> _Finding | None: ...

def compare_pressures(
    given: str, ours: Sequence[Sequence[float]], theirs: Sequence[float], has_one_composition: bool, label: str
) -> tuple[str, str | None] | None: ...
def coulomb_by_values(label: str, stored: Sequence[float], ours: Sequence[Sequence[float]]) -> _Finding | None: ...
def coulomb_summary(finding: _Finding | None) -> str: ...
def nuclear_letters(fields: Sequence[str]) -> list[tuple[int, str]]: ...
def possible_species(fields: Sequence[str]) -> list[int]: ...
def could_be_fractions(name: str, values: Sequence[float]) -> bool: ...
def may_be_per_baryon(entropies: Sequence[float]) -> bool: ...
def times_density(unit: str) -> str: ...
def run_command(words: Sequence[str]) -> int: ...
def write_table(
    path: str,
    density: tuple[float, float, int] | None,
    temperature: tuple[float, float, int] | None,
    threads: int | None,
) -> tuple[str, list[tuple[str, float]], _TableErrors, _TableErrors]: ...
def is_isotope(name: str) -> bool: ...
def select_fields(
    fields: Sequence[str], fallbacks: Sequence[bool], keywords: Sequence[str], given: str | None, has_ions: bool
) -> list[tuple[str, int]]: ...
def input_named(command: str, name: str) -> str | None: ...
def unit_factor(stated: str, expected: str) -> float | None: ...
