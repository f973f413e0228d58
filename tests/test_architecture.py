"""The check of the crates' layout finds what it is there to find."""

import runpy
from pathlib import Path

CHECK = runpy.run_path(str(Path(__file__).parent.parent / ".ci" / "check_architecture.py"))


def test_a_forbidden_dependency_is_found():
    def faults(crate, direct, indirect=()):
        return list(CHECK["dependency_faults"](crate, set(direct), {*direct, *indirect}))

    assert faults("core", ["kasteleyn-base", "rayon"]) == []
    assert faults("core", ["kasteleyn-math"]) == ["core must not depend on kasteleyn-math"]
    assert faults("export", ["anything"], ["tokio"]) == ["export must not depend on tokio"]
    assert faults("system", ["kasteleyn-draw"], ["kasteleyn-math"]) == []
    assert faults("system", ["kasteleyn-math"]) != []


def test_a_circle_is_found_through_any_kind_of_import(tmp_path):
    def faults(import_in_second):
        (tmp_path / "lib.rs").write_text("mod first;\nmod second;\npub use first::{Other, Thing};\n")
        (tmp_path / "first.rs").write_text("use crate::second::inner::thing;\n")
        (tmp_path / "second").mkdir(exist_ok=True)
        (tmp_path / "second" / "inner.rs").write_text(import_in_second)
        return list(CHECK["circle_faults"]("example", tmp_path))

    assert faults("use super::first;\n// crate::first\n") == []
    for text in ["use crate::{x::{y}, first::A};", "crate::Thing::new()", "use super::super::first;"]:
        assert "circle" in faults(text)[0]
