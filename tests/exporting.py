"""What the tests of `kasteleyn export` and `kasteleyn verify` share."""

import subprocess
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

HOSTILE = "<script>window.hacked=1</script><img src=x onerror=window.hacked=1>"
CELLS = [
    new_markdown_cell(
        f"# The box\n\nIt has $\\frac{{14}}{{2}}$ matchings. {HOSTILE} [x](javascript:alert(1))"
    ),
    new_code_cell('K = Get["data/box.wl"];\nturnIntoGraph[K]'),
    new_code_cell("pathMatrix[K]\nstratificationNumbers[K]"),
    new_code_cell(f'Print["{HOSTILE}"]\nMatrixForm[{{{{"{HOSTILE}"}}}}]'),
    new_code_cell("Range[10^5]"),
    new_code_cell("RandomInteger[10^9]"),
]
BOX = "{{{Z[1],Z[2]},{Z[3],Z[4]}},{{Z[5],0},{0,Z[6]}},{{Z[7],0},{0,Z[8]}},{{0,0},{0,0}}}"


class Desk:
    """An author's folder, with a notebook and the file that it reads. Calling it runs the program."""

    def __init__(self, binary: Path, folder: Path) -> None:
        self.binary, self.folder = binary, folder
        (folder / "data").mkdir()
        (folder / "data" / "box.wl").write_text(BOX)
        nbformat.write(new_notebook(cells=CELLS), folder / "my paper.ipynb")

    def __call__(self, *arguments: str | Path, status: int = 0) -> str:
        done = subprocess.run([self.binary, *arguments], cwd=self.folder, capture_output=True, text=True)
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout + done.stderr

    def export(self, target: str, *cells: str | nbformat.NotebookNode) -> str:
        """Exports a notebook of these cells, of which a string is code."""
        made = [new_code_cell(cell) if isinstance(cell, str) else cell for cell in cells]
        nbformat.write(new_notebook(cells=made), self.folder / "note.ipynb")
        return self("export", "note.ipynb", "-o", target)
