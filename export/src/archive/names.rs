//! Names that arXiv takes for ancillary files.

use std::collections::BTreeSet;

/// A name with only the characters that arXiv allows. It also deletes hidden files, and takes no
/// TeX source among ancillary files.
pub(super) fn allowed(name: &str) -> String {
    let is_allowed = |letter: char| letter.is_ascii_alphanumeric() || "_+-.,=".contains(letter);
    let part = |part: &str| {
        let part = part.replace(|letter| !is_allowed(letter), "_");
        if part.starts_with('.') || part.is_empty() { format!("_{part}") } else { part }
    };
    let name = name.split('/').map(part).collect::<Vec<_>>().join("/");
    if name.to_lowercase().ends_with(".tex") { name + ".txt" } else { name }
}

/// Whether a name is of the kind that results and figures have.
pub(crate) fn is_generated(name: &str) -> bool {
    let rest = name.strip_prefix("results/out-").or(name.strip_prefix("figures/out-"));
    rest.is_some_and(|rest| rest.starts_with(|first: char| first.is_ascii_digit()))
}

/// The names in use, in small letters, since many readers' systems do not tell the cases apart.
pub(super) struct Names(BTreeSet<String>);

impl Names {
    pub fn new<'a>(taken: impl Iterator<Item = &'a str>) -> Self {
        Self(taken.map(str::to_lowercase).collect())
    }

    /// A free and allowed name, which is `wanted` if that can be.
    pub fn claim(&mut self, wanted: &str) -> String {
        let mut name = allowed(wanted);
        while is_generated(&name) || self.0.iter().any(|taken| clash(taken, &name.to_lowercase())) {
            name = format!("_{name}");
        }
        self.0.insert(name.to_lowercase());
        name
    }
}

/// Two names clash if they are the same, or one is a folder of the other.
fn clash(one: &str, other: &str) -> bool {
    one.split('/').zip(other.split('/')).all(|(a, b)| a == b)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn claimed_names_are_allowed_and_distinct() {
        let mut names = Names::new(["README.txt", "results/out-1.m"].into_iter());
        let wanted =
            ["data/a.m", "my data/é.m", "my_data/_.m", ".x/t.TeX", "readme.txt", "results"];
        assert_eq!(
            wanted.map(|name| names.claim(name)),
            ["data/a.m", "my_data/_.m", "_my_data/_.m", "_.x/t.TeX.txt", "_readme.txt", "_results"]
        );
    }
}
