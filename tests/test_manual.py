import ast
import re
from pathlib import Path

import calc

ROOT = Path(__file__).parent.parent
TOP_LEVEL_PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md"]
MAKERS = {"error", "blocker", "warning", "note", "Finding", "Fault", "Doubt", "Slip"}


def test_every_finding_has_its_line_in_the_manual():
    raised = {
        node.args[0].value
        for package in ("calc", "reporting")
        for file in (ROOT / package).rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call)
        and MAKERS & {name.id for name in ast.walk(node.func) if isinstance(name, ast.Name)}
        and node.args
        and isinstance(node.args[0], ast.Constant)
        and isinstance(node.args[0].value, str)
    }
    manual = (ROOT / "docs/findings.md").read_text(encoding="utf-8")
    assert set(re.findall(r"^\| `([a-z-]+)` \|", manual, re.MULTILINE)) == raised


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    pages = sorted((ROOT / "docs").glob("*.md"))
    for page in [*TOP_LEVEL_PAGES, *pages]:
        for target in re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [page.name for page in pages if f"docs/{page.name}" not in readme] == []


def test_every_anchor_leads_to_a_heading():
    for page in [*TOP_LEVEL_PAGES, *(ROOT / "docs").glob("*.md")]:
        for name, anchor in re.findall(r"\]\(([^)#]*)#([^)]+)\)", page.read_text(encoding="utf-8")):
            text = (page.parent / (name or page.name)).read_text(encoding="utf-8")
            headings = re.findall(r"^#+ (.+)", text.lower(), re.MULTILINE)
            anchors = {re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings}
            assert anchor in anchors, f"{page.name}: {name}#{anchor}"


def test_the_changelog_starts_with_the_current_version():
    changelog = (ROOT / "CHANGELOG.md").read_text(encoding="utf-8")
    assert re.findall(r"^## ([\d.]+)", changelog, re.MULTILINE)[0] == calc.__version__
