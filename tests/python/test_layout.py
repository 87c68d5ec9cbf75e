"""The tree is what docs/architecture.md says: layers that look down only, and no files that need each other."""

import graphlib
import re
from pathlib import Path

from conftest import ROOT

SOURCES = [ROOT / "src", *sorted(ROOT.glob("crates/*/src"))]
PHYSICS = ROOT / "crates/core/src/physics"
SHADERS = ROOT / "crates/kernels/shaders"
PAGE = (ROOT / "docs/architecture.md").read_text()
# The folders of the page's table, from the lowest up.
LAYERS = [ROOT / folder for folder in re.findall(r"^\| `([\w/]+)/` \|", PAGE, re.MULTILINE)]


def code(file):
    """A file less its comments and unit tests."""
    return re.sub(r"//.*", "", file.read_text().partition(")]\nmod tests {")[0])


def expand(tree):
    """The paths of a `use`: a::{b, c} has a::b and a::c."""
    prefix, brace, names = tree.partition("{")
    return [prefix + name.strip() for name in names.rstrip("}").split(",") if name.strip()] if brace else [tree]


def file_of(module):
    return next(
        (file for file in (module.with_suffix(".rs"), module / "mod.rs", module / "lib.rs") if file.exists()), None
    )


def resolve(module, path):
    """The file that defines an item, through re-exports. `module` is a path with no suffix."""
    for part in path.split("::"):
        if part in ("crate", "super", "self"):
            source = next(source for source in SOURCES if module.is_relative_to(source))
            module = {"crate": source, "super": module.parent, "self": module}[part]
        elif part.startswith("fermibose_"):
            module = ROOT / "crates" / part.removeprefix("fermibose_") / "src"
        elif part.islower() and file_of(module / part):
            module /= part
        else:
            exports = re.findall(r"^pub\S* use ([^;]+);", code(file_of(module)), re.MULTILINE)
            targets = [path for tree in exports for path in expand(tree) if path.endswith(f"::{part}")]
            return resolve(module, targets[0]) if targets else file_of(module)
    return file_of(module)


def needs(file):
    module, text = file.parent if file.stem in ("mod", "lib") else file.with_suffix(""), code(file)
    trees = re.findall(r"\b(?:crate|super|self|fermibose_\w+)::[\w:]*(?:\{[^}]*\})?", text)
    paths = [path for tree in trees for path in expand(tree)]
    children = [
        f"self::{child}" for child in re.findall(r"\bmod (\w+);", text) if re.search(rf"(?<!use )\b{child}::", text)
    ]
    return {resolve(module, path) for path in paths + children} - {file}


FILES = [file for source in SOURCES for file in source.rglob("*.rs") if file.name not in ("lib.rs", "main.rs")]
NEEDS = {file: {other for other in needs(file) if other.name != "lib.rs"} for file in FILES}


def layer(file):
    return LAYERS.index(next(folder for folder in file.parents if folder in LAYERS))


def test_the_page_lists_every_top_folder_and_no_missing_file():
    for source in SOURCES:
        assert source in LAYERS or {folder for folder in source.iterdir() if folder.is_dir()} <= set(LAYERS)
    assert sorted(file.name for file in ROOT.glob("src/*.rs")) == ["lib.rs", "main.rs"]
    paths = re.findall(r"`((?:src|crates|tests|scripts|python)/[\w/.]*)`", PAGE)
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_layers_use_only_those_below():
    assert ROOT / "crates/core/src/cells/field.rs" in NEEDS[PHYSICS / "job.rs"] & NEEDS[ROOT / "src/cli/fit.rs"]
    assert [(file, other) for file, others in NEEDS.items() for other in others if layer(other) > layer(file)] == []


def test_no_files_need_each_other():
    graphlib.TopologicalSorter(NEEDS).prepare()


def test_twins_name_each_other():
    shaders = sorted(SHADERS.rglob("*.wgsl"))
    twins = [(shader, PHYSICS / shader.relative_to(SHADERS).with_suffix(".rs")) for shader in shaders]
    assert {shader.stem for shader, rust in twins if not rust.exists()} == {"copy", "f32", "f64"}
    for file in [*shaders, *PHYSICS.rglob("*.rs")]:
        for twin in re.findall(r"Twin\s+of `?([\w/]+\.\w+)", file.read_text()):
            assert Path(twin).stem == file.stem and (ROOT / twin).exists(), file


# These define in WGSL what Rust has as traits, macros and the work of a backend.
SHADERS_OF_THEIR_OWN = {"copy", "f32", "f64", "real", "horner", "statuses", "results", "kernel"}
# Rust has some types and methods that a twin needs in these files.
SHARED_RUST = "".join((PHYSICS / name).read_text() for name in ("job.rs", "gas/method.rs"))


def snake_case(name):
    return re.sub(r"(?<!^)(?=[A-Z])", "_", name).lower()


def names_that_rust_lacks(shader, rust):
    """A WGSL function has the name of a Rust function or method, perhaps after that of its type. Rust works on blocks
    of cells, so its name may have a plural. A comment that says "Shader only" excuses the item below it."""
    functions = set(re.findall(r"\bfn (\w+)", rust))
    functions |= {re.sub(r"^(\w*?(?:gas|state))e?s_", r"\1_", name) for name in functions}
    types = re.findall(r"\b(?:struct|enum|impl<.*?>) (\w+)", rust)
    functions |= {f"{snake_case(kind)}_{name}" for kind in types for name in functions}

    def unexcused(pattern, text):
        found = re.findall(r"^((?: *//.*\n)*)" + pattern, text, re.MULTILINE)
        return [names for comment, *names in found if "Shader only" not in re.sub(r"\s*//\s*", " ", comment)]

    lacking = [name for [name] in unexcused(r"fn (\w+)", shader) if name not in functions]
    for name, body in unexcused(r"struct (\w+) \{([^}]*)\}", shader):
        twin = re.search(rf"struct {name}\b[^{{;]*\{{([^}}]*)\}}", rust)
        members = re.findall(r"(\w+):", re.sub(r"//.*", "", twin[1])) if twin else []
        lacking += [f"{name}.{member}" for [member] in unexcused(r" +(\w+):", body) if member not in members]
    return lacking


def twin_texts():
    for shader in sorted(SHADERS.rglob("*.wgsl")):
        if shader.stem not in SHADERS_OF_THEIR_OWN:
            rust = PHYSICS / shader.relative_to(SHADERS).with_suffix(".rs")
            yield shader.stem, shader.read_text(), rust.read_text()


def test_twins_use_the_same_names():
    lacking = {name: names_that_rust_lacks(shader, rust + SHARED_RUST) for name, shader, rust in twin_texts()}
    assert len(lacking) > 30
    assert {name: names for name, names in lacking.items() if names} == {}


def test_a_name_that_drifts_is_caught():
    _, shader, rust = next(twin for twin in twin_texts() if twin[0] == "residual")
    drifted = shader.replace("newton_step", "next_step").replace("rounding_error", "noise")
    assert names_that_rust_lacks(drifted, rust) == ["next_step", "Residual.noise"]


def test_no_shader_types_a_fitted_constant_again():
    for name, shader, rust in twin_texts():
        shared = "".join(re.findall(r"^shared_constants! \{(.*?)^\}", rust, re.MULTILINE | re.DOTALL))
        fitted = set(re.findall(r"= -?(\d+\.\d{2,});", shared))
        typed = set(re.findall(r"\d+\.\d+", re.sub(r"//.*", "", shader)))
        assert fitted & typed == set(), name


def test_the_twins_have_few_exceptions():
    comments = re.sub(r"\s*//\s*", " ", "".join(shader for _, shader, _ in twin_texts()))
    assert 0 < comments.count("Shader only") <= 15
