"""Populates a laboratory directory through a running desk, in Chromium, for freeze_release.py."""

import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import openpyxl
from playwright.sync_api import Browser, Page, expect, sync_playwright

PASSWORD = "frozen release password"
PERSONNEL = {
    "Laboratory manager": "manager",
    "Test engineer": "engineer",
    "Quality manager": "reviewer",
    "Technical manager": "authoriser",
    "Former engineer": "engineer",
    "Invited engineer": "engineer",
}
CHROMIUM_FLAGS = ["--disable-background-networking", "--disable-quic", "--no-proxy-server"]
TIMEOUT_MS = 180_000


@contextmanager
def run_desk(directory: Path) -> Iterator[str]:
    """Serve `directory`/inputs, and yield the URL that creates the first account."""
    executable = Path(sys.executable).with_name("towcert")
    command = [executable, "desk", "inputs", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, cwd=directory, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield next(line for line in server.stdout or () if line.startswith("http")).strip()
        finally:
            server.terminate()


def create_account(browser: Browser, invitation_url: str, first_name: str | None = None) -> Page:
    """Set `PASSWORD` at `invitation_url`, and return the logged-in page."""
    page = browser.new_page(base_url=invitation_url)
    page.set_default_timeout(TIMEOUT_MS)
    page.goto(invitation_url)
    if first_name:
        page.fill("[name=name]", first_name)
    page.fill("[name=password]", PASSWORD)
    page.fill("[name=again]", PASSWORD)
    page.get_by_role("button", name="Save and log in").click()
    expect(page.get_by_role("heading", name="Campaigns")).to_be_visible()
    return page


def upload_personnel(manager: Page, source: Path, upload_path: Path) -> None:
    """Replace laboratory.xlsx with a copy of `source` that lists `PERSONNEL`."""
    workbook = openpyxl.load_workbook(source)
    del workbook["Personnel"]
    sheet = workbook.create_sheet("Personnel")
    for row in [("Name", "Role"), *PERSONNEL.items()]:
        sheet.append(row)
    workbook.save(upload_path)
    manager.goto("/laboratory")
    manager.set_input_files("[name=workbook]", upload_path)
    manager.get_by_role("button", name="Check and replace").click()
    expect(manager.get_by_role("status")).to_contain_text("are in place")


def create_invitation(manager: Page, name: str) -> str:
    """Invite `name`, and return the one-time URL."""
    manager.goto("/accounts")
    manager.select_option("select[name=name]", name)
    manager.get_by_role("button", name="Make a link").click()
    return manager.locator("code.link").inner_text()


def copy_without_shared_sheets(source: Path, directory: Path) -> Path:
    """Copy an example to `directory`, so that it depends on laboratory.xlsx."""
    workbook = openpyxl.load_workbook(source)
    for name in ("Laboratory", "Equipment", "Scope"):
        del workbook[name]
    workbook.save(directory / source.name)
    return directory / source.name


def upload_campaign(engineer: Page, *paths: Path) -> None:
    engineer.goto("/start")
    engineer.set_input_files("[type=file]", paths)
    engineer.wait_for_url(f"**/campaign/{paths[0].name}")


def upload_second_version(engineer: Page, upload_path: Path) -> None:
    """Download the open campaign's workbook, change its title and upload it."""
    with engineer.expect_download() as download:
        engineer.get_by_role("link", name="Download the workbook").click()
    download.value.save_as(upload_path)
    workbook = openpyxl.load_workbook(upload_path)
    title = next(row[1] for row in workbook["Campaign"].iter_rows() if row[0].value == "Title")
    title.value = "Second version"
    workbook.save(upload_path)
    with engineer.expect_navigation():
        engineer.set_input_files("[type=file]", upload_path)


def submit_campaign(engineer: Page, *paths: Path) -> None:
    upload_campaign(engineer, *paths)
    engineer.fill("[name=comment]", f"Please review {paths[0].stem}")
    engineer.get_by_role("button", name="Submit for review").click()
    expect(engineer.locator("h1")).to_contain_text("submitted")


def open_review(reviewer: Page, name: str) -> None:
    reviewer.goto(f"/review/{name}")
    expect(reviewer.frame_locator("iframe").get_by_role("heading").first).to_be_visible()


def approve_campaign(reviewer: Page, name: str) -> None:
    open_review(reviewer, name)
    for number, field in enumerate(reviewer.get_by_label("Why is this acceptable?").all(), 1):
        field.fill(f"Reason {number}")
    reviewer.get_by_role("button", name="Approve").click()
    expect(reviewer.get_by_role("status").first).to_contain_text("is approved")


def return_campaign(reviewer: Page, name: str) -> None:
    open_review(reviewer, name)
    reviewer.fill("[name=comment]", "Check the towline angle")
    reviewer.get_by_role("button", name="Return to the engineer").click()
    expect(reviewer.get_by_role("status")).to_contain_text("is returned")


def issue_campaign(authoriser: Page, name: str) -> None:
    authoriser.goto(f"/campaign/{name}")
    authoriser.get_by_role("button", name="Issue").click()
    with authoriser.expect_download():
        authoriser.get_by_role("button", name="Get the e-mail").click()


def store_desk(examples: Path, directory: Path, temporary_directory: Path) -> None:
    """Store accounts in each state, and a campaign in each workflow state, in `directory`."""
    (directory / "inputs").mkdir(parents=True)
    for name in ("laboratory.xlsx", "example-logo.svg"):
        shutil.copy(examples / name, directory / "inputs")
    draft, submitted, approved, issued = (
        copy_without_shared_sheets(examples / f"{name}.xlsx", temporary_directory)
        for name in ("feeder", "ducted-propeller", "lct1000", "dynamometer")
    )
    expect.set_options(timeout=TIMEOUT_MS)
    with run_desk(directory) as setup_url, sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=CHROMIUM_FLAGS
        )
        manager_name, *account_names, invited_name = PERSONNEL
        manager = create_account(browser, setup_url, manager_name)
        upload_personnel(
            manager, examples / "laboratory.xlsx", temporary_directory / "laboratory.xlsx"
        )
        engineer, reviewer, authoriser, _ = (
            create_account(browser, create_invitation(manager, name)) for name in account_names
        )
        create_invitation(manager, invited_name)
        former_engineer_row = manager.get_by_role("row").filter(has_text="Former engineer")
        former_engineer_row.get_by_role("button", name="Close").click()
        expect(manager.get_by_role("status")).to_contain_text("is closed")

        for path in (submitted, approved, issued):
            submit_campaign(engineer, path)
        submit_campaign(engineer, examples / "tug60.xlsx", *examples.glob("tug60-*"))
        upload_campaign(engineer, draft)
        upload_second_version(engineer, draft)
        engineer.close()
        return_campaign(reviewer, "tug60.xlsx")
        for path in (approved, issued):
            approve_campaign(reviewer, path.name)
        issue_campaign(authoriser, issued.name)
