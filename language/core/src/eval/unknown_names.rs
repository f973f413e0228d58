//! What to say about a name that means nothing here: a Wolfram function that we lack, or a slip.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::{Catalogue, Evaluator};
use crate::error::Error;
use crate::value::{Expr, Symbol};

/// Named numbers of the Wolfram Language that would otherwise pass for the user's own variables.
const WOLFRAM_CONSTANTS: &[&str] =
    &["Catalan", "Degree", "EulerGamma", "Glaisher", "GoldenAngle", "GoldenRatio", "Khinchin"];

impl Catalogue {
    fn is_missing(&self, name: &str) -> bool {
        static WOLFRAM: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
            let lines =
                include_str!("wolfram_names.txt").lines().filter(|line| !line.starts_with('#'));
            lines.flat_map(str::split_ascii_whitespace).collect()
        });
        self.lookup(name).is_none() && WOLFRAM.contains(name)
    }

    /// Whether this is a function of the Wolfram Language that has no record in the catalogue.
    pub fn is_missing_wolfram_function(&self, name: &str) -> bool {
        name.len() > 1
            && name.starts_with(|first: char| first.is_ascii_uppercase())
            && self.is_missing(name)
    }

    /// The same for a name that has a value there, such as `$Version`.
    fn is_missing_wolfram_value(&self, name: &str) -> bool {
        (name.starts_with('$') || WOLFRAM_CONSTANTS.contains(&name)) && self.is_missing(name)
    }

    /// The built-in function that an undefined head is probably a slip for. `indexed` says that the
    /// arguments look like indices, as in `edge[1, 2]`, where a short name is likely the user's own.
    pub fn did_you_mean(&self, name: &str, indexed: bool) -> Option<&'static str> {
        let length = name.chars().count();
        let capital = name.starts_with(char::is_uppercase);
        let shortest = match (indexed, capital) {
            (true, false) => 7,
            (true, true) => 5,
            (false, _) => 4,
        };
        if length < shortest
            || name.ends_with(|last: char| last.is_ascii_digit())
            || name.contains('$')
            || self.lookup(name).is_some()
        {
            return None;
        }
        let folded = name.to_lowercase();
        let distance = |known: &'static str| {
            let same_start = known.starts_with(char::is_uppercase) == capital;
            // `product[1]` is a name of the user's own far more often than a slip for `Product`.
            let allowed = match (same_start, length) {
                (false, _) if indexed && length < 10 => return None,
                (false, ..10) => 0,
                (true, 12..) => 2,
                _ => 1,
            };
            let slips = (known.len().abs_diff(length) <= allowed)
                .then(|| strsim::osa_distance(&folded, &known.to_lowercase()))?;
            (slips <= allowed).then_some((slips, known))
        };
        self.all()
            .filter(|record| record.is_function())
            .map(|record| record.name())
            .filter_map(distance)
            .min()
            .map(|(_, known)| known)
    }
}

impl Evaluator<'_> {
    /// Speaks up if the head of a call that stays unevaluated looks meant as a built-in.
    #[inline]
    pub(super) fn warn_of_unknown_head(&mut self, head: Symbol, args: &[Expr], call: &Expr) {
        if !*self.state.definitions.is_ordinary(head)
            && !self.messages.names_reported.contains(&head)
        {
            self.look_into_head(head, args, call);
        }
    }

    #[cold]
    fn look_into_head(&mut self, head: Symbol, args: &[Expr], call: &Expr) {
        let defined =
            self.state.definitions.get(head).is_some_and(|definition| {
                !definition.is_empty() || definition.attributes.is_some()
            });
        let warning = if defined || self.catalogue().entry(head).is_some() {
            None
        } else if self.catalogue().is_missing_wolfram_function(head.name()) {
            let message = format!(
                "{head} is a Wolfram Language function that kasteleyn does not have, so it stays \
                 unevaluated."
            );
            Some(Error::new(message).with_hint(
                "You can define it yourself, or Export the data and finish in Mathematica.",
            ))
        } else {
            let indexed = !args.is_empty()
                && args.iter().all(|arg| matches!(arg, Expr::Int(_) | Expr::Symbol(_)));
            self.catalogue()
                .did_you_mean(head.name(), indexed)
                .map(|meant| Error::new(format!("{head} is not defined. Did you mean {meant}?")))
        };
        match warning {
            Some(warning) => {
                self.messages.names_reported.push(head);
                self.warn_and_stay::<()>(warning, None, call);
            }
            None => *self.state.definitions.is_ordinary(head) = true,
        }
    }

    /// Speaks up if a statement that has run names a Wolfram variable that has no value here.
    pub(crate) fn warn_of_missing_values(&mut self, statement: &Expr) {
        let mut missing = Vec::new();
        statement.visit(u64::MAX, &mut |part| {
            missing.extend(part.as_symbol().filter(|symbol| {
                self.catalogue().is_missing_wolfram_value(symbol.name())
                    && self.get(*symbol).is_none()
            }));
        });
        for symbol in missing {
            if !self.messages.names_reported.contains(&symbol) {
                self.messages.names_reported.push(symbol);
                let message =
                    format!("{symbol} is a Wolfram Language value that kasteleyn does not have.");
                self.warn_and_stay::<()>(Error::new(message), None, statement);
            }
        }
    }
}
