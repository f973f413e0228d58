//! How well a name fits what was typed. Completion and help both rank names by it.

/// From the best fit to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Closeness {
    Prefix,
    /// Each word typed begins the word of the name in the same place: `sEN` or `stratEu` for
    /// `stratificationEulerNumber`.
    Initials,
    PrefixInOtherCase,
    /// From the start of a later word, in any case: `euler`.
    Word,
    /// As `Initials`, with words left out or in another case: `sN`, `sen`.
    SomeInitials,
    Inside,
}

/// Fewer letters than this are inside too many names to mean any.
const FEWEST_INSIDE: usize = 3;

impl Closeness {
    pub fn of(typed: &str, name: &str) -> Option<Closeness> {
        if name.starts_with(typed) {
            return Some(Closeness::Prefix);
        }
        let in_place = |name_words: &mut dyn Iterator<Item = &str>| {
            words(typed).all(|start| name_words.next().is_some_and(|word| word.starts_with(start)))
        };
        if in_place(&mut words(name)) {
            return Some(Closeness::Initials);
        }
        let begins = |text: &str| starts_in_any_case(text.chars(), typed);
        if begins(name) {
            return Some(Closeness::PrefixInOtherCase);
        }
        let is_long = typed.chars().count() >= FEWEST_INSIDE;
        let inside = || name.char_indices().filter(|&(at, _)| is_long && begins(&name[at..]));
        let initials = words(name).filter_map(|word| word.chars().next());
        if inside().any(|(_, first)| first.is_uppercase()) {
            Some(Closeness::Word)
        } else if skips_words(typed, name) || is_long && starts_in_any_case(initials, typed) {
            Some(Closeness::SomeInitials)
        } else {
            inside().next().map(|_| Closeness::Inside)
        }
    }
}

fn starts_in_any_case(letters: impl Iterator<Item = char>, typed: &str) -> bool {
    let mut letters = letters.flat_map(char::to_lowercase);
    typed.chars().flat_map(char::to_lowercase).all(|letter| letters.next() == Some(letter))
}

fn skips_words(typed: &str, name: &str) -> bool {
    let (mut typed, mut words) = (words(typed), words(name));
    let (Some(start), Some(first)) = (typed.next(), words.next()) else { return false };
    first.starts_with(start) && typed.all(|start| words.any(|word| word.starts_with(start)))
}

/// The words of a name in camel case.
fn words(mut name: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let capital = name.char_indices().skip(1).find(|(_, letter)| letter.is_uppercase());
        let word;
        (word, name) = name.split_at(capital.map_or(name.len(), |(at, _)| at));
        Some(word).filter(|word| !word.is_empty())
    })
}

#[test]
fn names_are_found_in_many_ways() {
    use Closeness::*;
    for (typed, expected) in [
        ("strat", Some(Prefix)),
        ("sEN", Some(Initials)),
        ("stratEu", Some(Initials)),
        ("STRAT", Some(PrefixInOtherCase)),
        ("Euler", Some(Word)),
        ("eulernum", Some(Word)),
        ("sN", Some(SomeInitials)),
        ("sen", Some(SomeInitials)),
        ("fication", Some(Inside)),
        ("ca", None),
        ("sNE", None),
    ] {
        assert_eq!(Closeness::of(typed, "stratificationEulerNumber"), expected, "{typed}");
    }
}
