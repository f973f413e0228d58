//! One pattern against the stretch of arguments given to it.

use super::substitute::{Binding, pattern_names};
use super::{Frame, Matcher, Matching, Next};
use crate::error::Result;
use crate::value::{Attributes, Expr, Symbol, deep, mask, sym};

/// Whether a pattern stands for a sequence of arguments rather than for one value.
pub(super) fn is_sequence(pattern: &Expr) -> bool {
    match pattern.as_call() {
        Some((
            sym::BlankSequence | sym::BlankNullSequence | sym::Repeated | sym::RepeatedNull,
            _,
        )) => true,
        Some((sym::PatternSequence | sym::OptionsPattern, _)) => true,
        Some((sym::Alternatives, choices)) => deep(|| choices.iter().any(is_sequence)),
        _ => wrapped(pattern).is_some_and(|inner| deep(|| is_sequence(inner))),
    }
}

/// The pattern inside a name, test or other wrapper that takes the same arguments as it does.
fn wrapped(pattern: &Expr) -> Option<&Expr> {
    match pattern.as_call()? {
        (sym::Pattern, [_, inner])
        | (sym::PatternTest | sym::Condition, [inner, _])
        | (sym::HoldPattern | sym::Longest | sym::Shortest | sym::Optional, [inner, ..]) => {
            Some(inner)
        }
        _ => None,
    }
}

/// The fewest and most repeats of `p..`, `p...` or `Repeated[p, spec]`.
fn repeats(head: Symbol, spec: &[Expr]) -> (usize, usize) {
    let count = |expr: &Expr| expr.as_usize().unwrap_or(usize::MAX);
    let fewest = usize::from(head == sym::Repeated);
    match spec.first().map(|spec| (spec, spec.as_list())) {
        Some((_, Some([exact]))) => (count(exact), count(exact)),
        Some((_, Some([low, high]))) => (count(low), count(high)),
        Some((most, _)) => (fewest, count(most)),
        None => (fewest, usize::MAX),
    }
}

/// The fewest and most arguments that a pattern can take.
pub(super) fn bounds(pattern: &Expr, frame: Frame) -> (usize, usize) {
    let Some(call) = pattern.as_call().filter(|_| pattern.may_hold(mask::PATTERN)) else {
        return (1, 1);
    };
    let inside = |inner: &Expr| deep(|| bounds(inner, frame));
    match call {
        (sym::Blank, []) if frame.flat => (1, usize::MAX),
        (sym::Blank, [head]) if frame.flat && head.as_symbol() == frame.head => (1, usize::MAX),
        (sym::BlankSequence, _) => (1, usize::MAX),
        (sym::BlankNullSequence | sym::OptionsPattern, _) => (0, usize::MAX),
        (sym::Optional, [inner, ..]) => (0, inside(inner).1),
        (head @ (sym::Repeated | sym::RepeatedNull), [inner, spec @ ..]) => {
            let ((fewest, most), (low, high)) =
                (repeats(head, spec), deep(|| bounds(inner, Frame::default())));
            (fewest.saturating_mul(low), most.saturating_mul(high))
        }
        (sym::PatternSequence, parts) => deep(|| total_bounds(parts, frame)),
        (sym::Alternatives, choices) => {
            choices.iter().map(inside).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((1, 1))
        }
        _ => wrapped(pattern).map_or((1, 1), inside),
    }
}

pub(super) fn total_bounds(patterns: &[Expr], frame: Frame) -> (usize, usize) {
    let each = patterns.iter().map(|pattern| bounds(pattern, frame));
    each.fold((0, 0), |sum, next| (sum.0.saturating_add(next.0), sum.1.saturating_add(next.1)))
}

fn has_head(item: &Expr, head: &[Expr]) -> bool {
    match (head.first(), item) {
        (None, _) => true,
        (Some(head), Expr::Normal(normal)) => normal.head() == head,
        (Some(head), _) => item.head() == *head,
    }
}

fn is_option(item: &Expr) -> bool {
    item.as_rule().is_some()
        || item.as_list().is_some_and(|items| deep(|| items.iter().all(is_option)))
}

/// The one value that some arguments stand for.
fn grouped(items: &[Expr], frame: Frame) -> Option<Expr> {
    match items {
        [only] => Some(only.clone()),
        _ => Some(Expr::call(frame.head.filter(|_| frame.flat && !items.is_empty())?, items)),
    }
}

impl<'e, H: Matching> Matcher<'e, H> {
    /// Matches a pattern to exactly these arguments.
    pub(super) fn run(
        &mut self,
        pattern: &Expr,
        items: &[Expr],
        frame: Frame,
        next: Next<'_, 'e, H>,
    ) -> Result<bool> {
        if pattern.is_atom() || !pattern.may_hold(mask::PATTERN) {
            return Ok(matches!(items, [item] if item == pattern) && next(self)?);
        }
        deep(|| self.construct(pattern, items, frame, next))
    }

    fn construct(
        &mut self,
        pattern: &Expr,
        items: &[Expr],
        frame: Frame,
        next: Next<'_, 'e, H>,
    ) -> Result<bool> {
        match pattern.as_call().unwrap_or((sym::Null, &[])) {
            (sym::Blank, head @ ([] | [_])) => Ok(match items {
                [item] => has_head(item, head),
                _ => {
                    frame.flat
                        && !items.is_empty()
                        && head.iter().all(|head| head.as_symbol() == frame.head)
                }
            } && next(self)?),
            (kind @ (sym::BlankSequence | sym::BlankNullSequence), head @ ([] | [_])) => {
                let fits = head.is_empty() || items.iter().all(|item| has_head(item, head));
                Ok(fits && (kind == sym::BlankNullSequence || !items.is_empty()) && next(self)?)
            }
            (sym::Pattern, [Expr::Symbol(name), inner]) => {
                self.run(inner, items, frame, &mut |m| {
                    let single = if is_sequence(inner) { None } else { grouped(items, frame) };
                    m.bind(
                        single.map_or_else(
                            || Binding::many(*name, items),
                            |value| Binding::one(*name, value),
                        ),
                        next,
                    )
                })
            }
            (sym::PatternTest, [inner, test]) => self.run(inner, items, frame, &mut |m| {
                m.host.note_test();
                let test = m.instance(test);
                let single = if is_sequence(inner) { None } else { grouped(items, frame) };
                for item in single.as_ref().map_or(items, std::slice::from_ref) {
                    if !m.host.eval(&Expr::call(&test, [item.clone()]))?.is(sym::True) {
                        return Ok(false);
                    }
                }
                next(m)
            }),
            (sym::Condition, [inner, test]) => {
                self.run(inner, items, frame, &mut |m| Ok(m.holds(test)? && next(m)?))
            }
            (sym::Alternatives, choices) => self.alternatives(pattern, choices, items, frame, next),
            (sym::Optional, [inner, default @ ..]) if items.is_empty() => {
                self.default(inner, default, frame, next)
            }
            (sym::HoldPattern | sym::Longest | sym::Shortest | sym::Optional, [inner, ..]) => {
                self.run(inner, items, frame, next)
            }
            (sym::PatternSequence, parts) => self.in_order(parts, items, frame, next),
            (head @ (sym::Repeated | sym::RepeatedNull), [inner, spec @ ..]) => {
                self.repeated(inner, repeats(head, spec), items, next)
            }
            (sym::OptionsPattern, defaults) => {
                let defaults =
                    defaults.first().cloned().unwrap_or(frame.head.unwrap_or(sym::None).into());
                let sources =
                    Binding::one(sym::OptionsPattern, Expr::list([defaults, Expr::list(items)]));
                Ok(items.iter().all(is_option) && self.bind(sources, next)?)
            }
            _ => match items {
                [item] => self.single(pattern, item, next),
                _ => Ok(false),
            },
        }
    }

    fn alternatives(
        &mut self,
        all: &Expr,
        choices: &[Expr],
        items: &[Expr],
        frame: Frame,
        next: Next<'_, 'e, H>,
    ) -> Result<bool> {
        for choice in choices {
            // A name that only another choice binds stands for nothing.
            let matched = self.run(choice, items, frame, &mut |m| {
                let height = m.bindings.len();
                for name in pattern_names(all) {
                    if !m.bindings.iter().any(|binding| binding.symbol == name) {
                        m.bindings.push(Binding::many(name, &[]));
                    }
                }
                let matched = next(m)?;
                if !matched {
                    m.bindings.truncate(height);
                }
                Ok(matched)
            })?;
            if matched {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// An optional argument that was left out.
    fn default(
        &mut self,
        inner: &Expr,
        given: &[Expr],
        frame: Frame,
        next: Next<'_, 'e, H>,
    ) -> Result<bool> {
        let value = match (given, frame.head) {
            ([value], _) => value.clone(),
            (_, Some(sym::Plus)) => Expr::Int(0),
            (_, Some(sym::Times | sym::Power)) => Expr::Int(1),
            _ => return Ok(false),
        };
        match pattern_names(inner).first() {
            Some(name) => self.bind(Binding::one(*name, value), next),
            None => next(self),
        }
    }

    /// Each repeat keeps its first match, so that a long list needs no deep recursion.
    fn repeated(
        &mut self,
        inner: &Expr,
        (fewest, most): (usize, usize),
        items: &[Expr],
        next: Next<'_, 'e, H>,
    ) -> Result<bool> {
        let width = bounds(inner, Frame::default()).0.max(1);
        if !items.len().is_multiple_of(width) || !(fewest..=most).contains(&(items.len() / width)) {
            return Ok(false);
        }
        let height = self.bindings.len();
        let mut matched = true;
        for chunk in items.chunks(width) {
            self.host.poll()?;
            matched = self.run(inner, chunk, Frame::default(), &mut |_| Ok(true))?;
            if !matched {
                break;
            }
        }
        matched = matched && next(self)?;
        if !matched {
            self.bindings.truncate(height);
        }
        Ok(matched)
    }

    /// The patterns that take exactly one value.
    fn single(&mut self, pattern: &Expr, item: &Expr, next: Next<'_, 'e, H>) -> Result<bool> {
        match (pattern.as_call().unwrap_or((sym::Null, &[])), item) {
            ((sym::Verbatim, [exact]), _) => Ok(exact == item && next(self)?),
            ((sym::Except, [banned, wanted @ ..]), _) if wanted.len() < 2 => {
                let height = self.bindings.len();
                let is_banned = self.one(banned, item, &mut |_| Ok(true))?;
                self.bindings.truncate(height);
                Ok(!is_banned
                    && if let [wanted] = wanted {
                        self.one(wanted, item, next)?
                    } else {
                        next(self)?
                    })
            }
            ((sym::KeyValuePattern, [wanted]), _) => {
                let rules = item
                    .as_association()
                    .map(|entries| entries.rules())
                    .or(item.as_list().map(<[Expr]>::to_vec));
                let wanted = wanted.one_or_many();
                let patterns = [wanted, &[Expr::call(sym::BlankNullSequence, [])]].concat();
                rules.map_or(Ok(false), |rules| {
                    self.in_any_order(&patterns, &rules, Frame::default(), next)
                })
            }
            ((sym::Rational, parts), Expr::Rational(q)) => self.arguments(
                parts,
                &[q.numer().clone().into(), q.denom().clone().into()],
                None,
                next,
            ),
            ((sym::Association, parts), Expr::Assoc(entries)) => {
                self.arguments(parts, &entries.rules(), None, next)
            }
            _ => self.call(pattern, item, next),
        }
    }

    fn call(&mut self, pattern: &Expr, item: &Expr, next: Next<'_, 'e, H>) -> Result<bool> {
        let parts = match pattern {
            Expr::Normal(pattern) => pattern,
            Expr::Assoc(entries) => {
                return self.single(&Expr::call(sym::Association, entries.rules()), item, next);
            }
            _ => return Ok(false),
        };
        if let Expr::Normal(call) = item
            && self.one(parts.head(), call.head(), &mut |m| {
                m.arguments(parts.args(), call.args(), call.head().as_symbol(), next)
            })?
        {
            return Ok(true);
        }
        // With its optional parts left out, `c_. x` matches a plain `x`.
        match parts.head().as_symbol() {
            Some(head)
                if !item.has_head(head)
                    && parts.args().iter().any(|part| part.has_head(sym::Optional))
                    && self.host.attributes(head).has(Attributes::ONE_IDENTITY) =>
            {
                self.arguments(parts.args(), std::slice::from_ref(item), Some(head), next)
            }
            _ => Ok(false),
        }
    }
}
