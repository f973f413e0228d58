"""run, eval, the prompt, and the options that every program has."""

import json
import os
import signal
import subprocess
from pathlib import Path

import pexpect
import pytest
from frontends import PATIENCE, ROOT

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and terminals")


def call(*command: str | Path, stdin: str = "") -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        command, input=stdin, capture_output=True, encoding="utf-8", timeout=PATIENCE, check=False
    )


def notebook(path: Path, *sources: str, language: str = "mathematica") -> Path:
    cells = [{"cell_type": "markdown", "source": "1+]"}]
    cells += [{"cell_type": "code", "source": source} for source in sources]
    path.write_text(json.dumps({"cells": cells, "metadata": {"language_info": {"name": language}}}))
    return path


@pytest.mark.parametrize("arguments", [["run", "-"], []], ids=["run", "bare"])
def test_results_are_printed_one_to_a_line(binary: Path, arguments: list[str]) -> None:
    run = call(binary, *arguments, stdin='x = 2;\nx^10\nNull\nPrint["a"]\n"b"\n{{1, 2},\n {3, 4}}')
    assert (run.returncode, run.stderr) == (0, "")
    assert run.stdout == '1024\na\n"b"\n{{1, 2}, {3, 4}}\n'


def test_a_long_result_is_printed_whole(binary: Path) -> None:
    expected = "{" + ", ".join(str(i + 1) for i in range(100_000)) + "}\n"
    assert call(binary, "eval", "Range[10^5]").stdout == expected


def test_code_may_start_with_a_minus(binary: Path) -> None:
    assert call(binary, "eval", "-1 + 3").stdout == "2\n"


def test_an_error_stops_the_run(binary: Path) -> None:
    run = call(binary, "eval", "1\nperfectMatchings[1, 2]\n3")
    assert (run.returncode, run.stdout) == (1, "1\n")
    assert "perfectMatchings[1, 2]" in run.stderr
    assert "\x1b" not in run.stderr


def test_exit_gives_its_status(binary: Path) -> None:
    run = call(binary, "eval", "1\nExit[3]\n2")
    assert (run.returncode, run.stdout, run.stderr) == (3, "1\n", "")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_script_in_any_encoding(binary: Path, tmp_path: Path, encoding: str) -> None:
    script = tmp_path / "script.m"
    script.write_bytes('(* é *)\r\nStringLength["é"]\r\n'.encode(encoding))
    assert call(binary, "run", script).stdout == "1\n"


def test_a_notebook_runs_as_under_jupyter(binary: Path, tmp_path: Path) -> None:
    (tmp_path / "beside.wl").write_text("40")
    path = notebook(tmp_path / "A.IPYNB", "1\n<<beside.wl", "", "2;", "%1 + %2", "1+]", "5")
    run = call(binary, "run", path)
    assert (run.returncode, run.stdout) == (1, "1\n40\n42\n")
    assert "cell 6" in run.stderr


def test_quit_in_a_notebook_starts_the_next_cell_afresh(binary: Path, tmp_path: Path) -> None:
    (tmp_path / "beside.wl").write_text("40")
    path = notebook(tmp_path / "a.ipynb", "Quit", "x = 1", "Quit[]", "x", "<<beside.wl", "Exit[3]", "5")
    run = call(binary, "run", path)
    assert (run.returncode, run.stdout, run.stderr) == (3, "1\nx\n40\n", "")
    (tmp_path / "a.nb").write_text('Notebook[{Cell["Quit", "Input"], Cell["1 + 1", "Input"]}]')
    assert call(binary, "run", tmp_path / "a.nb").stdout == "2\n"


def test_a_notebooks_tags_are_obeyed(binary: Path, tmp_path: Path) -> None:
    sources = {"x = 1;": "", "x = 2;": "skip-execution", "getK[1]": "raises-exception", "{x, %1}": "other"}
    cells = [
        {"cell_type": "code", "source": code, "metadata": {"tags": [tag]}} for code, tag in sources.items()
    ]
    (tmp_path / "a.ipynb").write_text(json.dumps({"cells": cells}))
    run = call(binary, "run", tmp_path / "a.ipynb")
    assert (run.returncode, run.stdout) == (0, "{1, 1}\n")
    assert "four blocks" in run.stderr


@posix_only
def test_a_failed_append_leaves_the_file_as_it_was(binary: Path, tmp_path: Path) -> None:
    import resource

    (tmp_path / "log.m").write_text("{1, 2}")
    code = 'Check[PutAppend[Range[1000], "log.m"], 0]; 3 >>> "log.m"; ReadList["log.m"]'
    run = subprocess.run(
        [binary, "eval", code],
        cwd=tmp_path,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)),
        capture_output=True,
        text=True,
    )
    assert run.stdout == "{{1, 2}, 3}\n"
    assert "cannot write log.m" in run.stderr


def test_files_that_cannot_run_are_explained(binary: Path, tmp_path: Path) -> None:
    (tmp_path / "cut.ipynb").write_text('{"cells": [')
    notebook(tmp_path / "other.ipynb", "x = [1]", language="python")
    for name, cause in [("cut.ipynb", "JSON"), ("other.ipynb", "python"), ("none.wl", "read")]:
        run = call(binary, "run", tmp_path / name)
        assert run.returncode == 1
        assert name in run.stderr
        assert cause in run.stderr


def test_the_tour_runs(binary: Path) -> None:
    run = call(binary, "run", ROOT / "notebooks" / "tour.ipynb")
    assert (run.returncode, run.stderr) == (0, "")
    assert "{1, 6, 21, 35, 42, 30, 10}" in run.stdout.splitlines()


def test_a_closed_pipe_ends_the_run_quietly(binary: Path) -> None:
    command = [binary, "eval", "While[True, Print[1]]"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout and process.stderr
        process.stdout.readline()
        process.stdout.close()
        assert (process.wait(PATIENCE), process.stderr.read()) == (0, b"")


@posix_only
def test_ctrl_c_ends_the_run(binary: Path) -> None:
    command = [binary, "eval", "Print[1]; While[True]"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout and process.stderr
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 130
        assert process.stderr.read().startswith(b"Interrupted")


def test_version_help_and_completions(binary: Path) -> None:
    assert call(binary, "--version").stdout.startswith("kasteleyn 0.")
    for command in ([], ["run"], ["eval"], ["lab"], ["install"]):
        assert "Examples:" in call(binary, *command, "--help").stdout
    for shell in ("bash", "zsh", "fish", "powershell"):
        assert "sys-prefix" in call(binary, "completions", shell).stdout


@posix_only
def test_the_prompt(binary: Path, tmp_path: Path) -> None:
    def start() -> pexpect.spawn:
        environment = os.environ | {"KASTELEYN_HOME": str(tmp_path), "TERM": "xterm"}
        return pexpect.spawn(str(binary), env=environment, timeout=PATIENCE, encoding="utf-8")

    def enter(number: int, keys: str, answer: str) -> None:
        prompt.expect_exact(f"In[{number}]:= ")
        prompt.send(keys)
        prompt.expect_exact(answer)

    prompt = start()
    enter(1, "myValue = {1,\r2}\r", "Out[1]= {1, 2}")
    enter(2, "Print[6 7]; While[True]\r", "42")
    prompt.sendintr()
    prompt.expect_exact("Interrupted")
    enter(3, "Length[myV\t] + 100\r", "Out[3]= 102")
    prompt.expect_exact("In[4]:= ")
    prompt.sendeof()
    prompt.expect(pexpect.EOF)
    assert prompt.wait() == 0

    prompt = start()
    enter(1, "\x1b[A\r", "Out[1]= 100")
    enter(2, "Exit[4]\r", "\n")
    prompt.expect(pexpect.EOF)
    assert prompt.wait() == 4
