"""The language server as a user meets it: in real VS Code and in JupyterLab."""

import json
import re
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path

import code_server
import nbformat
import pytest
from editor import SQUARE
from frontends import PATIENCE, ROOT, Lab, wait_for
from playwright.sync_api import Locator, Page, expect
from playwright.sync_api import TimeoutError as Timeout

EXTENSION = ROOT / "lsp" / "vscode"
Opener = Callable[..., None]


@pytest.fixture(scope="module")
def vsix() -> Path:
    """The extension, built by the documented command unless it is up to date."""
    package = EXTENSION / "kasteleyn.vsix"
    sources = [*EXTENSION.glob("*.json"), *EXTENSION.glob("src/*"), *EXTENSION.glob("syntaxes/*")]
    if not package.exists() or package.stat().st_mtime < max(path.stat().st_mtime for path in sources):
        code_server.npm(EXTENSION, "run", "package")
    return package


@pytest.fixture
def vscode(binary: Path, vsix: Path, page: Page, tmp_path: Path) -> Iterator[Opener]:
    """Gives a function that writes a file and opens it in a new VS Code with the extension."""
    folder = tmp_path / "project"
    folder.mkdir()
    command = [
        code_server.program("node"),
        str(code_server.install()),
        f"--config={tmp_path / 'config.yaml'}",
        f"--user-data-dir={tmp_path / 'data'}",
        f"--extensions-dir={tmp_path / 'extensions'}",
    ]
    subprocess.run([*command, f"--install-extension={vsix}"], check=True, capture_output=True)
    options = "--bind-addr=127.0.0.1:0 --auth=none --disable-telemetry --disable-update-check"
    log = tmp_path / "code-server.log"
    with log.open("w") as output:
        server = subprocess.Popen(
            [*command, *options.split(), "--disable-workspace-trust"], stdout=output, stderr=output
        )

    def open_file(name: str, text: str, program: Path = binary) -> None:
        (folder / name).write_text(text, encoding="utf-8")
        settings = {
            "kasteleyn.path": str(program),
            "workbench.startupEditor": "none",
            "editor.wordBasedSuggestions": "off",
            "extensions.autoCheckUpdates": False,
            "remote.autoForwardPorts": False,
            "git.enabled": False,
            "extensions.ignoreRecommendations": True,
        }
        (tmp_path / "data" / "User").mkdir(parents=True, exist_ok=True)
        (tmp_path / "data" / "User" / "settings.json").write_text(json.dumps(settings))
        (folder / "first.ini").touch()
        address = wait_for(lambda: re.search(r"http://127\.0\.0\.1:\d+/", log.read_text()), "code-server")
        page.goto(f"{address[0]}?folder={folder}")
        # Until VS Code has read its extensions it knows no language, and opens a notebook as text.
        page.get_by_role("treeitem", name="first.ini").click()
        expect(page.locator(".statusbar")).to_contain_text("Ini")
        page.get_by_role("treeitem", name=name).dblclick()

    yield open_file
    server.terminate()
    server.wait(PATIENCE)


def repeat_until_shown(action: Callable[[], object], shown: Locator) -> None:
    """An editor drops a request that comes before its server is up, as a user would notice too."""

    def attempt() -> bool:
        action()
        try:
            shown.first.wait_for(timeout=5000)
        except Timeout:
            return False
        return True

    wait_for(attempt, str(shown))


def press(page: Page, *keys: str) -> None:
    for key in keys:
        page.keyboard.press(key)


def test_vscode_completes_hovers_and_marks_faults(vscode: Opener, page: Page) -> None:
    vscode("box.wl", f"(* The square. *)\nbox = {{{SQUARE}}};\nLenght[{{box}}]\n")
    expect(page.locator(".squiggly-warning")).to_have_count(1)
    page.locator(".view-lines").first.click()
    page.keyboard.press("Control+End")
    page.keyboard.type("sEN")
    offer = page.locator(".suggest-widget .monaco-list-row", has_text="stratificationEulerNumber")
    repeat_until_shown(lambda: page.keyboard.press("Control+Space"), offer)
    page.keyboard.press("Tab")
    call = "stratificationEulerNumber[topleft, topright, bottomleft, bottomright]"
    expect(page.locator(".view-line", has_text="EulerNumber")).to_have_text(call)
    expect(page.locator(".parameter-hints-widget.visible")).to_contain_text("topleft")

    hover = page.locator(".monaco-hover-content:visible")
    press(page, "Escape", "Escape", "Escape", "Control+Home", "ArrowDown")
    repeat_until_shown(lambda: press(page, "Control+k", "Control+i"), hover.filter(has_text="k = 2, n = 4"))
    press(page, "Escape", "Control+End", "Home")
    repeat_until_shown(lambda: press(page, "Control+k", "Control+i"), hover.filter(has_text="gauging = 2"))


def test_vscode_keeps_what_is_typed(vscode: Opener, page: Page) -> None:
    vscode("typed.wl", "Lenght[{}]\n")
    expect(page.locator(".squiggly-warning")).to_have_count(1)
    page.locator(".view-lines").first.click()
    page.keyboard.press("Control+End")
    lines = ["(* text *)", '<|a -> {1, f["s"]}|>', "a = 2 x", "m // MatrixForm"]
    for line in lines:
        page.keyboard.type(line)
        if line[-1].isalpha():
            offers = page.locator(".suggest-widget.visible .monaco-list-row")
            repeat_until_shown(lambda: page.keyboard.press("Control+Space"), offers)
        page.keyboard.press("Enter")
    page.keyboard.type("end;")
    expect(page.locator(".view-line", has_text="end;")).to_have_text("end;")
    shown = [text.replace("\xa0", " ") for text in page.locator(".view-line").all_inner_texts()]
    assert sorted(shown) == sorted(["Lenght[{}]", *lines, "end;"])


def test_vscode_shares_names_between_notebook_cells(vscode: Opener, page: Page) -> None:
    cells = [nbformat.v4.new_code_cell(code) for code in ("mySquareBox = Lenght[{}]", "1 + mSB")]
    notebook = nbformat.v4.new_notebook(cells=cells, metadata={"language_info": {"name": "mathematica"}})
    vscode("cells.ipynb", nbformat.writes(notebook))
    expect(page.locator(".squiggly-warning")).to_have_count(1)
    page.locator(".view-line", has_text="mSB").click()
    offer = page.locator(".suggest-widget .monaco-list-row", has_text="mySquareBox")
    repeat_until_shown(lambda: press(page, "End", "Control+Space"), offer)


def test_vscode_asks_before_it_takes_an_m_file(vscode: Opener, page: Page) -> None:
    vscode("old.m", "(* A script. *)\nLenght[{1}]\n")
    consent = page.get_by_role("button", name="This file", exact=True)
    consent.wait_for()
    expect(page.locator(".statusbar")).not_to_contain_text("Wolfram")
    consent.click()
    expect(page.locator(".statusbar")).to_contain_text("Wolfram")
    expect(page.locator(".squiggly-warning")).to_have_count(1)


def test_vscode_says_how_to_install_a_missing_program(vscode: Opener, page: Page, tmp_path: Path) -> None:
    vscode("box.wl", "1", program=tmp_path / "missing")
    expect(page.locator(".notification-list-item", has_text="kasteleyn.path")).to_contain_text(
        "cargo install"
    )


def test_jupyterlab_completes_hovers_and_marks_faults(lab: Lab, page: Page) -> None:
    # No cell is run, so only the language server can know the name.
    lab.open(page, "lsp.ipynb", ["unclosed = {1,", f"mySquareBox = {{{SQUARE}}};", "getK[mySquareBox]", ""])
    expect(page.locator(".cm-lintRange-error")).to_have_text(["{"])
    cells = page.locator(".jp-Cell .cm-content")
    cells.nth(3).click()
    page.keyboard.type("mySq")
    repeat_until_shown(
        lambda: page.keyboard.press("Tab"),
        cells.nth(3)
        .filter(has_text="mySquareBox")
        .or_(page.locator(".jp-Completer-item", has_text="mySquareBox")),
    )
    page.keyboard.press("Escape")

    def complete(typed: str, wanted: str) -> None:
        press(page, "Control+a", "Backspace")
        page.keyboard.type(typed)
        page.keyboard.press("Tab")
        offer = page.locator(".jp-Completer-item:visible", has_text=wanted.strip("\\[]"))
        expect(offer.or_(cells.nth(3).filter(has_text=wanted)).first).to_be_visible()
        if offer.count():
            offer.first.click()
        expect(cells.nth(3)).to_have_text(wanted)

    complete("Euler", "stratificationEulerNumber")
    complete("\\[Alp", "\\[Alpha]")

    def hover_over_the_name() -> None:
        page.mouse.move(0, 0)
        page.keyboard.down("Control")
        cells.nth(2).get_by_text("mySquareBox").hover()

    repeat_until_shown(hover_over_the_name, page.locator(".lsp-hover", has_text="k = 2, n = 4"))
