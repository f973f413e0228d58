//! Which of two definitions is the more general, so that special cases are tried first.
//!
//! The test is structural and errs towards "neither", which keeps the order of entry.

use super::elements::is_sequence;
use super::substitute::{Binding, pattern_names, substitute};
use crate::value::{Expr, Symbol, deep, mask, sym};

/// The conditions on a right side `body /; a /; b`, or inside its `Module`.
fn conditions(right: &Expr) -> Vec<Expr> {
    let mut found = Vec::new();
    let mut rest = right;
    loop {
        rest = match rest.as_call() {
            Some((sym::Condition, [body, test])) => {
                found.push(test.clone());
                body
            }
            Some((sym::Module | sym::With | sym::Block | sym::CompoundExpression, [.., last])) => {
                last
            }
            _ => return found,
        };
    }
}

/// The left side and conditions with the names numbered: equal for two definitions of one case.
pub fn case_of(left: &Expr, right: &Expr) -> Expr {
    let numbered = |(name, place): (Symbol, i64)| {
        Binding::one(name, Expr::call(sym::Before, [Expr::Int(place)]))
    };
    let names: Vec<Binding> = pattern_names(left).into_iter().zip(0..).map(numbered).collect();
    substitute(&Expr::list([left.clone(), Expr::list(conditions(right))]), &names)
}

fn is_conditional(left: &Expr, right: &Expr) -> bool {
    let mut names = 0;
    left.visit(mask::PATTERN, &mut |part| names += usize::from(part.has_head(sym::Pattern)));
    names > pattern_names(left).len() || !conditions(right).is_empty()
}

/// Whether the first definition applies wherever the second does, and elsewhere too.
pub fn is_more_general(first: (&Expr, &Expr), second: (&Expr, &Expr)) -> bool {
    let includes =
        |a: (&Expr, &Expr), b: (&Expr, &Expr)| covers(a.0, b.0) && !is_conditional(a.0, a.1);
    includes(first, second) && !includes(second, first)
}

fn unnamed(mut pattern: &Expr) -> &Expr {
    while let Some((sym::Pattern, [_, inner]) | (sym::HoldPattern, [inner])) = pattern.as_call() {
        pattern = inner;
    }
    pattern
}

fn covers(general: &Expr, special: &Expr) -> bool {
    let (general, special) = (unnamed(general), unnamed(special));
    let other = (sym::Null, &[][..]);
    deep(|| match (general.as_call().unwrap_or(other), special.as_call().unwrap_or(other)) {
        _ if general == special => true,
        (_, (sym::Condition | sym::PatternTest, [inner, _]) | (sym::Except, [_, inner])) => {
            covers(general, inner)
        }
        (_, (sym::Alternatives, choices)) => choices.iter().all(|choice| covers(general, choice)),
        ((sym::Alternatives, choices), _) => choices.iter().any(|choice| covers(choice, special)),
        ((sym::Blank, []), _) => !is_sequence(special) && !special.has_head(sym::Optional),
        ((sym::Blank, [head]), _) => special.head() == *head,
        _ => match (general, special) {
            (Expr::Normal(general), Expr::Normal(special)) => {
                covers(general.head(), special.head())
                    && covers_all(general.args(), special.args(), &mut 1000)
            }
            _ => false,
        },
    })
}

/// `fuel` bounds the search, which many sequence patterns would make exponential.
fn covers_all(general: &[Expr], special: &[Expr], fuel: &mut usize) -> bool {
    let Some((first, rest)) = general.split_first() else { return special.is_empty() };
    if *fuel == 0 {
        return false;
    }
    *fuel -= 1;
    let may_be_empty = |pattern: &Expr| {
        matches!(unnamed(pattern).as_call(), Some((sym::BlankNullSequence | sym::Optional, _)))
    };
    deep(|| match unnamed(first).as_call() {
        Some((kind @ (sym::BlankSequence | sym::BlankNullSequence), head)) => {
            let each = Expr::call(sym::Blank, head);
            let fits = |part: &Expr| {
                head.is_empty() || covers(&each, part) || unnamed(part) == unnamed(first)
            };
            (0..=special.iter().take_while(|part| fits(part)).count()).any(|count| {
                (kind == sym::BlankNullSequence || !special[..count].iter().all(may_be_empty))
                    && covers_all(rest, &special[count..], fuel)
            })
        }
        Some((sym::Optional, [inner, ..])) => {
            let taken = special
                .first()
                .map(|part| part.args_of(sym::Optional).and_then(<[Expr]>::first).unwrap_or(part));
            taken.is_some_and(|part| covers(inner, part) && covers_all(rest, &special[1..], fuel))
                || covers_all(rest, special, fuel)
        }
        _ => special
            .first()
            .is_some_and(|part| covers(first, part) && covers_all(rest, &special[1..], fuel)),
    })
}
