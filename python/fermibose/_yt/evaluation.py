"""One evaluation serves all the fields that yt asks for on the same cells."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._api import eos
from .._keywords import input_named, precision_name
from .stored import Stored

# The bytes that one dataset holds in results that may be asked for. The default fields of the last cells may exceed it.
BUDGET = 512 << 20


class _Cells:
    """Inputs, and what was computed from them."""

    def __init__(self, inputs: list[Any], results: dict[str, NDArray[Any]]) -> None:
        self.inputs = [values.copy() for values in inputs]
        self.results = results
        self.bytes = sum(values.nbytes for values in (*inputs, *results.values()))

    def are(self, inputs: list[Any]) -> bool:
        return all(
            getattr(own, "units", None) == getattr(other, "units", None)
            and np.array_equal(np.asarray(own).view("u8"), np.asarray(other).view("u8"))
            for own, other in zip(self.inputs, inputs, strict=True)
        )


def _fingerprint(inputs: list[Any]) -> int:
    return hash(tuple((values.shape, np.asarray(values).flat[:: 1 + values.size // 16].tobytes()) for values in inputs))


class Evaluation:
    """yt asks for one field at a time and does not say which will follow, so the others are computed too, and kept."""

    def __init__(self, sources: dict[str, Any], fields: list[str], options: dict[str, Any]) -> None:
        self.stored = {keyword: source for keyword, source in sources.items() if isinstance(source, Stored)}
        self.constants = {keyword: source for keyword, source in sources.items() if keyword not in self.stored}
        self.fields, self.options = fields, options
        # The inputs that the file holds in float32. A search must know of their rounding.
        self.single: set[str] = set()
        self.asked: set[str] = set()
        # The least recently used come first.
        self.kept: dict[int, _Cells] = {}
        self.kept_bytes = 0

    def field(self, name: str, data: Any) -> NDArray[np.float64]:
        inputs = [source.read(data).astype("f8", copy=False) for source in self.stored.values()]
        # yt first calls this on made-up cells, only to see which fields it reads.
        if type(data).__name__ == "FieldDetector":
            return np.ones(np.shape(inputs[0] if inputs else data["index", "ones"]))
        self.asked.add(name)
        key = _fingerprint(inputs)
        cells = self._take(key)
        if cells is None or name not in cells.results or not cells.are(inputs):
            cells = _Cells(inputs, self.solve(inputs, self._worth_computing(name, inputs), self.options))
        self.kept[key] = cells
        self.kept_bytes += cells.bytes
        while len(self.kept) > 1 and self.kept_bytes > BUDGET:
            self._take(next(iter(self.kept)))
        return np.array(cells.results[name], np.float64)

    def _take(self, key: int) -> _Cells | None:
        cells = self.kept.pop(key, None)
        self.kept_bytes -= cells.bytes if cells else 0
        return cells

    def solve(self, inputs: list[Any], fields: list[str], options: dict[str, Any]) -> dict[str, NDArray[Any]]:
        """`inputs` are the values of the stored ones."""
        values = self.constants | dict(zip(self.stored, inputs, strict=True))
        values |= {keyword: values[keyword].astype("f4") for keyword in self.single}
        keywords = {keyword: values.pop(keyword) for keyword in list(values) if input_named("eos", keyword) == keyword}
        result = eos(**keywords, mass_fractions=values, fields=fields, **options)
        return {name: np.asarray(values) for name, values in result.items()}

    def _worth_computing(self, name: str, inputs: list[Any]) -> list[str]:
        if precision_name(self.options.get("precision") or "f64") == "f32":
            # One field that is too large for f32 would fail the others in its cell.
            return [name]
        if not inputs or inputs[0].nbytes * len(self.fields) <= BUDGET:
            return self.fields
        return [field for field in self.fields if field in self.asked or field in _native.EOS_DEFAULT_FIELDS]
