//! The text in which a search is saved.
//!
//! ```text
//! kasteleyn varieties 1
//! grassmannian 3 6
//! done 3 3 3 4 / 14 / 3 2 2 1 1 1
//! found 3 3 3 4 / 14 / 1 3 4 8 10 13
//! end
//! ```
//!
//! The 1 is the format's version. Both kinds of line start with the sizes of the relations and the
//! inner points, each point as the bit set of its relations. A `done` line is a finished piece, and
//! goes on with the degrees of its marked points; a `found` line is one variety's diagram, and goes
//! on with those points. Nothing depends on the order of the search or on its canonical forms.

use itertools::Itertools;

use super::incidence::{Incidence, MAX_RELATIONS, Piece, Relations, members};
use crate::{Error, Result};

const HEADER: &str = "kasteleyn varieties";
const VERSION: &str = "1";

pub(super) fn write<'a>(
    (k, n): (usize, usize),
    done: impl Iterator<Item = &'a Piece>,
    found: impl Iterator<Item = &'a Incidence>,
) -> String {
    let start =
        |of: &Incidence| format!("{} / {}", of.sizes.iter().join(" "), of.inner.iter().join(" "));
    let done = done.map(|piece| {
        format!("done {} / {}\n", start(&piece.start), piece.degrees.iter().join(" "))
    });
    let found = found
        .map(|diagram| format!("found {} / {}\n", start(diagram), diagram.marked.iter().join(" ")));
    format!("{HEADER} {VERSION}\ngrassmannian {k} {n}\n{}end\n", done.chain(found).format(""))
}

pub(super) fn damaged(what: impl std::fmt::Display) -> Error {
    Error::invalid(format!("the checkpoint is damaged: {what}"))
        .with_hint("restore it from a copy, or start again with a new file")
}

/// The finished pieces and the diagrams found, neither yet in canonical form.
pub(super) fn read(text: &str, (k, n): (usize, usize)) -> Result<(Vec<Piece>, Vec<Incidence>)> {
    let lines =
        text.trim_start_matches('\u{feff}').lines().map(|line| line.split_whitespace().join(" "));
    let mut lines = lines.zip(1..).filter(|(line, _)| !line.is_empty());
    let mut after = |prefix| {
        lines.next().and_then(|(line, _)| Some(line.strip_prefix(prefix)?.trim().to_owned()))
    };
    match after(HEADER).as_deref() {
        Some(VERSION) => {}
        Some(version) => {
            let message = format!(
                "the checkpoint has format version {version}, and this program reads version \
                 {VERSION}"
            );
            return Err(Error::invalid(message).with_hint("update kasteleyn"));
        }
        None => {
            let message = format!(
                "the text is no checkpoint of a search for varieties: it does not start with \
                 \"{HEADER}\""
            );
            return Err(Error::invalid(message)
                .with_hint("name a checkpoint, or a file that does not exist yet"));
        }
    }
    let space =
        after("grassmannian").ok_or_else(|| damaged("it names no Grassmannian"))?.replace(' ', ",");
    if space != format!("{k},{n}") {
        let message = format!("the checkpoint belongs to G({space}), not G({k},{n})");
        return Err(Error::invalid(message).with_hint("give each search a file of its own"));
    }
    let (mut done, mut found) = (vec![], vec![]);
    while let Some((line, number)) = lines.next() {
        match line.split_once(' ').and_then(|(kind, rest)| Some((kind, lists(rest, n)?))) {
            Some(("done", (start, degrees))) => {
                done.push(Piece { start, degrees: degrees.iter().map(|&d| d as usize).collect() })
            }
            Some(("found", (start, marked))) if is_complete(&start, &marked) => {
                found.push(Incidence { marked, ..start })
            }
            _ if line == "end" && lines.next().is_none() => return Ok((done, found)),
            _ => return Err(damaged(format_args!("line {number} cannot be read"))),
        }
    }
    Err(damaged("its last line is missing"))
}

/// A line's start, and its last list, of n numbers.
fn lists(line: &str, n: usize) -> Option<(Incidence, Vec<u32>)> {
    let numbers = |list: &str| {
        list.split_whitespace().map(|word| word.parse().ok()).collect::<Option<Vec<u32>>>()
    };
    let (sizes, inner, last) = line.split('/').map(numbers).collect_tuple()?;
    let (sizes, inner, last) = (sizes?, inner?, last?);
    let fits = sizes.len() <= MAX_RELATIONS
        && last.len() == n
        && inner.iter().all(|set| set >> sizes.len() == 0);
    let sizes: Vec<usize> = sizes.into_iter().map(|size| size as usize).collect();
    (fits && sizes.iter().all(|&size| size <= n))
        .then_some((Incidence { sizes, inner, marked: vec![] }, last))
}

fn is_complete(start: &Incidence, marked: &[Relations]) -> bool {
    let mut counts = [0; Relations::BITS as usize];
    start
        .inner
        .iter()
        .chain(marked)
        .flat_map(|&set| members(set))
        .for_each(|relation| counts[relation] += 1);
    counts.starts_with(&start.sizes) && counts[start.sizes.len()..].iter().all(|&count| count == 0)
}
