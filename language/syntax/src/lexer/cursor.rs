//! Reads characters as the language sees them: `\[Alpha]` and `\:03b1` are both `α`, and a
//! backslash at the end of a line joins it to the next, even inside a name or a number.

use crate::named_character;

/// Longer than any character's name.
const LONGEST_NAME: usize = 40;

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    source: &'a str,
    pub offset: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, offset: 0 }
    }

    /// The raw text from here on.
    pub fn rest(&self) -> &'a str {
        &self.source[self.offset..]
    }

    pub fn skip_continuations(&mut self) {
        while let Some(after) = self.rest().strip_prefix('\\') {
            let after = after.trim_start_matches([' ', '\t']);
            if !after.starts_with(['\r', '\n']) {
                break;
            }
            self.offset = self.source.len() - after.len();
            self.skip_line_end();
            self.offset = self.source.len() - self.rest().trim_start_matches([' ', '\t']).len();
        }
    }

    /// Moves to just before the next line end.
    pub fn skip_line(&mut self) {
        self.offset += self.rest().find(['\r', '\n']).unwrap_or(self.rest().len());
    }

    pub fn skip_line_end(&mut self) {
        self.offset += usize::from(self.rest().starts_with('\r'));
        self.offset += usize::from(self.rest().starts_with('\n'));
    }

    pub fn bump(&mut self) -> Option<char> {
        let byte = *self.source.as_bytes().get(self.offset)?;
        if byte.is_ascii() && byte != b'\\' {
            self.offset += 1;
            return Some(char::from(byte));
        }
        self.skip_continuations();
        self.escaped_character().or_else(|| self.bump_raw())
    }

    pub fn bump_raw(&mut self) -> Option<char> {
        let c = self.rest().chars().next()?;
        self.offset += c.len_utf8();
        Some(c)
    }

    /// Takes `\[Name]`, `\:hhhh`, `\.hh`, `\|hhhhhh` or `\ooo`, if one comes next.
    pub fn escaped_character(&mut self) -> Option<char> {
        let rest = self.rest().strip_prefix('\\')?;
        let code = |from: usize, to: usize, radix: u32| {
            let digits = rest.get(from..to).filter(|s| s.chars().all(|c| c.is_digit(radix)))?;
            Some((char::from_u32(u32::from_str_radix(digits, radix).ok()?)?, to))
        };
        let (c, length) = match rest.bytes().next()? {
            b'[' => {
                let close = rest.bytes().take(LONGEST_NAME).position(|byte| byte == b']')?;
                (named_character(&rest[1..close])?, close + 1)
            }
            b':' => code(1, 5, 16)?,
            b'.' => code(1, 3, 16)?,
            b'|' => code(1, 7, 16)?,
            b'0'..=b'3' => code(0, 3, 8)?,
            _ => return None,
        };
        self.offset += 1 + length;
        Some(c)
    }

    pub fn peek(&self) -> Option<char> {
        { *self }.bump()
    }

    /// Whether the character after the next passes `test`.
    pub fn second_is(&self, test: impl Fn(char) -> bool) -> bool {
        let mut ahead = *self;
        ahead.bump();
        ahead.bump().is_some_and(test)
    }

    pub fn eat_if(&mut self, test: impl Fn(char) -> bool) -> Option<char> {
        let mut ahead = *self;
        let c = ahead.bump().filter(|&c| test(c))?;
        *self = ahead;
        Some(c)
    }

    pub fn eat(&mut self, wanted: char) -> bool {
        self.eat_if(|c| c == wanted).is_some()
    }

    /// Takes both characters or neither.
    pub fn eat_pair(&mut self, first: char, second: char) -> bool {
        self.second_is(|c| c == second) && self.eat(first) && self.eat(second)
    }

    pub fn eat_while(&mut self, test: impl Fn(char) -> bool) -> compact_str::CompactString {
        std::iter::from_fn(|| self.eat_if(&test)).collect()
    }
}
