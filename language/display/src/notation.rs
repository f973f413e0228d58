//! Two-dimensional notation, apart from any markup.

use std::mem::take;

#[derive(Clone, Debug, PartialEq)]
pub enum Notation {
    Row(Vec<Notation>),
    Name(String),
    Number(String),
    Operator(Operator),
    Text(String),
    /// The thin space between two factors.
    Space,
    /// A space that carries meaning, as between two numbers, and so stays in every form.
    Gap,
    Fraction(Box<[Notation; 2]>),
    Root(Box<Notation>),
    Scripts {
        base: Box<Notation>,
        below: Option<Box<Notation>>,
        above: Option<Box<Notation>>,
    },
    Fenced(Fence, Box<Notation>),
    Table(Box<Table>),
    Styled(Style, Box<Notation>),
}

/// How a part stands out on screen. LaTeX for a paper leaves that to the paper.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Style {
    pub colour: Option<kasteleyn_draw::Colour>,
    pub bold: bool,
    pub italic: bool,
    /// As a multiple of the usual size.
    pub size: Option<f64>,
}

/// A sign, as a character and in LaTeX.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Operator {
    pub(crate) text: &'static str,
    pub(crate) latex: &'static str,
}

pub(crate) const fn operator(text: &'static str, latex: &'static str) -> Notation {
    Notation::Operator(Operator { text, latex })
}

pub(crate) const COMMA: Notation = operator(",", ",");
pub(crate) const PLUS: Notation = operator("+", "+");
pub(crate) const MINUS: Notation = operator("−", "-");

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fence {
    Round,
    Square,
    Curly,
    Bars,
    Angle,
}

impl Fence {
    pub(crate) fn signs(self) -> [Operator; 2] {
        let pair = match self {
            Fence::Round => [("(", "("), (")", ")")],
            Fence::Square => [("[", "["), ("]", "]")],
            Fence::Curly => [("{", "\\{"), ("}", "\\}")],
            Fence::Bars => [("|", "|"), ("|", "|")],
            Fence::Angle => [("⟨", "\\langle "), ("⟩", "\\rangle ")],
        };
        pair.map(|(text, latex)| Operator { text, latex })
    }
}

/// Rows of equal length.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    pub(crate) cells: Vec<Vec<Notation>>,
    pub(crate) flush_left: bool,
    /// The rows with a line above, and the columns with a line to their left.
    pub(crate) rules: [Vec<usize>; 2],
    /// Whether the first row, and the first column, hold labels.
    pub(crate) headed: [bool; 2],
}

impl Table {
    pub(crate) fn width(&self) -> usize {
        self.cells.first().map_or(0, Vec::len)
    }
}

impl Notation {
    pub(crate) const EMPTY: Notation = Notation::Row(Vec::new());

    pub fn fenced(self, fence: Fence) -> Notation {
        Notation::Fenced(fence, Box::new(self))
    }

    pub fn separated(items: Vec<Notation>, separator: &Notation) -> Notation {
        let mut row = Vec::with_capacity(2 * items.len());
        for item in items {
            row.extend((!row.is_empty()).then(|| separator.clone()));
            row.push(item);
        }
        if row.len() == 1 { row.remove(0) } else { Notation::Row(row) }
    }

    /// Whether brackets around it must grow.
    pub(crate) fn is_tall(&self) -> bool {
        match self {
            Notation::Fraction(_) | Notation::Table(_) => true,
            Notation::Row(items) => items.iter().any(Notation::is_tall),
            Notation::Root(inner) | Notation::Fenced(_, inner) | Notation::Styled(_, inner) => {
                inner.is_tall()
            }
            Notation::Scripts { base, .. } => base.is_tall(),
            _ => false,
        }
    }

    /// The same notation in pieces between which a line may break: after each comma of a list and
    /// each sign of a sum.
    pub(crate) fn pieces(&self) -> Vec<Notation> {
        let mut flat = Vec::new();
        self.flatten(&mut flat);
        let (mut pieces, mut piece) = (Vec::new(), Vec::new());
        for item in flat {
            let follows_operand =
                piece.last().is_some_and(|last| !matches!(last, Notation::Operator(_)));
            let is_sign = follows_operand && (item == PLUS || item == MINUS);
            let ends = is_sign || item == COMMA;
            piece.push(item);
            // An empty operand keeps the sign's spacing.
            piece.extend(is_sign.then_some(Notation::EMPTY));
            if ends {
                pieces.push(Notation::Row(take(&mut piece)));
            }
        }
        pieces.push(Notation::Row(piece));
        pieces
    }

    fn flatten(&self, flat: &mut Vec<Notation>) {
        match self {
            // A negated term stays whole, so that its sign is not spaced as a subtraction.
            Notation::Row(items) if items.first() != Some(&MINUS) => {
                items.iter().for_each(|item| item.flatten(flat));
            }
            Notation::Fenced(fence, inner)
                if matches!(fence, Fence::Curly | Fence::Angle)
                    || !inner.is_tall() && *fence == Fence::Round =>
            {
                let [open, close] = fence.signs();
                flat.push(Notation::Operator(open));
                inner.flatten(flat);
                flat.push(Notation::Operator(close));
            }
            _ => flat.push(self.clone()),
        }
    }
}
