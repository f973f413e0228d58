//! Formulas as MathML Core. Browsers break no line within a `math` element, so each piece of a
//! formula is one of its own.

use crate::math::{Accent, Align, Equation, Math, Size, Style, Table};
use kasteleyn_draw::escape_xml as escape;
use std::slice::from_ref;

/// A formula with more signs than this may be wider than a phone. It may be broken, and a piece
/// that is still as long scrolls by itself.
const MOST_SIGNS: usize = 16;

/// `glued` is HTML that must stay on the line where the formula ends.
pub(super) fn inline(math: &Math, glued: &str) -> String {
    let is_long = |math: &Math| math.text().chars().count() > MOST_SIGNS;
    let piece = |piece: &Math| {
        let html = match piece {
            Math::Styled(Style::Size(Size::Display), body) => {
                format!("<math displaystyle=\"true\">{}</math>", element(body))
            }
            _ => format!("<math>{}</math>", element(piece)),
        };
        if is_long(piece) { format!("<span class=\"long\">{html}</span>") } else { html }
    };
    let pieces = if is_long(math) { math.pieces() } else { vec![math.clone()] };
    let mut pieces: Vec<_> = pieces.iter().map(piece).collect();
    if let Some(last) = pieces.last_mut().filter(|_| !glued.is_empty()) {
        *last = format!("<span class=\"glued\">{last}{glued}</span>");
    }
    pieces.join("<wbr>")
}

/// A grid with a margin, the cells and the number in each row.
pub(super) fn displayed(equation: &Equation) -> String {
    let width = equation.lines.first().map_or(1, |line| line.cells.len());
    let mut html = String::new();
    for line in &equation.lines {
        let anchors = line.ids.iter().map(|id| format!("<span id=\"{}\"></span>", escape(id)));
        html += &format!("<span>{}</span>", anchors.collect::<String>());
        for (column, cell) in line.cells.iter().enumerate() {
            let align = if width == 1 { Align::Centre } else { Align::in_pair(column) };
            let piece = |it: &Math| format!("<math displaystyle=\"true\">{}</math>", element(it));
            let pieces: Vec<String> = cell.pieces().iter().map(piece).collect();
            let gap = if column > 0 && align == Align::Right { " apart" } else { "" };
            html +=
                &format!("<span class=\"{}{gap}\">{}</span>", align.name(), pieces.join("<wbr>"));
        }
        let number = line.number.as_ref().map(|it| inline(it, "")).unwrap_or_default();
        html += &format!("<span class=\"number\">{number}</span>");
    }
    format!("<span class=\"equation\" style=\"--columns:{width}\">{html}</span>")
}

fn tagged(tag: &str, parts: &[&Math]) -> String {
    let name = tag.split(' ').next().unwrap_or_default();
    format!("<{tag}>{}</{name}>", parts.iter().map(|part| element(part)).collect::<String>())
}

fn operator(sign: impl ToString, attributes: &str) -> String {
    format!("<mo lspace=\"0\" rspace=\"0\" {attributes}>{}</mo>", escape(&sign.to_string()))
}

fn fence(sign: char, attributes: &str) -> String {
    operator(sign, &format!("stretchy=\"true\" symmetric=\"true\"{attributes}"))
}

fn element(math: &Math) -> String {
    match math {
        Math::Row(_) => tagged("mrow", &math.parts()),
        Math::Symbol(letter) if letter.starts_with(char::is_alphanumeric) => {
            let is_styled = letter.starts_with(|first| first > '\u{2100}');
            let upright = if is_styled { "" } else { " mathvariant=\"normal\"" };
            format!("<mi{upright}>{}</mi>", escape(letter))
        }
        Math::Symbol(sign) if sign == "∂" || sign == "∇" => {
            format!("<mi mathvariant=\"normal\">{sign}</mi>")
        }
        Math::Symbol(sign) => operator(sign, "stretchy=\"false\" movablelimits=\"false\""),
        Math::Word(digits) if digits.bytes().all(|it| it.is_ascii_digit() || it == b'.') => {
            format!("<mn>{digits}</mn>")
        }
        // MathML drops ordinary spaces at the ends of a text.
        Math::Word(text) => format!("<mtext>{}</mtext>", escape(text).replace(' ', "\u{a0}")),
        Math::Space(width) if *width < 0.0 => {
            format!("<mspace style=\"margin-left:{width:.3}em\"></mspace>")
        }
        Math::Space(width) | Math::Break { width, .. } => {
            format!("<mspace width=\"{width:.3}em\"></mspace>")
        }
        Math::Fraction { ruled: true, .. } => tagged("mfrac", &math.parts()),
        Math::Fraction { ruled: false, .. } => tagged("mfrac linethickness=\"0\"", &math.parts()),
        Math::Root { body, index: None } => tagged("msqrt", &[body]),
        Math::Root { body, index: Some(index) } => tagged("mroot", &[body, index]),
        // A browser takes the font's prime, which is raised already, for one to be raised.
        Math::Scripts { base, below, above: Some(above), limits: false }
            if starts_with_prime(above) =>
        {
            let items =
                if let Math::Row(items) = above.as_ref() { &items[..] } else { from_ref(&**above) };
            let (primes, rest) = items.split_at(items.iter().take_while(|it| is_prime(it)).count());
            let base = Box::new(Math::Row([from_ref(&**base), primes].concat()));
            let above = (!rest.is_empty()).then(|| Box::new(Math::row(rest.to_vec())));
            element(&Math::Scripts { base, below: below.clone(), above, limits: false })
        }
        Math::Scripts { below, above, limits, .. } => {
            let names = match (below, above) {
                (Some(_), Some(_)) => ["msubsup", "munderover"],
                (Some(_), None) => ["msub", "munder"],
                (None, Some(_)) => ["msup", "mover"],
                (None, None) => ["mrow", "mrow"],
            };
            tagged(names[usize::from(*limits)], &math.parts())
        }
        Math::Accented(accent, base) => accented(*accent, base),
        Math::Arrow(sign) => operator(sign, "stretchy=\"true\""),
        Math::Fenced(open, body, close) => {
            // A bracket that may grow is given the room of the largest.
            let bracket =
                |sign| if body.is_tall() { fence(sign, "") } else { element(&Math::symbol(sign)) };
            let [open, close] = [open, close].map(|sign| sign.map(bracket));
            // A middle bar grows only as a sibling of what is tall.
            let inside = match body.as_ref() {
                Math::Row(items) => items.iter().map(element).collect(),
                body => element(body),
            };
            format!(
                "<mrow>{}{inside}{}</mrow>",
                open.unwrap_or_default(),
                close.unwrap_or_default()
            )
        }
        Math::Middle(sign) => fence(*sign, ""),
        Math::Big(sign, height) => {
            let sizes = format!(" minsize=\"{height}em\" maxsize=\"{height}em\"");
            format!("<mrow>{}<mspace></mspace></mrow>", fence(*sign, &sizes))
        }
        Math::Table(cells) => table(cells),
        Math::Styled(style, body) => styled(*style, body),
    }
}

fn is_prime(math: &Math) -> bool {
    *math == Math::symbol('′')
}

fn starts_with_prime(math: &Math) -> bool {
    is_prime(math) || matches!(math, Math::Row(items) if items.first().is_some_and(is_prime))
}

fn accented(Accent { sign, under, wide }: Accent, base: &Math) -> String {
    // Browsers misplace a combining character that does not stretch, and stretch only a few.
    const ALONE: &str = "\u{300}` \u{301}´ \u{302}ˆ \u{303}˜ \u{304}¯ \u{306}˘ \u{307}˙ \u{308}¨ \u{30a}˚ \
                         \u{30b}˝ \u{30c}ˇ \u{327}¸ \u{330}˷ \u{20d7}→ \u{20db}…";
    let sign = match sign {
        '\u{20ee}' => '←',
        '\u{20ef}' => '→',
        '\u{34d}' => '↔',
        other => other,
    };
    let stretches = wide && !"\u{303}\u{30c}\u{330}\u{327}".contains(sign);
    let alone = ALONE.split(' ').find_map(|pair| pair.strip_prefix(sign)).filter(|_| !stretches);
    let letters = base.text().chars().count().clamp(1, 5);
    let attributes = match alone {
        Some("→" | "…") => "stretchy=\"false\" style=\"font-size:60%\"".to_owned(),
        Some(_) if wide => format!("stretchy=\"false\" style=\"transform:scaleX({letters}.4)\""),
        _ => format!("stretchy=\"{stretches}\""),
    };
    let sign = operator(alone.map_or(sign.to_string(), str::to_owned), &attributes);
    let (name, attribute) = if under { ("munder", "accentunder") } else { ("mover", "accent") };
    format!("<{name} {attribute}=\"true\">{}{sign}</{name}>", element(base))
}

fn size_attributes(size: Size) -> String {
    let (is_displayed, level) = (size == Size::Display, u8::from(size == Size::Script));
    format!("displaystyle=\"{is_displayed}\" scriptlevel=\"{level}\"")
}

fn styled(style: Style, body: &Math) -> String {
    let class = match style {
        Style::Size(size) => return tagged(&format!("mstyle {}", size_attributes(size)), &[body]),
        Style::Colour(colour) => return tagged(&format!("mstyle mathcolor=\"{colour}\""), &[body]),
        Style::Enlarged(factor) => {
            return tagged(&format!("mstyle mathsize=\"{:.0}%\"", 100.0 * factor), &[body]);
        }
        Style::Invisible => return tagged("mphantom", &[body]),
        Style::Overlapping(align) => {
            let inner = tagged(&format!("mrow class=\"overlap-{}\"", align.name()), &[body]);
            return format!("<mpadded width=\"0px\">{inner}</mpadded>");
        }
        Style::Boxed => "boxed",
        Style::Overlined => "overlined",
        Style::Underlined => "underlined",
        Style::Slashed => "slashed",
        Style::Cancelled { rising: true } => "cancelled",
        Style::Cancelled { rising: false } => "cancelled falling",
    };
    tagged(&format!("mrow class=\"{class}\""), &[body])
}

fn table(table: &Table) -> String {
    let mut html = format!("<mtable {}>", size_attributes(table.size));
    for (i, row) in table.rows.iter().enumerate() {
        html += "<mtr>";
        for (j, cell) in row.iter().enumerate() {
            let classes = [
                (table.columns[j] != Align::Centre, table.columns[j].name()),
                (table.rules[0].contains(&i), "above"),
                (i + 1 == table.rows.len() && table.rules[0].contains(&(i + 1)), "below"),
                (table.rules[1].contains(&j), "before"),
                (j + 1 == row.len() && table.rules[1].contains(&(j + 1)), "after"),
            ];
            let classes: Vec<_> = classes.iter().filter(|it| it.0).map(|it| it.1).collect();
            let [left, right] = table.padding(j);
            let mut tag = format!("mtd style=\"padding-inline:{left}em {right}em\"");
            tag.extend((!classes.is_empty()).then(|| format!(" class=\"{}\"", classes.join(" "))));
            html += &tagged(&tag, &[cell]);
        }
        html += "</mtr>";
    }
    html + "</mtable>"
}
