//! The spaces that TeX puts between the atoms of a row, and where the row may break.

use super::{Math, Size};

const THIN: f32 = 0.167;
const MEDIUM: f32 = 0.222;
const THICK: f32 = 0.278;

const AFTER_RELATION: u8 = 0;
pub(super) const AFTER_SIGN: u8 = 1;
const AFTER_COMMA: u8 = 2;
const PER_BRACKET: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Class {
    Ordinary,
    Operator,
    Binary,
    Relation,
    Opening,
    Closing,
    Punctuation,
    Inner,
    /// Takes no part in the spacing of its neighbours.
    Space,
}

pub(super) type Atom = (Class, Math);

pub(super) fn spaced(mut atoms: Vec<Atom>, size: Size) -> Math {
    demote_unary_signs(&mut atoms);
    let (mut items, mut previous, mut brackets) = (Vec::new(), None, 0_u8);
    for (class, math) in atoms {
        if class != Class::Space {
            let space = previous.and_then(|left| between(left, class, size, brackets));
            // A sign that opens a row is not left alone on a line.
            let is_opening =
                items.iter().filter(|it| !matches!(it, Math::Space(_))).nth(1).is_none()
                    && matches!(previous, Some(Class::Relation | Class::Binary));
            items.extend(space.map(|space| match space {
                Math::Break { width, .. } if is_opening => Math::Space(width),
                space => space,
            }));
            previous = Some(class);
        }
        match class {
            Class::Opening => brackets = brackets.saturating_add(1),
            Class::Closing => brackets = brackets.saturating_sub(1),
            _ => {}
        }
        match (items.last_mut(), math) {
            (Some(Math::Word(word)), Math::Word(more)) => *word += &more,
            (_, math) if math == Math::EMPTY => {}
            (_, math) => items.push(math),
        }
    }
    Math::row(items)
}

/// A sign that lacks an operand on either side is an ordinary symbol.
fn demote_unary_signs(atoms: &mut [Atom]) {
    use Class::*;
    let mut previous: Option<&mut Class> = None;
    for (class, _) in atoms.iter_mut().filter(|atom| atom.0 != Space) {
        match (previous, *class) {
            (None | Some(Binary | Operator | Relation | Opening | Punctuation), Binary) => {
                *class = Ordinary;
            }
            (Some(left @ Binary), Relation | Closing | Punctuation) => *left = Ordinary,
            _ => {}
        }
        previous = Some(class);
    }
    if let Some(last @ Binary) = previous {
        *last = Ordinary;
    }
}

fn between(left: Class, right: Class, size: Size, brackets: u8) -> Option<Math> {
    use Class::*;
    let breaking = |width, cost: u8| Math::Break {
        width,
        cost: cost.saturating_add(brackets.saturating_mul(PER_BRACKET)),
    };
    match (left, right) {
        (Ordinary | Operator | Closing | Inner, Operator) | (Operator, Ordinary) => {
            Some(Math::Space(THIN))
        }
        _ if size == Size::Script => None,
        (Punctuation, _) => Some(breaking(THIN, AFTER_COMMA)),
        (Opening, _) | (_, Closing | Punctuation) | (Relation, Relation) => None,
        (Relation, _) => Some(breaking(THICK, AFTER_RELATION)),
        (_, Relation) => Some(Math::Space(THICK)),
        (Binary, _) => Some(breaking(MEDIUM, AFTER_SIGN)),
        (_, Binary) => Some(Math::Space(MEDIUM)),
        (Inner, _) | (_, Inner) => Some(Math::Space(THIN)),
        _ => None,
    }
}
