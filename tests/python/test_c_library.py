"""The functions of the C library, through ctypes, and their declarations."""

import ctypes
import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import fermibose
from conftest import ROOT, shell, stellar

HEADER = re.sub(r"/\*.*?\*/", "", (ROOT / "c/fermibose.h").read_text(), flags=re.DOTALL)
EOS = ("eos", "density,temperature", "pressure,cv", "abar=12 zbar=6")


class Library:
    def __init__(self, prefix):
        self.c = ctypes.CDLL(prefix / "lib/libfermibose.so")
        self.c.fermibose_new.restype, self.c.fermibose_error.restype = ctypes.c_void_p, ctypes.c_char_p
        self.c.fermibose_free.argtypes = [ctypes.c_void_p]
        for function in (self.c.fermibose_evaluate, self.c.fermibose_evaluate_float):
            function.argtypes = [ctypes.c_void_p, ctypes.c_size_t, *[ctypes.c_void_p] * 3]

    def new(self, *texts):
        return self.c.fermibose_new(*[text.encode() if isinstance(text, str) else text for text in texts])

    def error(self):
        return self.c.fermibose_error().decode()

    def evaluate(self, evaluator, inputs, fields):
        results, status = np.empty((fields, len(inputs[0])), inputs[0].dtype), np.full(len(inputs[0]), 99, "u1")
        function = self.c.fermibose_evaluate if results.dtype == "f8" else self.c.fermibose_evaluate_float
        assert function(evaluator, len(status), pointers(*inputs), pointers(*results), status.ctypes.data) == 0
        return results, status


def pointers(*arrays):
    return (ctypes.c_void_p * len(arrays))(*[None if array is None else array.ctypes.data for array in arrays])


@pytest.fixture
def library(prefix):
    return Library(prefix)


def rust_type(declared):
    """A C declaration's type, as Rust writes it."""
    names = {"char": "c_char", "int": "c_int", "size_t": "usize", "double": "f64", "float": "f32", "uint8_t": "u8"}
    base = re.search(r"(?!const)\b\w+", declared)[0]
    written = (names | {"fermibose_evaluator": "Handle", "void": ""})[base]
    if "*" in declared or "[]" in declared:
        written = ("*const " if declared.strip().startswith("const") else "*mut ") + written
    return f"*const {written}" if "*const" in declared else written


def test_the_header_declares_what_rust_defines_and_the_library_exports(prefix):
    declared = {
        name: [rust_type(part) for part in [*arguments.split(","), result] if rust_type(part)]
        for result, name, arguments in re.findall(r"^(\w.*?)(fermibose_\w+)\(([^)]*)\);", HEADER, re.MULTILINE)
    }
    source = (ROOT / "src/c/mod.rs").read_text()
    defined = {
        name: re.findall(r"(?::|->) ([^,)\n]*\w)", rest) for name, rest in re.findall(r'"C" fn (\w+)([^{]*)', source)
    }
    exported = shell("nm -D --defined-only --format=just-symbols lib/libfermibose.so", prefix).stdout.split()
    assert declared == defined and sorted(exported) == sorted(declared) and len(declared) == 5
    assert b"wgpu" not in (prefix / "lib/libfermibose.so").read_bytes()


def test_every_language_has_the_same_statuses():
    want = [(status.name, str(status.value)) for status in fermibose.Status]
    for text in (HEADER, (ROOT / "c/fermibose.f90").read_text().upper()):
        assert re.findall(r"FERMIBOSE_(\w+) = (\d+)\b", text) == want


@pytest.mark.filterwarnings("ignore::fermibose.BadCellWarning")
@pytest.mark.parametrize("dtype", ["f8", "f4"])
@pytest.mark.parametrize(
    ("problem", "inputs", "fields", "options"),
    [
        ("eval", {"t": 0.5, "rho": 0.1}, "p,mu", {"statistics": "bose", "pairs": True, "fit": "fine"}),
        ("eval", {"psi": 2}, "s", {"statistics": "fermi", "t": 0.25, "backend": "exact"}),
        ("gas", {"temperature": 5, "number_density": 0.1}, "pressure", {"particle": "neutron", "units": "nuclear"}),
        ("gas", {"temperature": 5772}, "pressure,entropy_density", {"particle": "photon"}),
        (
            "gas",
            {"temperature": 1e7},
            "psi",
            {"mass": 3727, "degeneracy": 1, "statistics": "bose", "number_density": 2**80},
        ),
        ("eos", {"ye": 0.4, "energy": 1e17, "sumy": 0.1, "density": 1e7}, "temperature,cp", {"floor": 1e6}),
        (
            "eos",
            {"temperature_guess": 1e5, "density": 10, "energy": 2e13},
            "cv",
            {"abar": 12, "ye": 0.5, "coulomb": True},
        ),
        ("eos", {"density": 1e5, "temperature": 1e9}, "dp_de", {"ye": 0.5, "ions": False, "radiation": False}),
        ("eos", {"density": 1e5, "energy": 1.5e17}, "temperature,dp_drho_e", {"abar": 4, "ye": 0.5, "ceiling": 1e9}),
        ("eos", {"pressure": 1e22, "temperature": 1e8}, "density", {"abar": 4, "ye": 0.5, "coulomb": True}),
        ("eos", {"density": 1e5, "entropy": 3.9e7}, "solid_fraction", {"abar": 12, "zbar": 6, "dense_ions": True}),
        ("eos", {"density": 1e5, "enthalpy": 1e17}, "eta", {"abar": 4, "zbar": 2, "precision": "f64", "threads": 2}),
    ],
)
def test_results_have_the_bits_of_the_python_modules(library, problem, inputs, fields, options, dtype):
    scales = np.append(np.geomspace(0.5, 2, 300), np.nan)
    arrays = {name: (value * scales).astype(dtype) for name, value in inputs.items()}
    want = getattr(fermibose, problem)(**arrays, **options, fields=fields.split(","))
    evaluator = library.new(problem, ",".join(inputs), fields, " ".join(f"{k}={v}".lower() for k, v in options.items()))
    assert evaluator, library.error()
    results, status = library.evaluate(evaluator, list(arrays.values()), fields.count(",") + 1)
    library.c.fermibose_free(evaluator)
    np.testing.assert_array_equal(results, np.array([want[field] for field in fields.split(",")], dtype))
    assert status.tolist() == want.status.tolist() and status[-1] == 1 and (status == 0).sum() > 50


@pytest.mark.parametrize(
    ("place", "text", "cause"),
    [
        (0, None, "problem is a null pointer"),
        (1, None, "inputs is a null pointer"),
        (2, None, "fields is a null pointer"),
        (0, "EoS table", "no problem 'EoS table'"),
        (0, b"\xff", "not UTF-8"),
        (1, "density,T9", "no input 'T9'"),
        (1, "density[kg/m3],temperature", "no input 'density[kg/m3]'"),
        (1, "density,temperature,he4", "no input 'he4'"),
        (1, "density,temperature,", "no input ''"),
        (1, "density", "exactly one of"),
        (1, "density,temperature,energy", "exactly one of"),
        (1, "density,density,temperature", "it was given: density, density"),
        (1, "density,temperature,abar", "it was given: density, temperature, abar, abar"),
        (2, "presure", "no field 'presure'"),
        (2, "psi", "no field 'psi'"),
        (2, "", "no field ''"),
        (2, "cv,cv", "twice"),
        (2, "all", "name each one"),
        (2, "cv,status", "its own array"),
        (3, None, "a composition"),
        (3, "abar=12 zbar=6 coulomb", "name=value"),
        (3, "abar=12 zbar= 6", "name=value"),
        (3, "abar=12,zbar=6", "abar must be a number"),
        (3, "abar=12 zbar=6 coulomb=yes", "true or false"),
        (3, "abar=12 zbar=6 units=si", "no option 'units'"),
        (3, "abar=12 zbar=6 threads=-1", "a whole number"),
        (3, "abar=12 zbar=6 floor=nan", "the floor must be"),
        (3, "abar=12 zbar=6 zbar=7", "twice"),
        (3, 'abar=12 zbar=6 fit="no such.fit"', "no such.fit"),
        (3, 'abar=12 zbar=6 fit="open', "closing quote"),
        (3, "abar=12 zbar=6 backend=gpu", "install-c --gpu"),
    ],
)
def test_a_wrong_request_says_why(library, place, text, cause):
    assert library.new(*EOS[:place], text, *EOS[place + 1 :]) is None
    assert cause in library.error()


def test_wrong_arrays_say_why_and_nothing_is_written(library):
    (density, temperature), memory, codes = stellar(4), np.zeros(9), np.full(4, 99, "u1")
    inputs, outputs = pointers(density, temperature), pointers(memory, memory[4:])
    good = [library.new(*EOS), 4, inputs, outputs, codes.ctypes.data]
    for place, value, cause in [
        (0, None, "evaluator is a null pointer"),
        (1, -4, "negative"),
        (2, None, "inputs is a null pointer"),
        (3, None, "outputs is a null pointer"),
        (4, None, "status is a null pointer"),
        (2, pointers(density, None), "inputs[1] (temperature) is a null pointer"),
        (3, pointers(None, memory), "outputs[0] (pressure) is a null pointer"),
        (3, pointers(memory, memory.view("u1")[33:]), "not aligned"),
        (3, pointers(memory[3:], memory), "outputs[1] (cv) overlaps outputs[0] (pressure)"),
        (3, pointers(memory, temperature), "outputs[1] (cv) overlaps inputs[1] (temperature)"),
        (4, memory[7:].ctypes.data, "overlaps status"),
        (4, density.ctypes.data, "status overlaps inputs[0]"),
    ]:
        assert library.c.fermibose_evaluate(*good[:place], value, *good[place + 1 :]) == 1
        assert cause in library.error() and not memory.any() and (codes == 99).all()
    assert library.c.fermibose_evaluate(good[0], 0, None, None, None) == 0
    assert library.c.fermibose_evaluate(*good) == 0 and memory[:8].all() and not memory[8] and not codes.any()
    library.c.fermibose_free(good[0])
    library.c.fermibose_free(None)


def test_arrays_in_any_order_are_refused_exactly_if_one_that_is_written_overlaps_another(library):
    evaluator = library.new("eos", "density,temperature", "pressure,cv,eta", EOS[3])
    random, outcomes = np.random.default_rng(1), set()
    for starts in random.integers(0, 30, (2000, 5)):
        memory, status = np.full(33, 1e6), np.zeros(3, "u1")
        arrays = [memory[start:] for start in starts]
        failed = library.c.fermibose_evaluate(
            evaluator, 3, pointers(*arrays[:2]), pointers(*arrays[2:]), status.ctypes.data
        )
        overlap = any(abs(starts[output] - other) < 3 for output in (2, 3, 4) for other in starts[:output])
        assert failed == overlap, starts
        outcomes.add(failed)
    assert outcomes == {0, 1}


def test_threads_share_an_evaluator_and_have_their_own_errors(library):
    evaluator, cells = library.new(*EOS[:3], EOS[3] + " fit=jel-3x3"), stellar(20_000)

    def work(index):
        assert library.new(f"problem {index}", *EOS[1:]) is None
        return library.evaluate(evaluator, cells, 2)[0], library.error()

    with ThreadPoolExecutor(8) as pool:
        outcomes = list(pool.map(work, range(64)))
    want = library.evaluate(evaluator, cells, 2)[0]
    assert all((got == want).all() and f"'problem {index}'" in error for index, (got, error) in enumerate(outcomes))


def test_no_thread_is_started_unless_asked(prefix, tmp_path):
    (tmp_path / "count.c").write_text("""
        #include <errno.h>
        #include <fermibose.h>
        #include <stdio.h>
        static int attempts;
        int pthread_create(void) { attempts++; return EAGAIN; }
        static double psi[1 << 20], p[1 << 20];
        static uint8_t status[1 << 20];
        int main(int count, char **words) {
            fermibose_evaluator *gas = fermibose_new("eval", "psi", "p", words[count - 1]);
            int failed = fermibose_evaluate(gas, 1 << 20, (const double *[]){psi}, (double *[]){p}, status);
            printf("%d", attempts);
            return failed || !(p[(1 << 20) - 1] > 0);
        }
    """)
    shell("cc count.c $(pkg-config --cflags --libs fermibose)", tmp_path, PKG_CONFIG_PATH=f"{prefix}/lib/pkgconfig")
    attempts = [shell(f"./a.out 'statistics=fermi t=1 {more}'", tmp_path).stdout for more in ("", "threads=3")]
    assert attempts == ["0", "2"]
