//! Any bytes decode and parse, with sound spans, and a valid text's full form reads back the same.

#![no_main]

use kasteleyn_syntax::{Kind, Options, decode, nb, parse, parse_with};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let source = decode(bytes);
    let parsed = parse(&source);
    for error in &parsed.errors {
        assert!(!source[error.span.range()].is_empty(), "{error} marks nothing");
    }
    for statement in &parsed.statements {
        for node in statement.descendants() {
            assert!(source.get(node.span.range()).is_some());
            assert!(!matches!(node.kind, Kind::Error) || !parsed.errors.is_empty());
        }
        if parsed.errors.is_empty() {
            let full_form = statement.to_string();
            let again = parse_with(&full_form, &Options { max_depth: usize::MAX, contexts: &[] });
            assert_eq!(again.errors, []);
            assert_eq!(again.statements[0].to_string(), full_form);
        }
    }
    for style in ["Input", "Text"] {
        let _ = nb::read(&format!("Notebook[{{Cell[{source}, \"{style}\"]}}]"));
    }
});
