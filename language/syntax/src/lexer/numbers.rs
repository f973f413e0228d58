//! Numbers: `12`, `1.5`, `2^^101`, ``1.5`20`` and `3*^8`.

use compact_str::CompactString;

use super::Lexer;
use crate::TokenKind;

/// The largest power of ten that an exact `1*^n` is written out with.
const LONGEST_ZERO_RUN: i64 = 100;

/// Changing base takes quadratic time.
const MOST_DIGITS_IN_A_BASE: usize = 10_000;

impl Lexer<'_> {
    pub(super) fn number(&mut self) -> TokenKind {
        let start = self.cursor.offset;
        let whole = self.digits();
        if self.cursor.eat_pair('^', '^') {
            return self.number_in_base(start, &whole);
        }
        let fraction = self.fraction();
        let has_precision = self.precision_mark();
        let Some(power) = self.power_of_ten() else {
            let message = "`*^` is not followed by a power of ten that fits".to_owned();
            return self.invalid(start, message, "write a whole number there, as in 1.5*^-3");
        };
        if fraction.is_some() || has_precision {
            return match format!("0{whole}.{}0e{power}", fraction.unwrap_or_default()).parse() {
                Ok(value) if f64::is_finite(value) => TokenKind::Real(value),
                _ => {
                    let message = "this number is past the limit of machine reals".to_owned();
                    self.invalid(start, message, "write it exactly, as in 15*10^400")
                }
            };
        }
        match power {
            0..=LONGEST_ZERO_RUN => integer(&(whole + &"0".repeat(power as usize))),
            _ => TokenKind::Scaled(Box::new((without_leading_zeros(&whole), power))),
        }
    }

    pub(super) fn digits(&mut self) -> CompactString {
        self.cursor.eat_while(|c| c.is_ascii_digit())
    }

    /// The digits after a point, unless the point begins `..`.
    fn fraction(&mut self) -> Option<CompactString> {
        (!self.cursor.second_is(|c| c == '.') && self.cursor.eat('.')).then(|| self.digits())
    }

    /// All reals are machine reals, so a stated precision or accuracy is read and dropped.
    fn precision_mark(&mut self) -> bool {
        let marked = self.cursor.eat('`');
        if marked {
            self.cursor.eat('`');
            if !self.digits().is_empty() {
                self.fraction();
            }
        }
        marked
    }

    fn power_of_ten(&mut self) -> Option<i64> {
        if !self.cursor.eat_pair('*', '^') {
            return Some(0);
        }
        let sign = self.cursor.eat_if(|c| c == '-' || c == '+').unwrap_or('+');
        format!("{sign}{}", self.digits()).parse().ok()
    }

    fn number_in_base(&mut self, start: usize, base: &str) -> TokenKind {
        let digits = self.cursor.eat_while(|c| c.is_ascii_alphanumeric());
        let is_whole = self.fraction().is_none();
        let radix = base.parse().ok().filter(|radix| (2..=36).contains(radix) && is_whole);
        match radix.and_then(|radix| to_decimal(&digits, radix)) {
            Some(decimal) => TokenKind::Integer(decimal.into()),
            None => {
                let hint = format!(
                    "write a base from 2 to 36 and up to {MOST_DIGITS_IN_A_BASE} of its digits, \
                     as in 2^^101"
                );
                self.invalid(start, format!("this is not a whole number in base {base}"), &hint)
            }
        }
    }
}

pub(super) fn integer(digits: &str) -> TokenKind {
    TokenKind::Integer(without_leading_zeros(digits))
}

fn without_leading_zeros(digits: &str) -> CompactString {
    let significant = digits.trim_start_matches('0');
    if significant.is_empty() { "0" } else { significant }.into()
}

fn to_decimal(digits: &str, radix: u32) -> Option<String> {
    if !(1..=MOST_DIGITS_IN_A_BASE).contains(&digits.len()) {
        return None;
    }
    const LIMB: u64 = 1_000_000_000_000_000;
    let mut limbs = vec![0];
    for digit in digits.chars() {
        let mut carry = u64::from(digit.to_digit(radix)?);
        for limb in &mut limbs {
            carry += *limb * u64::from(radix);
            (*limb, carry) = (carry % LIMB, carry / LIMB);
        }
        limbs.extend((carry > 0).then_some(carry));
    }
    let leading = limbs.pop()?.to_string();
    Some(limbs.iter().rev().fold(leading, |text, limb| text + &format!("{limb:015}")))
}
