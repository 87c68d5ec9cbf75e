"""Naming an adapter, and what scripts/on-gpu asks of the command. src/checks/cards.rs has machines with real cards."""

import os
import re
import sys
from pathlib import Path

import pytest

import fermibose
from conftest import BINARY, ROOT, shell

ONE_CELL = "eval --statistics fermi --set psi=1 --set t=1"


def verdicts(output):
    return re.findall(r"^(?:ok  |FAIL) .*", output, re.MULTILINE)


def test_an_adapter_is_named_by_its_number_in_the_list(command):
    listed = re.findall(r"^gpu (\d+): ([^;]+);", command("devices").stdout, re.MULTILINE)
    assert [int(number) for number, _ in listed] == list(range(len(listed))) != []
    number, name = listed[-1]
    assert name in command(f"{ONE_CELL} --precision f32 --device {number}").stderr
    command.fails(f"{ONE_CELL} --device {len(listed)}", "no adapter is called", f"{number} ({name})")
    command.fails(f"{ONE_CELL} --device ffff:ff:1f.7", "no adapter is called")


def test_python_takes_a_number_for_the_device():
    cell = {"statistics": "fermi", "psi": 1, "t": 1, "precision": "f32"}
    assert fermibose.eval(**cell, device=0).backend == "gpu"
    with pytest.raises(RuntimeError, match="no adapter is called '99'"):
        fermibose.eval(**cell, device=99)


def test_a_job_with_no_card_of_its_own_stays_on_the_cpu(command):
    listing = command("devices", env=os.environ | {"CUDA_VISIBLE_DEVICES": ""}).stdout
    assert "auto, f32: cpu" in listing


def test_the_parts_of_validate_make_the_whole(command):
    line = "validate --cells 1000 --fit precise --backend cpu --precision f32 --only rho"
    parts = [verdicts(command(f"{line} --part {part}/3").stdout) for part in (1, 2, 3)]
    assert all(parts) and sorted(verdict for part in parts for verdict in part) == sorted(
        verdicts(command(line).stdout)
    )
    for part in ("0/3", "4/3", "1"):
        command.fails(f"{line} --part {part}", "K/N", code=2)


def test_validate_judges_a_users_own_build_of_the_header(command):
    shell(f"g++ -std=c++17 -O1 -DREAL=double -I '{ROOT}/c' '{ROOT}/tests/c/header_cells.cpp' -o cells", ".")
    line = "validate --cells 1000 --header ./cells --only temperature"
    assert len(verdicts(command(line).stdout)) > 1
    # The header has another set than this.
    assert "FAIL" in command(f"{line} --fit fine", code=1).stdout
    Path("cells").write_text("#!/bin/sh\necho 'no card' >&2\nexit 1\n")
    command.fails(line, "no card")


@pytest.mark.skipif(os.uname().sysname != "Linux", reason="hides the Vulkan drivers")
@pytest.mark.parametrize("has_cuda", [False, True])
def test_the_report_gives_only_a_cards_ratios_and_names_what_did_not_run(tmp_path, has_cuda):
    times = r"printf 'a card\ncold star\theader from T\tf64\t2\ncold star\ttable from T\tf64\t4\n'"
    stand_ins = {"speed": times, "speed-host": times, "header-f32": "true" if has_cuda else "echo no driver >&2; false"}
    for name, line in stand_ins.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{line}\n")
        (tmp_path / name).chmod(0o755)
    (tmp_path / "fermibose").symlink_to(BINARY)
    line = f"'{sys.executable}' -B -S '{ROOT}/benches/card/report.py' . report.md"
    shell(line, tmp_path, code=1, VK_ICD_FILENAMES="/none", VK_DRIVER_FILES="/none")

    report = (tmp_path / "report.md").read_text()
    assert report.startswith("# fermibose on a GPU: FAILED") and "The shaders on a card through wgpu" in report
    assert re.search(f"The arrays of cupy, torch, jax: .*{'lacks that' if has_cuda else 'no card'}", report)
    assert ("The header in CUDA kernels: no driver" in report) != has_cuda
    assert f"| from T, over the table | {'0.50 | 0.85 | met' if has_cuda else 'not measured'}" in report
