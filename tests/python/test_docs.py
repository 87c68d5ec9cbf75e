"""Every example in the README and the docs runs, and every field is documented."""

import itertools
import os
import re
import subprocess
import sys

import pytest

import plotfiles
from conftest import BINARY, ROOT

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]
FOLDERS_OF_COMMANDS = [str(BINARY.parent), str(BINARY.parent / "examples"), os.environ["PATH"]]
WITH_COMMANDS = os.environ | {"PATH": os.pathsep.join(FOLDERS_OF_COMMANDS)}


def blocks(language):
    """Each example, and what it prints if the tutorial shows that in the next block."""
    examples = []
    for page in PAGES:
        found = [*re.findall(r"```(\w+)\n(.*?)```", page.read_text(), re.DOTALL), ("", "")]
        for index, ((kind, text), (next_kind, next_text)) in enumerate(itertools.pairwise(found)):
            shown = next_text if page.stem == "tutorial" and next_kind == "text" else ""
            if kind == language:
                examples.append(pytest.param(text, shown, id=f"{page.stem}-{index}"))
    return examples


def check_output(output, shown):
    """Each line that the page shows was printed. Three dots stand for anything."""
    for line in shown.splitlines():
        assert re.search("^" + re.escape(line).replace(r"\.\.\.", ".*") + "$", output, re.MULTILINE), (line, output)
    assert ("warning" in output) == ("warning" in shown), output


@pytest.mark.parametrize(("text", "shown"), blocks("python"))
def test_python_examples(tmp_path, text, shown):
    plotfiles.write(tmp_path / "plt00000")
    done = subprocess.run(
        [sys.executable, "-c", text], cwd=tmp_path, env=WITH_COMMANDS, check=True, stdout=subprocess.PIPE, text=True
    )
    check_output(done.stdout, shown)


# Blocks marked `bash` install, test or time the project, so they are left out.
@pytest.mark.parametrize(("text", "shown"), blocks("sh"))
def test_shell_examples(tmp_path, text, shown):
    text = text.replace("cargo run --release --example snapshot --", "snapshot")
    done = subprocess.run(["bash", "-e", "-c", text], cwd=tmp_path, env=WITH_COMMANDS, capture_output=True)
    assert done.returncode == 0, done.stderr
    check_output((done.stdout + done.stderr).decode(), shown)


def test_every_field_is_documented():
    names = re.findall(r'^    \w+ = "(\w+)",', (ROOT / "crates/core/src/cells/field.rs").read_text(), re.MULTILINE)
    assert len(names) > 40
    assert [name for name in names if f"`{name}`" not in (ROOT / "docs/fields.md").read_text()] == []


def test_links_lead_somewhere():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\((?!http)([^)#]+)", page.read_text())]
    assert links and [link for page, link in links if not (page.parent / link).exists()] == []
