"""Each feature of the language server, over standard input and output."""

import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat
import pytest
import pytest_lsp
from editor import SQUARE, Editor, position, range_of
from frontends import PATIENCE, ROOT, wait_for
from lsprotocol import types

URI = "file:///work.wl"
CASES = ROOT.parent / "shared" / "cases"
DOCUMENT = types.TextDocumentIdentifier(URI)


@pytest.fixture
def editor(binary: Path) -> Iterator[Editor]:
    with Editor(binary, pytest_lsp.client_capabilities("visual-studio-code")) as running:
        yield running


def test_completion_by_initials_has_a_summary_and_a_snippet(editor: Editor) -> None:
    text = '"²𝐚";\r\n"𝐚"; α+sEN'
    item = editor.ask("completion", types.CompletionParams(**editor.at(text + "‸"))).items[0]
    assert item.label == "stratificationEulerNumber"
    assert item.documentation.value
    assert item.insert_text_format == types.InsertTextFormat.Snippet
    assert item.text_edit.new_text.startswith("stratificationEulerNumber[${1:topleft}, ")
    assert item.text_edit.range == range_of(text, "sEN")


def test_completion_knows_variables_and_options(editor: Editor) -> None:
    at = editor.at("Headcount = 1; Position[x, _, Hea‸")
    items = editor.ask("completion", types.CompletionParams(**at)).items
    assert [item.label for item in items][:3] == ["Heads", "Headcount", "Head"]


def test_hover_on_a_function_and_on_a_diagram(editor: Editor) -> None:
    text = editor.ask("hover", types.HoverParams(**editor.at("perfect‸Matchings[d]"))).contents.value
    for part in ("perfectMatchings[topleft,", "check = False", "Example", "Reference"):
        assert part in text
    hover = editor.ask("hover", types.HoverParams(**editor.at(f"box = {{{SQUARE}}}\nb‸ox")))
    assert "8 nodes (4 white, 4 black) and 8 edges: k = 2, n = 4" in hover.contents.value


@pytest.mark.parametrize(
    ("text", "parameter"),
    [
        ("perfectMatchings[a, b, ‸", "bottomleft"),
        (f"perfectMatchings[{SQUARE}, ‸]", "check = False"),
        (f"d = {{{SQUARE}}}\nperfectMatchings[d, ‸]", "check = False"),
    ],
)
def test_signature_help(editor: Editor, text: str, parameter: str) -> None:
    found = editor.ask("signatureHelp", types.SignatureHelpParams(**editor.at(text)))
    signature = found.signatures[found.active_signature]
    start, end = signature.parameters[found.active_parameter].label
    assert signature.label[start:end] == parameter


@pytest.mark.parametrize(
    ("text", "guilty", "words"),
    [
        ("x = {1, 2\n\n\ny = f[3]", "{", "never closed"),
        ("Length[a, b]", "Length[a, b]", "2 arguments"),
        ("perfectMatchngs[d]", "perfectMatchngs", "perfectMatchings"),
        ("Integrate[x, x]", "Integrate", "does not have"),
        ("getK[{{a, b}, {c}}, {{}, {}}, {}, {}]", "{c}", "row 2 of topleft"),
        ("m = {{Z[1], Z[1]}}\r\ngetK[m, {{}}, {}, {}]", "Z[1]", "twice"),
        ("getK[{{a, b}}, {{}}, {{p, q}}, {{}}]", "q", "external"),
    ],
)
def test_diagnostics(editor: Editor, text: str, guilty: str, words: str) -> None:
    text = '"𝐚α"; ' + text
    [diagnostic] = editor.open(URI, text)
    assert diagnostic.range == range_of(text, guilty)
    assert words in diagnostic.message


def test_a_quick_fix_clears_its_diagnostic(editor: Editor) -> None:
    [diagnostic] = editor.open(URI, "α = Lenght[{1}]")
    context = types.CodeActionContext([diagnostic])
    [action] = editor.ask("codeAction", types.CodeActionParams(DOCUMENT, diagnostic.range, context))
    [edit] = action.edit.changes[URI]
    assert edit.new_text == "Length"
    assert editor.edit(URI, edit.range, edit.new_text) == []


def test_closing_a_document_clears_its_diagnostics(editor: Editor) -> None:
    assert len(editor.open(URI, "1 + ]")) == 1
    assert editor.close(URI) == []


def test_definition_references_and_rename_respect_scopes(editor: Editor) -> None:
    at = editor.at("x = 1\nModule[{x}, x‸ + 1]\nf[x_] := x")

    def starts(places: Any) -> list[tuple[int, int]]:
        return [(place.range.start.line, place.range.start.character) for place in places]

    assert starts(editor.ask("definition", types.DefinitionParams(**at))) == [(1, 8)]
    everywhere = types.ReferenceParams(context=types.ReferenceContext(True), **at)
    assert starts(editor.ask("references", everywhere)) == [(1, 8), (1, 12)]
    assert editor.ask("prepareRename", types.PrepareRenameParams(**at)).start == types.Position(1, 12)
    assert starts(editor.ask("rename", types.RenameParams(new_name="y", **at)).changes[URI]) == [
        (1, 8),
        (1, 12),
    ]
    with pytest.raises(Exception, match="built in"):
        editor.ask("rename", types.RenameParams(new_name="Length", **at))


def test_symbols_and_semantic_tokens(editor: Editor) -> None:
    editor.open(URI, "f[x_] := x\nα = f")
    symbols = editor.ask("documentSymbol", types.DocumentSymbolParams(DOCUMENT))
    assert [(symbol.name, symbol.kind.name) for symbol in symbols] == [("f", "Function"), ("α", "Variable")]
    legend = editor.initialized.capabilities.semantic_tokens_provider.legend.token_types
    data = editor.ask("semanticTokens/full", types.SemanticTokensParams(DOCUMENT)).data
    assert [legend[kind] for kind in data[3::5]] == [
        "function",
        "parameter",
        "parameter",
        "variable",
        "function",
    ]


def test_cells_of_one_notebook_share_their_names(editor: Editor) -> None:
    first, second = (f"vscode-notebook-cell:/a.ipynb#W{cell}sZmlsZQ%3D%3D" for cell in (0, 1))
    editor.open("vscode-notebook-cell:/other.ipynb#W0", "myOther = 1")
    assert editor.open(first, "myBlock = {{e, e}}") == []
    at = editor.at("getK[my‸Block, {{}}, {}, {}]", second)
    assert [item.label for item in editor.ask("completion", types.CompletionParams(**at)).items] == [
        "myBlock"
    ]
    assert [place.uri for place in editor.ask("definition", types.DefinitionParams(**at))] == [first]
    assert set(editor.ask("rename", types.RenameParams(new_name="top", **at)).changes) == {first, second}
    [fault] = wait_for(lambda: editor.client.diagnostics[first], "the fault in the first cell")
    assert "twice" in fault.message


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem)
def test_our_notebooks_raise_no_alarm(editor: Editor, path: Path) -> None:
    cells = [cell.source for cell in nbformat.read(path, as_version=4).cells if cell.cell_type == "code"]
    in_vscode = {f"vscode-notebook-cell:/a.ipynb#W{place}": code for place, code in enumerate(cells)}
    assert editor.open_all(in_vscode | {URI: "\n\n\n".join(cells)}) == {}


@pytest.mark.skipif(not CASES.is_dir(), reason="the case files are not beside the project")
def test_valid_cases_raise_no_alarm(editor: Editor) -> None:
    names = (ROOT / "tests" / "case-files.txt").read_text().split()
    lines = [line for name in names for line in (CASES / name).read_bytes().splitlines()]
    cases = [json.loads(line) for line in lines if b'"expect"' in line]
    codes = {case["code"].replace("DIAGRAM", case.get("diagram", "{}").strip()[1:-1]) for case in cases}
    assert codes
    assert editor.open_all({f"file:///{number}.wl": code for number, code in enumerate(codes)}) == {}


def test_code_is_never_run(editor: Editor, tmp_path: Path) -> None:
    trace = tmp_path / "trace.m"
    at = editor.at(f"d = (Put[1, {json.dumps(str(trace))}]; While[True])\ngetK[d‸]")
    assert "While" in editor.ask("hover", types.HoverParams(**at)).contents.value
    assert not trace.exists()


BROKEN = [
    "",
    "f[1,",
    '"²𝐚"; α+Ran',
    "getK[{{a,a}},{{}},{},{\r\n]] x_ := (* 𝐚\r\n",
    'Module[{x=\\[Alph], y_}, "\\\n〚#&/@ <|\ufeff\x00',
    "In[1]:= ?`\n)%%rust\n;;~::'\\",
]


@pytest.mark.parametrize("client", ["visual-studio-code", "neovim", None])
def test_every_request_at_every_position(binary: Path, client: str | None) -> None:
    capabilities = pytest_lsp.client_capabilities(client) if client else types.ClientCapabilities()
    with Editor(binary, capabilities) as editor:
        for text in BROKEN:
            editor.open(URI, text)
            editor.ask("documentSymbol", types.DocumentSymbolParams(DOCUMENT))
            editor.ask("semanticTokens/full", types.SemanticTokensParams(DOCUMENT))
            # Past the end of each line and of the text too, and inside surrogate pairs.
            for line, content in enumerate([*text.split("\n"), ""]):
                for character in range(position(content).character + 2):
                    here = types.Position(line, character)
                    at: dict[str, Any] = {"text_document": DOCUMENT, "position": here}
                    editor.ask("completion", types.CompletionParams(**at))
                    editor.ask("hover", types.HoverParams(**at))
                    editor.ask("signatureHelp", types.SignatureHelpParams(**at))
                    editor.ask("definition", types.DefinitionParams(**at))
                    editor.ask("documentHighlight", types.DocumentHighlightParams(**at))
                    editor.ask(
                        "references", types.ReferenceParams(context=types.ReferenceContext(True), **at)
                    )
                    context = types.CodeActionContext([])
                    editor.ask(
                        "codeAction", types.CodeActionParams(DOCUMENT, types.Range(here, here), context)
                    )
                    if editor.ask("prepareRename", types.PrepareRenameParams(**at)):
                        assert editor.ask("rename", types.RenameParams(new_name="fresh", **at)).changes
        assert editor.ask("hover", types.HoverParams(**editor.at("Len‸gth")))


def frame(body: bytes) -> bytes:
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


class Pipes(subprocess.Popen):
    """The server, with nothing between the test and its bytes."""

    def __init__(self, binary: Path, **params: object) -> None:
        super().__init__([binary, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.send(id=1, method="initialize", params={"capabilities": {}, **params})
        assert "null" not in json.dumps(self.receive())

    def write(self, data: bytes) -> None:
        self.stdin.write(data)
        self.stdin.flush()

    def send(self, **message: object) -> None:
        self.write(frame(json.dumps({"jsonrpc": "2.0", **message}).encode()))

    def receive(self) -> Any:
        length = int(self.stdout.readline().split(b":")[1])
        self.stdout.readline()
        return json.loads(self.stdout.read(length))


@pytest.mark.parametrize(("shuts_down", "status"), [(True, 0), (False, 1)])
def test_exit_ends_the_process_while_its_input_is_open(binary: Path, shuts_down: bool, status: int) -> None:
    with Pipes(binary) as server:
        if shuts_down:
            server.send(id=2, method="shutdown", params=None)
            assert server.receive() == {"jsonrpc": "2.0", "id": 2, "result": None}
        server.send(method="exit")
        assert server.wait(PATIENCE) == status


@pytest.mark.parametrize(
    ("bad", "code", "request_id"),
    [
        (frame(b"{"), -32700, None),
        (frame(b""), -32700, None),
        (frame(b"\xff\xfe"), -32700, None),
        (frame(b"[" * 10000), -32700, None),
        (frame(b"[]"), -32600, None),
        (frame(b'{"id": 5, "method": 7}'), -32600, 5),
        (b"Content-Length: many\r\n\r\n{}", -32700, None),
        (b"Content-Length: 99999999999\r\n\r\n{}", -32700, None),
        (b'Content-Length: 3\r\n\r\n{"too": "short"}', -32700, None),
        (b"no header\r\n\r\n", -32700, None),
    ],
    ids=range(10),
)
def test_an_unreadable_frame_costs_only_itself(binary: Path, bad: bytes, code: int, request_id: Any) -> None:
    with Pipes(binary) as server:
        server.write(bad)
        refusal = server.receive()
        assert (refusal["error"]["code"], refusal["id"]) == (code, request_id)
        server.send(id=2, method="shutdown")
        assert server.receive()["id"] == 2


def test_half_a_surrogate_pair_keeps_its_place(binary: Path) -> None:
    with Pipes(binary) as server:
        server.send(id=9, result=None)
        document = {"uri": URI, "languageId": "mathematica", "version": 1, "text": '"\ud835"; Lenght[1]'}
        server.send(method="textDocument/didOpen", params={"textDocument": document})
        [diagnostic] = server.receive()["params"]["diagnostics"]
        assert diagnostic["range"]["start"] == {"line": 0, "character": 5}


def test_the_server_ends_with_its_editor(binary: Path) -> None:
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as editor:
        server = Pipes(binary, processId=editor.pid)
        editor.communicate(b"\n")
    with server:
        assert server.wait(PATIENCE) == 1
