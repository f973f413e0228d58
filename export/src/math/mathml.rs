//! The MathML of an output as our tree. Nothing of the markup itself is passed on, so the result
//! is safe whatever notebook it came from.

use super::manner::Manner;
use super::spacing::{Atom, Class, spaced};
use super::{Align, DEEPEST, Math, Size, Style, TOO_DEEP, Table};
use crate::colour::Colour;
use crate::dom::Element;
use unicode_math_class::MathClass;

type Result<T> = std::result::Result<T, String>;

const MOST_ENLARGED: f32 = 6.0;

/// One formula from `math` elements between which a line may break.
pub(crate) fn read(pieces: &[&Element]) -> Result<Math> {
    let mut items = vec![];
    for piece in pieces {
        if let Some(previous) = items.last().map(Math::text) {
            let width = if previous.ends_with(',') { 0.167 } else { 0.0 };
            items.push(Math::Break { width, cost: 0 });
        }
        items.push(row(piece, Manner::new(Size::Display))?);
    }
    Ok(Math::row(items).styled(Style::Size(Size::Display)))
}

fn row(parent: &Element, manner: Manner) -> Result<Math> {
    let children: Vec<&Element> = parent.elements().collect();
    let atoms = |children: &[&Element]| -> Result<Math> {
        let atoms = children.iter().map(|child| atom(child, manner));
        Ok(spaced(atoms.collect::<Result<_>>()?, manner.size))
    };
    let fence = |element: &Element| {
        let sign = element.text().trim().parse::<char>().ok()?;
        let stretches = element.name == "mo" && element.attribute("stretchy") != Some("false");
        (stretches && "()[]{}⟨⟩|‖⌊⌋⌈⌉".contains(sign)).then_some(sign)
    };
    if let [first, inner @ .., last] = &children[..]
        && let (Some(open), Some(close)) = (fence(first), fence(last))
        && inner.iter().all(|element| fence(element).is_none())
    {
        return Ok(Math::Fenced(Some(open), Box::new(atoms(inner)?), Some(close)));
    }
    atoms(&children)
}

fn atom(element: &Element, manner: Manner) -> Result<Atom> {
    let (manner, size) = (Manner { depth: manner.depth + 1, ..manner }, manner.size);
    if manner.depth > DEEPEST {
        return Err(TOO_DEEP.into());
    }
    let name = element.name.as_str();
    let part = |index: usize, size: Size| {
        let child = element.elements().nth(index).ok_or(format!("an <{name}> lacks a part"))?;
        atom(child, manner.sized(size)).map(|atom| Box::new(atom.1))
    };
    let script = |index: usize| part(index, Size::Script).map(Some);
    let scripts = |below, above| -> Result<Math> {
        let limits = !name.starts_with("ms");
        Ok(Math::Scripts { base: part(0, size)?, below, above, limits })
    };
    let math = match name {
        "mo" => return Ok(operator(element.text().trim())),
        "mspace" => {
            let ems = element.attribute("width").and_then(|width| width.strip_suffix("em"));
            let ems = ems.and_then(|ems| ems.parse::<f32>().ok()).filter(|ems| ems.abs() <= 20.0);
            return Ok((Class::Space, Math::Space(ems.unwrap_or(0.0))));
        }
        "mi" if element.text().chars().count() == 1 => {
            let is_upright = element.attribute("mathvariant") == Some("normal");
            manner.letters(&element.text(), is_upright)
        }
        "mi" | "mn" | "mtext" | "ms" => {
            manner.letters(&element.text().replace('\u{a0}', " "), true)
        }
        "mstyle" => {
            let bold = manner.bold || element.style("font-weight") == Some("bold");
            let italic = (element.style("font-style") == Some("italic")).then_some(true);
            let body = row(element, Manner { bold, italic: italic.or(manner.italic), ..manner })?;
            // Smaller type would not be legible in scripts.
            let percent = element.attribute("mathsize").and_then(|it| it.strip_suffix('%'));
            let body = match percent.and_then(|it| it.parse::<f32>().ok()).filter(|it| *it > 100.0)
            {
                Some(percent) => body.styled(Style::Enlarged(MOST_ENLARGED.min(percent / 100.0))),
                None => body,
            };
            match element.attribute("mathcolor").and_then(Colour::parse) {
                Some(colour) => body.styled(Style::Colour(colour)),
                None => body,
            }
        }
        "mrow" | "mpadded" | "semantics" => row(element, manner)?,
        "annotation" | "annotation-xml" => Math::EMPTY,
        "mphantom" => row(element, manner)?.styled(Style::Invisible),
        "mfrac" => Math::Fraction {
            parts: Box::new([*part(0, size.in_fraction())?, *part(1, size.in_fraction())?]),
            ruled: !matches!(element.attribute("linethickness"), Some("0" | "0px" | "0em")),
        },
        "msqrt" => Math::Root { body: Box::new(row(element, manner)?), index: None },
        "mroot" => Math::Root { body: part(0, size)?, index: script(1)? },
        "msub" | "munder" => scripts(script(1)?, None)?,
        "msup" | "mover" => scripts(None, script(1)?)?,
        "msubsup" | "munderover" => scripts(script(1)?, script(2)?)?,
        "mtable" => Math::Table(Box::new(table(element, manner)?)),
        _ => return Err(format!("<{name}> is not supported")),
    };
    Ok((Class::Ordinary, math))
}

fn operator(text: &str) -> Atom {
    let Ok(sign) = text.parse::<char>() else {
        let class = if text.contains(['=', '>', '<']) { Class::Relation } else { Class::Binary };
        return (class, Math::Word(text.into()));
    };
    let class = match unicode_math_class::class(sign) {
        _ if "/.!⋮⋯…".contains(sign) => Class::Ordinary,
        _ if ('\u{2061}'..='\u{2064}').contains(&sign) => return (Class::Space, Math::EMPTY),
        Some(MathClass::Binary | MathClass::Vary) => Class::Binary,
        Some(MathClass::Relation) => Class::Relation,
        Some(MathClass::Opening) => Class::Opening,
        Some(MathClass::Closing) => Class::Closing,
        Some(MathClass::Punctuation) => Class::Punctuation,
        Some(MathClass::Large) => Class::Operator,
        _ => Class::Ordinary,
    };
    (class, Math::symbol(sign))
}

fn table(element: &Element, manner: Manner) -> Result<Table> {
    let cells: Vec<Vec<&Element>> =
        element.elements().map(|row| row.elements().collect()).collect();
    let read = |cells: &Vec<&Element>| -> Result<Vec<Math>> {
        cells.iter().map(|cell| row(cell, manner.sized(Size::Display))).collect()
    };
    let words = |key| element.attribute(key).unwrap_or_default().split_whitespace();
    let aligns: Vec<Align> = words("columnalign").filter_map(Align::parse).collect();
    let align = |column| aligns.get(column).or(aligns.last()).copied().unwrap_or(Align::Centre);
    let table = Table::new(cells.iter().map(read).collect::<Result<_>>()?, align);
    let rules = [("rowlines", table.rows.len()), ("columnlines", table.columns.len())].map(
        |(key, count)| {
            (1..count).zip(words(key)).filter(|line| line.1 != "none").map(|line| line.0).collect()
        },
    );
    let is_label = |cell: Option<&&Element>| cell.is_some_and(|it| it.has_class("kasteleyn-label"));
    let headed = [
        cells.len() > 1 && is_label(cells[0].last()),
        table.columns.len() > 1 && is_label(cells.last().and_then(|row| row.first())),
    ];
    Ok(Table { size: Size::Display, rules, headed, ..table })
}
