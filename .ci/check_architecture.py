"""Fails if a crate depends on what it must not know, or if a circle of imports leaves a folder."""

import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# Of our crates, those that each may depend on, directly or not. The binary may depend on all.
ENGINE = {"base", "algebra", "math", "draw"}
LANGUAGE = ENGINE | {"syntax", "core", "display", "system", "physics", "session"}
ALLOWED = {
    "base": set(),
    "algebra": {"base"},
    "math": {"base", "algebra"},
    "draw": ENGINE,
    "syntax": set(),
    "core": {"base", "algebra", "syntax"},
    "display": ENGINE | {"syntax", "core"},
    "system": ENGINE | {"syntax", "core", "display"},
    "physics": LANGUAGE - {"session"},
    "session": LANGUAGE,
    "export": LANGUAGE,
    "scan": LANGUAGE,
    "lsp": LANGUAGE,
    "kernel": LANGUAGE,
    "notebook": ENGINE,
}
# These reach `math` only through the pictures of `draw`.
NOT_DIRECTLY = {"display": {"math"}, "system": {"math"}}
# Sockets, async runtimes and protocols, with the crates that may know them.
CONFINED = {
    "tokio": {"kernel", "lsp"},
    "mio": {"kernel", "lsp"},
    "socket2": {"kernel", "lsp"},
    "zeromq": {"kernel"},
    "jupyter-protocol": {"kernel"},
    "tower-lsp": {"lsp"},
}


def short(name: str) -> str | None:
    return name.removeprefix("kasteleyn-") if name.startswith("kasteleyn-") else None


def dependency_faults(crate: str, direct: set[str], reached: set[str]) -> Iterator[str]:
    if crate not in ALLOWED:
        yield f"{crate} is missing from the table in {Path(__file__).name}"
        return
    for name in sorted(reached):
        ours = short(name)
        if ours is None:
            is_allowed = crate in CONFINED.get(name, {crate})
        else:
            is_banned_here = name in direct and ours in NOT_DIRECTLY.get(crate, set())
            is_allowed = ours in ALLOWED[crate] and not is_banned_here
        if not is_allowed:
            yield f"{crate} must not depend on {name}"


def code_of(path: Path) -> str:
    """A file without its comments and its tests."""
    text = re.split(r"#\[cfg\(test\)\]\nmod \w+ \{", path.read_text(encoding="utf-8"))[0]
    return re.sub(r"(?m)^\s*//.*$", "", text)


def first_names(path: str) -> list[str]:
    """The first name of each path that begins here: `a::b` gives a, and `{a::{b}, c}` gives a and c."""
    if not path.startswith("{"):
        return re.findall(r"^\w+", path)
    names, depth = [], 0
    for token in re.finditer(r"[{},]\s*(\w*)", path):
        depth += {"{": 1, "}": -1, ",": 0}[token[0][0]]
        if depth == 0:
            break
        if depth == 1 and token[1] and token[0][0] != "}":
            names.append(token[1])
    return names


def imports(source: Path) -> dict[str, set[str]]:
    """For each file and folder at the top of a crate, the others that it uses."""
    root = next(path for path in (source / "lib.rs", source / "main.rs") if path.exists())
    files = [
        path
        for path in source.rglob("*.rs")
        if path != root and not {"tests", "testing"} & set(path.relative_to(source).with_suffix("").parts)
    ]
    graph: dict[str, set[str]] = {path.relative_to(source).with_suffix("").parts[0]: set() for path in files}
    homes = {module: module for module in graph}
    for module, items in re.findall(r"use (?:crate::|self::)?(\w+)::([^;]*);", code_of(root)):
        if module in graph:
            homes = dict.fromkeys(re.findall(r"\w+", items), module) | homes
    for path in files:
        parts = [part for part in path.relative_to(source).with_suffix("").parts if part != "mod"]
        text = code_of(path)
        for start in re.finditer(rf"(?<![\w$:])(crate::|(super::){{{len(parts)}}})", text):
            used = first_names(text[start.end() :])
            graph[parts[0]] |= {homes[name] for name in used if name in homes} - {parts[0]}
    return graph


def circle_faults(crate: str, source: Path) -> Iterator[str]:
    graph = imports(source)
    for folder in sorted(module for module in graph if (source / module).is_dir()):
        routes = {folder: [folder]}
        pending = [folder]
        for module in pending:
            if folder in graph[module]:
                yield f"imports run in a circle in {crate}: {' -> '.join([*routes[module], folder])}"
                break
            for used in sorted(graph[module] - routes.keys()):
                routes[used] = [*routes[module], used]
                pending.append(used)


def cargo(*arguments: str) -> str:
    command = ["cargo", *arguments, "--locked"]
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


def faults() -> Iterator[str]:
    for package in json.loads(cargo("metadata", "--format-version=1", "--no-deps"))["packages"]:
        name = package["name"]
        yield from circle_faults(name, Path(package["manifest_path"]).parent / "src")
        if crate := short(name):
            tree = cargo("tree", "--package", name, "--edges=normal", "--all-features", "--prefix=none")
            reached = {line.split()[0] for line in tree.splitlines()} - {name}
            direct = {one["name"] for one in package["dependencies"] if one["kind"] is None}
            yield from dependency_faults(crate, direct, reached)


if __name__ == "__main__":
    found = list(faults())
    sys.exit("\n".join(found) if found else 0)
