"""A scan and a notebook that release 0.1.0 wrote open whole."""

import shutil
import subprocess
from pathlib import Path

import nbformat
from frontends import PATIENCE, ROOT, Lab
from playwright.sync_api import Page, expect

RELEASED = ROOT / "tests" / "released"
NOTEBOOK = RELEASED / "outputs.ipynb"


def call(*command: str | Path, cwd: Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", timeout=PATIENCE)


def test_an_unfinished_scan_is_completed(binary: Path, tmp_path: Path) -> None:
    folder = shutil.copytree(RELEASED / "scan", tmp_path / "scan")
    scan = [binary, *"scan in.jsonl --init init.wl -e summary -o unfinished.jsonl --resume".split()]
    first = call(*scan, cwd=folder)
    assert "4 results, 1 error (4 lines kept from before)" in first.stderr
    assert "does not tell if summary.wl has changed" in first.stderr
    assert (folder / "unfinished.jsonl").read_bytes() == (folder / "finished.jsonl").read_bytes()
    (folder / "summary.wl").write_text("summary = getK")
    assert "summary.wl, which the scan loads, has changed" in call(*scan, cwd=folder).stderr


def test_a_finished_scan_is_imported(binary: Path) -> None:
    code = 'rows = Import["finished.jsonl"]; {Lookup[rows, "id"], rows[[5, "result"]], rows[[2, "error"]]}'
    assert call(binary, "eval", code, cwd=RELEASED / "scan").stdout == (
        '{{"box", 2, 7, "é", 5}, {1, 3, {1, 3, 3}}, "a diagram is a list of four blocks, not {1}"}\n'
    )


def test_a_notebook_keeps_every_saved_output(binary: Path, tmp_path: Path) -> None:
    for name in ("copy.ipynb", "page.html"):
        assert call(binary, "export", NOTEBOOK, "--no-run", "-o", name, cwd=tmp_path).returncode == 0
    saved, copy = (nbformat.read(path, as_version=4) for path in (NOTEBOOK, tmp_path / "copy.ipynb"))
    assert copy.cells == saved.cells
    page = (tmp_path / "page.html").read_text()
    for part in ("The box", "k = 2", "{1, 4, 10, 12, 6}", "<mfrac", "<img", "no part 3", "four blocks"):
        assert part in page


def test_a_notebook_shows_and_runs_in_jupyterlab(lab: Lab, page: Page) -> None:
    shutil.copy(NOTEBOOK, lab.folder)
    notebook = lab.open(page, NOTEBOOK.name)
    expect(notebook.output(4).locator("img")).to_be_visible()
    notebook.run_all()
    saved, rerun = nbformat.read(NOTEBOOK, as_version=4), notebook.save()
    for old, new in zip(saved.cells[1:], rerun.cells[1:], strict=True):
        assert [output.output_type for output in new.outputs] == [one.output_type for one in old.outputs]
    for place in (2, 3):
        assert (
            rerun.cells[place].outputs[0].data["text/plain"]
            == saved.cells[place].outputs[0].data["text/plain"]
        )
