use std::fs;

use tempfile::TempDir;

use kasteleyn_core::{Context, Error, Session};

/// A session whose directory is a new folder.
struct Desk {
    session: Session,
    folder: TempDir,
}

impl Desk {
    fn new(files: &[(&str, &[u8])]) -> Desk {
        let folder = TempDir::new().unwrap();
        files.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
        let mut session = Session::new(&crate::testing::CATALOGUE);
        session.set_directory(folder.path());
        Desk { session, folder }
    }

    fn run(&mut self, code: &str) -> Result<String, Error> {
        self.session.value_of(code, &Context::default()).map(|value| value.input_form())
    }

    fn file(&self, name: &str) -> String {
        fs::read_to_string(self.folder.path().join(name)).unwrap()
    }
}

fn imported(name: &str, bytes: &[u8]) -> String {
    Desk::new(&[(name, bytes)])
        .run(&format!("Import[\"{name}\"]"))
        .unwrap_or_else(|error| error.to_string())
}

#[test]
fn saved_values_are_ascii_and_read_back() {
    let mut desk = Desk::new(&[("open.m", b"1")]);
    let value = r#"{1/2, α, "ü中𝐚\n", 1.5*^20}"#;
    assert_eq!(desk.run(&format!("{value} >> saved.m\n<<saved`")).unwrap(), value);
    assert!(desk.file("saved.m").is_ascii());
    assert_eq!(desk.run("2 >>> open.m\nReadList[\"open.m\"]").unwrap(), "{1, 2}");
    assert_eq!(desk.run("FileNames[]").unwrap(), r#"{"open.m", "saved.m"}"#);
    assert_eq!(desk.run(r#"FileNames["s*v*.m"]"#).unwrap(), r#"{"saved.m"}"#);
}

#[test]
fn the_directory_belongs_to_the_session() {
    let (mut desk, before) = (Desk::new(&[]), std::env::current_dir().unwrap());
    desk.run(r#"SetDirectory[CreateDirectory["a"]]; 1 >> x.m; ResetDirectory[]; 2 >> x.m"#)
        .unwrap();
    assert_eq!([desk.file("a/x.m"), desk.file("x.m")], ["1\n", "2\n"]);
    assert_eq!(std::env::current_dir().unwrap(), before);
}

#[test]
fn failures_name_the_file_and_change_nothing() {
    let mut desk = Desk::new(&[("self.m", b"<<self.m"), ("a.xyz", b"old")]);
    for (code, words) in [
        (r#"Get["lost.m"]"#, "lost.m"),
        (r#"Put[1, "lost/a.m"]"#, "lost/a.m"),
        (r#"SetDirectory["lost"]"#, "lost"),
        (r#"Export["a.xyz", 1]"#, "xyz"),
        ("<<self.m", "limit"),
    ] {
        assert!(desk.run(code).unwrap_err().message.contains(words), "{code}");
    }
    assert_eq!(desk.file("a.xyz"), "old");
    desk.session.forbid_files();
    assert!(desk.run("1 >> b.m").is_err() && !desk.folder.path().join("b.m").exists());
}

#[test]
fn tables_read_the_same_however_saved() {
    for bytes in [
        &b"name,x\na b,-1.5\n\"c\"\"\",20\n"[..],
        b"\xef\xbb\xbfname, x\r\na b, -1.5\r\n\r\n\"c\"\"\", 20\r\n,\r\n",
        b"name;x\na b;-1,5\n\"c\"\"\";20",
        b"sep=|\nname|x\na b|-1.5\n\"c\"\"\"|20",
        b"\"name\",\"x\"\n\"a b\",\"-15e-1\"\n\"c\"\"\",\"20\"",
    ] {
        assert_eq!(imported("t.csv", bytes), r#"{{"name", "x"}, {"a b", -1.5}, {"c\"", 20}}"#);
    }
    assert_eq!(imported("t.dat", b" 1  2\t3 \n4"), "{{1, 2, 3}, {4}}");
    assert!(imported("t.csv", b"1\n\"2").contains("line 2"));
}

#[test]
fn exported_text_stays_text() {
    let mut desk = Desk::new(&[]);
    let table = r#"{{"=1+1", "007", "a,b\nc", "", "'-"}, {-1, 123456789012345678901234567890, 2., "x;y", "\t"}}"#;
    for name in ["t.csv", "t.tsv", "t.json"] {
        assert_eq!(desk.run(&format!("Import[Export[\"{name}\", {table}]]")).unwrap(), table);
    }
    assert!(desk.file("t.csv").starts_with("'=1+1,\"007\","));
}

#[test]
fn pictures_and_formulas_are_exported() {
    let mut desk = Desk::new(&[]);
    for (name, value, content) in [
        ("g.SVG", "Graph[{1 -> 2}]", "<svg"),
        ("g.tex", "Graph[{1 -> 2}]", "tikzpicture"),
        ("f.tex", "a/b", "\\frac{a}{b}"),
    ] {
        desk.run(&format!("Export[\"{name}\", {value}]")).unwrap();
        assert!(desk.file(name).contains(content), "{name}");
    }
    assert!(desk.run(r#"Export["x.pdf", x]"#).unwrap_err().message.contains("no picture"));
}

#[test]
fn json_keeps_its_order() {
    let json = br#"{"z": [1, 2.5e0, null], "a": {"]": true}, "e": []}"#;
    assert_eq!(
        imported("a.json", json),
        r#"{"z" -> {1, 2.5, Null}, "a" -> {"]" -> True}, "e" -> {}}"#
    );
    assert!(imported("a.json", b"{\n1").contains("line 2"));
}

#[test]
fn results_of_a_scan_become_values_and_run_nothing() {
    let lines = br#"{"id": 1, "result": "{-1/2, b + a, <|1 -> 2|>}"}
{"id": "b", "error": "no"}
{"id": 3, "result": "DeleteFile[\"scan.jsonl\"]"}
{"id": 4, "res"#;
    let mut desk = Desk::new(&[("scan.jsonl", lines)]);
    let records = r#"{<|"id" -> 1, "result" -> {-1/2, a + b, <|1 -> 2|>}|>, <|"id" -> "b", "error" -> "no"|>, <|"id" -> 3, "result" -> DeleteFile["scan.jsonl"]|>}"#;
    assert_eq!(desk.run(r#"Import["scan.jsonl"]"#).unwrap(), records);
    assert_eq!(
        desk.run(r#"Import[Export["again.jsonl", Import["scan.jsonl"]]]"#).unwrap(),
        records
    );
}

#[test]
fn packages_are_found_along_the_path() {
    let mut desk = Desk::new(&[("mine.m", b"7")]);
    let elsewhere = r#"home = Directory[]; SetDirectory[CreateDirectory["inner"]];"#;
    assert!(desk.run(&format!("{elsewhere} <<mine`")).is_err());
    assert_eq!(desk.run("AppendTo[$Path, home]; <<mine`").unwrap(), "7");
}

#[test]
fn empty_rows_come_back_from_every_kind_of_table() {
    let mut desk = Desk::new(&[]);
    for table in [
        "{{1}, {}, {2}}",
        "{{}, {1}, {}, {}, {2, 3}, {}}",
        "{{1, 2}, {}, {3, 4}}",
        "{{}}",
        "{}",
        r#"{{"{}"}, {}, {""}, {1}}"#,
    ] {
        for file in ["t.csv", "t.tsv", "t.dat"] {
            let back = desk.run(&format!(r#"Import[Export["{file}", {table}]]"#));
            assert_eq!(back.unwrap(), table, "{file}");
        }
    }
}

#[test]
fn blank_lines_in_a_rectangle_are_spacing_unless_asked_for() {
    let mut desk =
        Desk::new(&[("t.csv", b"\r\n1;2\r\n\r\n;\r\n3;4\r\n\r\n"), ("t.dat", b"1\n\n2\n\n")]);
    for (code, rows) in [
        (r#"Import["t.csv"]"#, "{{1, 2}, {3, 4}}"),
        (r#"Import["t.csv", "IgnoreEmptyLines" -> False]"#, "{{}, {1, 2}, {}, {3, 4}, {}}"),
        (r#"Import["t.csv", "HeaderLines" -> 2]"#, "{{3, 4}}"),
        (r#"Import["t.dat"]"#, "{{1}, {}, {2}}"),
        (r#"Import["t.dat", "Table", "IgnoreEmptyLines" -> True]"#, "{{1}, {2}}"),
    ] {
        assert_eq!(desk.run(code).unwrap(), rows, "{code}");
    }
}

#[test]
fn headings_and_separators_are_written() {
    let mut desk = Desk::new(&[]);
    for (arguments, text) in [
        (r#"m, TableHeadings -> {"k", "n"}"#, "k,n\n1,2\n3,4\n"),
        (r#"m, "TableHeadings" -> {None, {k, n}}"#, "k,n\n1,2\n3,4\n"),
        ("TableForm[m, TableHeadings -> {{a, b}, Automatic}]", "\"\",1,2\na,1,2\nb,3,4\n"),
        ("{<|k -> 1|>, <|k -> 2|>}, TableHeadings -> None", "1\n2\n"),
        (r#"m, "Table", "FieldSeparators" -> " & ""#, "1 & 2\n3 & 4\n"),
    ] {
        desk.run(&format!(r#"m = {{{{1, 2}}, {{3, 4}}}}; Export["t.csv", {arguments}]"#)).unwrap();
        assert_eq!(fs::read_to_string(desk.folder.path().join("t.csv")).unwrap(), text);
    }
    let table = r#"{{1, "a|b", "c d", ""}, {-2.5, "x & y", "::", "z:"}}"#;
    for mark in ["|", " & ", "::", " ", ";", "\\t", "→"] {
        let option = format!(r#""FieldSeparators" -> "{mark}""#);
        let back = desk.run(&format!(r#"Import[Export["t.dat", {table}, {option}], {option}]"#));
        assert_eq!(back.unwrap(), table, "{mark}");
    }
}

#[test]
fn no_option_of_a_file_is_passed_over() {
    let mut desk = Desk::new(&[("t.csv", b"1"), ("t.txt", b"1")]);
    for (code, cause) in [
        (r#"Import["t.csv", "Numeric" -> False]"#, "Numeric is no option"),
        (r#"Import["t.txt", "HeaderLines" -> 1]"#, "HeaderLines is no option"),
        (r#"Import["t.csv", "FieldSeparators" -> ""]"#, "must be a string"),
        (r#"Export["t.csv", {{1, 2}}, "FieldSeparators" -> "."]"#, "part of a number"),
        (r#"Export["t.csv", {{1, 2}}, TableHeadings -> {a, b, c}]"#, "3 headings for 2 columns"),
    ] {
        assert!(desk.run(code).unwrap_err().message.contains(cause), "{code}");
    }
    let warned = desk.run(r#"Check[Export["t.txt", 2, TableHeadings -> {a}], warned]"#);
    assert_eq!(warned.unwrap(), "warned");
}
