//! The function reference in docs/, written from the records. A test keeps it fresh.

use std::path::Path;

use itertools::Itertools;
use kasteleyn_core::{Builtin, Package};

static PAGES: [(&str, &str, &Package); 2] = [
    (
        "functions.md",
        "# Functions\n\nWhere a function takes `topleft, topright, bottomleft, bottomright`, it \
         also takes the four blocks as one list. See [Diagrams](diagrams.md) for the conventions.",
        &kasteleyn_physics::PACKAGE,
    ),
    (
        "built-ins.md",
        "# Built-ins\n\nThe part of the Wolfram Language that cells may use. See [The cell \
         language](language.md) for syntax and limits.",
        &kasteleyn_system::PACKAGE,
    ),
];

fn page(opening: &str, package: &Package) -> String {
    let chapter = |topic| package.builtins().filter(|record| record.topic == topic).collect_vec();
    let mut groups = package.topics.iter().map(|&topic| (topic, chapter(topic))).collect_vec();
    let mut text = format!(
        "<!-- Generated. To refresh: UPDATE_REFERENCE=1 cargo test -p kasteleyn-session reference \
         -->\n\n{opening}\n\n| Topic | Names |\n|---|---|\n"
    );
    for (group, builtins) in &mut groups {
        builtins.sort_by_key(|builtin| builtin.name().to_lowercase());
        let link = |builtin: &&Builtin| {
            format!("[`{}`](#{})", builtin.name(), builtin.name().replace('$', "").to_lowercase())
        };
        text += &format!("| {group} | {} |\n", builtins.iter().map(link).join(" "));
    }
    for (group, builtins) in groups {
        text += &format!("\n## {group}\n{}", builtins.into_iter().map(entry).join(""));
    }
    text
}

fn entry(builtin: &Builtin) -> String {
    let example = |&(code, result): &(&str, &str)| match result {
        "" => code.to_owned(),
        result => format!("{code}\n(* {result} *)"),
    };
    let examples = builtin.examples.iter().map(example).join("\n\n");
    let unless_empty = |text: &str, framed: String| (!text.is_empty()).then_some(framed);
    let paragraphs = [
        Some(format!("### `{}`", builtin.name())),
        builtin.is_function().then(|| format!("`{}`", builtin.usage())),
        Some(builtin.summary.to_owned()),
        unless_empty(builtin.definition, builtin.definition.to_owned()),
        unless_empty(&examples, format!("```wolfram\n{examples}\n```")),
        unless_empty(builtin.reference, format!("Reference: {}", builtin.reference)),
    ];
    paragraphs.into_iter().flatten().map(|paragraph| format!("\n{paragraph}\n")).join("")
}

#[test]
fn the_reference_is_fresh() {
    for (name, opening, package) in PAGES {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs").join(name);
        let text = page(opening, package);
        if std::env::var_os("UPDATE_REFERENCE").is_some() {
            std::fs::write(&path, &text).unwrap();
        }
        let saved = std::fs::read_to_string(path).unwrap_or_default().replace("\r\n", "\n");
        assert!(saved == text, "docs/{name} is stale: run this test with UPDATE_REFERENCE=1");
    }
}
