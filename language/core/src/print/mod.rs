//! Values as one line of text: InputForm, FullForm, and the plain form that `Print` uses.

mod atoms;
mod operators;
mod products;

pub use products::share_across_bar;

use std::fmt;

use crate::value::{Expr, Symbol, deep, sym};

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Input,
    Full,
    Output,
}

/// The text of a wrapper that the printer does not know, such as a table.
type Wrappers<'a> = &'a dyn Fn(&Expr) -> Option<String>;

struct Printer<'a> {
    wrappers: Wrappers<'a>,
    text: String,
    form: Form,
    /// Inside a held expression nothing is regrouped, since nothing will evaluate it back.
    held: bool,
    /// Printing stops soon after this many bytes.
    budget: usize,
}

/// How tightly a piece of text binds, on Wolfram's scale.
type Precedence = u16;
const ATOM: Precedence = 1000;

impl Expr {
    /// Text that reads back as this value, here and in Mathematica. `Display` gives the same.
    pub fn input_form(&self) -> String {
        self.printed(Form::Input, usize::MAX)
    }

    /// Text with every head spelled out.
    pub fn full_form(&self) -> String {
        self.printed(Form::Full, usize::MAX)
    }

    /// Text with strings unquoted, and `InputForm[x]`, `HoldForm[x]` and `Row[{x, y}]` obeyed.
    pub fn output_form(&self) -> String {
        self.printed(Form::Output, usize::MAX)
    }

    /// [`output_form`](Self::output_form), with the text of other wrappers from `wrappers`.
    pub fn output_form_with(&self, wrappers: Wrappers) -> String {
        self.printed_with(Form::Output, usize::MAX, wrappers)
    }

    /// InputForm cut to about `length` characters, in time that depends only on that length.
    pub fn abridged(&self, length: usize) -> String {
        let mut text = self.printed(Form::Input, length.saturating_mul(4));
        if let Some((cut, _)) = text.char_indices().nth(length) {
            text.replace_range(cut.., "...");
        }
        text
    }

    /// InputForm short enough for a message.
    pub fn brief(&self) -> String {
        self.abridged(80)
    }

    fn printed(&self, form: Form, budget: usize) -> String {
        self.printed_with(form, budget, &|_| None)
    }

    fn printed_with(&self, form: Form, budget: usize, wrappers: Wrappers) -> String {
        let mut printer = Printer { wrappers, text: String::new(), form, held: false, budget };
        printer.write(self, 0);
        printer.text
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.input_form())
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.input_form())
    }
}

impl Printer<'_> {
    fn push(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn is_full(&self) -> bool {
        self.text.len() > self.budget
    }

    /// Writes text of precedence `own`, in parentheses if the place needs `floor` or tighter.
    fn grouped(&mut self, own: Precedence, floor: Precedence, write: impl FnOnce(&mut Self)) {
        self.push(if own < floor { "(" } else { "" });
        write(self);
        self.push(if own < floor { ")" } else { "" });
    }

    fn separated(&mut self, items: &[Expr], separator: &str, floor: Precedence) {
        for (index, item) in items.iter().enumerate() {
            if self.is_full() {
                return;
            }
            self.push(if index > 0 { separator } else { "" });
            self.write(item, floor);
        }
    }

    fn bracketed(&mut self, open: &str, items: &[Expr], close: &str) {
        self.push(open);
        self.separated(items, ", ", 0);
        self.push(close);
    }

    fn write(&mut self, expr: &Expr, floor: Precedence) {
        match expr {
            _ if self.is_full() => {}
            Expr::Normal(normal) => deep(|| {
                let was_held = self.held;
                self.held |= normal.head().as_symbol().is_some_and(Symbol::holds_arguments);
                if !self.wrapper(expr, floor)
                    && (self.form == Form::Full || !self.operator(expr, floor))
                {
                    self.write(normal.head(), operators::CALL);
                    self.bracketed("[", normal.args(), "]");
                }
                self.held = was_held;
            }),
            Expr::Assoc(association) => deep(|| {
                let (open, close) =
                    if self.form == Form::Full { ("Association[", "]") } else { ("<|", "|>") };
                self.push(open);
                for (index, (key, value)) in association.iter().enumerate().take(self.budget) {
                    self.push(if index > 0 { ", " } else { "" });
                    self.write(&Expr::rule(key, value), 0);
                }
                self.push(close);
            }),
            _ => self.atom(expr, floor),
        }
    }

    /// In the plain form, obeys a wrapper that says how to print.
    fn wrapper(&mut self, expr: &Expr, floor: Precedence) -> bool {
        let Some(call) = expr.as_call().filter(|_| self.form == Form::Output) else { return false };
        match call {
            (head @ (sym::InputForm | sym::FullForm), [inner]) => {
                self.form = if head == sym::InputForm { Form::Input } else { Form::Full };
                self.write(inner, floor);
                self.form = Form::Output;
            }
            (sym::HoldForm | sym::OutputForm, [inner]) => self.write(inner, floor),
            (sym::Row, [items, separator @ ..])
                if items.has_head(sym::List) && separator.len() < 2 =>
            {
                let separator = separator.first().map(|text| text.output_form_with(self.wrappers));
                self.separated(items.args(), &separator.unwrap_or_default(), 0);
            }
            (sym::Row, _) => return false,
            _ => match (self.wrappers)(expr) {
                Some(text) => self.push(&text),
                None => return false,
            },
        }
        true
    }
}
