import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook
from support import example

from impactsim import InputError, simulate
from impactsim.base import limits
from impactsim.scenario.files.force_table import read_crush_table, read_force_table
from impactsim.scenario.resolve import resolve
from impactsim.structure.plausibility import mistake_notes

POINTS = [(0.0, 0.0), (0.0025, 1250.5e3), (0.01, 0.0)]


def read(folder, text, encoding="utf-8"):
    (folder / "f.csv").write_bytes(text.encode(encoding))
    return read_force_table(folder / "f.csv")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("time [ms],force [kN]\n0,0\n2.5,1250.5\n10,0\n", "utf-8-sig"),
        ("Время, мс;Сила, кН\r\n0;0\r\n2,5;1 250,5\r\n10;0\r\n", "cp1251"),
        ("Time (s)\tForce (N)\r\n0\t0\r\n0,0025\t1250500\r\n0,01\t0\r\n", "utf-16"),
        ("Drop test 3, 600 kg\n\n,,\nt [ms],F [kN],note\n0,0,start\n,,\n2.5,1250.5,\n\n10,0,end\n", "utf-8"),
        ("time [m s],force k N\n# a comment\n0,0\n2.5,1250.5\n10,0", "utf-8"),
        ("force_kN,time_ms\n0,0\n1250.5,2.5\n0,10", "utf-8"),
        ('"t, ms","F, kN"\n"0","0"\n"2,5","1250,5"\n"10","0"\n', "utf-8"),
        ("time;force\nms;kN\n0;0\n2.5;1,250.5\n10;0\n", "utf-8"),
        ("sep=;\ntime [ms];force [kN]\n0,000;0,000\n2,500;1.250,500\n10,000;0,000\n", "utf-8"),
        ("t [ms],F [10³ N]\n0,0\n2.5,1250.5\n10,0\n", "utf-8"),
        (
            "Time [ms] Midspan travel [mm] Force [kN] Mean speed [m/s]\n0 0 0 0\n2.5 3 1250.5 1\n10 1 0 2",
            "utf-8",
        ),
        ("Step no.  Time, ms  Force, kN\n1 0 0\n2 2.5 1250.5\n3 10 0", "utf-8"),
        ("Time Force\n[ms] [kN]\n0 0\n2.5 1250.5\n10 0\n", "utf-8"),
        ("t [s],F [kN]\n3600.1,0\n3612.345,0\n3612.3475,1250.5\n3612.355,0\n", "utf-8"),
        ("t [ms],F [kN]\n-20,0\n-1,0\n1.5,1250.5\n9,0\n", "utf-8"),
        ("t [ms],F [kN]\n-4,0\n-2,0\n0,0\n2.5,1250.5\n10,0\n", "utf-8"),
        ("S/N,v m/s,t/ms,F/kN,speed_m_s\n1,9,0,0,9\n2,8,2.5,1250.5,8\n3,7,10,0,7\n", "utf-8"),
        ("14.03.2026\nRange,5,500\nTime,Load\nms,kN\nCH0,CH1\n0,0\n2.5,1250.5\n10,0\nEnd of data\n", "utf-8"),
        ("date;t [ms];F [N]\n2026-03-14;0;0\n2026-03-14;2,5;1.250.500\n2026-03-14;10;0\n", "utf-8"),
        pytest.param(
            " " * 100_000 + "x\nt [ms] F [kN]\n0 0\n2.5" + " " * 100_000 + "1250.5\n10 0",
            "utf-8",
            id="spaces",
        ),
        ("# t [ms]  F [kN]\n0   0\n2.5  1250.5\n10  0\n", "utf-8"),
    ],
)
def test_tables_as_people_save_them(tmp_path, text, encoding):
    assert read(tmp_path, text, encoding) == POINTS


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("time,force\n0,0\n1,5\n", 1, "units"),
        ("t [ms],F ×10³ [N]\n0,0\n1,5\n", 1, "ambiguous"),
        ("t,F x1000\nms,N\n0,0\n1,5\n", 1, "ambiguous"),
        ("t [ms] u [mm] F [kN]\n0 0 0\n1 5\n", 3, "missing"),
        ("t [ms],F x1000 N\n0,0\n1,5\n", 1, "units"),
        ("t [ms],F [kN]\n#DIV/0!,0\n1,5\n2,0\n", 2, "not a number"),
        ("t [ms],F [kN]\n0,0\n1,\n", 3, "empty"),
        ("0,0\n1,5\n", 1, "units"),
        ("t [ms],F [kN]\n0,0\n2,5,100\n", 3, "decimal"),
        ("t [ms];F [kN]\n0;0\n2;1,000\n", 3, "ambiguous"),
        ("t [ms];F [N]\n0;0\n2;60.000\n", 3, "ambiguous"),
        ("velocity m/s,force kN\n0,0\n2,60\n", 1, "no column of time"),
        ("t [ms],F [kN]\n0,0\noverload,5\n2,0\n", 3, "not a number"),
        ("t [ms],F [kN]\nabout 0,0\n1,5\n2,0\n", 2, "not a number"),
        ("t [ms],F [kN]\n0,0\n1,5\nabout 2.5,0\n", 4, "not a number"),
        ("t [ms],F [kN]\n5,0\n2,1\n", 3, "must rise"),
        ("t [ms],F [kN]\n0,0\n2,nan\n", 3, "not a number"),
        ("t [ms],F1 [kN],F2 [kN]\n0,0,0\n2,1,1\n", 1, "several columns"),
    ],
)
def test_bad_tables_name_the_line_and_the_cause(tmp_path, text, line, words):
    with pytest.raises(InputError, match=f"line {line}.*{words}"):
        read(tmp_path, text)


def test_too_many_rows(tmp_path):
    with pytest.raises(InputError, match="limit"):
        read(tmp_path, "t [s],F [N]\n" + "0,1\n" * (limits.TABLE_ROWS + 1))


def test_a_table_drives_the_run_in_its_own_time_unit(tmp_path):
    (tmp_path / "f.csv").write_text("t [ms],F [kN]\n0,0\n4,100\n8,0\n")
    tabled = simulate(example("prism", {"loads.transverse.pulse": {"table": str(tmp_path / "f.csv")}}))
    shaped = simulate(
        example("prism", {"loads.transverse.pulse": {"shape": "triangular", "force": 1e5, "duration": 0.008}})
    )
    assert np.array_equal(tabled.history["displacement_m"], shaped.history["displacement_m"])


def test_a_negative_record_is_turned_over_and_the_user_is_told(tmp_path):
    (tmp_path / "f.csv").write_text("t [ms],F [kN]\n0,0\n4,-100\n8,2\n")
    scenario = example("prism", {"loads.transverse.pulse": {"table": str(tmp_path / "f.csv")}})
    assert resolve(scenario).loads.transverse.pulse.points == ((0, 0), (0.004, 1e5), (0.008, -2e3))
    assert "sign is reversed" in mistake_notes(scenario)[0]


@settings(max_examples=300)
@given(st.integers(0, 50), st.integers(0, 8), st.text(" \t\n,;[]()-e.³×01", max_size=5))
def test_any_damaged_table_is_read_or_refused_with_its_line(tmp_path, start, length, typed):
    text = "Time [ms] Mid span [mm] Force [kN]\n0 0 0\n2 1 50\n4 2 0\n"
    try:
        assert len(read(tmp_path, text[:start] + typed + text[start + length :])) >= 2
    except InputError as error:
        assert error.file and error.line


def test_pounds_are_a_force(tmp_path):
    assert read(tmp_path, "t [s],F [lb]\n0,0\n1,1000\n")[1][1] == pytest.approx(4448.2216)


CURVE = [(0.0, 0.0), (0.1, 150e3), (0.4, 300e3)]


@pytest.mark.parametrize(
    "rows",
    [
        "0,0\n600,0\n700,150\n1000,300",
        "0,0\n100,-150\n400,-300",
        "0,0\n-100,150\n-400,300",
        "0,0\n100,150\n400,300\n370,0",
        "-20,1\n-21,-2\n0,-1\n100,150\n400,300\n399,290\n380,-3",
    ],
)
def test_a_measured_crush_curve_runs_from_contact_to_the_deepest_crush(tmp_path, rows):
    (tmp_path / "c.csv").write_text(f"crush [mm],force [kN]\n{rows}\n")
    assert read_crush_table(tmp_path / "c.csv") == CURVE


def test_a_crush_curve_in_a_workbook_and_one_in_the_wrong_unit(tmp_path):
    book = Workbook()
    for row in (["A test"], ["crush [m]", "force [kN]"], *CURVE):
        book.active.append(row)
    book.save(tmp_path / "c.xlsx")
    assert read_crush_table(tmp_path / "c.xlsx") == [(crush, 1e3 * force) for crush, force in CURVE]
    car = {"mass": 1400, "velocity": 4, "crush": str(tmp_path / "c.xlsx")}
    assert "times its weight" in " ".join(mistake_notes(example("car", {"loads.transverse.vehicle": car})))


def test_a_channel_along_y_is_no_time_in_years(tmp_path):
    (tmp_path / "f.csv").write_text("time [ms],acc_y,force [kN]\n0,1,0\n5,2,100\n")
    assert read_force_table(tmp_path / "f.csv") == [(0, 0), (0.005, 1e5)]


@pytest.mark.parametrize("note", ['"first line\nsecond line"', '"a ""big"" hit,\n2 m up"'])
def test_a_note_of_two_lines_and_a_channel_along_y(tmp_path, note):
    rows = f"{note}\ntime [ms],acc_y,force [kN],note\n0,0,0,\n5,1,90,{note}\n10,0,0,\n"
    (path := tmp_path / "force.csv").write_text(rows)
    assert read_force_table(path) == [(0, 0), (0.005, 90e3), (0.01, 0)]
    path.write_text(rows + "15,0,x1,\n")
    with pytest.raises(InputError, match="line 8"):
        read_force_table(path)
