//! A formula in Typst's notation, on one line. Our tree spells out every space and style, so Typst
//! is told to add none: all is upright, and of the class `normal`.

use super::Writer;
use super::text::literal;
use crate::math::{Accent, Align, Math, Size, Style, Table};

impl Writer<'_> {
    pub(super) fn formula(&mut self, math: &Math, size: Size) -> String {
        format!("$upright({})$", self.at_size(math, size))
    }

    /// Typst would set the scripts of scripts smaller still.
    fn at_size(&mut self, math: &Math, size: Size) -> String {
        let name = match size {
            Size::Display => "display",
            Size::Text => "inline",
            Size::Script => "script",
        };
        format!("{name}({},cramped:#false)", self.notation(math, size))
    }

    fn script(&mut self, math: &Math, within: Size) -> String {
        match within {
            Size::Script => self.at_size(math, Size::Script),
            _ => self.notation(math, Size::Script),
        }
    }

    fn notation(&mut self, math: &Math, size: Size) -> String {
        match math {
            Math::Row(items) if items.is_empty() => "#[];".into(),
            Math::Row(items) => items.iter().map(|item| self.notation(item, size)).collect(),
            Math::Symbol(text) if self.printable(text).len() > text.len() => {
                literal(&self.printable(text))
            }
            Math::Symbol(letter) if letter.starts_with(char::is_alphanumeric) => symbol(letter),
            // It grows in a display only while it keeps its own class, as a base does.
            Math::Symbol(sign) if math.is_large_operator() => {
                normal(&format!("attach(limits({}),b:#[];)", symbol(sign)))
            }
            Math::Symbol(sign) => normal(&symbol(sign)),
            Math::Word(digit) if digit.len() == 1 && digit != " " => normal(&symbol(digit)),
            Math::Word(text) => literal(&self.printable(text).replace(' ', "\u{a0}")),
            Math::Space(width) | Math::Break { width, .. } => format!("#h({width:.3}em);"),
            Math::Fraction { parts, ruled } => {
                let [over, under] = [&parts[0], &parts[1]].map(|part| match size {
                    Size::Script => self.at_size(part, size),
                    _ => self.notation(part, size.in_fraction()),
                });
                if *ruled {
                    return format!("frac({over},{under})");
                }
                let [over, under] =
                    [&parts[0], &parts[1]].map(|it| self.at_size(it, size.in_fraction()));
                format!("mat({over} ;{under})")
            }
            Math::Root { body, index: None } => format!("sqrt({})", self.notation(body, size)),
            Math::Root { body, index: Some(index) } => {
                format!("root({},{})", self.at_size(index, Size::Script), self.notation(body, size))
            }
            Math::Scripts { base, below, above, limits } => {
                let base = match base.as_ref() {
                    Math::Symbol(sign) if self.printable(sign) == *sign => symbol(sign),
                    base => self.notation(base, size),
                };
                let mut call =
                    format!("attach({}({base})", if *limits { "limits" } else { "scripts" });
                for (key, script) in [("b", below), ("t", above)] {
                    call.extend(
                        script.as_ref().map(|it| format!(",{key}:{}", self.script(it, size))),
                    );
                }
                normal(&(call + ")"))
            }
            Math::Accented(Accent { sign, wide, .. }, base) => {
                let stretch = if *wide { "" } else { ",size:#0pt" };
                let base = self.notation(base, size);
                normal(&format!("accent({base},{}{stretch})", literal(&sign.to_string())))
            }
            Math::Arrow(sign) => format!("stretch({})", character(*sign)),
            Math::Fenced(open, body, close) => {
                // Typst stretches whatever bracket stands at either end, so one is always there.
                let [open, close] = [(open, "opening"), (close, "closing")].map(|(sign, class)| {
                    let sign = sign.map_or("#box(width:0.1em);".to_owned(), character);
                    format!("class(\"{class}\",{sign})")
                });
                normal(&format!("lr({open}{}{close})", self.notation(body, size)))
            }
            Math::Middle(sign) => format!("mid({})", character(*sign)),
            Math::Big(sign, height) => {
                normal(&format!("lr({},size:#{height}em)", character(*sign)))
            }
            Math::Table(table) => self.matrix(table),
            Math::Styled(style, body) => self.styled(*style, body, size),
        }
    }

    fn styled(&mut self, style: Style, body: &Math, size: Size) -> String {
        let (before, after) = match style {
            Style::Size(size) => return self.at_size(body, size),
            Style::Overlined => ("overline(", ")"),
            Style::Underlined => ("underline(", ")"),
            Style::Slashed => ("cancel(", ",angle:#25deg,length:#1.05em,stroke:#0.045em)"),
            Style::Cancelled { rising: true } => ("cancel(", ")"),
            Style::Cancelled { rising: false } => ("cancel(", ",inverted:#true)"),
            Style::Colour(colour) => {
                return format!("#text(rgb(\"{colour}\"),{});", self.formula(body, size));
            }
            Style::Enlarged(factor) => {
                return format!("#text({factor}em,{});", self.formula(body, size));
            }
            Style::Invisible => return format!("#hide({});", self.formula(body, size)),
            Style::Boxed => {
                return format!(
                    "#box(stroke:0.4pt,inset:3pt,ragged({}));",
                    self.formula(body, size)
                );
            }
            Style::Overlapping(align) => {
                let share = match align {
                    Align::Left => 0.0,
                    Align::Centre => 0.5,
                    Align::Right => 1.0,
                };
                return format!("#overlapping({share},{});", self.formula(body, size));
            }
        };
        normal(&format!("{before}{}{after}", self.notation(body, size)))
    }

    fn matrix(&mut self, table: &Table) -> String {
        let mut rows = vec![];
        for row in &table.rows {
            let cell = |(column, cell)| {
                let [left, right] = table.padding(column);
                let cell = format!("#h({left}em);{}#h({right}em);", self.at_size(cell, table.size));
                match table.columns[column] {
                    Align::Left => format!("&{cell}"),
                    Align::Centre => cell,
                    Align::Right => format!("{cell}&"),
                }
            };
            rows.push(row.iter().enumerate().map(cell).collect::<Vec<_>>().join(","));
        }
        let [level, upright] = [0, 1]
            .map(|axis| table.rules[axis].iter().map(|at| format!("{at},")).collect::<String>());
        let gap = match table.size {
            Size::Script => 0.0,
            _ if table.rows.iter().flatten().any(Math::is_tall) => 0.7,
            _ => 0.35,
        };
        format!(
            "mat(row-gap:#{gap}em,augment:#(hline:({level}),vline:({upright}),stroke:0.4pt),{})",
            rows.join(";")
        )
    }
}

fn normal(notation: &str) -> String {
    format!("class(\"normal\",{notation})")
}

fn character(sign: char) -> String {
    format!("\\u{{{:x}}}", u32::from(sign))
}

/// A letter and its variation selector must reach the font together.
fn symbol(text: &str) -> String {
    text.parse().map_or_else(|_| literal(text), character)
}
