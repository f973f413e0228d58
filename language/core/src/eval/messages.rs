//! Warnings, and giving errors their place in the source.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Evaluator, Event};
use crate::error::{Error, ErrorKind, Result};
use crate::record::Args;
use crate::value::{Expr, Location, Symbol, mask};

/// How often one built-in may warn during one statement.
const REPEATS: usize = 3;

#[derive(Default)]
pub(crate) struct Messages {
    statement: Option<Location>,
    /// Warnings that wait for the call that raised them to end and say where it stands.
    pub(super) pending: Vec<Error>,
    shown: FxHashMap<Option<&'static str>, usize>,
    /// How many `Quiet`s are open.
    pub quiet: usize,
    /// How many warnings there have been, shown or not.
    pub count: u64,
    /// The same, but `Quiet` never takes any back.
    pub(super) raised: u64,
    /// The unknown names that this statement has been told about.
    pub(super) names_reported: Vec<Symbol>,
    /// The same for settings that have no effect.
    settings_reported: Vec<Expr>,
}

impl Messages {
    /// For another thread that works on the same statement.
    pub fn for_worker(&self) -> Messages {
        Messages { quiet: self.quiet, ..Messages::for_statement(self.statement.clone()) }
    }

    pub fn for_statement(statement: Option<Location>) -> Messages {
        Messages { statement, ..Messages::default() }
    }
}

impl Evaluator<'_> {
    /// Reports a warning and goes on. `Quiet` hides it and `Check` notices it.
    pub fn warn(&mut self, message: impl Into<String>) {
        self.report(Error::new(message));
    }

    /// Reports an error, with its hint and guilty argument, as a warning and goes on.
    pub fn report(&mut self, mut warning: Error) {
        self.messages.count += 1;
        self.messages.raised += 1;
        if self.messages.quiet == 0 {
            warning.kind = ErrorKind::Warning;
            self.messages.pending.push(warning);
        }
    }

    /// Says, once in a statement, that an option or directive is accepted and has no effect.
    /// `Check` does not notice, since Mathematica gives no message and the value is sound.
    pub fn warn_of_ignored(&mut self, setting: &Expr) {
        if !setting.may_hold(mask::PATTERN) && !self.messages.settings_reported.contains(setting) {
            self.messages.settings_reported.push(setting.clone());
            let count = self.messages.count;
            self.warn(format!("{} has no effect here.", setting.brief()));
            self.messages.count = count;
        }
    }

    /// For a built-in whose options end in `...`: warns of those that its result does not follow.
    pub(super) fn warn_of_other_options(&mut self, args: &Args, result: &Expr) {
        for rule in args.options() {
            let followed = self.catalogue().presenter().follows(result, rule);
            if !followed.unwrap_or_else(|| args.is_listed(rule)) {
                self.warn_of_ignored(rule);
            }
        }
    }

    /// How many warnings there have been that no finished `Quiet` hid.
    pub fn warning_count(&self) -> u64 {
        self.messages.count
    }

    /// Runs `work` with its warnings hidden.
    pub fn quietly<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let count = self.messages.count;
        self.messages.quiet += 1;
        let outcome = work(self);
        self.messages.quiet -= 1;
        self.messages.count = count;
        outcome
    }

    /// A question with no answer gives None, which is Null, and a warning, so that a scan goes on.
    pub fn or_null<T>(&mut self, answer: kasteleyn_base::Result<T>) -> Result<Option<T>> {
        match answer {
            Err(error) if error.kind() == kasteleyn_base::ErrorKind::NoAnswer => {
                self.report(error.into());
                Ok(None)
            }
            _ => Ok(Some(answer?)),
        }
    }

    /// Warns about `call` at once, which then stays as it is.
    #[cold]
    pub(super) fn warn_and_stay<T>(
        &mut self,
        warning: Error,
        function: Option<&'static str>,
        call: &Expr,
    ) -> Option<T> {
        let waiting = self.messages.pending.len();
        self.report(warning);
        self.flush_warnings(waiting, function, call);
        None
    }

    /// Shows the warnings after the first `kept`, as raised by `function` in `call`.
    pub(super) fn flush_warnings(
        &mut self,
        kept: usize,
        function: Option<&'static str>,
        call: &Expr,
    ) {
        for mut warning in self.messages.pending.split_off(kept) {
            warning.function = warning.function.or(function);
            let shown = self.messages.shown.entry(warning.function).or_default();
            *shown += 1;
            if *shown == REPEATS && warning.function.is_some() {
                warning
                    .message
                    .push_str(" (Further warnings from it in this statement are not shown.)");
            }
            if *shown <= REPEATS || warning.function.is_none() {
                let warning = self.locate_in_statement(self.locate_in_call(warning, call));
                self.emit(Event::Message(warning));
            }
        }
    }

    fn is_in_statement(&self, location: &Location) -> bool {
        self.messages.statement.as_ref().is_none_or(|statement| {
            Arc::ptr_eq(&statement.source, &location.source)
                && statement.span.contains(&location.span.start)
        })
    }

    /// Notes that the error passed through `call` on its way out.
    #[cold]
    pub(super) fn locate_in_call(&self, mut error: Error, call: &Expr) -> Error {
        let argument = error.argument.take();
        let Some(origin) = call.origin() else { return error };
        match &error.location {
            None => error.location = Some(origin.locate(argument)),
            Some(location) if error.called_from.is_none() && !self.is_in_statement(location) => {
                error.called_from =
                    Some(origin.locate(None)).filter(|caller| self.is_in_statement(caller));
            }
            Some(_) => {}
        }
        error
    }

    /// Falls back on the whole statement.
    pub(super) fn locate_in_statement(&self, mut error: Error) -> Error {
        match &error.location {
            None => error.location = self.messages.statement.clone(),
            Some(location) if error.called_from.is_none() && !self.is_in_statement(location) => {
                error.called_from = self.messages.statement.clone();
            }
            Some(_) => {}
        }
        error
    }
}
