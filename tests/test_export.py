"""`kasteleyn export` to a page and to a PDF. The zip file is in test_verify.py."""

import re
import subprocess
import sys
import unicodedata
from xml.etree import ElementTree

import nbformat
import paper
import pytest
from exporting import CELLS, HOSTILE, Desk
from frontends import ROOT
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image


@pytest.fixture
def program(binary, tmp_path):
    return Desk(binary, tmp_path)


def test_the_page_is_typeset_offline_and_text_stays_text(program, tmp_path, page):
    program("export", "my paper.ipynb", "-o", "out.html")
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto((tmp_path / "out.html").as_uri())
    assert [url for url in requests if not url.startswith("data:")] == [page.url]
    assert page.title() == "The box"
    assert page.locator("p mfrac").is_visible() and page.locator(".output mtable mfrac").first.is_visible()
    assert page.locator("img").evaluate("image => image.naturalWidth") > 0
    assert page.locator("script, [onerror], [href^=javascript]").count() == 0
    assert page.locator("main").text_content().replace("\xa0", " ").count(HOSTILE) == 4
    assert page.evaluate("window.hacked") is None


def test_the_pdf_has_text_and_vector_pictures(program, tmp_path):
    program("export", "my paper.ipynb", "-o", "out.pdf")
    program("export", "my paper.ipynb", "-o", "again.pdf")
    pdf = (tmp_path / "out.pdf").read_bytes()
    assert pdf == (tmp_path / "again.pdf").read_bytes()
    assert not re.search(rb"/Subtype ?/Image", pdf)
    read = subprocess.run(["pdftotext", tmp_path / "out.pdf", "-"], capture_output=True, text=True)
    assert read.stderr == ""
    assert all(text in read.stdout for text in ["The box", "{1, 4, 10, 12, 6}", HOSTILE])


@pytest.fixture(scope="module")
def published(binary, tmp_path_factory):
    """The folder of the physicist's notebook, exported both ways without a warning."""
    desk = Desk(binary, tmp_path_factory.mktemp("paper"))
    nbformat.write(paper.notebook(), desk.folder / "paper.ipynb")
    assert desk("export", "paper.ipynb", "-o", "paper.ipynb") == ""
    for target in ("paper.html", "paper.pdf"):
        assert desk("export", "paper.ipynb", "--no-run", "-o", target) == ""
    return desk.folder


def test_a_physicists_notebook_makes_a_page(published, page):
    page.goto((published / "paper.html").as_uri())
    assert page.evaluate("document.fonts.load('1em Mathematics').then(faces => faces.length)") == 1
    assert page.title() == "On-shell diagrams of N=4: a supplement"
    assert page.locator("body").inner_text().startswith("On-shell diagrams")
    assert page.locator(".author").all_text_contents() == ["Ada ÖlanderInstitute of Examples", "B. Author"]
    text = page.locator("main").text_content()
    assert not re.search(r"[\\$]|&nbsp|referee|<img", text)
    numbers = page.locator(".equation > .number:not(:empty)").all_text_contents()
    assert numbers == ["(1)", "(2)", "(⋆)", "(3)", "(4)"]
    links = page.locator("a[href^='#']")
    assert links.all_text_contents() == ["(4)", "the tables", "(1)", "2", "(⋆)", "(1)"]
    assert links.evaluate_all("all => all.every(link => document.getElementById(link.hash.slice(1)))")
    assert page.locator(".slashed").all_text_contents() == ["𝑝", "𝐷", "𝜕"]
    assert page.locator("munder", has_text="Res").count() == 1
    assert page.locator("tr").nth(2).locator("td").all_text_contents()[1:3] == ["|⟨12⟩|2", "17"]
    assert page.locator("ul").count() == 1
    assert page.locator("img").count() == 1 + 1 + 20


@pytest.mark.parametrize("width", [320, 1200])
def test_nothing_widens_the_page(published, page, width):
    page.set_viewport_size({"width": width, "height": 800})
    page.goto((published / "paper.html").as_uri())
    page.evaluate("document.fonts.ready")
    overflows = "part => part.scrollWidth > part.clientWidth"
    assert not page.locator("html").evaluate(overflows) and not page.locator("main").evaluate(overflows)


def pieces_of_text(pdf):
    """Each piece of text in a PDF, with its size in points and whether it lies on its page."""
    command = ["pdftohtml", "-xml", "-i", "-stdout", "-zoom", "3", "-hidden", pdf]
    root = ElementTree.fromstring(subprocess.check_output(command))
    sizes = {font.get("id"): int(font.get("size")) / 3 for font in root.iter("fontspec")}
    for sheet in root.iter("page"):
        for text in sheet.iter("text"):
            left, width = int(text.get("left")), int(text.get("width"))
            is_inside = 0 < left and left + width < int(sheet.get("width"))
            yield "".join(text.itertext()), sizes[text.get("font")], is_inside


def text_of(pdf):
    return subprocess.check_output(["pdftotext", "-layout", pdf, "-"], text=True)


def test_a_physicists_notebook_makes_a_legible_pdf(published):
    pieces = list(pieces_of_text(published / "paper.pdf"))
    assert len(pieces) > 2000
    assert [piece for piece in pieces if piece[1] < 6 or not piece[2]] == []
    text = text_of(published / "paper.pdf")
    assert not re.search(r"[\\$]|\[U\+|referee", text)
    assert all(part in text for part in ["𝒩", "⟂", "Ada Ölander", "(⋆)", "Column 1 of 7", "to 30 of 30"])
    assert {str(n**3) for n in range(1, 201)} <= set(text.split())
    assert len(re.findall(r"\bcube\b", text)) > 4, "the heading is repeated"
    sizes = subprocess.check_output(["pdfinfo", "-l", "99", published / "paper.pdf"], text=True)
    assert all("(A4)" in line for line in sizes.splitlines() if re.match(r"Page +\d+ size", line))


def test_what_is_too_wide_is_broken_and_nothing_is_lost(program, tmp_path):
    terms = "+".join(f"a_{{{n}}}" for n in range(1000, 1040))
    headings = "".join(f"|heading{n}" for n in range(14))
    cells = [
        rf"\begin{{align}} x &= \sqrt{{{terms}}} \\ &= e^{{{terms}}} \left({terms}\right)^2 \end{{align}}",
        rf"$\overline{{{terms}}}$ {'w' * 300}",
        f"{headings}\n{'|-' * 14}\n" + "".join(f"|${n}^2$" for n in range(14)),
    ]
    assert program.export("out.pdf", *map(new_markdown_cell, cells), "7^900/2") == ""
    assert all(size >= 6 and inside for _, size, inside in pieces_of_text(tmp_path / "out.pdf"))
    text = text_of(tmp_path / "out.pdf")
    assert all(text.count(str(n)) >= 4 for n in range(1000, 1040))
    assert all(f"heading{n}" in text for n in range(14)) and text.count("w") == 300
    assert str(7**900) in re.sub(r"\s|Out\[1\]", "", text)


def test_a_broken_formula_keeps_its_meaning(program, tmp_path):
    terms = "+".join(str(n) for n in range(1000, 1030))
    matrix = r"\begin{pmatrix}" + "&".join(["7777"] * 20) + r"\end{pmatrix}"
    meanings = {
        r"\sqrt{L}^3": "((L)1/2)3",
        r"\sqrt[n+1]{L}": "(L)1/(n+1)",
        r"\ln\sqrt{L}": "ln[(L)1/2]",
        r"\ln\frac{L}{b}": "ln[(L)/b]",
        r"\frac{L}{b}!": "[(L)/b]!",
        r"a-\frac{L}{b}+c": "a−(L)/b+c",
        r"\frac{L}{b}^{L}": "((L)/b)^(L)",
        r"\binom{L}{2}": "binomial(L,2)",
        rf"\det{matrix}^{{-1}}": "det(matrix1)−1Matrix1hastheentries:",
        r"a-\underbrace{L}_{q}": "a−⌞L⌟q",
        r"\widetilde{L}": "(L)",
    }
    cells = [new_markdown_cell(f"Case: $${tex.replace('L', terms)}$$") for tex in meanings]
    report = program.export("out.pdf", *cells).splitlines()
    assert [line.split(" is too wide")[0] for line in report] == [
        "Warning: cell 10: a brace or a labelled term",
        "Warning: cell 11: an accent",
    ]
    text = subprocess.check_output(["pdftotext", "-raw", tmp_path / "out.pdf", "-"], text=True)
    text = re.sub(r"\d+\n\f|\s", "", unicodedata.normalize("NFKC", text)).replace(terms, "L")
    for shown, meaning in zip(text.split("Case:")[1:], meanings.values(), strict=True):
        assert shown.startswith(meaning)


def test_a_wide_table_repeats_only_labels(program, tmp_path):
    def table(corner):
        rows = ["".join(f"|{word}{n}x" for n in range(12)) for word in ("heading", "upper", "lower")]
        return new_markdown_cell("\n".join([rows[0].replace("heading0x", corner), "|-" * 12, *rows[1:]]))

    for corner, columns, repeats in ("first", 12, False), (" ", 11, True):
        assert program.export("out.pdf", table(corner)) == ""
        text = text_of(tmp_path / "out.pdf")
        assert f"{columns} of {columns}" in text and (text.count("lower0x") > 1) == repeats
        assert repeats or len(re.findall(r"\b2 +lower", text)) == text.count("Column") > 1


def test_pictures_stay_with_their_captions_and_share_rows(program, tmp_path):
    start = "g = turnIntoGraph[topCell[2, 4]];"
    rows = 'Grid[Flatten[Table[{{"Above"}, {g}}, {7}], 1]]'
    assert program.export("out.pdf", start, rows) == ""
    pages = text_of(tmp_path / "out.pdf").split("\f")
    assert [len(re.findall(r"(?m)^ *Above|\] +Above", it)) for it in pages] == [
        it.count("10") for it in pages
    ]
    small = "g = turnIntoGraph[topCell[2, 4], False, VertexLabels -> None, ImageSize -> 150];"
    assert program.export("out.pdf", small, "Table[g, {20}]") == ""
    assert text_of(tmp_path / "out.pdf").count("\f") == 1


def test_a_phone_shows_pictures_and_numbered_equations_whole(program, tmp_path, page):
    start = '<svg xmlns="http://www.w3.org/2000/svg" width="300" height="90">'
    (tmp_path / "fine.svg").write_text(f'{start}<text y="40" font-size="4">fine</text></svg>')
    Image.new("RGB", (400, 400)).save(tmp_path / "plain.png")
    cells = ["|a|b|\n|-|-|\n|![](plain.png)|![](fine.svg)|", "![](fine.svg)"]
    cells.append(rf"\begin{{align}} a &= \frac{{{'x' * 60}}}{{2}} + b \\ c &= d \end{{align}}")
    assert program.export("out.html", *map(new_markdown_cell, cells)) == ""
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto((tmp_path / "out.html").as_uri())
    page.evaluate("document.fonts.ready")
    assert page.locator("img").evaluate_all("all => all.map(it => it.width)") == [200, 600, 600]
    fraction, number = (page.locator(it).first.bounding_box() for it in ("mfrac", ".equation > .number"))
    assert fraction["x"] + fraction["width"] <= number["x"]


def test_the_page_paints_a_whole_brace_and_an_accent_clear_of_its_letter(program, tmp_path, page):
    def ink(tex):
        assert program.export("out.html", new_markdown_cell(f"$${tex}$$")) == ""
        page.goto((tmp_path / "out.html").as_uri())
        page.evaluate("document.fonts.ready")
        page.locator(".equation").screenshot(path=tmp_path / "shot.png")
        return Image.open(tmp_path / "shot.png").convert("L").point(lambda shade: 255 * (shade < 160))

    for command in r"\underbrace", r"\xrightarrow":
        assert sum(ink(command + r"{\hspace{20em}x\hspace{20em}}").getprojection()[0]) > 480, command
    for letter in r"\dot\alpha", r"\bar q", r"\bar Q":
        assert re.search("10+1", "".join(map(str, ink(letter).getprojection()[1]))), letter


def test_styles_and_grids_of_pictures_reach_both_formats(program, tmp_path, page):
    cells = [
        "g = turnIntoGraph[topCell[2, 4]]; Grid[{{g, g, g}, {first, second, third}}, Frame -> All]",
        "{Style[x, Red, Bold], 1/2}",
        "Style[777, 24]",
    ]
    assert program.export("out.html", *cells) == program.export("out.pdf", *cells) == ""
    page.goto((tmp_path / "out.html").as_uri())
    assert page.locator("table.ruled img").count() == 3
    assert page.locator("[mathcolor]").all_text_contents() == ["𝒙"]
    assert page.locator("[mathsize='200%']").all_text_contents() == ["777"]
    pieces = list(pieces_of_text(tmp_path / "out.pdf"))
    assert all(size >= 6 and inside for _, size, inside in pieces) and ("777", 18, True) in pieces
    text = text_of(tmp_path / "out.pdf")
    assert all(text.count(word) == 2 for word in ["first", "second", "third"]) and "follows" not in text


def test_a_large_picture_gets_a_page_of_its_own(program, tmp_path):
    for name, width in ("wide", 1000), ("huge", 3000):
        start = f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="90">'
        (tmp_path / f"{name}.svg").write_text(f'{start}<text y="40" font-size="10">{name}</text></svg>')
    report = program.export("out.pdf", *(new_markdown_cell(f"![]({n}.svg)") for n in ("wide", "huge")))
    assert report == "Warning: cell 2: a picture needs a page larger than A4\n"
    sizes = {text: size for text, size, inside in pieces_of_text(tmp_path / "out.pdf") if inside}
    assert sizes["wide"] >= 6 and sizes["huge"] >= 6


def test_what_cannot_be_shown_is_named_with_its_cell(program, tmp_path):
    Image.new("RGB", (9, 9)).save(tmp_path / "whole.png")
    (tmp_path / "cut.png").write_bytes((tmp_path / "whole.png").read_bytes()[:45])
    causes = {
        r"$\nosuch x$": r"Undefined control sequence: \nosuch",
        r"\eqref{none}": "no equation has the label none",
        "$$a\n\nb": "is not closed",
        "![](none.png)": "none.png is left out: there is no such file",
        "![](https://example.org/a.png)": "it is on the web",
        "![](whole.png) ![](cut.png)": "a picture is left out of the PDF",
        r"\be x = 1 \ee": r"\be is shown as typed",
        r"$\small x$": r"\small or \large has no effect",
        r"$\raisebox{1pt}{x}$": r"\raisebox has no effect",
        r"$\begin{aligned}[t] a \\ b \end{aligned}$": "[t] or [b] is centred",
        "<video></video>": "<video>",
        "the bracket <ij>": "<ij> is read as an HTML tag",
        "[a](#nowhere)": "#nowhere leads nowhere",
        "中": "fonts lack 中",
        "<table><tr><td>a<td rowspan=2>b<tr><td colspan=2>overlaps</table>": "shown as plain text",
    }
    report = program.export("out.pdf", *map(new_markdown_cell, causes), "{1, 2}[[3]]").splitlines()
    assert len(report) == len(causes) + 1
    for number, cause in enumerate(causes.values(), 1):
        assert any(line.startswith(f"Warning: cell {number}: ") and cause in line for line in report), cause
    assert "Warning: cell 16 (In[1]): it warned: Part: {1, 2} has no part 3." in report


def test_our_tex_compiles_whatever_a_label_holds(program, tmp_path):
    blocks = [(0x21, 0x17F), (0x370, 0x3FF), (0x2010, 0x209F), (0x2100, 0x22FF), (0x27C0, 0x27FF)]
    blocks += [(0x2A7D, 0x2AB0), (0x1D400, 0x1D7FF), (0x4E2D, 0x4E2E)]
    letters = [f"\\|{code:06x}" for first, last in blocks for code in range(first, last + 1)]
    labels = ["⟨12⟩ 𝒩 ≤", *("".join(letters[at : at + 60]) for at in range(0, len(letters), 60))]
    names = "{" + ", ".join(f'"{label}"' for label in labels) + "}"
    (tmp_path / "labels.wl").write_text(f"""names = {names};
        Export["figure.tex", Graph[Map[0 -> # &, names], VertexLabels -> "Name"]];
        values = ToString[TeXForm[#]] & /@ Append[names, 𝒩[1] <= é^2];
        Export["values.txt", StringRiffle[values, "$\\n\\n$"]];""")
    program("run", "labels.wl")
    start = r"\documentclass{article}\usepackage{amsmath,amssymb}\begin{document}"
    values = (tmp_path / "values.txt").read_text()
    (tmp_path / "values.tex").write_text(rf"{start}${values}$\end{{document}}")
    for name in ("figure", "values"):
        command = ["pdflatex", "-halt-on-error", "-no-shell-escape", f"{name}.tex"]
        done = subprocess.run(command, cwd=tmp_path, stdin=subprocess.DEVNULL, capture_output=True)
        assert done.returncode == 0, done.stdout[-900:].decode(errors="replace")
        assert "Missing character" not in (tmp_path / f"{name}.log").read_text(errors="replace")
        source = (tmp_path / f"{name}.tex").read_text()
        assert all(command in source for command in [r"\langle", r"\mathcal{N}", r"\leq", "U+4E2D"])


def test_a_failing_cell_is_named_and_nothing_is_lost(program, tmp_path):
    nbformat.write(new_notebook(cells=[*CELLS[:2], new_code_cell("getK[1]")]), tmp_path / "bad.ipynb")
    (tmp_path / "out.html").write_text("older")
    before = set(tmp_path.iterdir())
    report = program("export", "bad.ipynb", "-o", "out.html", status=1)
    assert "cell 3" in report and "getK[1]" in report
    assert (tmp_path / "out.html").read_text() == "older" and set(tmp_path.iterdir()) == before


def test_saved_outputs_are_used_but_not_trusted(program, tmp_path):
    forms = {"text/plain": "saved", "text/html": f"{HOSTILE}<math onclick='x()'><mn>41</mn></math>"}
    cell = new_code_cell("getK[1]", outputs=[new_output("display_data", forms)])
    nbformat.write(new_notebook(cells=[cell]), tmp_path / "saved.ipynb")
    program("export", "saved.ipynb", "--no-run", "-o", "out.html")
    html = (tmp_path / "out.html").read_text()
    assert "<mn>41</mn></math>" in html and "onclick" not in html and "hacked" not in html


NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


def texts(notebook):
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    return [output.get("text") or output["data"]["text/plain"] for output in outputs]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_our_notebooks_give_their_saved_outputs(program, tmp_path, path):
    report = program("export", path, "-o", "fresh.ipynb")
    assert all(": it warned: " in line for line in report.splitlines())
    saved, fresh = (nbformat.read(file, as_version=4) for file in (path, tmp_path / "fresh.ipynb"))
    assert texts(saved) == texts(fresh), f"refresh it: kasteleyn export {path.name} -o {path.name}"
    assert program("export", path, "--no-run", "-o", "out.pdf") == report


def test_nbconvert_makes_a_page_of_the_tour(tmp_path):
    command = ["nbconvert", "--to=html", "--stdout", ROOT / "notebooks" / "tour.ipynb"]
    html = subprocess.check_output([sys.executable, "-m", *command], text=True)
    assert "<mfrac>" in html and "image/svg+xml" in html
