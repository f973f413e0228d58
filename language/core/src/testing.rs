//! Runs snippets of the language in the tests of packages.

use kasteleyn_base::Context;

use crate::error::Error;
use crate::eval::{Catalogue, Event, Package};
use crate::session::Session;
use crate::value::Expr;

/// Defines `outcome`, `value`, `error`, `check` and `check_warned` for a catalogue.
#[macro_export]
macro_rules! test_functions {
    ($catalogue:expr) => {
        #[allow(dead_code)]
        pub fn outcome(code: &str) -> ($crate::Result<$crate::Expr>, Vec<$crate::Error>) {
            $crate::testing::outcome($catalogue, code)
        }

        #[allow(dead_code)]
        pub fn value(code: &str) -> $crate::Expr {
            outcome(code).0.unwrap_or_else(|error| panic!("{}", error.render(false)))
        }

        /// The rendered error of code that must fail.
        #[allow(dead_code)]
        pub fn error(code: &str) -> String {
            match outcome(code).0 {
                Ok(value) => panic!("{code} gave {value} and no error"),
                Err(error) => error.render(false),
            }
        }

        /// Each piece of code must give the InputForm beside it, and no warning.
        #[allow(dead_code)]
        pub fn check(cases: &[(&str, &str)]) {
            $crate::testing::check($catalogue, cases, false);
        }

        /// Each piece of code must give the InputForm beside it, and a warning.
        #[allow(dead_code)]
        pub fn check_warned(cases: &[(&str, &str)]) {
            $crate::testing::check($catalogue, cases, true);
        }
    };
}

/// The last result of some code in a fresh session, or its error, and the warnings on the way.
pub fn outcome(catalogue: &'static Catalogue, code: &str) -> (Result<Expr, Error>, Vec<Error>) {
    let (mut last, mut warnings) = (Expr::NULL, Vec::new());
    let status = Session::new(catalogue).run(code, &Context::default(), &mut |event| match event {
        Event::Result { value, .. } => last = value,
        Event::Message(warning) => warnings.push(warning),
        _ => {}
    });
    (status.map(|()| last), warnings)
}

/// InputForm without the white space that lies outside its strings.
fn squeezed(text: &str) -> String {
    let (mut in_string, mut is_escaped) = (false, false);
    let is_kept = |&letter: &char| {
        in_string ^= letter == '"' && !is_escaped;
        is_escaped = letter == '\\' && !is_escaped;
        in_string || !letter.is_whitespace()
    };
    text.chars().filter(is_kept).collect()
}

/// Lists all the cases that fail. An empty result stands for any value.
pub fn check(catalogue: &'static Catalogue, cases: &[(&str, &str)], must_warn: bool) {
    let mut faults = Vec::new();
    for (code, expected) in cases {
        let (result, warnings) = outcome(catalogue, code);
        match result {
            Err(error) => faults.push(format!("{code}\n  failed: {error}")),
            Ok(value)
                if !expected.is_empty() && squeezed(&value.to_string()) != squeezed(expected) =>
            {
                faults.push(format!("{code}\n  gave {}\n  want {expected}", value.abridged(2000)))
            }
            Ok(_) => match warnings.first() {
                Some(warning) if !must_warn => faults.push(format!("{code}\n  warned: {warning}")),
                None if must_warn => faults.push(format!("{code}\n  gave no warning")),
                _ => {}
            },
        }
    }
    assert!(
        faults.is_empty(),
        "{} of {} failed:\n{}",
        faults.len(),
        cases.len(),
        faults.join("\n")
    );
}

/// Checks that a package's records are complete and agree with their code, and runs their examples.
/// `EXAMPLES=text` runs only those of the records whose name or topic holds that text.
pub fn check_package(catalogue: &'static Catalogue, package: &Package) {
    for record in package.builtins() {
        let name = record.name();
        let namesakes = catalogue.all().filter(|other| other.name() == name).count();
        assert_eq!(namesakes, 1, "{name} must have one record");
        assert!(package.topics.contains(&record.topic), "{name} has an unlisted topic");
        assert!(!record.summary.is_empty(), "{name} has no summary");
        assert!(!record.has_code() || !record.examples.is_empty(), "{name} has no example");
        let shape = crate::record::Shape::of(record);
        let inputs = shape.defaults.len()..=shape.defaults.len() + shape.options.len();
        assert!(
            record.types.is_empty() || inputs.contains(&record.types.len()),
            "the signature of {name} does not fit its function"
        );
    }
    let only = std::env::var("EXAMPLES").unwrap_or_default();
    let chosen = package
        .builtins()
        .filter(|record| record.name().contains(&only) || record.topic.contains(&only));
    check(
        catalogue,
        &chosen.flat_map(|record| record.examples).copied().collect::<Vec<_>>(),
        false,
    );
}

#[test]
fn spaces_count_only_inside_strings() {
    assert_eq!(squeezed(r#"{a, "b \" c\\", d e}"#), r#"{a,"b \" c\\",de}"#);
}
