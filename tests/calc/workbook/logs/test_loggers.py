"""Loggers' own formats, unedited."""

import io
import json
import struct

import numpy as np
import pytest
from nptdms import ChannelObject, TdmsWriter
from pytest import approx

from calc.methods.resistance.layout import LOG as CARRIAGE
from calc.workbook.formats import lvm
from calc.workbook.formats.delimited import TextLog
from calc.workbook.formats.tdms import TdmsLog
from calc.workbook.formats.text import as_utf8
from calc.workbook.logs import reader

LOADS = [50 + i / 4 for i in range(10)]


def labview(columns="No", segments=((0, "10:00:00", "Newtons"),), between="\t"):
    lines = ["LabVIEW Measurement\t", f"Separator\t{'Tab' if between != ',' else 'Comma'}"]
    lines += [f"X_Columns\t{columns}", "Time\t09:00:00", "***End_of_Header***\t", "\t"]
    for start, clock, unit in segments:
        lines += ["Channels\t1\t", "Samples\t10\t", "Date\t2024/05/17\t", f"Time\t{clock}\t"]
        lines += [f"Y_Unit_Label\t{unit}\t", f"X0\t{start}\t", "Delta_X\t0.500000\t"]
        lines += ["***End_of_Header***\t\t", "X_Value\tLoad\tComment"]
        for i, load in enumerate(LOADS):
            lines.append(
                f"{'' if columns == 'No' else start + i / 2}\t{load:.3f}" + "\tgo" * (i == 3)
            )
        lines.append("")
    return "\r\n".join(lines).replace("\t", between)


@pytest.mark.parametrize("between", ["\t", ","])
@pytest.mark.parametrize("columns", ["No", "One"])
@pytest.mark.parametrize("second", [(5, "10:00:00", "Newtons"), (0, "10:00:05", "Newtons")])
def test_labview_segments_that_run_on(read, columns, between, second):
    text = labview(columns, [(0, "10:00:00", "Newtons"), second], between)
    outcome = read(text)
    assert (outcome.named, outcome.load) == ([], LOADS * 2)
    assert outcome.time == [i / 2 for i in range(20)]
    assert [found.code for found in outcome.findings] == ["log-segments"]


@pytest.mark.parametrize(
    ("second", "code", "is_read"),
    [
        ((0, "10:20:00", "Newtons"), "log-segments", True),
        ((0, "10:00:00", "Newtons"), "log-segments", False),
        ((5, "10:00:05", "kN"), "header-differs", False),
    ],
)
def test_labview_segments_that_do_not(read, second, code, is_read):
    outcome = read(labview("No", [(0, "10:00:00", "Newtons"), second]))
    assert (outcome.named, bool(outcome.log)) == ([(code, "log.csv!A35")], is_read)


def test_real_labview_files(read, external, monkeypatch):
    monkeypatch.setattr(reader, "LEAST_SAMPLES", 3)
    expected = json.loads((external / "loggers/expected.json").read_text())
    compared = 0
    for name in (name for name in expected if name.endswith(".lvm")):
        data = (external / "loggers" / name).read_bytes()
        # None holds a force, so their units are blanked for the field to give one.
        data = data.replace(b"Y_Unit_Label", b"Y_Label").replace(b" (", b" ").replace(b")", b"")
        header = lvm.header_of(name, TextLog(as_utf8(data, name), "\t").head)
        means = expected[name]["means"]
        shift = "X_Value" not in expected[name]["columns"]
        for heading in header.headings:
            if (mean := means[heading.index - shift]) is not None:
                outcome = read(data, tension=f"{heading.text} [N]")
                assert (outcome.named, np.mean(outcome.load)) == ([], approx(mean))
                assert np.mean(outcome.time) == approx(4.5 * 3.90625e-5 if shift else means[0])
                compared += 1
    assert compared == 13
    short = read((external / "loggers/lvm/short.lvm").read_bytes(), tension="Excitation (Trigger)")
    assert (short.log.channels["Tension"].unit.label, short.load[0]) == ("N", 0.914018)


def catman(step="5 ms", settings=27):
    lines = ["HBM_CATMAN_DATAFILE_40", "", "13.11.2024", "14:06", "CHANNELS: 3", "SEPARATOR: 9"]
    lines += ["MAXLINES: 10", "", "Time  1 - default sample rate\tF8111\tWater", "s\tN\t°C"]
    lines += ["\t".join([text] * 3) for text in ("T0 =13.11.2024 14:06:00", f"dt ={step}", "0")]
    lines += ["Filter: Bessel\t-\t-"] * settings + ["1\t1\t1", ""]
    lines += [f"{i / 200:.2f}\t{load}\t20\t".replace(".", ",") for i, load in enumerate(LOADS)]
    return "\r\n".join(lines).encode("cp1252")


def test_catman_takes_its_step_from_the_header(read):
    outcome = read(catman(), "run.asc", CARRIAGE, force="F8111")
    assert (outcome.named, outcome.load) == ([], LOADS)
    assert outcome.time == approx([i / 200 for i in range(10)])
    assert "'F8111'" in read(catman(), "run.asc", CARRIAGE).said


def test_campbell_toa5(read):
    lines = ['"TOA5","Tug","CR1000","1234","CR1000.Std.32","CPU:pull.CR1","5678","Load"']
    lines += ['"TIMESTAMP","RECORD","T","Tension_Avg","Tension_Max"', '"TS","RN","Deg C","kN","kN"']
    lines += ['"","","Smp","Avg","Max"']
    lines += [f'"2024-05-17 10:00:{i / 2:04.1f}",{i},20,{x},99' for i, x in enumerate(LOADS)]
    outcome = read("\r\n".join(lines).replace('.0"', '"'), "pull.dat")
    assert (outcome.named, outcome.load, outcome.time) == ([], LOADS, [i / 2 for i in range(10)])
    assert "Not read: 'RECORD', 'T', 'Tension_Max'." in outcome.said


def tdms(*channels):
    with TdmsWriter(file := io.BytesIO()) as writer:
        writer.write_segment([ChannelObject(g, n, np.array(v), p) for g, n, v, p in channels])
    return file.getvalue()


def load(group="Run", step=0.5, name="Load"):
    return group, name, LOADS, {"unit_string": "kN", "wf_increment": step}


def test_tdms_times(read):
    halves = [i / 2 for i in range(10)]
    assert (read(tdms(load())).time, read(tdms(load())).load) == (halves, LOADS)
    assert "Log sample rate" in read(tdms(load(step=1.0))).said
    assert read(tdms(load(step=1.0)), sample_rate="2 Hz").time == halves
    stamps = np.datetime64("2024-05-17T10:00:00", "us") + np.arange(10) * np.timedelta64(500, "ms")
    assert read(tdms(load(step=1.0), ("Run", "Time", stamps, {}))).time == approx(halves, abs=2e-6)
    speed = ("Run", "Speed", LOADS[1:], {"unit_string": "m/s"})
    assert read(tdms(load(name="Drag"), speed), sheet=CARRIAGE).named[0][0] == "log-clock"


def test_tdms_groups_are_not_picked_quietly(read):
    data = tdms(load("Ahead"), load("Astern", 0.25))
    assert read(data).named == [("name-twice", "log.csv!A1")]
    outcome = read(data, tension="Astern/Load")
    assert outcome.time[1] == 0.25 and "Not read: 'Ahead/Load'" in outcome.said


def test_a_tdms_file_that_is_cut_short(read):
    outcome = read(tdms(load())[:-8])
    assert (outcome.named, outcome.load) == ([("log-incomplete", "log.csv!A1")], LOADS[:9])


def test_real_tdms_files(read, external):
    for name, channels in json.loads((external / "loggers/expected.json").read_text()).items():
        if name.endswith(".tdms"):
            log = TdmsLog(name, (external / "loggers" / name).read_bytes())
            (headings,) = log.groups.values()
            assert [(h.text, h.step, log.samples(h).mean()) for h in headings[:6]] == [
                (channel["name"], None, approx(channel["mean"])) for channel in channels
            ]


@pytest.mark.parametrize(
    ("name", "words"),
    [("run.bin", "catman's .bin"), ("run.dxd", "Dewesoft"), ("run.raw", "neither text")],
)
def test_a_binary_file_is_not_called_damaged(read, name, words):
    outcome = read(struct.pack("<hih", 5012, 1400, 0) + np.arange(101.0).tobytes() + b"\1", name)
    assert outcome.named == [("file-type", "Runs!A2")]
    assert words in outcome.said and "Export" in outcome.said and "damaged" not in outcome.said
