"""Each way of saving a table gives the clean file's result, or an error with the line and the cause."""

from pathlib import Path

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
    "other unit": ("density,T [keV]\n1,10\n", "--scale temperature"),
    "time and temperature": ("t,T,density\n0,1e8,1\n", "--map temperature"),
    "huge line": ("density,temperature\n" + "1" * 2_000_000, "line 2: longer than the limit"),
    "binary": ("\x7fELF\x02\x01\x00", "not a text table"),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms(command, form):
    text = FORMS[form]
    Path("in.txt").write_bytes(text if isinstance(text, bytes) else text.encode())
    assert list(command.table(EOS)["pressure"]) == WANT


@pytest.mark.parametrize("fault", FAULTS)
def test_faults(command, fault):
    Path("in.txt").write_text(FAULTS[fault][0])
    command.fails(EOS, "in.txt", FAULTS[fault][1])


def test_standard_input_with_no_header_or_no_rows(command):
    piped = EOS.replace("in.txt", "-")
    assert list(command.table(f"{piped} --map rho=2 --map T=1", input="1e8 1500.5\n2.5e9 0.25\n")["pressure"]) == WANT
    assert command(piped, input="density,temperature\n").stdout == "pressure\n"


def test_an_initial_model_with_mass_fractions(command):
    names = "".join(f"# {name}\n" for name in ("density", "temperature", "pressure", "carbon-12", "oxygen-16"))
    model = f"# npts = 2\n# num of variables = 5\n{names}10. 0.5E+09 1e8 1 0.3 0.7\n30. 1e7 1e8 1 0.3 0.3\n"
    Path("model.hse").write_text(model)
    table = command.table("eos model.hse --coulomb")
    want = fermibose.eos(density=5e8, temperature=1e8, sumy=0.3 / 12 + 0.7 / 16, ye=0.5, coulomb=True).pressure
    assert table["pressure"][0] == pytest.approx(want, rel=1e-13)
    assert list(table["status"]) == [0, 1]
    Path("model.hse").write_text(model.replace("npts = 2", "npts = 3"))
    command.fails("eos model.hse", "truncated")
