"""Real JupyterLab in Chromium: the tour, untrusted notebooks, themes and narrow windows."""

import io

import nbformat
import pytest
from diagrams import NON_PLANAR
from frontends import PATIENCE, ROOT, Lab, wait_for
from nbclient import NotebookClient
from PIL import Image
from playwright.sync_api import Locator, Page, expect

PICTURE = f"turnIntoGraph[{NON_PLANAR}]"
MATRIX = f"pathMatrix[{NON_PLANAR}]"


def loaded(image: Locator) -> Locator:
    expect(image).to_be_visible()
    assert image.evaluate("image => image.decode().then(() => image.naturalWidth)") > 100
    return image


def shades(element: Locator) -> list[int]:
    """How many of the element's pixels have each brightness, from 0 to 255."""
    return Image.open(io.BytesIO(element.screenshot())).convert("L").histogram()


def test_the_tour_runs(lab: Lab, page: Page) -> None:
    tour = nbformat.read(ROOT / "notebooks" / "tour.ipynb", as_version=4)
    for cell in tour.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    nbformat.write(tour, lab.folder / "tour.ipynb")
    notebook = lab.open(page, "tour.ipynb")
    notebook.run_all()

    def output_of(call: str) -> Locator:
        is_wanted = [cell.cell_type == "code" and call in cell.source for cell in tour.cells]
        return notebook.output(is_wanted.index(True))

    expect(output_of("drawGraph").locator(".kst-status")).to_contain_text("non-planar")
    expect(output_of("stratificationGraph").locator("svg circle")).to_have_count(145)
    expect(output_of("pathMatrix").locator("math mfrac").first).to_be_visible()
    expect(output_of("joinupKasteleyn").locator("math msub").first).to_be_visible()
    loaded(output_of("turnIntoGraph").locator("img"))
    outputs = [output for cell in notebook.save().cells for output in cell.get("outputs", [])]
    assert "error" not in {output.output_type for output in outputs}


def test_a_flood_of_printing_loses_no_result(lab: Lab, page: Page) -> None:
    wide = 'line = StringJoin[Table["x", {998}]]; Do[Print[line], {5000}]; 6 7'
    notebook = lab.open(page, "flood.ipynb", [wide, "While[True, Print[1]]", "skipped"])
    page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
    expect(notebook.output(0)).to_contain_text("3990 lines left out")
    expect(notebook.output(0)).to_contain_text("42")
    wait_for(lambda: "Printed last: 1" in notebook.output(1).inner_text(), "the endless cell")
    notebook.command("notebook:interrupt-kernel")
    expect(notebook.output(1)).to_contain_text("Interrupted")
    expect(page.locator(".jp-InputPrompt", has_text="*")).to_have_count(0)
    assert [cell.execution_count for cell in notebook.save().cells] == [1, 2, None]
    assert "rate exceeded" not in lab.log.read_text()


def test_an_untrusted_notebook_keeps_its_pictures_and_mathematics(lab: Lab, page: Page) -> None:
    cells = [nbformat.v4.new_code_cell(code) for code in (MATRIX, PICTURE, f"drawGraph[{NON_PLANAR}]")]
    document = nbformat.v4.new_notebook(cells=cells)
    NotebookClient(document, kernel_name="kasteleyn", timeout=PATIENCE).execute()
    document.metadata.kernelspec = {"name": "kasteleyn", "display_name": "Kasteleyn"}
    nbformat.write(document, lab.folder / "untrusted.ipynb")
    notebook = lab.open(page, "untrusted.ipynb")
    assert not page.evaluate(f"{notebook.PANEL}.model.cells.get(0).trusted")
    loaded(notebook.output(2).locator("img"))
    expect(notebook.output(2)).to_contain_text('drawGraph[<|"Version" -> 1')
    loaded(notebook.output(1).locator("img"))
    expect(notebook.output(0).locator("mjx-container mjx-mfrac").first).to_be_visible()


def test_an_error_and_a_diagram_in_the_dark_theme(lab: Lab, page: Page) -> None:
    page.emulate_media(color_scheme="dark")
    notebook = lab.open(page, "dark.ipynb", [PICTURE, MATRIX, "perfectMatchings[{{a, a}}, 2]"])
    expect(page.locator("body")).to_have_attribute("data-jp-theme-light", "false")
    notebook.run_all()
    error = notebook.output(2).locator("pre")
    expect(error).to_contain_text("perfectMatchings")
    for text in (error, notebook.output(1).get_by_role("math")):
        pixels = shades(text)
        assert sum(pixels[:90]) > sum(pixels[180:]) > 200, "light text on a dark ground"
    pixels = shades(loaded(notebook.output(0).locator("img")))
    assert sum(pixels[230:]) > sum(pixels[:40]) > 500, "black nodes on white paper"


@pytest.mark.parametrize("function", ["turnIntoGraph", "drawGraph"])
def test_a_large_diagram_fits_a_narrow_window(lab: Lab, page: Page, function: str) -> None:
    ring = "DiagonalMatrix[Array[A, 100]] + RotateLeft[DiagonalMatrix[Array[B, 100]]]"
    code = f"{function}[{ring}, ConstantArray[{{}}, 100], {{}}, {{}}]"
    notebook = lab.open(page, f"narrow-{function}.ipynb", [code])
    page.set_viewport_size({"width": 520, "height": 900})
    notebook.run_all()
    output = notebook.output(0)
    picture = output.locator("img:visible, .kst-canvas")
    expect(picture).to_be_visible()
    inner, outer = picture.bounding_box(), output.bounding_box()
    assert inner and outer
    assert inner["width"] > 200
    assert inner["x"] + inner["width"] <= outer["x"] + outer["width"] <= 520


def test_progress_and_the_stop_button(lab: Lab, page: Page) -> None:
    notebook = lab.open(page, "stop.ipynb", ["x = 7; While[True]", "y = 1", "{x, y}"])
    page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
    expect(notebook.output(0).locator("progress")).to_be_visible()
    page.locator("[data-command='notebook:interrupt-kernel']").first.click()
    expect(notebook.output(0)).to_contain_text("Interrupted")
    expect(notebook.output(0).locator("progress")).to_have_count(0)
    notebook.wait_until_idle()
    notebook.run_cell(2)
    expect(notebook.output(2)).to_contain_text("{7, y}")
