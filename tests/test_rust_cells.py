"""`%%rust` cells in a real kernel. The first run builds evcxr, which takes some minutes."""

import os
import subprocess
import tempfile

import nbformat
import pytest
from frontends import ROOT, Kernel, plain


@pytest.fixture(scope="module")
def rust(binary, kernelspec, tmp_path_factory):
    folder = tmp_path_factory.mktemp("rust")
    with pytest.MonkeyPatch.context() as patch:
        # Kept between runs, so that evcxr and the engine are built once.
        patch.setenv("KASTELEYN_HOME", os.path.join(tempfile.gettempdir(), "kasteleyn-test-home"))
        # The command line has no time limit, so it does the first build.
        assert subprocess.check_output([binary, "eval", "%%rust\n6 * 7"], text=True) == "42\n"
        with Kernel(folder) as kernel:
            yield kernel


def run(kernel, code):
    return kernel.run(f"%%rust\n{code}")


def shown(result):
    assert result.reply["status"] == "ok", result.reply
    return result.outputs[-1]["data"]


def failure(result):
    assert result.reply["status"] == "error"
    return plain("\n".join(result.reply["traceback"]))


def test_variables_and_functions_persist(rust):
    printed = run(rust, 'fn double(n: u64) -> u64 { 2 * n }\nlet kept = vec![double(2)];\nprintln!("hello");')
    assert [output["text"] for output in printed.outputs] == ["hello\n"]
    assert shown(run(rust, "double(kept[0])"))["text/plain"] == "8"


def test_values_pass_both_ways(rust):
    rust.run("K = topCell[2, 4];")
    code = """
        let diagram: Diagram = notebook::get("K")?;
        let count = matchings::perfect_matchings(&diagram, &Context::new())?.len();
        notebook::set("found", &(count, &diagram))?;
        notebook::show(&diagram)?;
        diagram"""
    result = run(rust, code)
    assert "<table>" in shown(result)["text/html"]
    assert "svg" in str(result.outputs[-2]["data"])
    assert rust.run("{First[found], Last[found] === K}").text == "{7, True}"


def test_values_from_the_crates_under_math_persist(rust):
    code = "let context = Context::new();\nlet edges = EdgeSet::full(3);\n"
    run(rust, code + "let x = polynomial::Polynomial::variable(0);")
    assert shown(run(rust, "x.pow(2, &context)?.terms().len() + edges.len()"))["text/plain"] == "4"


def test_a_compile_error_marks_the_cell_line(rust):
    report = failure(run(rust, 'let fine = 1;\nlet wrong: u8 = "text";'))
    assert "mismatched types" in report and '3 | let wrong: u8 = "text";' in report and "^^^^^^" in report


def test_comments_may_stand_among_the_commands(rust, tmp_path):
    (tmp_path / "src").mkdir()
    (tmp_path / "src" / "lib.rs").write_text("pub const SEVEN: u8 = 7;")
    (tmp_path / "Cargo.toml").write_text('[package]\nname = "mine"\nversion = "0.1.0"\nedition = "2021"')
    commands = f'// Mine.\n  // Indented.\n:dep mine = {{ path = "{tmp_path.as_posix()}" }}\n// Now code.\n'
    assert shown(run(rust, commands + "mine::SEVEN"))["text/plain"] == "7"
    assert "6 | let wrong" in failure(run(rust, commands + "let wrong: bool = mine::SEVEN;"))


def test_a_panic_or_an_error_fails_the_cell(rust):
    run(rust, "let survivor = 5_u8;")
    assert "no luck" in failure(run(rust, 'panic!("no luck");'))
    assert "is not a value of type u8" in failure(run(rust, 'let n: u8 = notebook::get("-1")?;'))
    assert shown(run(rust, "survivor"))["text/plain"] == "5"


def test_an_interrupt_stops_a_loop_and_keeps_the_other_cells_variables(rust):
    rust.run("x = 7;")
    request = rust.client.execute('%%rust\nprintln!("looping");\nloop { std::hint::spin_loop(); }')
    rust.heard(lambda message: message["content"].get("text") == "looping\n")
    rust.manager.interrupt_kernel()
    assert "interrupted" in failure(rust.finish(request))
    assert shown(run(rust, 'notebook::get::<u8>("x")?'))["text/plain"] == "7"


def test_the_example_of_the_manual_runs(rust):
    page = (ROOT / "docs" / "rust.md").read_text()
    cells = [block.split("\n", 1)[1] for block in page.split("```")[1::2] if not block.startswith("toml")]
    *steps, expected = cells
    results = [rust.run(code) for code in steps]
    assert all(result.reply["status"] == "ok" for result in results)
    assert results[-1].text == expected.strip()


def test_without_cargo_the_cell_says_how_to_get_it(binary, tmp_path):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("%%rust\n1")])
    nbformat.write(notebook, tmp_path / "cell.ipynb")
    environment = os.environ | {"PATH": str(tmp_path), "KASTELEYN_HOME": str(tmp_path)}
    done = subprocess.run([binary, "run", tmp_path / "cell.ipynb"], env=environment, capture_output=True)
    assert done.returncode == 1 and b"rustup" in done.stderr
