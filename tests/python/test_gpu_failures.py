"""A device that is lost or out of memory gives an error, at whichever call that happens."""

import itertools
import json
import os
import re
import subprocess

import pytest

from conftest import BINARY, ROOT, by_depth, shell

pytestmark = pytest.mark.skipif(os.uname().sysname != "Linux", reason="wraps lavapipe")


@pytest.fixture(scope="module")
def driver(tmp_path_factory):
    folder = tmp_path_factory.mktemp("driver")
    shell(f"cc -shared -fPIC '{ROOT}/tests/c/failing_driver.c' -o failing.so -ldl", folder)
    manifest = {"file_format_version": "1.0.0", "ICD": {"library_path": "./failing.so", "api_version": "1.3.0"}}
    (folder / "driver.json").write_text(json.dumps(manifest))
    return str(folder / "driver.json")


def failing_runs(driver, line, how, from_shader):
    """The call that failed and the run, for each call in turn."""
    for call in itertools.count(1):
        variables = {"FAIL_WITH": how, "FAIL_AT": str(call), "FAIL_FROM_SHADER": str(from_shader)}
        variables |= {"VK_ICD_FILENAMES": driver, "VK_DRIVER_FILES": driver}
        done = subprocess.run([BINARY, *line.split()], capture_output=True, text=True, env=os.environ | variables)
        failed = re.search(r"failing (\w+)", done.stderr)
        if not failed:
            assert done.returncode == 0, done.stderr
            return
        assert done.returncode in (0, 1) and "panicked" not in done.stderr, (call, done.stderr)
        assert done.returncode == 0 or re.search("error: (the GPU failed|out of memory)", done.stderr), done.stderr
        yield failed[1], done


@pytest.mark.parametrize("how", by_depth(["loss"], ["loss", "memory"]))
def test_a_run_of_several_chunks(command, driver, how):
    line = "eval --statistics fermi --grid psi=0:1:300000 --set t=1 --fields p --fit fast --precision f32 --backend gpu"
    command(f"{line} -o whole.npz")
    failed = set()
    for call, done in failing_runs(driver, f"{line} -o out.npz", how, from_shader=0):
        if done.returncode == 0:
            assert (command.folder / "out.npz").read_bytes() == (command.folder / "whole.npz").read_bytes()
            os.remove("out.npz")
        else:
            failed.add(call)
        assert os.listdir() == ["whole.npz"]
    assert {"vkAllocateMemory", "vkCreateComputePipelines", "vkQueueSubmit", "vkWaitSemaphores"} <= failed


@pytest.mark.parametrize("how", by_depth(["memory"], ["loss", "memory"]))
def test_resident(driver, how):
    """The second shader of `bench` is that of `Resident`. The calls after its first run are repeats."""
    failed = []
    for call, done in failing_runs(driver, "bench --cells 1000 --only 3x3c --backend gpu", how, from_shader=2):
        failed += [call] * done.returncode
        if call == "vkWaitSemaphores":
            break
    assert {"vkCreateComputePipelines", "vkCreateBuffer", "vkQueueSubmit", "vkWaitSemaphores"} <= set(failed)
