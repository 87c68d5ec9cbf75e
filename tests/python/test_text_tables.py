"""Each way of saving a table gives the clean file's result, or an error with the line and the cause."""

import bz2
import gzip
import itertools
import lzma
import math
from pathlib import Path

import astropy.table
import numpy
import pandas
import pytest

import fermibose

EOS = "eos in.txt --set abar=12 --set zbar=6 --fields pressure"
CLEAN = "density,temperature\n1500.5,1e8\n0.25,2.5e9\n"
WANT = list(fermibose.eos(density=[1500.5, 0.25], temperature=[1e8, 2.5e9], abar=12, zbar=6).pressure)

FORMS = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons with decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "tabs with decimal commas": CLEAN.replace(",", "\t").replace(".", ","),
    "quoted decimal commas": '"density","temperature"\n"1500,5","1e8"\n"0,25","2,5e9"\n',
    "aligned": "   density \t temperature\n   1500.5\t\t1e8  \n  0.25    2.5e9",
    "titles and comments": "Run 12, density and temperature\n\n# made in 2026\n" + CLEAN + "\n# end\n,\n",
    "header behind a hash": "# a model of density\n# Dens TEMP\n# g/cc K\n1500.5 1e8 # centre\n0.25 2.5e9\n",
    "numbered header": "# [1]=rho [2]=T\n1500.5 1e8\n0.25 2.5e9\n",
    "units": "rho [g cm^-3]  T (K)\n------  -----\n1500.5 1e8\n0.25 2.5e9\n",
    "fortran": "rho T x\n0.15005D+04 1.0d8 1.0-100\n0.25+000 0.25+010 1\n",
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "index and label columns": ',zone,density,temperature,note\n0,core,1500.5,1e8,\n1,"a, b",0.25,2.5e9,hot\n',
    "trailing delimiters": CLEAN.replace("\n", ",\n"),
    "repeated header": "density,temperature\n1500.5,1e8\ndensity,temperature\n0.25,2.5e9\n",
    "count line": "# density temperature\n2\n1500.5 1e8\n0.25 2.5e9\n",
    "trailer": CLEAN + "written by version 2, on a Monday, in May\n",
    "numbered columns": "1 2\nrho T\n1500.5 1e8\n0.25 2.5e9\n",
    "settings before the header": "Model 12\nsteps 40\nrho T\n1500.5 1e8\n0.25 2.5e9\n",
    "names in brackets": "#[Density]  [Temperature]\n1500.5 1e8\n0.25 2.5e9\n",
    "numbered names in brackets": "# [01 density] [02 temperature]\n1500.5 1e8\n0.25 2.5e9\n",
    "commas over spaces": "# # time[s], T[K], mass density[g/cm^3]\n#\n0 1e8 1500.5\n1 2.5e9 0.25\n",
    "names with spaces": "# grid  cell density  cell temperature  state\n1: 1500.5 1e8 -\n2: 0.25 2.5e9 convective\n",
    "names that end with their units": "# x [cm]  mass of it [g] rho [g/cm^3]  T [K]\n5 1 1500.5 1e8\n7 2 0.25 2.5e9\n",
    "unit row": "time,rho,T\ns,g/cc,K\n0,1500.5,1e8\n1,0.25,2.5e9\n",
    "flash model": "# a star\nnumber of variables = 2\ndens\ntemp\n2\n1. 1500.5 1e8\n2. 0.25 2.5e9\n",
    "model with commas": "# npts = 2\n# num of variables = 2\n# rho\n# T\n1., 1500.5, 1e8\n2., 0.25, 2.5e9\n",
    "header repeated behind a hash": "# rho T\n1500.5 1e8\n# rho T\n0.25 2.5e9\n# T rho\n",
    "bars over spaces": "# | zone | rho | T |\n1 1500.5 1e8\n2 0.25 2.5e9\n",
    "numbers that touch": "# rho v T\n 1.5005E+03-1.0000E+05 1.0000E+08\n 2.5000E-01-.20000D-052.5000E+09\n",
    "decimals that touch": "# rho v T\n1500.500-100.000 1e8\n   0.250  20.000 2.5e9\n",
    "a range among the labels": "# bin rho T\n0.5-1.5 1500.5 1e8\n1.5-2.5 0.25 2.5e9\n",
    "a wrapped model": "# num of variables = 3\n# rho\n# v\n# T\n1. 1500.5 0.\n1e8\n# next\n2. 0.25 0.\n2.5e9\n",
    "marks in quoted labels": 'id,rho,T\n"#0",1500.5,1e8\n"% 1",0.25,2.5e9\n"# a comment",,\n',
    "labels like settings": "id,rho,T\nx=1,1500.5,1e8\n2,0.25,2.5e9\n",
    "gzip in two members": gzip.compress(CLEAN[:25].encode()) + gzip.compress(CLEAN[25:].encode("ascii")),
    "gzip with zeros after its end": gzip.compress(CLEAN.encode()) + bytes(20_000),
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 big-endian with no mark": CLEAN.encode("utf-16-be"),
    "latin-1 comment": ("# Ångström\n" + CLEAN).encode("latin-1"),
}

FAULTS = {
    "empty": ("", "empty"),
    "missing column": ("density,pressure_ion\n1,2\n", "no column for"),
    "no header": ("1,2\n", "--map"),
    "short row": (CLEAN + "3\n", "line 4: expected 2 values, and found 1"),
    "long row": (CLEAN + "3,4,5\n", "line 4: expected 2 values, and found 3"),
    "short first row": ("density,temperature\n1\n2,3\n", "line 2: expected 2 values"),
    "word": (CLEAN + "3,hot\n", "line 4, column 'temperature': 'hot' is not a number"),
    "words in the first row": ("density,temperature\nthin,hot\n2,3\n", "line 2, column 'density'"),
    "spreadsheet error": (CLEAN + "#N/A,1e8\n", "line 4, column 'density': '#N/A'"),
    "gap": (CLEAN + ",1e8\n", "line 4, column 'density': the value is missing"),
    "thousands": ("density\ttemperature\n1,500\t1e8\n", "line 2: the comma in '1,500'"),
    "mixed marks": ("density;temperature\n1.500;1e8\n0,25;1e8\n", "line 3: decimal marks are mixed"),
    "unit of something else": ("density,t [s]\n1,10\n", "--scale temperature"),
    "unit against multiple": ("density,T9 [keV]\n1,10\n", "in 1e9 K by its name"),
    "too few rows": ("rho T\n3\n1 1e8\n2 1e8\n", "line 2 states 3 rows"),
    "text among rows": ("rho T\n1 1e8\nrestart from here\n2 1e8\n", "line 3: 'restart from here' is no row"),
    "time and temperature": ("t,T,density\n0,1e8,1\n", "--map temperature"),
    "huge line": ("density,temperature\n" + "1" * 2_000_000, "line 2: longer than the limit"),
    "second header": ("# rho T\n1 1e8\n# T rho\n1e8 1\n", "line 3: a second header"),
    "second header with other names": ("# rho T\n1 1e8\n# temp dens\n1e8 1\n", "line 3 looks like a second header"),
    "a second header after another table": (
        "1 1e8 5\n2 1e8 5\n# rho T\n" + "3 1e8\n" * 4 + "# T rho\n1e8 4\n",
        "line 8: a second header",
    ),
    "too many rows": ("rho T\n1\n1 1e8\n2 1e8\n", "line 2 states 1 rows, and there are 2"),
    "a label like a comment": ("id,rho,T\n#0,1,1e8\nA1,2,1e8\n", "line 2 may be a comment, or a row"),
    "only labels like comments": ("id,rho,T\n#0,1,1e8\n#1,2,1e8\n", "all 2 rows, from line 2 on"),
    "second units": ("rho T\ng/cc K\n1 1e8\n# kg/m^3 K\n1 1e8\n", "line 4: a second row of units"),
    "wider second table": ("# rho T\n1 1e8\n# rho T ye\n" + "1 1e8 0.5\n" * 4, "line 2 starts one table"),
    "truncated gzip": (gzip.compress(CLEAN.encode())[:-5], "gzip data is truncated"),
    "gzip with more after its end": (gzip.compress(CLEAN.encode()) + b"\0\0 1,2", "gzip data is truncated"),
    "xz": (lzma.compress(CLEAN.encode()), "xzcat"),
    "bzip2": (bz2.compress(CLEAN.encode()), "bzcat"),
    "binary": ("\x7fELF\x02\x01\x00", "not a text table"),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms(command, form):
    text = FORMS[form]
    Path("in.txt").write_bytes(text if isinstance(text, bytes) else text.encode())
    assert list(command.table(EOS)["pressure"]) == WANT


@pytest.mark.parametrize("fault", FAULTS)
def test_faults(command, fault):
    text = FAULTS[fault][0]
    Path("in.txt").write_bytes(text if isinstance(text, bytes) else text.encode())
    command.fails(EOS, "in.txt", FAULTS[fault][1])


def test_standard_input_with_no_header_or_no_rows(command):
    piped = EOS.replace("in.txt", "-")
    assert list(command.table(f"{piped} --map rho=2 --map T=1", input="1e8 1500.5\n2.5e9 0.25\n")["pressure"]) == WANT
    assert command(piped, input="density,temperature\n").stdout == "pressure\n"


def test_an_initial_model_with_mass_fractions(command):
    names = "".join(f"# {name}\n" for name in ("density", "temperature", "pressure", "carbon-12", "oxygen-16"))
    model = f"# npts = 2\n# num of variables = 5\n{names}10. 0.5E+09 1e8 1.9e26 0.3 0.7\n30. 1e7 1e8 1 0.3 0.3\n"
    Path("model.hse").write_text(model)
    table = command.table("eos model.hse --coulomb")
    want = fermibose.eos(density=5e8, temperature=1e8, sumy=0.3 / 12 + 0.7 / 16, ye=0.5, coulomb=True).pressure
    assert table["pressure"][0] == pytest.approx(want, rel=1e-13)
    assert list(table["status"]) == [0, 1]
    Path("model.hse").write_text(model.replace("npts = 2", "npts = 3"))
    command.fails("eos model.hse", "truncated")


@pytest.mark.parametrize("unused", ["-", "********", "convective", "1:"])
@pytest.mark.parametrize("second", [None, "0.5"])
@pytest.mark.parametrize("title", ["", "A run\n", "time = 3.5\n", "2\n"])
def test_a_row_is_never_taken_for_a_title(command, unused, second, title):
    Path("in.txt").write_text(f"{title}1500.5 1e8 {unused}\n0.25 2.5e9 {second or unused}\n")
    assert list(command.table(f"{EOS} --map density=1 --map temperature=2")["pressure"]) == WANT


def aligned(*rows):
    return "".join("".join(f"{field:>24}" for field in row) + "\n" for row in rows)


def test_units_with_gaps_go_by_their_place(command):
    names = aligned(["grid", "cell Y_e", "cell density", "cell temperature"], ["unit", "", "kg/m**3", "GK"])
    header = "".join(f"#{line[1:]}\n" for line in names.splitlines())
    Path("in.txt").write_text(header + aligned(["1:", 0.5, 1500.5e3, 0.1], ["2:", 0.5, 250, 2.5]))
    assert list(command.table(EOS)["pressure"]) == pytest.approx(WANT, rel=1e-13)
    Path("in.txt").write_text("# zone ye rho T\n# kg/m^3 GK\n1 0.5 1500.5 1e8\n")
    command.fails(EOS, "'rho' may not be in g/cm**3: the file says 'kg/m^3 GK'", "--scale density=FACTOR")
    Path("in.txt").write_text("# zone ye rho T\n# Msun/pc^3 K\n1 0.5 1500.5 1e8\n")
    command.fails(EOS, "line 2 has units, which do not line up")


def test_mesa_profiles_and_models(command):
    cells = [(1500.5, 1e8), (0.25, 2.5e9)]
    about = aligned([1, 2], ["model_number", "num_zones"], [40, 2]) + "\n"
    rows = [[zone, math.log10(rho), math.log10(t), 1.0, 0.0] for zone, (rho, t) in enumerate(cells, 1)]
    profile = about + aligned(range(1, 6), ["zone", "logRho", "logT", "c12", "log_c12"], *rows)
    rows = [[zone, math.log(rho), math.log(t), 1.0] for zone, (rho, t) in enumerate(cells, 1)]
    model = "! a note\n4 -- model for mesa/star\n\nn_shells 2\n\n" + aligned(["", "lnd", "lnT", "c12"], *rows)
    for text in (profile, model + "\nprevious model\nprevious mass (grams) 1.2D+33\n"):
        Path("in.txt").write_text(text)
        assert list(command.table("eos in.txt --fields pressure")["pressure"]) == pytest.approx(WANT, rel=1e-13)
        assert "warning" not in command("eos in.txt").stderr
    for text in (profile, model):
        Path("in.txt").write_text("".join(text.splitlines(keepends=True)[:-1]))
        command.fails("eos in.txt", "truncated")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a b c\n1 2 3\n4 5 6\nrho T\n" + "1 1e8\n" * 4, "the table at line 2, which names no input"),
        ("rho T\n#2 1e8\n1 1e8\n# 3 1e8\n", "2 rows behind the mark of a comment, from line 2 on"),
        (CLEAN + "The end, at last, of it\n", "the text from line 4 on, which has no row"),
    ],
)
def test_what_is_passed_over_is_named(command, text, words):
    Path("in.txt").write_text(text)
    assert f"passed over: {words}" in command(EOS).stderr


@pytest.mark.parametrize("delimiter", [" ", ","])
@pytest.mark.parametrize("meta", [{}, {"unit": "furlong", "parts": [{"name": "T", "unit": "s"}]}])
def test_the_units_of_ecsv(command, delimiter, meta):
    table = astropy.table.Table({"zone": [1, 2], "rho": [1500.5e3, 250], "T": [0.1, 2.5]}, units=[None, "kg/m3", "GK"])
    for column in table.columns.values():
        column.meta, column.description = meta, "it's long, unit: none, " * 9
    table.write("in.txt", format="ascii.ecsv", delimiter=delimiter)
    assert list(command.table(EOS)["pressure"]) == pytest.approx(WANT, rel=1e-13)
    assert "warning" not in command(EOS).stderr


@pytest.mark.parametrize("other", ["sound speed", "x", "a much longer name than any"])
@pytest.mark.parametrize("index", [[0, 1], [9, 10], ["core", "shell"]], ids=str)
def test_the_row_numbers_of_pandas_are_no_input(command, other, index):
    frame = pandas.DataFrame({"density": [1500.5, 0.25], "temperature": [1e8, 2.5e9], other: [2e8, 3e8]}, index)
    for columns in itertools.permutations(frame):
        Path("in.txt").write_text(frame[list(columns)].to_string())
        assert list(command.table(EOS)["pressure"]) == WANT


@pytest.mark.parametrize(
    "text",
    [
        "density  temperature  sound speed\n1 1500.5 1e8 2e8\n2 0.25 2.5e9 2e8\n",
        "      density   temperature  sound speed\n7    1500.50000   1.00000e8     2.0000e8    \n"
        "5    0.25000000   2.50000e9     2.0000e8\n",
    ],
)
def test_names_that_fit_in_two_ways_are_refused(command, text):
    Path("in.txt").write_text(text)
    command.fails(EOS, "line 1: its names can be read as", "--names")
    assert list(command.table(f"{EOS} --names row,density,temperature,c")["pressure"]) == WANT


def test_the_user_can_say_the_lines_and_the_names(command):
    rows = "1 1500.5e3 0.1\n2 250 2.5\n"
    Path("in.txt").write_bytes(f"\0 junk\n2 1e33 7e10 1\n{rows}3 4\n".encode())
    names = "zone,rho [kg/m^3],T9"
    assert list(command.table(f"{EOS} --lines 3:4 --names", names)["pressure"]) == pytest.approx(WANT, rel=1e-13)
    command("plot in.txt --lines 3:4 --names zone,a,b --field b -o b.png")
    command.fails(f"{EOS} --lines 2:4 --names a,rho,T", "line 2: expected 3 values, and found 4", "--lines")
    command.fails(f"{EOS} --lines 3 --names a,rho,T", "if the table ends at line 4", "--lines")
    command.fails(f"{EOS} --lines 3:4 --names rho,T", "--names needs a name for each column")
    command.fails(f"{EOS} --lines 3:4", "no column for", "--names")
    command.fails(f"{EOS} --lines 9", "asks for line 9, and it has only 5")
    for wrong in ("0", "4:3", "a"):
        command.fails(f"{EOS} --lines {wrong}", "--lines", code=2)
    numpy.save("in.npy", numpy.ones((2, 2)))
    command.fails("eos in.npy --names rho,T --set c12=1", "--names is for text tables")


@pytest.mark.parametrize("header", ["a,b\n", "# T,rho\n", "logged,today\n", ""])
def test_names_replace_those_of_the_file(command, header):
    Path("in.txt").write_text(f"{header}1500.5,1e8\n{header}0.25,2.5e9\n")
    assert list(command.table(f"{EOS} --names density,temperature")["pressure"]) == WANT


@pytest.mark.parametrize(
    "fault", ["no header", "short row", "long row", "word", "too few rows", "text among rows", "second header"]
)
def test_a_refused_layout_names_the_option_that_settles_it(command, fault):
    Path("in.txt").write_text(FAULTS[fault][0])
    command.fails(EOS, "--names" if fault == "no header" else "--lines")


def test_of_two_mesa_models_the_first_is_read(command):
    def table(*cells):
        rows = [[zone, math.log(rho), math.log(t)] for zone, (rho, t) in enumerate(cells, 1)]
        return aligned(["", "lnd", "lnT"], *rows)

    first, second = table((1500.5, 1e8), (0.25, 2.5e9)), table((1, 1e7), (2, 1e7), (3, 1e7))
    text = f"4 -- two consecutive models for mesa/star\nn_shells 2\n{first}\nprevious model\n{second}"
    Path("in.txt").write_text(text)
    assert list(command.table(EOS)["pressure"]) == pytest.approx(WANT, rel=1e-13)


def test_the_table_that_was_passed_over_is_named_before_an_error(command):
    Path("in.txt").write_text("# rho T\n1500.5 1e8\n0.25 2.5e9\n# zone he4 c12 o16\n1 0.1 0.2 0.7\n2 0.1 0.2 0.7\n")
    command.fails(EOS, "line 2 starts another table", "--lines")
    assert list(command.table(f"{EOS} --lines 1:3")["pressure"]) == WANT


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("a [kg/m^3],b [GK]", "1500.5e3,0.1\n250,2.5"),
        ("a,b\nkg/m^3,GK", "1500.5e3,0.1\n250,2.5"),
        ("rho_SI,T9", "1500.5e3,0.1\n250,2.5"),
        ("logRho,b_MK", f"{math.log10(1500.5)},100\n{math.log10(0.25)},2500"),
    ],
)
def test_the_units_of_replaced_names_still_hold(command, header, rows):
    Path("in.txt").write_text(f"{header}\n{rows}\n")
    assert list(command.table(f"{EOS} --names density,temperature")["pressure"]) == pytest.approx(WANT, rel=1e-13)
    Path("in.txt").write_text(f"{header.replace('logRho', 'a')}\n1500.5,1e8\n0.25,2.5e9\n")
    assert list(command.table(f"{EOS} --names", "density [g/cc],temperature [K]")["pressure"]) == WANT


@pytest.mark.parametrize("seed", range(8))
def test_wrapped_rows_of_numbers_that_touch(command, seed):
    random = numpy.random.default_rng(seed)
    count = random.integers(3, 12)
    width = random.integers(2, count)
    table = random.choice([-1, 1], (50, count)) * 10 ** random.uniform(-20, 20, (50, count))
    places = random.choice(count, 2, replace=False)
    table[:, places] = 10 ** random.uniform([0, 6], [9, 9], (50, 2))
    lines = [
        "".join(f"{value:17.10E}" for value in row[start : start + width])
        for row in table
        for start in range(0, count, width)
    ]
    names = [{places[0]: "rho", places[1]: "T"}.get(place, f"column{place}") for place in range(count)]
    line = f"eos in.txt --set abar=12 --set zbar=6 --fields density,temperature --names {','.join(names)}"
    Path("in.txt").write_text("# a model\n" + "\n".join(lines))
    numpy.testing.assert_allclose(command.table(line).tolist(), table[:, places], 1e-10)
    Path("in.txt").write_text("\n".join(lines[:-1]))
    command.fails(line, "it ends within the row")


def test_a_machine_readable_table_of_astropy(command):
    columns = {"name": ["# 1", "a b"], "rho": [1500.5e3, 250], "T": [0.1, 2.5]}
    astropy.table.Table(columns, units=[None, "kg/m3", "GK"]).write("in.txt", format="ascii.mrt")
    assert list(command.table(EOS)["pressure"]) == pytest.approx(WANT, rel=1e-13)


def test_a_machine_readable_table_with_logarithms_and_missing_values(command):
    rule = "-" * 80
    description = [
        "   1-  2 I2     ---      Seq   The zone",
        "   3-  8 F6.3   [g/cm3]  rho   *[-9/9]?=-9.999 The density, in",
        "                               2 or 3 words (1)",
        "       9 A1     ---      f_T   A flag",
        "  10- 13 F4.1   10+8K    T     ? The temperature",
    ]
    rows = [" 1 2.000* 1.0", "10-1.000 25.0", "11-9.999  1.0", "12 2.000"]
    lines = ["Byte-by-byte Description of file: t.dat", rule, " Bytes Format Units Label", rule, *description, rule]
    Path("in.txt").write_text("\n".join([*lines, "Note (1): 1 2 3", rule, *rows]))
    got = command.table("eos in.txt --set c12=1 --fields density,temperature").tolist()
    numpy.testing.assert_allclose(got, [[100, 1e8], [0.1, 2.5e9], [math.nan] * 2, [math.nan] * 2], 1e-13)
