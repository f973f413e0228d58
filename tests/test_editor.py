"""The drawGraph editor, used with the mouse in real JupyterLab."""

import itertools
import json
import math
import re
from typing import Any, Literal

import nbformat
from diagrams import SQUARE_BOX, complete_graph
from frontends import ROOT, Lab, Notebook, wait_for
from nbformat.sign import NotebookNotary
from playwright.sync_api import Locator, Page, expect

Point = tuple[int, int]
CORNERS = [(340, 150), (460, 150), (460, 270), (340, 270)]
LEGS = [(270, 80), (530, 80), (530, 340), (270, 340)]


class Editor:
    """The editor in a notebook's cell. Points are in the drawing's own coordinates."""

    def __init__(self, notebook: Notebook, cell: int = 0) -> None:
        self.page = notebook.page
        self.root = notebook.output(cell).locator(".kst-editor")
        self.status = self.root.locator(".kst-status")
        expect(self.root).to_be_visible()

    def all(self, name: str) -> Locator:
        return self.root.locator(f".kst-{name}")

    def point_at(self, point: Point) -> None:
        self.all("canvas").scroll_into_view_if_needed()
        script = "(svg, [x, y]) => new DOMPoint(x, y).matrixTransform(svg.getScreenCTM()).toJSON()"
        on_screen = self.all("canvas").evaluate(script, point)
        self.page.mouse.move(on_screen["x"], on_screen["y"], steps=3)

    def drag(self, start: Point, end: Point) -> None:
        self.point_at(start)
        self.page.mouse.down()
        self.point_at(end)
        self.page.mouse.up()

    def click(self, point: Point, button: Literal["left", "right"] = "left") -> None:
        self.point_at(point)
        self.page.mouse.down(button=button)
        self.page.mouse.up(button=button)

    def button(self, label: str) -> Locator:
        return self.root.get_by_role("button", name=label, exact=True)

    def press(self, label: str) -> None:
        self.button(label).click()

    def expect_edges(self, count: int) -> None:
        expect(self.all("edge")).to_have_count(count)

    def compute(self, title: str) -> None:
        self.root.get_by_role("button", name="Compute").click()
        self.root.get_by_role("menuitem", name=title, exact=True).click()

    def result(self, title: str) -> Locator:
        heading = self.page.get_by_text(title, exact=True)
        return self.all("printout").filter(has=heading).first.locator(".kst-body")

    def draw_square_box(self) -> None:
        for corner, following in zip(CORNERS, CORNERS[1:] + CORNERS[:1], strict=True):
            self.drag(corner, following)
        for corner, leg in zip(CORNERS, LEGS, strict=True):
            self.drag(corner, leg)
            self.click(leg, "right")
        expect(self.status).to_have_text("k = 2n = 4dimension 4planarreduced")

    def places(self) -> Any:
        script = "discs => discs.map(disc => [disc.cx.baseVal.value, disc.cy.baseVal.value])"
        return self.all("disc").evaluate_all(script)


def open_editor(lab: Lab, page: Page, name: str, *cells: str) -> tuple[Notebook, Editor]:
    notebook = lab.open(page, f"{name}.ipynb", cells)
    notebook.run_cell(0)
    return notebook, Editor(notebook)


def saved_copy(notebook: Notebook, cell: int = 0) -> Any:
    """The forms of a cell's drawing in the file, after a save."""
    return notebook.save().cells[cell].outputs[1].data


def places_in(code: str) -> list[list[int]]:
    return [[int(x), int(y)] for x, y in re.findall(r'", (-?\d+), (-?\d+)\}', code)]


def source(notebook: Notebook, cell: int) -> str:
    return str(notebook.page.evaluate(f"{notebook.PANEL}.model.cells.get({cell}).sharedModel.getSource()"))


def expect_no_widget_error(output: Locator) -> None:
    """JupyterLab does write its complaint, and it must not be seen."""
    complaint = output.get_by_text("Error displaying widget")
    expect(complaint).to_be_attached()
    expect(complaint).to_be_hidden()


def test_draw_compute_undo_reload_and_restart(lab: Lab, page: Page) -> None:
    notebook, editor = open_editor(lab, page, "box", "drawGraph[]", "drawnDiagram[] // InputForm")
    notebook.save()
    editor.draw_square_box()
    editor.press("Print Kasteleyn components")
    expect(editor.result("Kasteleyn components")).to_contain_text(SQUARE_BOX)
    editor.compute("Stratification numbers")
    expect(editor.result("Stratification numbers")).to_have_text("{1, 4, 10, 12, 6}")

    editor.drag(CORNERS[0], CORNERS[1])
    expect(editor.status).to_contain_text("reducible")
    editor.press("Undo")
    expect(editor.all("edge")).to_have_count(8)
    notebook.run_cell(1)
    expect(notebook.output(1)).to_contain_text(SQUARE_BOX)

    # The file has the blank page, and the kernel the drawing.
    page.reload()
    notebook.wait_until_idle()
    editor = Editor(notebook)
    expect(editor.status).to_contain_text("dimension 4")
    expect(editor.result("Stratification numbers")).to_have_text("{1, 4, 10, 12, 6}")
    assert places_in(saved_copy(notebook)["text/plain"]) == editor.places()
    wait_for(lambda: "application/pdf" in saved_copy(notebook), "the kernel's forms of the picture")
    editor.press("Redo")
    editor.expect_edges(9)
    editor.press("Undo")
    editor.press("Undo")
    expect(editor.all("node.kst-external")).to_have_count(3)
    editor.press("Redo")
    editor.press("Move")
    editor.drag(LEGS[0], (200, 60))
    places = editor.places()
    assert math.dist(places[4], (200, 60)) <= 4
    code = saved_copy(notebook)["text/plain"]

    notebook.restart_kernel()
    expect(notebook.output(0).locator("img")).to_be_visible()
    notebook.reload()
    expect(notebook.output(0).locator("img")).to_be_visible()
    expect(notebook.output(0)).to_contain_text(code)
    expect(notebook.output(0)).to_contain_text("{1, 4, 10, 12, 6}")
    expect_no_widget_error(notebook.output(0))

    # On another machine the file is all there is.
    page.evaluate("localStorage.clear()")
    notebook.run_all()
    expect(notebook.output(1)).to_contain_text("is empty")
    editor = Editor(notebook)
    editor.press("Restore last drawing")
    assert editor.places() == places
    editor.press("Keep in cell")
    assert source(notebook, 0) == code
    notebook.run_all()
    expect(notebook.output(1)).to_contain_text(SQUARE_BOX)
    assert Editor(notebook).places() == places


def test_edits_are_saved_without_the_kernel(lab: Lab, page: Page) -> None:
    cell = '(* "drawGraph[1] *) x = "]";\ndrawGraph[{{a + b}}, {{c}}, {}, {}, "a \\"β\\""]; x'
    notebook, editor = open_editor(lab, page, "unheard", cell)
    before = saved_copy(notebook)["text/plain"]
    page.evaluate("() => { window.send = WebSocket.prototype.send; WebSocket.prototype.send = () => {}; }")
    editor.press("Move")
    old = editor.places()[0]
    editor.drag(old, (100, 100))
    new = editor.places()[0]
    # The page writes the code just as the kernel does.
    code = before.replace("{}, {}}}".format(*old), "{}, {}}}".format(*new))
    page.keyboard.press("Control+s")
    wait_for(lambda: json.dumps(code, ensure_ascii=False) in notebook.path.read_text("utf-8"), "Ctrl+S")
    assert code != before
    expect(editor.status).to_contain_text("The kernel is not answering")

    output = notebook.output(0)
    assert output.locator("img").evaluate("image => image.decode().then(() => image.naturalWidth)") > 100

    # A new connection brings the kernel's older state, which must not win.
    page.evaluate("() => { WebSocket.prototype.send = window.send; }")
    page.evaluate(f"{notebook.PANEL}.sessionContext.session.kernel.reconnect()")
    wait_for(lambda: "application/pdf" in saved_copy(notebook), "the kernel to have the edit")
    expect(editor.status).to_contain_text("dimension")
    assert editor.places()[0] == new

    page.evaluate(f"{notebook.PANEL}.sessionContext.shutdown()")
    expect(output).to_contain_text("kernel has stopped")
    expect(editor.root).to_have_count(0)
    assert saved_copy(notebook)["text/plain"] == code
    output.get_by_role("button", name="Keep in cell").click()
    assert source(notebook, 0) == f'(* "drawGraph[1] *) x = "]";\n{code}; x'


def test_a_stroke_survives_the_kernels_answer_to_the_last(lab: Lab, page: Page) -> None:
    _, editor = open_editor(lab, page, "slow", "drawGraph[]")
    page.evaluate("""() => {
        const [send, held] = [WebSocket.prototype.send, []];
        WebSocket.prototype.send = function (data) { held.push(() => send.call(this, data)); };
        window.release = () => { WebSocket.prototype.send = send; held.forEach((go) => go()); };
    }""")
    editor.drag(*CORNERS[:2])
    editor.point_at(CORNERS[1])
    page.mouse.down()
    editor.point_at(CORNERS[2])
    page.evaluate("window.release()")
    expect(editor.status).to_contain_text("dimension")
    page.mouse.up()
    editor.expect_edges(2)


def test_each_editor_has_its_own_drawing(lab: Lab, page: Page) -> None:
    cells = ("drawGraph[]", "drawGraph[{{a + b}}, {{c}}, {}, {}]", 'drawnDiagram["left"] // InputForm')
    notebook, first = open_editor(lab, page, "two", *cells)
    first.drag(*CORNERS[:2])
    first.drag(*CORNERS[1:3])
    drawn = first.places()
    first.compute("Perfect matchings")
    expect(first.all("heading")).to_contain_text("perfectMatchings[drawnDiagram[]]")
    notebook.run_cell(1)
    second = Editor(notebook, 1)
    second.click((100, 100))
    edited = second.places()

    first = Editor(notebook)
    expect(first.all("reference")).to_contain_text("Name it")
    expect(first.all("heading")).not_to_contain_text("drawnDiagram")
    first.root.get_by_label("Name", exact=True).fill("left")
    page.keyboard.press("Enter")
    expect(first.all("heading")).to_contain_text('perfectMatchings[drawnDiagram["left"]]')
    assert source(notebook, 0) == 'drawGraph["left"]'

    notebook.run_cell(1)
    second = Editor(notebook, 1)
    second.press("Restore last drawing")
    assert second.places() == edited
    notebook.run_cell(2)
    expect(notebook.output(2)).to_contain_text("{{{Z[1]}, {Z[2]}}, {{}, {}}, {}, {}}")

    # A stray edge overwrites nothing.
    notebook.run_cell(0)
    first = Editor(notebook)
    expect(first.button("Restore last drawing")).to_be_visible()
    first.drag(*LEGS[:2])
    notebook.run_cell(0)
    first.press("Earlier drawings (2)")
    first.button("Forget").first.dblclick()
    first.press("Restore")
    assert first.places() == drawn

    # A copy is of the moment when it was made.
    notebook.command("notebook:copy-cell")
    first.drag(*CORNERS[2:])
    notebook.command("notebook:paste-cell-below")
    copy = Editor(notebook, 1)
    copy.expect_edges(2)
    assert [source(notebook, 0), source(notebook, 1)] == ['drawGraph["left"]', "drawGraph[]"]
    copy.press("Clear all")
    copy.expect_edges(0)
    assert places_in(saved_copy(notebook, 1)["text/plain"]) == []
    first = Editor(notebook)
    first.expect_edges(3)
    assert places_in(saved_copy(notebook)["text/plain"]) == first.places()
    expect(first.all("reference")).to_contain_text('drawnDiagram["left"]')

    # A cell that is cut and pasted takes its editor along.
    first.press("Draw")
    notebook.command("notebook:cut-cell")
    notebook.command("notebook:paste-cell-below")
    moved = Editor(notebook, 1)
    moved.expect_edges(3)
    moved.press("Undo")
    assert places_in(saved_copy(notebook, 1)["text/plain"]) == drawn


def test_a_drawing_of_the_first_release(lab: Lab, page: Page) -> None:
    document = nbformat.read(ROOT / "tests" / "released" / "drawing.ipynb", as_version=4)
    code = document.cells[0].outputs[1].data["text/plain"]
    document.cells.append(nbformat.v4.new_code_cell(f"{code};\ndrawnDiagram[] // InputForm"))
    nbformat.write(document, lab.folder / "released.ipynb")
    NotebookNotary().sign(nbformat.read(lab.folder / "released.ipynb", as_version=4))
    notebook = lab.open(page, "released.ipynb")
    expect(notebook.output(0).locator("img")).to_be_visible()
    expect(notebook.output(0)).to_contain_text(code)
    expect(notebook.output(0)).to_contain_text("{1, 4, 10, 12, 6}")
    expect_no_widget_error(notebook.output(0))

    notebook.run_all()
    expect(notebook.output(1)).to_contain_text(SQUARE_BOX)
    assert Editor(notebook, 1).places() == places_in(code)
    editor = Editor(notebook)
    editor.press("Restore last drawing")
    assert editor.places() == places_in(code)
    expect(editor.status).to_contain_text("dimension 4")

    # That release also kept one drawing in the browser.
    stored = (ROOT / "tests" / "released" / "drawing-in-browser.json").read_text()
    page.evaluate("stored => localStorage.setItem('kasteleyn-drawing', stored)", stored)
    editor = Editor(notebook, 1)
    editor.press("Clear all")
    editor.press("Earlier drawings (1)")
    editor.press("Restore")
    assert editor.places() == places_in(code)


def test_overlays_and_moves(lab: Lab, page: Page) -> None:
    _, editor = open_editor(lab, page, "moves", "drawGraph[]")
    editor.draw_square_box()
    for label, name, count in [
        ("Node numbers", "node-number", 8),
        ("Edge names", "edge-name", 8),
        ("External numbers", "external-number", 4),
        ("Perfect orientation", "arrow", 8),
        ("Removable edges", "removable", 4),
    ]:
        editor.root.get_by_label(label, exact=True).check()
        expect(editor.all(name)).to_have_count(count)

    editor.press("Square move")
    editor.click((400, 210))
    expect(editor.all("node")).to_have_count(12)
    editor.point_at((400, 210))
    page.mouse.down()
    page.mouse.up()
    expect(editor.all("node")).to_have_count(16)
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    assert min(itertools.starmap(math.dist, itertools.combinations(editor.places(), 2))) > 36
    editor.press("Undo")
    expect(editor.all("node")).to_have_count(12)
    editor.press("Collapse")
    expect(editor.all("node")).to_have_count(8)
    before = editor.places()
    editor.press("Tidy")
    wait_for(lambda: editor.places() != before, "a new layout")
    page.keyboard.press("Control+z")
    assert editor.places() == before
    page.keyboard.press("Control+Shift+z")

    editor.press("Draw")
    white, black = (editor.places()[index] for index in (0, 4))
    editor.drag(white, black)
    expect(editor.status).to_contain_text("reducible")
    editor.press("Reduce")
    expect(editor.status).to_have_text("k = 2n = 4dimension 4planarreduced")
    editor.press("Print graph")
    expect(editor.result("Graph").locator("img")).to_be_visible()
    editor.root.get_by_label("External numbers").uncheck()
    editor.compute("Path matrix")
    expect(editor.result("Path matrix").locator("math")).to_be_visible()
    expect(editor.all("external-number")).to_have_count(4)


def test_faults_removal_and_recovery(lab: Lab, page: Page) -> None:
    page.emulate_media(color_scheme="dark")
    notebook, editor = open_editor(lab, page, "faults", "drawGraph[]", "drawnDiagram[]")
    editor.press("Black")
    editor.click((200, 200))
    editor.drag((200, 200), (400, 200))
    expect(editor.all("node.kst-white")).to_have_count(1)
    editor.click((400, 200))
    expect(editor.status).to_contain_text("two nodes of one colour")
    notebook.run_cell(1)
    expect(notebook.output(1)).to_contain_text("same colour")
    editor.click((300, 200))
    expect(editor.all("node")).to_have_count(3)
    expect(editor.all("faulty")).to_have_count(0)

    editor.press("External")
    editor.drag((400, 200), (500, 100))
    editor.drag((400, 200), (500, 300))
    expect(editor.all("node.kst-external")).to_have_count(2)
    editor.press("Remove")
    editor.click((250, 200))
    expect(editor.all("edge")).to_have_count(3)
    editor.click((500, 100))
    expect(editor.all("edge")).to_have_count(2)
    listed = editor.root.get_by_role("button", name=re.compile("–"))
    expect(listed).to_have_count(2)
    listed.first.click()
    expect(listed).to_have_count(1)
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    editor.expect_edges(1)
    page.keyboard.press("Control+z")
    editor.expect_edges(2)
    places = editor.places()
    editor.press("Clear all")
    expect(editor.all("node")).to_have_count(0)
    page.keyboard.press("Control+z")
    assert editor.places() == places

    # Bare keys are not the notebook's, whether it was in command mode or in edit mode.
    for cell, then in itertools.product((0, 1), ("Draw", "Undo", "Redo")):
        page.locator(".jp-Cell .cm-content").nth(cell).click()
        editor.press(then)
        page.keyboard.type("mxdd")
    assert [cell.cell_type for cell in notebook.save().cells] == ["code", "code"]

    page.keyboard.press("Shift+Enter")
    expect(page.locator(".jp-InputPrompt").first).to_have_text("[3]:")
    assert page.evaluate(f"{notebook.PANEL}.content.activeCellIndex") == 1
    assert Editor(notebook).places() == places

    editor.press("Clear all")
    notebook.run_cell(0)
    editor.press("Restore last drawing")
    assert editor.places() == places


def test_a_long_result_is_copied_whole(lab: Lab, page: Page) -> None:
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    cells = ("drawGraph[topCell[4, 9]]", 'Get["copied.m"] === perfectMatchings[topCell[4, 9]]')
    notebook, editor = open_editor(lab, page, "long", *cells)
    editor.compute("Perfect matchings")
    expect(editor.result("Perfect matchings")).to_contain_text("1450 elements")
    editor.press("Clear all")
    editor.press("Copy")
    expect(editor.all("details")).to_contain_text("copied")
    (lab.folder / "copied.m").write_text(page.evaluate("navigator.clipboard.readText()"))
    notebook.run_cell(1)
    expect(notebook.output(1)).to_contain_text("True")


def test_slow_work_is_cancelled_and_never_blocks_drawing(lab: Lab, page: Page) -> None:
    cells = (f"drawGraph[{complete_graph(5)}]", "While[True]")
    notebook, editor = open_editor(lab, page, "slow", *cells)
    page.evaluate(f"{notebook.PANEL}.content.activeCellIndex = 1")
    page.evaluate("void jupyterapp.commands.execute('notebook:run-cell')")
    expect(notebook.output(1).locator("progress")).to_be_visible()

    editor.compute("Stratification numbers")
    expect(editor.all("work")).to_contain_text("Stratification numbers")
    editor.press("Clear all")
    editor.drag(*CORNERS[:2])
    expect(editor.status).to_contain_text("dimension 0")
    editor.press("Cancel")
    expect(editor.all("work")).to_have_count(0)
    notebook.command("notebook:interrupt-kernel")
    expect(notebook.output(1)).to_contain_text("Interrupted")
