//! Finds by the indentation which bracket lacks its partner.
//!
//! A missing `]` makes each call around it take the next one's closer, so counting blames the
//! outermost, and mending that gives code which runs and means something else. A missing `[`
//! likewise leaves the last closer over. The lines' indentation shows where the slip really is.

use crate::{Bracket, Operator, Token, TokenKind};

const TAB_WIDTH: usize = 4;

#[derive(Clone, Copy)]
struct Line {
    number: usize,
    indent: usize,
    first_token: usize,
}

/// Where balanced tokens stand. Brackets are named by the index of their token.
pub(crate) struct Layout<'a> {
    tokens: &'a [Token],
    lines: Vec<Line>,
    partners: Vec<usize>,
}

impl<'a> Layout<'a> {
    pub fn new(source: &str, tokens: &'a [Token]) -> Self {
        let mut partners: Vec<_> = (0..tokens.len()).collect();
        let (mut lines, mut open) = (Vec::<Line>::new(), Vec::new());
        for (index, token) in tokens.iter().enumerate() {
            lines.push(match lines.last() {
                Some(&line) if token.line_breaks == 0 => line,
                previous => Line {
                    number: previous.map_or(0, |line| line.number) + token.line_breaks as usize,
                    indent: indent_at(source, token.span.start),
                    first_token: index,
                },
            });
            match token.kind {
                TokenKind::Open(_) => open.push(index),
                TokenKind::Close(_) if let Some(opener) = open.pop() => {
                    (partners[opener], partners[index]) = (index, opener);
                }
                _ => {}
            }
        }
        Self { tokens, lines, partners }
    }

    /// The opener at or inside `unclosed` that has lost its closer, and how many lines below it
    /// that belongs, at the least and at the most.
    pub fn lost_closer(&self, unclosed: usize) -> Option<(usize, [usize; 2])> {
        let (mut opener, mut found, mut outer_indent) = (unclosed, None, 0);
        loop {
            let indent = self.indent(opener);
            let past = |after_comma| {
                self.inside(opener).find(|&index| self.is_past(opener, index, after_comma))
            };
            let end = past(false);
            // Code that is not indented tells nothing.
            if let Some(first) = past(true).filter(|_| indent > outer_indent) {
                let below = |end: usize| self.lines[end - 1].number - self.lines[opener].number;
                found = Some((opener, [first, end.unwrap_or(first)].map(below)));
            }
            // Only a call that reaches the last line can have taken this one's closer.
            let end = end.unwrap_or(self.partners[opener]);
            let last_line = self.lines[end - 1].first_token;
            let thief = self.inside(opener).find(|&inner| {
                self.tokens[inner].kind == self.tokens[opener].kind
                    && (inner + 1..=self.partners[inner]).contains(&last_line)
            });
            let Some(thief) = thief else { return found };
            if self.indent(thief) > indent {
                outer_indent = indent;
            }
            opener = thief;
        }
    }

    /// The closer that ended a bracket too soon, so that the one at `extra` was left over.
    pub fn early_closer(&self, extra: usize, bracket: Bracket) -> Option<usize> {
        let mut opener = self.goes_on_to(extra, bracket)?;
        let ends_too_soon = |outer: usize, inner: usize| {
            let next = self.after_separator(self.partners[inner]);
            self.tokens[inner].kind == TokenKind::Open(bracket)
                && self.indent(inner) > self.indent(outer)
                && next.is_some_and(|next| self.indent(next) > self.indent(inner))
        };
        while let Some(inner) = self.inside(opener).find(|&inner| ends_too_soon(opener, inner)) {
            opener = inner;
        }
        Some(self.partners[opener])
    }

    /// The opener of a closed bracket under which all is indented up to the line of `extra`.
    fn goes_on_to(&self, extra: usize, bracket: Bracket) -> Option<usize> {
        let mut least = self.indent(extra) + usize::from(self.starts_line(extra));
        let (mut index, mut found) = (extra, None);
        while index > 0 && least > 0 && !matches!(self.tokens[index - 1].kind, TokenKind::Open(_)) {
            let closer = index - 1;
            index = self.partners[closer];
            let spans_lines = self.lines[index].number < self.lines[closer].number;
            let goes_on = self.after_separator(closer).is_some()
                || (spans_lines && closer + 1 == extra && self.starts_line(extra));
            if self.tokens[index].kind == TokenKind::Open(bracket)
                && goes_on
                && self.indent(index) < least
                && self.lines[index].first_token < index
                && self.is_outermost_of_its_line(index)
                && (spans_lines || self.after_separator(closer) != Some(extra))
            {
                found = Some(index);
            }
            if self.starts_line(index) {
                least = least.min(self.indent(index));
            }
        }
        found
    }

    fn is_outermost_of_its_line(&self, opener: usize) -> bool {
        (self.lines[opener].first_token..opener).all(|index| self.partners[index] < opener)
    }

    /// The start of the next line, if only a `;` or `,` follows `closer` on its own.
    fn after_separator(&self, closer: usize) -> Option<usize> {
        let next = closer + 2;
        let is_separator = |kind: &TokenKind| {
            matches!(kind, TokenKind::Comma | TokenKind::Operator(Operator::Semicolon))
        };
        (next < self.tokens.len()
            && self.starts_line(next)
            && is_separator(&self.tokens[closer + 1].kind))
        .then_some(next)
    }

    /// Whether the token at `index` starts a line that is laid out as if `opener` were closed.
    /// Arguments are often written flush with their call, so a comma is weaker evidence.
    fn is_past(&self, opener: usize, index: usize, after_comma: bool) -> bool {
        let (indent, own) = (self.indent(index), self.indent(opener));
        if !self.starts_line(index) || indent > own {
            return false;
        }
        match (&self.tokens[index - 1].kind, &self.tokens[index].kind) {
            (_, TokenKind::Close(_)) => indent < own,
            (TokenKind::Open(_), _) => false,
            (TokenKind::Comma, _) => after_comma || indent < own,
            (TokenKind::Operator(before), _) => before.can_end_expression(),
            (_, TokenKind::Operator(_)) => false,
            _ => true,
        }
    }

    /// The tokens directly inside a bracket, its closer among them. An inner bracket is its opener.
    fn inside(&self, opener: usize) -> impl Iterator<Item = usize> {
        let closer = self.partners[opener];
        std::iter::successors(Some(opener + 1), move |&index| {
            (index < closer).then(|| self.partners[index] + 1)
        })
    }

    fn indent(&self, index: usize) -> usize {
        self.lines[index].indent
    }

    fn starts_line(&self, index: usize) -> bool {
        self.lines[index].first_token == index
    }
}

fn indent_at(source: &str, offset: usize) -> usize {
    let line = source[..offset].rsplit(['\n', '\r']).next().unwrap_or_default();
    let blanks = line.chars().take_while(|letter| letter.is_whitespace());
    blanks.map(|blank| if blank == '\t' { TAB_WIDTH } else { 1 }).sum()
}

#[cfg(test)]
mod tests {
    use crate::{Completeness, is_complete, parse};

    const PROGRAM: &str = "\
total[n_] := Module[{x, y},
  x = Length[n];
  y = {1, 2};
  If[x > 1,
    y = Table[
      f[i],
      {i, 3}
    ];
    x = (y + 1);
    g[x],
    h[y]
  ];
  x + y
]
total[2]";

    /// The line of the only error, from 1, and its hint.
    fn blamed(source: &str) -> (usize, String) {
        let parsed = parse(source);
        let [error] = &parsed.errors[..] else { panic!("{source}\n{:?}", parsed.errors) };
        (1 + source[..error.span.start].matches('\n').count(), error.hint.clone().unwrap())
    }

    #[test]
    fn a_missing_closer_is_blamed_on_its_opener_in_every_layout() {
        for program in [
            PROGRAM.to_owned(),
            PROGRAM.replace("  ", "\t"),
            PROGRAM.replace('\n', " (* note *)\r\n"),
            format!("  {}", PROGRAM.replace('\n', "\n  ")).replace("\n  total[2]", ""),
        ] {
            for (whole, slip, line, hint) in [
                ("[n]", "[n", 2, "this line"),
                ("{1, 2}", "{1, 2", 3, "this line"),
                ("f[i]", "f[i", 6, "this line or up to 1 below"),
                ("(y + 1)", "(y + 1", 9, "this line"),
                ("g[x]", "g[x", 10, "this line"),
                ("h[y]", "h[y", 11, "this line"),
                ("];", ";", 5, "3 lines below"),
            ] {
                // The last slip is that of the first closer on a line of its own.
                let at = program.match_indices(whole).nth(usize::from(whole == "];")).unwrap().0;
                let source = [&program[..at], slip, &program[at + whole.len()..]].concat();
                let found = blamed(&source);
                assert!(found.0 == line && found.1.contains(hint), "{source}\n{found:?}");
            }
        }
    }

    #[test]
    fn a_missing_opener_is_blamed_on_its_line() {
        for (whole, slip, line) in
            [("Length[n]", "Length n]", 2), ("f[i]", "f i]", 6), ("g[x]", "g[x]]", 10)]
        {
            assert_eq!(blamed(&PROGRAM.replace(whole, slip)).0, line, "{slip}");
        }
        assert_eq!(blamed("Module[{x}],\n  x = 1;\n  x\n]").0, 1);
    }

    #[test]
    fn sound_lines_are_not_blamed() {
        for (source, line) in [
            (&*PROGRAM.replace("\n]", ""), 1),
            (&PROGRAM.replace("\n]", "\n]]"), 14),
            ("Module[{y},\n  y = f[a,\n  b];\n  y", 1),
            ("Module[{y},\ny = f[a;\nb]", 1),
            ("a = f[1];\nb = g[2];\n]", 3),
            ("{If[f[x],\n  a,\n  b]]}", 3),
        ] {
            assert_eq!(blamed(source).0, line, "{source}");
        }
    }

    #[test]
    fn a_prompt_still_waits_for_more() {
        assert_eq!(is_complete("Module[{},\n  f[a,\n  b]"), Completeness::Incomplete);
    }
}
