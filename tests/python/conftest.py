import io
import subprocess
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parents[2]
BINARY = ROOT / "target" / "release" / "fermibose"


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
