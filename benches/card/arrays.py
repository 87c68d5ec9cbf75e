"""Checks and times one array library on a card, for scripts/on-gpu: arrays.py cupy|torch|jax SIDE [--on-cpu].

Each line that it prints has the cells, the library, the precision and the nanoseconds for one cell, as in speed.cu. For
a short call and for the first one, they are those of the whole call. `--on-cpu` rehearses it with no card.
"""

import functools
import importlib
import os
import subprocess
import sys
import time
import timeit
from collections.abc import Callable
from typing import Any

import numpy as np

OPTIONS: dict[str, Any] = {"coulomb": True, "fields": ["energy", "pressure", "entropy", "cv", "gamma1", "sound_speed"]}
ON_CPU = "--on-cpu" in sys.argv
SHORT_CALL = 1024

Cells = dict[str, Any]


def ours() -> Any:
    """It is imported late, since that counts in the time of the first call."""
    return importlib.import_module("fermibose")


def require(holds: bool, fault: str) -> None:
    if not holds:
        sys.exit(fault)


def star(side: int, dtype: Any) -> Cells:
    """The cold star of speed.cu."""
    place = (2 * np.arange(side) + 1) / side - 1
    depth = np.sqrt((place[:, None, None] ** 2 + place[:, None] ** 2 + place**2) / 3).ravel()
    cells = {"density": 2e9 * (1e5 / 2e9) ** depth, "temperature": 6e8 * (1e7 / 6e8) ** depth, "abar": 12, "zbar": 6}
    return {name: np.full(depth.shape, values, dtype) for name, values in cells.items()}


def check_gradient(gradient: Any, cells: Cells) -> None:
    """That of the sound speeds by the densities."""
    ends = (cells | {"density": cells["density"] * factor} for factor in (1.001, 0.999))
    above, below = (ours().eos(**end, **OPTIONS).sound_speed for end in ends)
    require(np.allclose(gradient, (above - below) / (0.002 * cells["density"]), 1e-4, 0), "the gradient is wrong")


class CuPy:
    def __init__(self) -> None:
        self.xp = importlib.import_module("cupy")

    def to_card(self, values: Any) -> Any:
        return self.xp.asarray(values)

    def to_host(self, array: Any) -> Any:
        return array.get()

    def eos(self) -> Callable[..., Any]:
        return functools.partial(ours().eos, **OPTIONS)

    def wait(self, _: Any) -> None:
        self.xp.cuda.get_current_stream().synchronize()

    def side_stream(self) -> Any:
        return self.xp.cuda.Stream(non_blocking=True)

    def check_more(self, cells: Cells) -> None:
        """On a stream of its own, the inputs are right only once a long queue of work has ended."""
        on_card = {name: self.to_card(values) for name, values in cells.items()}
        want = self.to_host(self.eos()(**on_card).pressure)
        ballast = self.to_card(np.ones(1 if ON_CPU else 1 << 27))
        half = on_card["density"] * 0.5
        self.wait(half)
        with self.side_stream():
            for _ in range(200):
                ballast = ballast * 1.0
            start = time.perf_counter()
            got = self.eos()(**on_card | {"density": half * 2.0})
            returned = time.perf_counter()
            self.wait(got)
            require(ON_CPU or returned - start < time.perf_counter() - returned, "the call waited for its stream")
            require(np.array_equal(self.to_host(got.pressure), want), "the kernel did not keep to its stream")


class Torch(CuPy):
    def __init__(self) -> None:
        self.xp = importlib.import_module("torch")

    def to_card(self, values: Any) -> Any:
        return self.xp.tensor(values, device="cpu" if ON_CPU else "cuda")

    def to_host(self, array: Any) -> Any:
        require(ON_CPU or array.is_cuda, "a result is not on the card")
        return array.detach().cpu().numpy()

    def wait(self, _: Any) -> None:
        (self.xp.cpu if ON_CPU else self.xp.cuda).synchronize()

    def side_stream(self) -> Any:
        module = self.xp.cpu if ON_CPU else self.xp.cuda
        return module.stream(module.Stream())

    def check_more(self, cells: Cells) -> None:
        super().check_more(cells)
        others = {name: self.to_card(values) for name, values in cells.items()}
        density, eos = others.pop("density").requires_grad_(), ours().eos

        def total(density: Any) -> Any:
            return eos(density=density, **others, **OPTIONS).sound_speed.sum()

        for function in (total, self.xp.compile(total, fullgraph=True)):
            check_gradient(self.to_host(self.xp.autograd.grad(function(density), density)[0]), cells)


class Jax:
    def __init__(self) -> None:
        self.jax = importlib.import_module("jax")
        self.jax.config.update("jax_enable_x64", True)
        self.device = self.jax.devices("cpu" if ON_CPU else "cuda")[0]

    def to_card(self, values: Any) -> Any:
        return self.jax.device_put(values, self.device)

    def to_host(self, array: Any) -> Any:
        require(array.devices() == {self.device}, "a result is not on the card")
        return np.asarray(array)

    def eos(self) -> Any:
        return self.jax.jit(functools.partial(importlib.import_module("fermibose.jax").eos, **OPTIONS))

    def wait(self, result: Any) -> None:
        self.jax.block_until_ready(result)

    def check_more(self, cells: Cells) -> None:
        """The gradient of each row, by `vmap` inside `scan`."""
        rows = {name: self.to_card(values.reshape(2, 2, -1)) for name, values in cells.items()}
        gradient = self.jax.vmap(self.jax.grad(lambda row: self.eos()(**row).sound_speed.sum()))
        got = self.jax.jit(lambda rows: self.jax.lax.map(gradient, rows))(rows)
        check_gradient(self.to_host(got["density"]).ravel(), cells)


def seconds_of(library: Any, cells: Cells, calls: int) -> float:
    """The least for one call, in a queue of them. The results of the last are checked."""
    on_card, eos = {name: library.to_card(values) for name, values in cells.items()}, library.eos()

    def queue() -> Any:
        for _ in range(calls):
            result = eos(**on_card)
        library.wait(result)
        return result

    got, some = queue(), slice(None, None, 97)
    want = ours().eos(**{name: values[some] for name, values in cells.items()}, **OPTIONS, backend="cpu")
    for name, values in want.items():
        tolerance = 3e-5 if cells["density"].dtype == np.float32 else 1e-9
        require(np.allclose(library.to_host(got[name])[some], values, tolerance, 0), f"the {name} is wrong")
    return min(timeit.repeat(queue, number=1, repeat=5)) / calls


def time_first_call(library: Any) -> None:
    cells = {name: library.to_card(values) * 1.0 for name, values in star(4, np.float64).items()}
    library.wait(cells)
    start = time.perf_counter()
    library.wait(library.eos()(**cells))
    print(f"first call\t{sys.argv[1]}\tf64\t{1e9 * (time.perf_counter() - start):.4g}")


def main() -> None:
    # Other steps share the card.
    os.environ.setdefault("XLA_PYTHON_CLIENT_PREALLOCATE", "false")
    name, side = sys.argv[1], int(sys.argv[2])
    library: Any = {"cupy": CuPy, "torch": Torch, "jax": Jax}[name]()
    if "--first-call" in sys.argv:
        return time_first_call(library)
    for precision, dtype in (("f64", np.float64), ("f32", np.float32)):
        cells = star(side, dtype)
        print(f"cold star\t{name}\t{precision}\t{1e9 * seconds_of(library, cells, 5) / side**3:.4g}")
        short = {key: values[:SHORT_CALL] for key, values in cells.items()}
        print(f"short call\t{name}\t{precision}\t{1e9 * seconds_of(library, short, 200):.4g}", flush=True)
    library.check_more(star(16, np.float64))
    # By now the binary is on disk.
    subprocess.run([*sys.orig_argv, "--first-call"], executable=sys.executable, check=True)


if __name__ == "__main__":
    main()
