"""Every example in the README and the docs runs, and every field is documented."""

import os
import re
import subprocess
import sys

import pytest

import plotfiles
from conftest import BINARY, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    found = [(page, re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)) for page in PAGES]
    return [pytest.param(text, id=f"{page.stem}-{index}") for page, texts in found for index, text in enumerate(texts)]


@pytest.mark.parametrize("text", blocks("python"))
def test_python_examples(tmp_path, text):
    plotfiles.write(tmp_path / "plt00000")
    subprocess.run([sys.executable, "-c", text], cwd=tmp_path, check=True)


# Blocks marked `bash` install, test or time the project, so they are left out.
@pytest.mark.parametrize("text", blocks("sh"))
def test_shell_examples(tmp_path, text):
    text = text.replace("cargo run --release --example snapshot --", "snapshot")
    path = os.pathsep.join([str(BINARY.parent), str(BINARY.parent / "examples"), os.environ["PATH"]])
    done = subprocess.run(
        ["bash", "-e", "-c", text], cwd=tmp_path, env=os.environ | {"PATH": path}, capture_output=True
    )
    assert done.returncode == 0 and b"warning" not in done.stderr, done.stderr


def test_every_field_is_documented():
    names = re.findall(r'^    \w+ = "(\w+)",', (ROOT / "crates/core/src/cells/field.rs").read_text(), re.MULTILINE)
    assert len(names) > 40
    assert [name for name in names if f"`{name}`" not in (ROOT / "docs/fields.md").read_text()] == []


def test_links_lead_somewhere():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\((?!http)([^)#]+)", page.read_text())]
    assert links and [link for page, link in links if not (page.parent / link).exists()] == []
