import io
import os
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest

import stand_in

ROOT = Path(__file__).parents[2]
BINARY = ROOT / "target" / "release" / "fermibose"


def by_depth(plain, thorough):
    """The size of a sweep. `scripts/test --thorough` sets the variable."""
    return thorough if os.environ.get("FERMIBOSE_THOROUGH") else plain


# PyTorch is large, so only the thorough tests install it. They name this file, and give it a process of its own: the
# LLVM inside PyTorch's Triton can crash where other tests have loaded theirs.
collect_ignore = ["test_torch.py"]


def pytest_collection_modifyitems(items):
    """JAX and Numba start threads, after which a fork is not safe. So their tests come last."""
    items.sort(key=lambda item: item.path.name.startswith(("test_jax", "test_numba")))


class Command:
    """Runs the `fermibose` command in a folder of its own."""

    def __init__(self, folder):
        self.folder = folder

    def __call__(self, line, *more, code=0, **options):
        done = subprocess.run(
            [BINARY, *line.split(), *more], cwd=self.folder, capture_output=True, text=True, **options
        )
        assert done.returncode == code, done.stderr
        assert "panicked" not in done.stderr
        return done

    def table(self, line, *more, **options):
        return np.genfromtxt(io.StringIO(self(line, *more, **options).stdout), delimiter=",", names=True, ndmin=1)

    def fails(self, line, *causes, code=1, **options):
        """The run must fail, name the causes, print no results, and leave the folder as it was."""
        before = sorted(self.folder.iterdir())
        done = self(line, code=code, **options)
        assert all(cause in done.stderr for cause in causes), done.stderr
        assert (done.stdout, sorted(self.folder.iterdir())) == ("", before)


@pytest.fixture
def command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Command(tmp_path)


def stellar(shape, dtype="f8", seed=0):
    """Seeded densities and temperatures."""
    random = np.random.default_rng(seed)
    return (10 ** random.uniform(-2, 10, shape)).astype(dtype), (10 ** random.uniform(6, 10, shape)).astype(dtype)


def shell(line, folder, code=0, **variables):
    done = subprocess.run(["bash", "-ec", line], cwd=folder, capture_output=True, text=True, env=os.environ | variables)
    assert done.returncode == code, done.stdout + done.stderr
    return done


@pytest.fixture(scope="session")
def prefix(tmp_path_factory):
    """Where the C library is installed."""
    folder = tmp_path_factory.mktemp("installed")
    shell(f"'{ROOT}/scripts/install-c' prefix", folder)
    return folder / "prefix"


@pytest.fixture(scope="session")
def kernel_cache(tmp_path_factory):
    """All the workers share it."""
    return tmp_path_factory.getbasetemp().parent / f"kernels-{os.environ.get('PYTEST_XDIST_TESTRUNUID', os.getpid())}"


@pytest.fixture
def card(kernel_cache, monkeypatch):
    """A stand-in for CUDA cards, and for CuPy."""
    return stand_in.install(kernel_cache, monkeypatch)


@pytest.fixture(autouse=True, scope="session")
def heeded_signals():
    """A background job ignores Ctrl-C, and under nohup a hang-up. The commands that the tests start must not."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGHUP, signal.SIG_DFL)
