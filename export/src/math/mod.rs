//! Formulas, apart from any markup. Prose brings them as LaTeX and outputs as MathML; the page and
//! the PDF each write out this one tree. Letters carry their style as Unicode does, and all
//! spacing is spelled out, so that both formats show the same and a formula can be cut anywhere.

mod atoms;
mod latex;
mod macros;
mod manner;
pub(crate) mod mathml;
mod spacing;
#[cfg(test)]
mod tests;

use crate::colour::Colour;
pub(crate) use latex::{Labels, Latex};
use unicode_math_class::MathClass;
use unicode_normalization::UnicodeNormalization;

/// Deeper formulas are shown as text, which bounds every recursion over a tree.
const DEEPEST: usize = 80;
const TOO_DEEP: &str = "it is nested too deeply";

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Math {
    Row(Vec<Math>),
    /// One letter or sign.
    Symbol(String),
    /// A number, an upright name or some text.
    Word(String),
    /// In ems.
    Space(f32),
    /// A space after which a line may break. The lowest cost is the best place.
    Break {
        width: f32,
        cost: u8,
    },
    Fraction {
        parts: Box<[Math; 2]>,
        ruled: bool,
    },
    Root {
        body: Box<Math>,
        index: Option<Box<Math>>,
    },
    /// With `limits`, the scripts stand under and over the base.
    Scripts {
        base: Box<Math>,
        below: Option<Box<Math>>,
        above: Option<Box<Math>>,
        limits: bool,
    },
    Accented(Accent, Box<Math>),
    /// An arrow as long as its limits.
    Arrow(char),
    /// Brackets as tall as what they hold.
    Fenced(Option<char>, Box<Math>, Option<char>),
    /// A bar as tall as the brackets around it.
    Middle(char),
    /// A bracket of a height in ems.
    Big(char, f32),
    Table(Box<Table>),
    Styled(Style, Box<Math>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Accent {
    /// A combining character, or a brace.
    pub sign: char,
    pub under: bool,
    pub wide: bool,
}

impl Accent {
    pub fn is_brace(self) -> bool {
        "⏞⏟⏜⏝⏠⏡⎴⎵".contains(self.sign)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Style {
    Size(Size),
    Colour(Colour),
    /// By a factor above 1.
    Enlarged(f32),
    Boxed,
    Overlined,
    Underlined,
    /// Feynman's slash, or a negation.
    Slashed,
    Cancelled {
        rising: bool,
    },
    Invisible,
    /// Takes no width, and is aligned so at its place.
    Overlapping(Align),
}

/// TeX's styles. Scripts of scripts are no smaller than scripts, so that they stay legible.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Size {
    Display,
    #[default]
    Text,
    Script,
}

impl Size {
    pub fn in_fraction(self) -> Self {
        if self == Self::Display { Self::Text } else { Self::Script }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Align {
    Left,
    Centre,
    Right,
}

impl Align {
    pub fn parse(name: &str) -> Option<Self> {
        match name.to_ascii_lowercase().as_str() {
            "l" | "left" => Some(Self::Left),
            "c" | "center" => Some(Self::Centre),
            "r" | "right" => Some(Self::Right),
            _ => None,
        }
    }

    /// What both CSS and Typst call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Centre => "center",
            Self::Right => "right",
        }
    }

    /// Of a column among equations that are aligned in pairs.
    pub fn in_pair(column: usize) -> Self {
        if column.is_multiple_of(2) { Self::Right } else { Self::Left }
    }
}

/// Rows of one length, which is that of `columns`.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Table {
    pub rows: Vec<Vec<Math>>,
    pub columns: Vec<Align>,
    pub size: Size,
    /// The rows with a line above, and the columns with a line to their left. Either may be one
    /// past the last.
    pub rules: [Vec<usize>; 2],
    /// Whether the first row, and the first column, hold labels.
    pub headed: [bool; 2],
    /// Whether each two columns are the two sides of an equation.
    pub paired: bool,
}

impl Table {
    fn new(mut rows: Vec<Vec<Math>>, align: impl Fn(usize) -> Align) -> Self {
        let width = rows.iter().map(Vec::len).max().unwrap_or(0).max(1);
        rows.resize(rows.len().max(1), vec![]);
        rows.iter_mut().for_each(|row| row.resize(width, Math::EMPTY));
        Self { rows, columns: (0..width).map(align).collect(), ..Self::default() }
    }

    /// The space to the left and right of a column's cells, in ems.
    pub fn padding(&self, column: usize) -> [f32; 2] {
        [column, column + 1].map(|side| {
            let is_edge = side == 0 || side == self.columns.len();
            match self.size {
                _ if is_edge && !self.rules[1].contains(&side) => 0.1,
                _ if self.paired => [1.0, 0.0][side % 2],
                Size::Script => 0.2,
                _ => 0.45,
            }
        })
    }
}

/// A formula on lines of its own.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Equation {
    /// All have the same number of cells: one, which is centred, or the sides of equations.
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Line {
    pub cells: Vec<Math>,
    pub number: Option<Math>,
    /// What references to this line link to.
    pub ids: Vec<String>,
}

impl Math {
    pub const EMPTY: Math = Math::Row(Vec::new());

    pub fn row(mut items: Vec<Math>) -> Math {
        if items.len() == 1 { items.remove(0) } else { Math::Row(items) }
    }

    /// One row of the items of several.
    pub fn joined(rows: Vec<Math>) -> Math {
        let items = |math| if let Math::Row(items) = math { items } else { vec![math] };
        Math::row(rows.into_iter().flat_map(items).collect())
    }

    pub fn symbol(sign: char) -> Math {
        Math::Symbol(sign.into())
    }

    pub fn styled(self, style: Style) -> Math {
        Math::Styled(style, Box::new(self))
    }

    pub fn parts(&self) -> Vec<&Math> {
        match self {
            Math::Row(items) => items.iter().collect(),
            Math::Fraction { parts, .. } => parts.iter().collect(),
            Math::Root { body, index } => index.iter().chain([body]).map(Box::as_ref).collect(),
            Math::Scripts { base, below, above, .. } => {
                [base].into_iter().chain(below).chain(above).map(Box::as_ref).collect()
            }
            Math::Accented(_, body) | Math::Fenced(_, body, _) | Math::Styled(_, body) => {
                vec![body]
            }
            Math::Table(table) => table.rows.iter().flatten().collect(),
            _ => vec![],
        }
    }

    /// Whether it reaches well above or below a line of text.
    pub fn is_tall(&self) -> bool {
        match self {
            Math::Fraction { .. } | Math::Table(_) | Math::Big(..) | Math::Middle(_) => true,
            Math::Scripts { limits: true, .. } | Math::Root { .. } => true,
            Math::Styled(Style::Boxed | Style::Invisible | Style::Enlarged(_), _) => true,
            _ => self.is_large_operator() || self.parts().into_iter().any(Math::is_tall),
        }
    }

    pub fn is_large_operator(&self) -> bool {
        let Math::Symbol(sign) = self else { return false };
        sign.parse().ok().and_then(unicode_math_class::class) == Some(MathClass::Large)
    }

    /// Its letters and signs in order, without their styles.
    pub fn text(&self) -> String {
        match self {
            Math::Symbol(text) | Math::Word(text) => text.nfkc().collect(),
            Math::Arrow(sign) | Math::Middle(sign) | Math::Big(sign, _) => sign.to_string(),
            Math::Fenced(open, body, close) => {
                open.iter().copied().chain(body.text().chars()).chain(*close).collect()
            }
            _ => self.parts().into_iter().map(Math::text).collect(),
        }
    }

    /// The same formula, cut after each break that costs no more than `most`.
    pub fn cut(&self, most: u8) -> Vec<Math> {
        match self {
            Math::Row(items) if !items.is_empty() => items
                .split_inclusive(|item| matches!(item, Math::Break { cost, .. } if *cost <= most))
                .map(|piece| Math::row(piece.to_vec()))
                .collect(),
            Math::Styled(
                style @ (Style::Size(_) | Style::Colour(_) | Style::Enlarged(_)),
                body,
            ) => body.cut(most).into_iter().map(|piece| piece.styled(*style)).collect(),
            _ => vec![self.clone()],
        }
    }

    /// Cut where TeX would break a line of text: after relations and signs outside brackets.
    pub fn pieces(&self) -> Vec<Math> {
        self.cut(spacing::AFTER_SIGN)
    }
}
