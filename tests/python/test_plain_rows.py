"""Plain rows are parsed on all cores, and the lines between them one by one. Together they must give the table."""

from pathlib import Path

import numpy as np
import pytest

from conftest import stellar

ROWS = 60_000
OPTIONS = "--set c12=1 --keep zone,label --fields density,temperature -o out.npz"


def lines_of(delimiter):
    """Some rows are not plain, and some lines are no rows."""
    random, (density, temperature) = np.random.default_rng(3), stellar(ROWS)
    lines = [delimiter.join(["zone", "density", "temperature", "label"])]
    for zone, (rho, kelvin, draw) in enumerate(zip(density, temperature, random.random(ROWS), strict=True)):
        kelvin = f"{kelvin:.16e}".replace("e", "D") if draw > 0.9 else f"{kelvin:.17g}"
        lines.append(delimiter.join([str(zone), f'"{rho:.17g}"' if draw < 0.01 else f"{rho:.17g}", kelvin, "ab"]))
        if 0.5 < draw < 0.503:
            lines.append(random.choice(["", "# a remark", "# é", lines[0]]))
    return lines


@pytest.mark.parametrize(("delimiter", "end"), [(",", "\n"), (", ", "\r\n"), ("  ", "\n"), ("\t", "\r"), (";", "\r\n")])
def test_a_long_table_is_read_to_the_bit(command, delimiter, end):
    Path("in.txt").write_bytes(end.join(lines_of(delimiter)).encode())
    command(f"eos in.txt {OPTIONS}")
    with np.load("out.npz") as ours:
        assert np.array_equal([ours["density"], ours["temperature"]], stellar(ROWS))
        assert np.array_equal(ours["zone"], np.arange(ROWS)) and set(ours["label"]) == {b"ab"}


@pytest.mark.parametrize("end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("1 2.0 x ab", "line 50001, column 'temperature'"),
        ("1 2.0 3e8", "line 50001: expected 4 values"),
        ("1 2,5 3e8 ab", "line 50001: decimal marks are mixed"),
        ("the end", "line 50001: 'the end' is no row, and rows follow it"),
        ("1 2.0 3e8 a\0", "line 50001: a zero byte"),
        ("1 2.0 3e8 1.0E+05-2.0E+05", "line 50001: expected 4 values, and found 5"),
    ],
)
def test_a_fault_among_them_has_its_line(command, end, line, cause):
    lines = lines_of(" ")
    lines.insert(50_000, line)
    Path("in.txt").write_bytes(end.join(lines).encode())
    command.fails(f"eos in.txt {OPTIONS}", cause)
    command(f"eos in.txt --lines 1:50000 {OPTIONS}")
    assert len(np.load("out.npz")["zone"]) == sum(line.endswith("ab") for line in lines[:50_000])
