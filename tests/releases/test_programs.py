"""The first promise: a program written against a release keeps working."""

import json
import re
import shutil
from pathlib import Path

import pytest
import typer

import calc
import reporting
from reporting.cli import app
from reporting.typesetting.catalogues import language_of
from tests import pdfs
from tests.commands import towcert
from tests.thorough import slow

ROOT = Path(__file__).parents[2]


def read(path):
    return path.read_text(encoding="utf-8")


def test_every_documented_command_takes_its_flags(release):
    commands = typer.main.get_command(app).commands
    documented = re.findall(
        r"^\| `towcert ([a-z-]+)(.*?)` \|", read(release / "manual/commands.md"), re.M
    )
    assert len(documented) >= 14
    for name, usage in documented:
        flags = {flag for parameter in commands[name].params for flag in parameter.opts}
        assert set(re.findall(r"--[a-z-]+", usage)) <= flags, name


def test_every_make_target_and_variable_stays(release):
    def names(path):
        text = read(path)
        variables = re.findall(r"\$[$(](CAMPAIGN|METHOD|IN|BY|REASON|NUMBER|PYTHON)\b", text)
        return {*re.findall(r"^([a-z]+):", text, re.M), *variables}

    assert {"report", "CAMPAIGN"} <= names(release / "manual/Makefile") <= names(ROOT / "Makefile")


def test_every_code_of_a_finding_stays(release):
    old, new = (
        set(re.findall(r"^\| `([a-z-]+)` \|", read(path), re.M))
        for path in (release / "manual/findings.md", ROOT / "docs/findings.md")
    )
    assert {"unit"} <= old <= new


def names_in_reference(path):
    """Each name, other name and choice of the sheet reference, with the headings above it."""
    found, part, sheet = set(), "", ""
    for line in read(path).splitlines():
        if line.startswith("## "):
            part = line
        elif line.startswith("### "):
            sheet = line
            found.add((part, sheet))
        elif line.startswith("| `"):
            name, takes, _, also = (cell.strip() for cell in line.strip("|").split("|"))
            others = [*also.split(", "), *re.findall("`.*?`", takes)]
            found |= {(part, sheet, name, other) for other in ["", *others]}
        elif also := re.search(r"Also named (.*)\.", line):
            found |= {(part, sheet, other) for other in also[1].split(", ")}
    return found


def test_every_name_of_a_sheet_column_field_and_choice_stays(release):
    old = names_in_reference(release / "manual/sheets.md")
    assert len(old) > 500
    assert old - names_in_reference(ROOT / "docs/sheets.md") == set()


def keys_of(value, path=""):
    """Every key of a JSON document, with the keys above it."""
    if isinstance(value, list):
        return {key for item in value for key in keys_of(item, path)}
    if isinstance(value, dict):
        return {path} | {k for key, item in value.items() for k in keys_of(item, f"{path}/{key}")}
    return {path}


@slow
def test_a_results_file_keeps_every_key(release, stored):
    now = json.loads(towcert("calc", f"inputs/{stored}.xlsx").stdout)
    assert keys_of(json.loads(read(release / f"results/{stored}.json"))) - keys_of(now) == set()


def test_copies_of_todays_templates_are_not_outdated(release):
    shutil.copytree("own-templates", "inputs", dirs_exist_ok=True)
    shutil.copytree(ROOT / "templates/methods", "inputs/house/methods", dirs_exist_ok=True)
    shutil.copy(ROOT / "templates/certificate.html.j2", "inputs/house")
    for name in ("tug60", "dynamometer", "waterjet"):
        findings = calc.evaluate(f"inputs/{name}.xlsx").findings
        assert "template-outdated" not in [finding.code for finding in findings]


def test_the_python_example_of_the_manual_runs(release, capsys, covers_only):
    (example,) = re.findall(r"```python\n(.*?)```", read(release / "manual/commands.md"), re.S)
    exec(example, {})
    assert "(12.03 ± 0.46) N" in capsys.readouterr().out
    assert "EX-R-2010-047" in pdfs.text((release / "certificate.pdf").read_bytes())
    findings = calc.evaluate("inputs/tug60.xlsx", monte_carlo=True).findings
    assert "site-condition" in [finding.code for finding in findings]
    with pytest.raises(calc.InputError) as refusal:
        calc.evaluate("blanks/resistance.xlsx")
    assert refusal.value.findings


@slow
def test_a_laboratorys_copies_of_every_template_still_print(release, version, stored):
    """One goes all the way to its PDF. The others share its frame and its style sheet."""
    shutil.copytree("own-templates", "inputs", dirs_exist_ok=True)
    evaluation = calc.evaluate(f"inputs/{stored}.xlsx")
    if stored == "tug60":
        reporting.render(evaluation, "own.pdf", lang="id")
        text, end = pdfs.text((release / "own.pdf").read_bytes()), "Akhir dari"
    else:
        language = language_of(evaluation.campaign, None)
        text, end = pdfs.text_before_printing(evaluation, language), "End of"
    is_outdated = "template-outdated" in [finding.code for finding in evaluation.findings]
    assert is_outdated == (version == "0.1.0")
    assert "Our terms of business apply." in text
    assert f"{end} {evaluation.campaign.fields.text('Report number')}" in text
