//! Pattern matching and rules.
//!
//! The matcher backtracks. Each step takes a continuation that stands for the rest of the match,
//! and undoes its bindings if that fails, so a condition anywhere can send it back for another way.

mod arguments;
mod elements;
pub(crate) mod specificity;
pub mod substitute;

use substitute::{Binding, substitute};

use crate::error::{ErrorKind, Jump, Result};
use crate::value::{Attributes, Expr, Symbol, mask, sym};

struct Matcher<'e, H> {
    host: &'e mut H,
    bindings: Vec<Binding>,
}

/// The rest of a match.
type Next<'n, 'e, H> = &'n mut dyn FnMut(&mut Matcher<'e, H>) -> Result<bool>;

/// The call whose arguments are being matched.
#[derive(Clone, Copy, Default)]
struct Frame {
    head: Option<Symbol>,
    /// Whether one blank may take several arguments, under the same head.
    flat: bool,
}

impl<'e, H: Matching> Matcher<'e, H> {
    fn new(host: &'e mut H) -> Self {
        Matcher { host, bindings: Vec::new() }
    }

    fn one(&mut self, pattern: &Expr, expr: &Expr, next: Next<'_, 'e, H>) -> Result<bool> {
        self.run(pattern, std::slice::from_ref(expr), Frame::default(), next)
    }

    fn bind(&mut self, binding: Binding, next: Next<'_, 'e, H>) -> Result<bool> {
        if let Some(earlier) = self.bindings.iter().find(|earlier| earlier.symbol == binding.symbol)
        {
            return Ok(earlier.values() == binding.values() && next(self)?);
        }
        let height = self.bindings.len();
        self.bindings.push(binding);
        let matched = next(self)?;
        if !matched {
            self.bindings.truncate(height);
        }
        Ok(matched)
    }

    fn bound(&self, symbol: Symbol) -> &[Expr] {
        self.bindings.iter().find(|binding| binding.symbol == symbol).map_or(&[], Binding::values)
    }

    fn holds(&mut self, condition: &Expr) -> Result<bool> {
        self.host.note_test();
        let condition = self.instance(condition);
        Ok(self.host.eval(&condition)?.is(sym::True))
    }

    fn instance(&self, template: &Expr) -> Expr {
        match self.bindings.iter().find(|binding| binding.symbol == sym::OptionsPattern) {
            Some(options) => {
                substitute(&with_options(template, options.value.args()), &self.bindings)
            }
            None => substitute(template, &self.bindings),
        }
    }

    /// The right side for the present bindings, unless a condition in it fails.
    fn right_side(&mut self, right: &Expr) -> Result<Option<Expr>> {
        if let Some([body, condition]) = right.args_of(sym::Condition) {
            return if self.holds(condition)? { self.right_side(body) } else { Ok(None) };
        }
        let Some(guarded) = with_inner_condition(right) else {
            return Ok(Some(self.instance(right)));
        };
        self.host.note_test();
        let guarded = self.instance(&guarded);
        match self.host.eval(&guarded) {
            Err(error) => match &error.kind {
                ErrorKind::Jump(Jump::Return(value)) => Ok(Some(value.clone())),
                _ => Err(error),
            },
            Ok(value) => Ok(Some(value).filter(|value| !value.is(sym::NoMatch))),
        }
    }

    /// Matches some of the arguments of a flat call, binding those that are left over.
    fn some_arguments(
        &mut self,
        pattern: &Expr,
        expr: &Expr,
        next: Next<'_, 'e, H>,
    ) -> Result<bool> {
        let Some((head, args)) = expr.as_call().filter(|(_, args)| args.len() > 1) else {
            return Ok(false);
        };
        match pattern.as_call() {
            Some((sym::HoldPattern, [inner])) => self.some_arguments(inner, expr, next),
            Some((sym::Condition, [inner, test])) => {
                self.some_arguments(inner, expr, &mut |m| Ok(m.holds(test)? && next(m)?))
            }
            Some((same, parts)) if same == head && (1..args.len()).contains(&parts.len()) => {
                let attributes = self.host.attributes(head);
                if !attributes.has(Attributes::FLAT) {
                    return Ok(false);
                }
                let rest = |name: Symbol| {
                    Expr::call(sym::Pattern, [name.into(), Expr::call(sym::BlankNullSequence, [])])
                };
                let before = (!attributes.has(Attributes::ORDERLESS)).then(|| rest(sym::Before));
                let parts: Vec<Expr> = before
                    .into_iter()
                    .chain(parts.iter().cloned())
                    .chain([rest(sym::After)])
                    .collect();
                self.arguments(&parts, args, Some(head), next)
            }
            _ => Ok(false),
        }
    }
}

/// Turns `Module[{x}, body /; test]` and its like into code that gives a marker if the test fails.
fn with_inner_condition(right: &Expr) -> Option<Expr> {
    match right.as_call()? {
        (sym::Condition, [body, test]) => Some(Expr::call(
            sym::If,
            [test.clone(), body.clone(), sym::NoMatch.into(), sym::NoMatch.into()],
        )),
        (sym::Module | sym::With | sym::Block | sym::CompoundExpression, [first @ .., last])
            if right.may_hold(mask::PATTERN) =>
        {
            let last = crate::value::deep(|| with_inner_condition(last))?;
            Some(right.with_args(first.iter().cloned().chain([last]).collect()))
        }
        _ => None,
    }
}

/// Spells out each `OptionValue[name]` with the source of defaults and the options given.
fn with_options(template: &Expr, sources: &[Expr]) -> Expr {
    match template {
        Expr::Normal(normal) if template.may_hold(sym::OptionValue.mask()) => {
            match template.args_of(sym::OptionValue) {
                Some([name] | [_, name]) => {
                    template.with_args(sources.iter().chain([name]).cloned().collect())
                }
                _ => crate::value::deep(|| {
                    let args = normal.args().iter().map(|arg| with_options(arg, sources)).collect();
                    template.rebuilt(with_options(normal.head(), sources), args)
                }),
            }
        }
        _ => template.clone(),
    }
}

/// Matching and rewriting, for whatever can evaluate the conditions in a pattern.
pub trait Matching: Sized {
    fn eval(&mut self, expr: &Expr) -> Result<Expr>;

    /// Fails if the run should stop.
    fn poll(&mut self) -> Result<()>;

    fn attributes(&self, symbol: Symbol) -> Attributes;

    /// Hears that a condition or test is about to run, whose outcome may differ the next time.
    fn note_test(&mut self);

    /// Wolfram's `MatchQ`.
    fn matches(&mut self, pattern: &Expr, expr: &Expr) -> Result<bool> {
        self.poll()?;
        Matcher::new(self).one(pattern, expr, &mut |_| Ok(true))
    }

    /// Like [`matches`](Self::matches), but `a b` is also found in `a b c`.
    fn matches_within(&mut self, pattern: &Expr, expr: &Expr) -> Result<bool> {
        Ok(self.matches(pattern, expr)?
            || Matcher::new(self).some_arguments(pattern, expr, &mut |_| Ok(true))?)
    }

    /// What the rule `left :> right` makes of the whole of `expr`, unevaluated.
    fn rewritten_whole(&mut self, left: &Expr, right: &Expr, expr: &Expr) -> Result<Option<Expr>> {
        self.poll()?;
        let mut result = None;
        Matcher::new(self).one(left, expr, &mut |m| {
            result = m.right_side(right)?;
            Ok(result.is_some())
        })?;
        Ok(result)
    }

    /// Like [`rewritten_whole`](Self::rewritten_whole), but a rule may take part of a flat call.
    fn rewritten(&mut self, left: &Expr, right: &Expr, expr: &Expr) -> Result<Option<Expr>> {
        let mut result = self.rewritten_whole(left, right, expr)?;
        if result.is_none() {
            Matcher::new(self).some_arguments(left, expr, &mut |m| {
                let Some(middle) = m.right_side(right)? else { return Ok(false) };
                result = Some(
                    expr.with_args([m.bound(sym::Before), &[middle], m.bound(sym::After)].concat()),
                );
                Ok(true)
            })?;
        }
        Ok(result)
    }

    /// What the rule makes of `expr` in each way that it matches, up to `most`.
    fn all_rewritings(
        &mut self,
        left: &Expr,
        right: &Expr,
        expr: &Expr,
        most: usize,
    ) -> Result<Vec<Expr>> {
        let mut results = Vec::new();
        Matcher::new(self).one(left, expr, &mut |m| {
            results.extend(m.right_side(right)?);
            Ok(results.len() >= most)
        })?;
        Ok(results)
    }
}
