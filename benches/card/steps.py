"""Runs the commands of a report within one time limit, and keeps what they say."""

import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple


class Ran(NamedTuple):
    has_passed: bool
    output: str
    errors: str
    seconds: float


class Steps:
    """The commands are those in the folder `programs`, and they run in the folder `scratch`."""

    def __init__(self, programs: Path, scratch: Path) -> None:
        self.programs = programs
        self.scratch = scratch
        self.started = time.monotonic()
        self.most_seconds: float | None = None
        self.failures: list[str] = []
        self.log: list[str] = []

    def seconds(self) -> float:
        return time.monotonic() - self.started

    def attempt(self, *words: str) -> Ran:
        """A command that may fail with no blame."""
        start = time.monotonic()
        left = None if self.most_seconds is None else max(self.most_seconds - self.seconds(), 0)
        try:
            command = [str(self.programs / words[0]), *words[1:]]
            done = subprocess.run(command, cwd=self.scratch, input="", capture_output=True, text=True, timeout=left)
            ran = Ran(done.returncode == 0, done.stdout, done.stderr, time.monotonic() - start)
        except subprocess.TimeoutExpired as stop:
            ran = Ran(False, (stop.stdout or b"").decode(), "stopped, since the time was up", time.monotonic() - start)
        except OSError as error:
            ran = Ran(False, "", str(error), 0)
        print(f"{self.seconds():5.0f} s  {' '.join(words)}", file=sys.stderr)
        self.log.append(f"$ {' '.join(words)}    # {ran.seconds:.1f} s\n{ran.output}{ran.errors}")
        return ran

    def run(self, *words: str) -> Ran:
        ran = self.attempt(*words)
        if not ran.has_passed:
            last_words = ran.errors.strip().splitlines() or ["it failed, and said nothing"]
            self.failures.append(f"`{' '.join(words)}`: {last_words[-1]}")
        return ran

    def run_side_by_side(self, commands: list[list[str]]) -> list[Ran]:
        with ThreadPoolExecutor(len(commands)) as pool:
            return list(pool.map(lambda words: self.run(*words), commands))
