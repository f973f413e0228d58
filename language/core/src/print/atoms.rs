//! Numbers, strings and symbols as text.

use std::fmt::Write;

use super::operators::{MINUS, TIMES};
use super::{ATOM, Form, Precedence, Printer};
use crate::value::Expr;
use crate::value::long::decimal;

impl Printer<'_> {
    pub(super) fn atom(&mut self, atom: &Expr, floor: Precedence) {
        let own = match atom {
            Expr::Rational(_) if self.form == Form::Full => ATOM,
            Expr::Rational(_) => TIMES,
            _ if atom.is_negative() => MINUS,
            _ => ATOM,
        };
        self.grouped(own, floor, |printer| {
            let text = &mut printer.text;
            // Writing to a string cannot fail.
            let _ = match atom {
                Expr::Int(n) => write!(text, "{n}"),
                Expr::BigInt(n) if n.bits() / 256 > printer.budget as u64 => {
                    write!(text, "<<{:.0} digits>>", n.bits() as f64 * std::f64::consts::LOG10_2)
                }
                Expr::BigInt(n) => text.write_str(&decimal(n)),
                Expr::Rational(q) if printer.form == Form::Full => {
                    write!(text, "Rational[{}, {}]", decimal(q.numer()), decimal(q.denom()))
                }
                Expr::Rational(q) => write!(text, "{}/{}", decimal(q.numer()), decimal(q.denom())),
                Expr::Real(x) => text.write_str(&real(*x, printer.form == Form::Output)),
                Expr::Str(string) if printer.form == Form::Output => text.write_str(string),
                Expr::Str(string) => quoted(text, string),
                Expr::Symbol(symbol) => text.write_str(symbol.name()),
                Expr::Normal(_) | Expr::Assoc(_) => Ok(()),
            };
        });
    }
}

/// The shortest digits that read back as `x`, or six digits if `rounded`.
fn real(x: f64, rounded: bool) -> String {
    let x = if rounded { format!("{x:.5e}").parse().unwrap_or(x) } else { x } + 0.0;
    let pointed =
        |digits: &str| if digits.contains('.') { digits.to_owned() } else { format!("{digits}.") };
    match format!("{x:e}").split_once('e') {
        Some((digits, exponent)) if x != 0.0 && !(1e-5..1e6).contains(&x.abs()) => {
            format!("{}*^{exponent}", pointed(digits))
        }
        _ => pointed(&x.to_string()),
    }
}

fn quoted(text: &mut String, string: &str) -> std::fmt::Result {
    text.push('"');
    for letter in string.chars() {
        match letter {
            '"' | '\\' => text.extend(['\\', letter]),
            '\n' => text.push_str("\\n"),
            '\t' => text.push_str("\\t"),
            '\r' => text.push_str("\\r"),
            _ if letter.is_control() || matches!(letter, '\u{2028}' | '\u{2029}' | '\u{feff}') => {
                write!(text, "\\:{:04x}", letter as u32)?;
            }
            _ => text.push(letter),
        }
    }
    text.write_char('"')
}
