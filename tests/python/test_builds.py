"""The command, the tests, C and Python share their builds of the slow crates, as docs/architecture.md says."""

import re

import pytest

from conftest import ROOT, shell

COMMAND = "--package fermibose --edges normal,build"
TESTS = "--workspace --exclude fermibose-benches --exclude fermibose-c --edges normal,build,dev"
PYTHON = f"{COMMAND} --no-default-features --features python"
C = "--package fermibose-c --edges normal,build"


def beneath(crate, selection):
    """A crate and all that it is built from, each with its version and features, in one of the builds."""
    tree = shell(f"cargo tree --locked {selection} --no-dedupe --prefix depth --format ' {{p}} {{f}}'", ROOT).stdout
    lines = [(int(depth), text) for depth, text in re.findall(r"^(\d+) (.*)", tree, re.MULTILINE)]
    # As a root of the tree, a crate would have its dev-dependencies too.
    start = next(index for index, (depth, text) in enumerate(lines) if depth > 0 and text.startswith(f"{crate} "))
    end = next((index for index in range(start + 1, len(lines)) if lines[index][0] <= lines[start][0]), len(lines))
    return {text for _, text in lines[start:end]}


@pytest.mark.parametrize(
    ("build", "crates"),
    [(TESTS, "core kernels gpu files plot fitter"), (PYTHON, "core kernels gpu files plot"), (C, "core")],
    ids=["tests", "python", "c"],
)
def test_a_build_shares_crates_with_the_command(build, crates):
    for crate in crates.split():
        assert beneath(f"fermibose-{crate}", build) == beneath(f"fermibose-{crate}", COMMAND)


def test_the_kernels_need_no_wgpu():
    crates = {crate.split()[0] for crate in beneath("fermibose-kernels", COMMAND)}
    assert "naga" in crates and not crates & {"wgpu", "wgpu-core", "wgpu-hal"}


def test_the_inner_crates_say_that_they_are_no_public_interface():
    crates = sorted(ROOT.glob("crates/*"))
    assert len(crates) > 5
    for crate in crates:
        assert all("no public interface" in (crate / file).read_text() for file in ("Cargo.toml", "src/lib.rs"))
