"""Each way to install gives a program that works away from the checkout. They build HEAD."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat
import pytest
from frontends import PATIENCE, ROOT
from jupyter_client.kernelspec import KernelSpecManager
from nbclient import NotebookClient


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    """Runs a build command. The dependencies of the release build are reused, to save time."""
    target = tmp_path_factory.mktemp("target")
    if (ROOT / "target" / "release").exists():
        shutil.copytree(ROOT / "target" / "release", target / "release")
        (target / "release" / "kasteleyn").unlink(missing_ok=True)

    def run(*command, cwd):
        subprocess.run(command, cwd=cwd, check=True, env=os.environ | {"CARGO_TARGET_DIR": str(target)})

    yield run
    shutil.rmtree(target)


@pytest.fixture
def clone(tmp_path):
    subprocess.run(["git", "clone", "--quiet", ROOT, tmp_path / "clone"], check=True)
    return tmp_path / "clone"


def check_tour(prefix, program, clone, monkeypatch):
    """Removes the source, then runs the tour on the kernel that is registered under `prefix`."""
    text = (clone / "notebooks" / "tour.ipynb").read_text()
    shutil.rmtree(clone)
    assert text.encode() in program.read_bytes(), "`lab` must carry its own copy of the tour"
    monkeypatch.delenv("KASTELEYN_BINARY", raising=False)
    monkeypatch.setenv("JUPYTER_PATH", str(prefix / "share" / "jupyter"))
    assert Path(KernelSpecManager().get_kernel_spec("kasteleyn").resource_dir).is_relative_to(prefix)
    tour = nbformat.reads(text, as_version=4)
    NotebookClient(tour, timeout=PATIENCE, resources={"metadata": {"path": prefix}}).execute()
    shown = json.dumps([cell.get("outputs") for cell in tour.cells])
    assert "image/svg+xml" in shown and "{1, 6, 21, 35, 42, 30, 10}" in shown


def check_wheel(source, build, clone, tmp_path, monkeypatch):
    prefix = tmp_path / "environment"
    subprocess.run([sys.executable, "-m", "venv", prefix], check=True)
    python = prefix / "bin" / "python"
    build(python, "-m", "pip", "install", "--quiet", source, cwd=tmp_path)
    subprocess.run([python, "-m", "kasteleyn.dask", "--help"], check=True, capture_output=True, cwd=tmp_path)

    # The wheel's files say what `install` says, but for how they reach the program.
    subprocess.run([prefix / "bin" / "kasteleyn", "install", "--prefix", tmp_path / "own"], check=True)
    for written in (tmp_path / "own").rglob("*.json"):
        brought = (prefix / written.relative_to(tmp_path / "own")).read_text()
        command = json.loads(brought)["argv"][:3] if written.name == "kernel.json" else ["kasteleyn"]
        program = json.dumps(str(prefix / "bin" / "kasteleyn"))
        expected = written.read_text().replace(program, json.dumps(command)[1:-1])
        assert json.loads(brought) == json.loads(expected)

    # Jupyter starts a kernelspec's "python" as its own interpreter, here as if it were installed there.
    monkeypatch.setattr(sys, "executable", str(python))
    check_tour(prefix, prefix / "bin" / "kasteleyn", clone, monkeypatch)


def test_cargo_install(build, clone, tmp_path, monkeypatch):
    prefix = tmp_path / "cargo"
    build("cargo", "install", "--locked", "--git", clone.as_uri(), "--root", prefix, cwd=tmp_path)
    subprocess.run([prefix / "bin" / "kasteleyn", "install", "--prefix", prefix], check=True)
    check_tour(prefix, prefix / "bin" / "kasteleyn", clone, monkeypatch)


def test_pip_install_of_a_wheel(build, clone, tmp_path, monkeypatch):
    build(sys.executable, "-m", "maturin", "build", "--release", "--out", tmp_path / "wheels", cwd=clone)
    (wheel,) = (tmp_path / "wheels").glob("*.whl")
    assert any(name.endswith("THIRD-PARTY-NOTICES.md") for name in zipfile.ZipFile(wheel).namelist())
    check_wheel(wheel, build, clone, tmp_path, monkeypatch)


def test_pip_install_from_git(build, clone, tmp_path, monkeypatch):
    check_wheel(f"git+{clone.as_uri()}", build, clone, tmp_path, monkeypatch)
