"""The zip file of `kasteleyn export`, and `kasteleyn verify`."""

import hashlib
import json
import os
import re
import subprocess
import time
import zipfile

import nbformat
import pytest
from exporting import BOX, CELLS, Desk
from frontends import PATIENCE, ROOT
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from PIL import Image

RELEASED = ROOT / "tests" / "released" / "supplement.zip"
# It holds help, options, a warning, printed tables and pictures, and a timing.
RELEASED_PRINTS = RELEASED.with_name("prints.zip")


@pytest.fixture
def program(binary, tmp_path):
    return Desk(binary, tmp_path)


@pytest.fixture
def elsewhere(tmp_path_factory):
    return tmp_path_factory.mktemp("elsewhere")


def contents(path):
    with zipfile.ZipFile(path) as archive:
        return {name.removeprefix("anc/"): archive.read(name) for name in archive.namelist()}


def repack(path, files, mend_checksums=False):
    if mend_checksums:
        manifest = json.loads(files["manifest.json"])
        manifest["sha256"] = {name: hashlib.sha256(files[name]).hexdigest() for name in manifest["sha256"]}
        files["manifest.json"] = json.dumps(manifest)
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in files.items():
            archive.writestr(f"anc/{name}", data)


def test_the_zip_is_whole_and_repeatable(program, tmp_path):
    program("export", "my paper.ipynb", "-o", "one.zip")
    program("export", tmp_path / "my paper.ipynb", "-o", "two.zip")
    assert (tmp_path / "one.zip").read_bytes() == (tmp_path / "two.zip").read_bytes()
    files = contents(tmp_path / "one.zip")
    manifest = json.loads(files.pop("manifest.json"))
    assert manifest["sha256"] == {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
    assert manifest["kasteleyn"] in program("--version")
    assert {"my_paper.html", "data/box.wl", *(f"figures/out-1.{e}" for e in ("svg", "pdf", "tikz"))} < set(
        files
    )
    nbformat.validate(nbformat.reads(files["my_paper.ipynb"].decode(), as_version=4))
    assert files["results/out-2-2.m"] == b"{1, 4, 10, 12, 6}\n"
    assert files["results/out-4.m"].count(b",") == 10**5 - 1

    (tmp_path / "data" / "box.wl").unlink()
    assert "Differences: 0" in program("verify", "one.zip")
    zipfile.ZipFile(tmp_path / "one.zip").extractall(tmp_path / "unpacked")
    assert "Differences: 0" in program("verify", "unpacked/anc")


def test_verify_reports_what_differs(program, tmp_path):
    program("export", "my paper.ipynb", "-o", "out.zip")
    files = contents(tmp_path / "out.zip")
    repack(tmp_path / "wrong.zip", files | {"results/out-2-2.m": b"{1, 4, 10, 13, 6}"}, mend_checksums=True)
    report = program("verify", "wrong.zip", status=1)
    assert (
        "out-2-2.m differs" in report
        and "was: {1, 4, 10, 13, 6}" in report
        and "now: {1, 4, 10, 12" in report
    )
    repack(tmp_path / "respelt.zip", files | {"results/out-2-2.m": b"{1,4,10,\r\n12,6}"}, mend_checksums=True)
    program("verify", "respelt.zip")
    repack(tmp_path / "touched.zip", files | {"figures/out-1.svg": b""})
    assert "figures/out-1.svg has changed" in program("verify", "touched.zip", status=1)
    assert "not a whole zip" in program("verify", "my paper.ipynb", status=1)


def test_a_supplement_of_the_first_format_verifies(program, tmp_path):
    files = {"a.ipynb": nbformat.writes(new_notebook(cells=[new_code_cell("1\n2")])).encode()}
    files |= {"results/out-1.m": b"1\n", "results/out-1-2.m": b"2\n"}
    manifest = {"format": 1, "kasteleyn": "0.1.0", "notebook": "a.ipynb", "run": True, "inputs": []}
    manifest |= {"results": list(files)[1:], "sha256": dict.fromkeys(files)}
    repack(tmp_path / "old.zip", files | {"manifest.json": json.dumps(manifest)}, mend_checksums=True)
    assert "Results compared: 2. Differences: 0" in program("verify", "old.zip")
    repack(tmp_path / "new.zip", files | {"manifest.json": json.dumps(manifest | {"format": 4})})
    assert "upgrade" in program("verify", "new.zip", status=1)


def test_a_zip_of_saved_outputs_verifies(program, tmp_path):
    nbformat.write(new_notebook(cells=[new_code_cell(f"K = {BOX}"), *CELLS[2:]]), tmp_path / "plain.ipynb")
    program("export", "plain.ipynb", "-o", "run.ipynb")
    assert "Out[4] was saved shortened" in program("export", "run.ipynb", "--no-run", "-o", "out.zip")
    assert "figures/out-1.pdf" in contents(tmp_path / "out.zip")
    program("verify", "out.zip")


def test_a_supplement_of_the_released_program_verifies(program):
    report = program("verify", RELEASED)
    assert "Results compared: 6. Differences: 0" in report
    assert "the pictures, which another version may draw differently" in report


def test_a_supplement_of_another_build_may_be_laid_out_otherwise(program, tmp_path):
    program("export", "my paper.ipynb", "--no-verify", "-o", "out.zip")
    files = contents(tmp_path / "out.zip")
    files["my_paper.html"] = files["my_paper.html"].replace(b"48rem", b"50rem")
    files["manifest.json"] = json.dumps(json.loads(files["manifest.json"]) | {"source": "0"})
    repack(tmp_path / "other.zip", files, mend_checksums=True)
    assert "my_paper.html but for its outputs' digits" in program("verify", "other.zip")


@pytest.mark.parametrize("is_released", [False, True])
def test_a_changed_number_is_found_despite_a_mended_checksum(program, tmp_path, is_released):
    if not is_released:
        program("export", "my paper.ipynb", "--no-verify", "-o", "out.zip")
    files = contents(RELEASED if is_released else tmp_path / "out.zip")
    stem = "box" if is_released else "my_paper"
    changes = [
        (f"{stem}.html", b"10, 12, 6", b"10, 13, 6", f"{stem}.html"),
        (f"{stem}.html", b"<mn>8</mn>", b"<mn>9</mn>", f"{stem}.html"),
        (f"{stem}.ipynb", b"10, 12, 6", b"10, 13, 6", "the saved output of cell 3 (In[2]) differs"),
    ]
    if not is_released:
        changes += [
            ("my_paper.ipynb", b"<mn>8</mn>", b"<mn>9</mn>", "the text/html form of the saved output"),
            ("my_paper.html", b"<mn>14</mn>", b"<mn>15</mn>", "my_paper.html differs"),
            ("figures/out-1.svg", b">8<", b">9<", "out-1.svg is not what the rerun draws"),
        ]
    for name, old, new, finding in changes:
        assert old in files[name]
        repack(tmp_path / "changed.zip", files | {name: files[name].replace(old, new)}, mend_checksums=True)
        assert finding in program("verify", "changed.zip", status=1).split("Not checked")[0]


def test_verify_says_what_it_left_unchecked(program, tmp_path):
    program.export("out.zip", 'Put[Get["data/box.wl"], "copy.m"]; First[Timing[1]]')
    repack(tmp_path / "more.zip", contents(tmp_path / "out.zip") | {"extra.pdf": b""})
    unchecked = program("verify", "more.zip").split("Not checked:")[1]
    assert all(what in unchecked for what in ["prose", "timings", "data/box.wl", "copy.m", "extra.pdf"])


def test_every_name_is_one_that_arxiv_takes(program, tmp_path, elsewhere):
    inputs = ["my data é.m", "my_data__.m", "table.tex", ".hidden", "README.txt"]
    for number, name in enumerate(inputs):
        (tmp_path / name).write_text(str(number))
    for shade, path in enumerate([tmp_path / "a.png", tmp_path / "my (1).png", elsewhere / "far.png"]):
        Image.new("L", (9, 9), shade).save(path)
    images = new_markdown_cell(f'![](a.png) ![](my%20(1).png) <img src="{elsewhere}/far.png">')
    report = program.export("out.zip", images, *(f'Get["{name}"]' for name in inputs), "topCell[2, 4]")
    assert "out.zip verifies" in report and "is stored as table.tex.txt" in report
    assert re.search("cell 1: the image .* is from outside the notebook's folder", report)
    files = contents(tmp_path / "out.zip")
    for name in files:
        assert re.fullmatch(r"[\w+,=/.-]+", name, re.ASCII) and not re.search(r"\.tex$|(^|/)\.", name)
    assert files["my_data__.m"] == b"1" and b"rename table.tex.txt to table.tex" in files["README.txt"]
    source = nbformat.reads(files["note.ipynb"].decode(), as_version=4).cells[0].source
    assert source == '![](a.png) ![](my__1_.png) <img src="images/far.png">'
    assert files["images/far.png"] == (elsewhere / "far.png").read_bytes()
    assert {"a.png", "my__1_.png"} < set(files) and files["note.html"].count(b"<img") == 4


@pytest.mark.parametrize(
    "code",
    [
        'Export["figs/x.pdf", turnIntoGraph[topCell[2, 4]]]',
        "SetDirectory[NotebookDirectory[]]",
        'SetDirectory["figs"]; Print[Directory[]]; Grid[{{NotebookDirectory[], 1/2}}]',
        'AbsoluteTiming[Pause[0.01]; 1/2]\nPrint["took ", First[Timing[Pause[0.01]]]]',
        "{AbsoluteTime[], MemoryInUse[]}",
        "Timing[1]\nParallelTable[First[AbsoluteTiming[Pause[(9 - n)/200]]], {n, 8}]\nTiming[2]",
        "ParallelMap[(Print[Timing[Pause[#/100]]]; ParallelTable[AbsoluteTime[], {2}]) &, {5, 1, 1}]",
        'Length[Get["FOLDER/data/box.wl"]]\nLength[<< "FOLDER/data/box.wl"]',
        'n = Get["count.m"]\nPut[n + 1, "count.m"]; Get["count.m"]',
        'PutAppend[2, "count.m"]; ReadList["count.m"]',
        'n = Get["count.m"]; DeleteFile["count.m"]; n',
        'If[FileExistsQ["new.m"], 0, Put[1, "new.m"]; Get["new.m"]]',
        '{FileExistsQ["count.m"], FileNames["*.wl", "data"], DirectoryQ["figs"]}',
        'file = FileNameJoin[{$TemporaryDirectory, "t" <> ToString[$ProcessID] <> ".m"}];'
        "Put[1, file]; n = Get[file]; DeleteFile[file]; n",
    ],
)
def test_an_untouched_zip_verifies_for_its_reader(program, binary, tmp_path, elsewhere, code):
    (tmp_path / "figs").mkdir()
    (tmp_path / "count.m").write_text("1\n")
    report = program.export("out.zip", code.replace("FOLDER", str(tmp_path)))
    assert "out.zip verifies" in report and "publishes" not in report
    assert not any(tmp_path.name.encode() in data for data in contents(tmp_path / "out.zip").values())
    zipped = (tmp_path / "out.zip").rename(elsewhere / "out.zip")
    tmp_path.rename(elsewhere / "gone")
    assert "Differences: 0" in Desk(binary, elsewhere)("verify", zipped)


def test_export_says_what_a_reader_would_see(program, elsewhere):
    (elsewhere / "far.m").write_text("1")
    report = program.export("out.zip", f'PutAppend[1, "{elsewhere}/log.m"]')
    assert "out.zip does not verify" in report and (elsewhere / "log.m").read_text() == "1\n"
    report = program.export("out.zip", f'Get["{elsewhere}/far.m"]')
    assert f"cell 1 (In[1]): it reads {elsewhere}/far.m, which is left out" in report
    assert "A reader will see:\ncell 1 of the notebook (In[1]) failed" in report
    assert f"read from this machine: {elsewhere}/far.m" in program("verify", "out.zip")
    assert "verif" not in program("export", "note.ipynb", "--no-verify", "-o", "out.zip")
    assert "only a .zip" in program("export", "note.ipynb", "--no-verify", "-o", "out.pdf", status=1)


def test_a_killed_export_leaves_nothing(program, binary, tmp_path, elsewhere, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(elsewhere))

    def kill_once(code, has_begun):
        nbformat.write(new_notebook(cells=[new_code_cell(code)]), tmp_path / "slow.ipynb")
        with subprocess.Popen([binary, "export", "slow.ipynb", "-o", "out.zip"], cwd=tmp_path) as running:
            deadline = time.monotonic() + PATIENCE
            while not has_begun() and time.monotonic() < deadline:
                time.sleep(0.02)
            running.kill()
        assert has_begun()

    before = set(os.listdir(tmp_path))
    kill_once('Put[1, "begun"]; Pause[999]', (tmp_path / "begun").exists)
    assert set(os.listdir(tmp_path)) == before | {"slow.ipynb", "begun"}
    only_in_rerun = f'If[FileNameTake[Directory[]] != "{tmp_path.name}", Put[1, "begun"]; Pause[999]]'
    kill_once(only_in_rerun, lambda: any(elsewhere.glob("*/anc/begun")))
    program.export("out.zip", "1")
    assert os.listdir(elsewhere) == []


def test_tagged_cells_are_skipped_or_may_fail(program, tmp_path):
    saved = [nbformat.v4.new_output("stream", text="took a week\n")]
    skipped = new_code_cell("x = 2", outputs=saved, execution_count=9, metadata={"tags": ["skip-execution"]})
    failing = new_code_cell("getK[1]", metadata={"tags": ["raises-exception"]})
    assert "saved output is unchecked" in program.export("anc.zip", "x = 1;", skipped, failing, "x")
    files = contents(tmp_path / "anc.zip")
    assert files["results/out-3.m"] == b"1\n"
    cells = nbformat.reads(files["note.ipynb"].decode(), as_version=4).cells
    assert [cell.execution_count for cell in cells] == [1, None, 2, 3]
    assert (cells[1].outputs, cells[2].outputs[0].output_type) == (saved, "error")
    assert "cells tagged skip-execution" in program("verify", "anc.zip")


def differences(program, files, *changes):
    """What `verify` finds once some files are changed, and their checksums mended."""
    files = dict(files)
    for name, old, new in changes:
        assert old in files[name]
        files[name] = files[name].replace(old, new)
    repack(program.folder / "changed.zip", files, mend_checksums=True)
    return program("verify", "changed.zip", status=1).split("Not checked")[0]


def test_the_words_of_another_build_are_no_results(program):
    report = program("verify", RELEASED_PRINTS)
    assert "rerun by another build of" in report or "0.1.0" not in program("--version")
    assert "itself, in: results/out-1.txt, results/out-2.m, results/out-2.txt" in report
    assert re.search(r"word differently: cell 1 .*cell 2 .*cell 3 ", report)
    assert "timings that were not recorded, in: results/out-6.m" in report
    files = contents(RELEASED_PRINTS)
    for change in [
        ("results/out-1.txt", b"before 11", b"before 12"),
        ("results/out-1.txt", b"between 22", b"between 23"),
        ("results/out-1.txt", b"after 33", b"after 34"),
        ("results/out-2-2.m", b"44", b"45"),
        ("results/out-6.m", b"5040", b"5041"),
    ]:
        assert f"{change[0]} differs" in differences(program, files, change)


def test_only_another_build_may_word_help_and_errors_otherwise(program, tmp_path):
    failing = new_code_cell("getK[1]", metadata={"tags": ["raises-exception"]})
    assert "another build" not in program.export("out.zip", "?topCell", failing)
    files = contents(tmp_path / "out.zip")
    assert "out-1.txt differs" in differences(program, files, ("results/out-1.txt", b"top cell", b"cell"))
    files["note.ipynb"] = files["note.ipynb"].replace(b'"evalue": "', b'"evalue": "Alas, ')
    files["manifest.json"] = json.dumps(json.loads(files["manifest.json"]) | {"source": "0"})
    repack(tmp_path / "other.zip", files, mend_checksums=True)
    assert "word differently: cell 1 (In[1]), cell 2 (In[2])" in program("verify", "other.zip")


def test_the_rerun_is_given_the_authors_number_of_threads(program, monkeypatch):
    monkeypatch.setenv("RAYON_NUM_THREADS", "4")
    program.export("out.zip", "$KernelCount\nParallelTable[First[Timing[Pause[(5 - n)/100]]], {n, 4}]")
    monkeypatch.setenv("RAYON_NUM_THREADS", "1")
    assert "Results compared: 2. Differences: 0" in program("verify", "out.zip")


def test_printed_tables_and_pictures_are_results(program, tmp_path):
    table = 'Print["C = ", MatrixForm[{{1, 2}, {3, 4567}}]]; Print["done"]'
    picture = 'g = turnIntoGraph[topCell[2, 4]]; Print["chi = ", 7654, " ", g]; Print[g]; g'
    assert "out.zip verifies" in program.export("out.zip", table, picture)
    files = contents(tmp_path / "out.zip")
    assert files["results/out-1.txt"] == b"C = 1   2\n3   4567\ndone\n"
    assert files["results/out-2.txt"].startswith(b"chi = 7654 Graph[")
    for kind in ("svg", "pdf", "tikz"):
        assert files[f"figures/out-2-print-1.{kind}"] == files[f"figures/out-2.{kind}"]
        assert f"figures/out-2-print-2.{kind}" in files
    assert "out-1.txt differs" in differences(program, files, ("results/out-1.txt", b"4567", b"4568"))


def test_a_changed_number_in_a_printed_table_of_the_released_program_is_found(program):
    files = contents(RELEASED_PRINTS)
    text = ("prints.ipynb", b"   4567", b"   4568")
    typeset, page = [(f"prints.{kind}", b">4567<", b">4568<") for kind in ("ipynb", "html")]
    for changes in [(text, typeset, page), (typeset, page), (text, typeset), (text,)]:
        found = differences(program, files, *changes)
        assert "the saved output of cell 4 (In[4]) differs" in found and "In[5]" not in found
    assert "does not: In[4] 1 2 3 4568" in differences(program, files, page)


def test_links_follow_their_files(program, tmp_path, elsewhere):
    (tmp_path / "my data").mkdir()
    for name in ["d.csv", "my data/t (v2).m", "a b.pdf", "eq.tex"]:
        (tmp_path / name).write_text(f'"{name}"')
    (elsewhere / "far.m").write_text("1")
    links = {
        "[a](d.csv)": "[a](d.csv)",
        "[b](my%20data/t%20(v2).m)": "[b](my_data/t__v2_.m)",
        "[c](<a b.pdf#page=2>)": "[c](<a_b.pdf#page=2>)",
        '<a href="eq.tex">d</a>': '<a href="eq.tex.txt">d</a>',
        f"[e]({tmp_path}/d.csv)": "[e](d.csv)",
    }
    links |= {it: it for it in ["[f](results/out-1.m)", "[g](note.ipynb)", "[h](https://arxiv.org/d.csv)"]}
    dead = new_markdown_cell(f"[x]({elsewhere}/far.m) [y](none.m) [z](data)")
    report = program.export("out.zip", new_markdown_cell(" ".join(links)), dead, 'Get["my data/t (v2).m"]')
    assert "out.zip verifies" in report and "cell 1: " not in report
    causes = re.findall("cell 2: the link to .* is dead in the zip: (.*)", report)
    assert len(causes) == 3 and all(map(str.__contains__, causes, ["outside", "no such file", "folder"]))
    files = contents(tmp_path / "out.zip")
    assert nbformat.reads(files["note.ipynb"].decode(), 4).cells[0].source == " ".join(links.values())
    stored = {"d.csv", "my_data/t__v2_.m", "a_b.pdf", "eq.tex.txt", "results/out-1.m"}
    assert set(files) == stored | {"note.ipynb", "note.html", "README.txt", "manifest.json"}
    assert files["a_b.pdf"] == b'"a b.pdf"' and b'href="my_data/t__v2_.m"' in files["note.html"]


@pytest.mark.parametrize("flags", [[], ["--no-run"]])
def test_discarded_drawings_are_not_published(program, tmp_path, flags):
    def drawing(x):
        nodes = f'{{{{"white", {x}, 200}}, {{"black", 400, 200}}}}'
        return f'drawGraph[<|"Version" -> 1, "Nodes" -> {nodes}, "Edges" -> {{{{1, 2}}}}|>]'

    drafts = {"drawings": [{"id": "a", "slot": 0, "time": 1, "code": drawing(31415926)}]}
    cell = new_code_cell(drawing(271), metadata={"kasteleyn": drafts, "tags": ["mine"]})
    cells = [new_markdown_cell("[More](other.ipynb)"), cell, new_code_cell("drawnDiagram[]")]
    notebook = new_notebook(cells=cells, metadata={"widgets": {"state": drawing(31415926)}})
    nbformat.write(notebook, tmp_path / "other.ipynb")
    program("export", "other.ipynb", "-o", "drawn.ipynb")
    assert (tmp_path / "drawn.ipynb").read_text().count("31415926") == 2
    program("export", "drawn.ipynb", *flags, "-o", "out.zip")
    files = contents(tmp_path / "out.zip")
    assert "other.ipynb" in files and not any(b"31415926" in data for data in files.values())
    published = nbformat.reads(files["drawn.ipynb"].decode(), 4).cells
    assert published[1].metadata == {"tags": ["mine"]}
    assert published[1].outputs[0].data["text/plain"] == drawing(271)
    assert files["results/out-2.m"] == b"{{{Z[1]}}, {{}}, {}, {}}\n"
    assert "Differences: 0" in program("verify", "out.zip")
