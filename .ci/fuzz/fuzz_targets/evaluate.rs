//! No code makes the evaluator panic, outlive its deadline or take all memory, and every result
//! can be shown and reads back. The code cannot touch files.
//!
//! Random bytes seldom spell a built-in's name, so half of all inputs choose a call instead: a
//! built-in from the catalogue, on arguments from a list of awkward values or on further calls.

#![no_main]

use std::sync::LazyLock;
use std::time::Duration;

use kasteleyn_core::{Context, Event, Presenter};
use kasteleyn_session::catalogue;
use kasteleyn_session::display;

const DEADLINE: Duration = Duration::from_millis(200);

#[rustfmt::skip]
const VALUES: &[&str] = &[
    "0", "1", "2", "3", "-1", "-2", "7", "1/2", "0.5", "0.", "1.*^308", "(2^63 - 1)", "(-2^63)",
    "10^30", "Infinity", "-Infinity", "I", "x", "y", "x + y", "x y^2", "1/(1 - x)", "Z[1]", "X[1, 2]",
    "True", "False", "Null", "All", "None", "Automatic", "\"\"", "\"aα\"", "{}", "{{}}", "{0}", "{1}",
    "{-1}", "{1, 2}", "{2, 1, 3}", "{x, y}", "{x, 3}", "{x, 1, 2, 0}", "{1, {2, {3}}}",
    "{{1, 2}, {3, 4}}", "{{1, 2}, {3}}", "{{x, y}, {y, x}}", "{{1, 2, 3}, {1, 3, 4}}", "1 ;; 2",
    "-1 ;; 1 ;; -1", "<||>", "<|1 -> x, y -> 2|>", "x -> 1", "{x :> y}", "_", "x__", "x_.", "(# &)",
    "(#1 + #2 &)", "List", "Plus", "Sequence[]", "x == 1", "{Z[1], Z[5]}",
    "Graph[{1 -> 2, 2 -> 1, 2 -> 2}]", "Graph[{1, 2, 3}, {1 <-> 2}]", "Graph[{}]", "{{}, {}, {}, {}}",
    "{{{a + b}}, {{}}, {}, {}}", "{{{a}, {b}}, {{}, {}}, {}, {}}", "{{{0}}, {{a}}, {{0}}, {{0}}}",
    "{{{X[1, 1] + Y[1, 1] + Z[1, 1]}}, {{}}, {}, {}}",
    "{{{Z[1], Z[2]}, {Z[3], Z[4]}}, {{Z[5], 0}, {0, Z[6]}}, {{Z[7], 0}, {0, Z[8]}}, {{0, 0}, {0, 0}}}",
];

static NAMES: LazyLock<Vec<&str>> =
    LazyLock::new(|| catalogue().all().map(|record| record.name()).collect());

fn call(bytes: &mut dyn Iterator<Item = usize>) -> String {
    let mut next = || bytes.next().unwrap_or(0);
    let name = NAMES[(next() << 8 | next()) % NAMES.len()];
    let count = next() % 5;
    let args: Vec<_> = (0..count)
        .map(|_| match bytes.next().unwrap_or(0) {
            224.. => call(bytes),
            choice => VALUES[choice % VALUES.len()].to_owned(),
        })
        .collect();
    format!("{name}[{}]", args.join(", "))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let code = match bytes.split_first() {
        Some((128.., rest)) => call(&mut rest.iter().map(|&byte| usize::from(byte))),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    if std::env::var_os("SHOW_CODE").is_some() {
        eprintln!("{code}");
    }
    let context = Context::new().with_timeout(DEADLINE);
    let mut session = kasteleyn_session::new_session();
    session.forbid_files();
    session.set("$SizeLimit", 100_000.into());
    let outcome = session.run(&code, &context, &mut |event| match event {
        Event::Result { value, .. } if value.size() < 1000 => {
            display().text(&value);
            assert_eq!(kasteleyn_syntax::parse(&value.input_form()).errors, [], "{code}");
        }
        Event::Message(warning) => drop(warning.render(false)),
        _ => {}
    });
    if let Err(error) = outcome {
        error.render(false);
    }
});
