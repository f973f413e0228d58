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
