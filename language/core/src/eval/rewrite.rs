//! Wolfram's evaluation procedure: evaluate the head and the arguments, obey the attributes, apply
//! a definition, and start again until nothing changes.

use std::borrow::Cow;
use std::sync::atomic::Ordering::Relaxed;

use super::arguments::{threaded, unwrapped};
use super::catalogue::Entry;
use super::heads::{apply_compound, function_attributes};
use super::{ErrorPolicy, Evaluator};
use crate::error::{Error, ErrorKind, Jump, Result};
use crate::record::Args;
use crate::value::{Attributes, Expr, Normal, Symbol, deep, sym};

/// What one pass made of an expression.
enum Step {
    Final(Expr),
    Again(Expr),
    /// The right side of a user's definition, which `Return` leaves.
    Body(Expr),
}

impl Evaluator<'_> {
    /// Evaluates until nothing changes. A value that is already evaluated costs nothing.
    #[inline]
    pub fn eval(&mut self, expr: &Expr) -> Result<Expr> {
        match expr {
            Expr::Normal(normal) if !self.state.definitions.is_final(normal) => self.descend(expr),
            Expr::Symbol(symbol) => match self.state.definitions.settled_value(*symbol) {
                Some(value) => Ok(value),
                None if self.is_bare(*symbol) => {
                    self.state.definitions.observe(*symbol);
                    Ok(expr.clone())
                }
                None => {
                    let value = self.descend(expr)?;
                    self.state.definitions.settle(*symbol);
                    Ok(value)
                }
            },
            _ => Ok(expr.clone()),
        }
    }

    /// Marks a new list whose items all evaluate to themselves, so that it is not walked again.
    pub fn evaluated(&self, list: Expr) -> Expr {
        if let Expr::Normal(normal) = &list {
            normal.stamp.store(self.state.definitions.epoch(), Relaxed);
        }
        list
    }

    /// Whether a symbol stands for itself.
    #[inline]
    fn is_bare(&self, symbol: Symbol) -> bool {
        match self.get(symbol) {
            Some(value) => value.is(symbol),
            None => self
                .catalogue()
                .entry(symbol)
                .is_none_or(|entry| entry.is_function || entry.builtin.function.is_none()),
        }
    }

    fn descend(&mut self, expr: &Expr) -> Result<Expr> {
        let limit = self.state.definitions.limits.recursion;
        if self.depth >= limit {
            return Err(Error::exceeded(
                &format!("evaluating {}", expr.brief()),
                "recursion",
                sym::RecursionLimit,
                limit,
            ));
        }
        self.depth += 1;
        let outcome = deep(|| self.rewrite(expr));
        self.depth -= 1;
        outcome.map_err(|error| self.locate_in_call(error, expr))
    }

    fn rewrite(&mut self, expr: &Expr) -> Result<Expr> {
        let mut current = Cow::Borrowed(expr);
        let mut in_body = false;
        let limit = self.state.definitions.limits.iteration;
        for _ in 0..=limit {
            let step = match &*current {
                Expr::Normal(normal) if !self.state.definitions.is_final(normal) => {
                    self.step(&current, normal)
                }
                Expr::Symbol(symbol) if !self.is_bare(*symbol) => self.symbol_step(*symbol),
                _ => return self.eval(&current),
            };
            current = Cow::Owned(match step {
                Ok(Step::Final(value)) => return self.check_value(&value).map(|()| value),
                Ok(Step::Again(next)) => next,
                Ok(Step::Body(body)) => {
                    in_body = true;
                    body
                }
                Err(error) => match &error.kind {
                    ErrorKind::Jump(Jump::Return(value)) if in_body => return Ok(value.clone()),
                    _ => return Err(self.locate_in_call(error, &current)),
                },
            });
            self.check_value(&current)?;
        }
        Err(Error::exceeded(
            &format!("rewriting {}", current.brief()),
            "iteration",
            sym::IterationLimit,
            limit,
        ))
    }

    fn symbol_step(&mut self, symbol: Symbol) -> Result<Step> {
        self.poll()?;
        Ok(match (self.get(symbol), self.catalogue().entry(symbol)) {
            (Some(value), _) => Step::Body(value.clone()),
            (None, Some(entry)) => self
                .call_builtin(entry, &[], &symbol.into())?
                .map_or(Step::Final(symbol.into()), Step::Again),
            (None, None) => Step::Final(symbol.into()),
        })
    }

    fn step(&mut self, expr: &Expr, normal: &Normal) -> Result<Step> {
        self.poll()?;
        let epoch = self.state.definitions.epoch();
        let head = match normal.head() {
            Expr::Symbol(symbol) if self.is_bare(*symbol) => normal.head().clone(),
            other => self.eval(other)?,
        };
        let attributes = head.as_symbol().map_or_else(
            || function_attributes(&head),
            |symbol| self.state.definitions.attributes(symbol),
        );
        let args = self.arguments(&head, attributes, normal)?;
        let events = (self.messages.raised, self.tests_run);
        let mut annotated = None;
        match self.transform(&head, attributes, &unwrapped(&args, attributes), expr)? {
            Some(Step::Again(Expr::Normal(same)))
                if *same.head() == head && *same.args() == *unwrapped(&args, attributes) =>
            {
                annotated = same.annotation.is_some().then_some(Expr::Normal(same));
            }
            Some(step) => return Ok(step),
            None => {}
        }
        if let Some(symbol) = head.root() {
            self.state.definitions.observe(symbol);
            self.warn_of_unknown_head(symbol, &args, expr);
        }
        // After a warning or a failed test the source stays unstamped, so that it is tried afresh
        // the next time it runs. Only a copy is stamped.
        let changed = matches!(args, Cow::Owned(_))
            || !head.is_identical(normal.head())
            || events != (self.messages.raised, self.tests_run);
        let result = annotated.unwrap_or_else(|| {
            if changed { Expr::call(head, args.into_owned()) } else { expr.clone() }
        });
        if let Expr::Normal(normal) = &result {
            normal.stamp.store(epoch, Relaxed);
        }
        Ok(Step::Final(result))
    }

    /// Applies whatever gives `head[args]` a meaning.
    fn transform(
        &mut self,
        head: &Expr,
        attributes: Attributes,
        args: &[Expr],
        source: &Expr,
    ) -> Result<Option<Step>> {
        if attributes.has(Attributes::LISTABLE) {
            if let Some(list) = args.iter().find_map(Expr::as_list) {
                self.check_calls(list.len())?;
            }
            match threaded(head, args) {
                Ok(None) => {}
                Ok(Some(spread)) => return Ok(Some(Step::Again(spread))),
                Err(error) => {
                    return Ok(self.warn_and_stay(
                        error,
                        head.as_symbol().map(Symbol::name),
                        source,
                    ));
                }
            }
        }
        let root = head.root();
        let defined = root.filter(|root| {
            self.state.definitions.get(*root).is_some_and(|definition| !definition.down.is_empty())
        });
        if (defined.is_some() || self.state.definitions.has_upvalues)
            && let Some(body) = self.apply_definitions(head, attributes, args, defined)?
        {
            return Ok(Some(Step::Body(body)));
        }
        let catalogue = self.catalogue();
        let is_hidden = |symbol: &Symbol| {
            self.state.definitions.get(*symbol).is_some_and(|definition| definition.hides_builtin)
        };
        let result = match head
            .as_symbol()
            .filter(|symbol| !is_hidden(symbol))
            .and_then(|name| catalogue.entry(name))
        {
            Some(entry) if entry.is_function && (entry.is_protected || defined.is_none()) => {
                self.call_builtin(entry, args, source)?
            }
            _ if head.is_atom() => None,
            _ => apply_compound(catalogue, head, args)
                .unwrap_or_else(|error| self.warn_and_stay(error, Some("Function"), source)),
        };
        Ok(result.map(Step::Again))
    }

    fn apply_definitions(
        &mut self,
        head: &Expr,
        attributes: Attributes,
        args: &[Expr],
        owner: Option<Symbol>,
    ) -> Result<Option<Expr>> {
        let definitions = &self.state.definitions;
        let looks_up = definitions.has_upvalues && !attributes.has(Attributes::HOLD_ALL_COMPLETE);
        let has_upvalues = |symbol: &Symbol| {
            definitions.get(*symbol).is_some_and(|definition| !definition.up.is_empty())
        };
        let mut upward: Vec<Symbol> = args
            .iter()
            .take_while(|_| looks_up)
            .filter_map(Expr::root)
            .filter(has_upvalues)
            .collect();
        upward.dedup();
        if upward.is_empty() && owner.is_none() {
            return Ok(None);
        }
        let call = Expr::call(head, args);
        for (symbol, up) in upward
            .into_iter()
            .map(|symbol| (symbol, true))
            .chain(owner.map(|symbol| (symbol, false)))
        {
            if let Some(body) = self.apply_rules(symbol, up, &call)? {
                return Ok(Some(body).filter(|body| *body != call));
            }
        }
        Ok(None)
    }

    /// None if the call stays as it is.
    fn call_builtin(
        &mut self,
        entry: &'static Entry,
        written: &[Expr],
        call: &Expr,
    ) -> Result<Option<Expr>> {
        let Some(function) = entry.builtin.function else { return Ok(None) };
        let waiting = self.messages.pending.len();
        let outcome = match Args::bind(entry.symbol, entry.builtin, entry.shape(), written) {
            Some(args) if entry.builtin.is_remembered => {
                self.remembered(entry.cache_switch, &args, |ev| function(ev, &args)).map(Some)
            }
            Some(args) if !args.options().is_empty() && entry.builtin.options.ends_with("...") => {
                function(self, &args)
                    .inspect(|result| self.warn_of_other_options(&args, result))
                    .map(Some)
            }
            Some(args) => function(self, &args).map(Some),
            None if entry.builtin.operand.is_some() && written.len() + 1 == entry.shape().least => {
                Ok(None)
            }
            None if written.iter().any(is_placeholder) => Ok(None),
            None => Err(entry.arity_error(written.len())),
        };
        let outcome = outcome.or_else(|error| self.apply_error_policy(error, entry, written));
        if self.messages.pending.len() > waiting {
            self.flush_warnings(waiting, Some(entry.symbol.name()), call);
        }
        outcome
    }

    /// Names the built-in in an error of its own, and does what its package's policy says.
    #[cold]
    fn apply_error_policy(
        &mut self,
        mut error: Error,
        entry: &'static Entry,
        written: &[Expr],
    ) -> Result<Option<Expr>> {
        if error.function.is_some() || error.location.is_some() {
            return Err(error);
        }
        error.function = Some(entry.symbol.name());
        if error.kind != ErrorKind::Argument || entry.package.policy == ErrorPolicy::Stop {
            return Err(error);
        }
        if !written.iter().any(is_placeholder) {
            self.report(error);
        }
        Ok(None)
    }
}

/// Whether this stands for arguments to come, as in the pattern `Power[__]`.
fn is_placeholder(arg: &Expr) -> bool {
    let blank = if let Some([_, inner]) = arg.args_of(sym::Pattern) { inner } else { arg };
    matches!(blank.as_call(), Some((sym::Blank | sym::BlankSequence | sym::BlankNullSequence, _)))
}
