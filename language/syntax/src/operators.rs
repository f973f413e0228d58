//! The operators: their spellings, heads and precedences.

/// An operator, named after the head that it usually stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// `a op b` is `head[a, b]`, grouped as [`Grouping`] says.
    Infix(&'static Infix),
    /// `a op` is `head[a]`.
    Postfix(&'static str, u16),
    /// `==`, `<` and their kin, which chain into an `Inequality`.
    Compare(&'static str),
    Plus,
    Minus,
    Times,
    Divide,
    Dot,
    Increment,
    Decrement,
    Bang,
    DoubleBang,
    Not,
    Sqrt,
    At,
    ApplyAtLevelOne,
    SlashSlash,
    Tilde,
    Prime,
    Question,
    Colon,
    MessageName,
    Span,
    Semicolon,
    Set,
    Tag,
    Get,
}

/// How a run of one infix operator groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    Left,
    Right,
    Flat,
}

/// An infix operator with no special rule.
#[derive(Debug, PartialEq, Eq)]
pub struct Infix {
    pub(crate) head: &'static str,
    pub(crate) precedence: u16,
    pub(crate) grouping: Grouping,
}

/// Precedences of the operators that have special rules; higher binds tighter.
pub(crate) mod precedence {
    pub const MESSAGE_NAME: u16 = 750;
    pub const PATTERN_TEST: u16 = 680;
    pub const CALL: u16 = 670;
    pub const INCREMENT: u16 = 660;
    pub const AT: u16 = 640;
    pub const TILDE: u16 = 630;
    pub const APPLY: u16 = 620;
    pub const FACTORIAL: u16 = 610;
    pub const PRIME: u16 = 604;
    pub const SQRT: u16 = 570;
    pub const SIGN: u16 = 480;
    pub const TIMES: u16 = 400;
    pub const PLUS: u16 = 310;
    pub const SPAN: u16 = 298;
    pub const COMPARE: u16 = 290;
    pub const NOT: u16 = 230;
    pub const PATTERN: u16 = 150;
    pub const OPTIONAL: u16 = 140;
    pub const SLASH_SLASH: u16 = 70;
    pub const SET: u16 = 40;
    pub const COMPOUND: u16 = 10;
}

macro_rules! infix {
    ($head:literal, $precedence:expr, $grouping:ident) => {
        Operator::Infix(&Infix {
            head: $head,
            precedence: $precedence,
            grouping: Grouping::$grouping,
        })
    };
}

pub(crate) const DOT: &Infix = &Infix { head: "Dot", precedence: 490, grouping: Grouping::Flat };

/// The operator spelt `text`, in ASCII or as one special character.
pub(crate) fn operator(text: &str) -> Option<Operator> {
    use precedence::{APPLY, SET};
    Some(match text {
        "::" => Operator::MessageName,
        "<<" => Operator::Get,
        "?" => Operator::Question,
        "++" => Operator::Increment,
        "--" => Operator::Decrement,
        "@*" => infix!("Composition", 650, Flat),
        "/*" => infix!("RightComposition", 648, Flat),
        "@" | "\u{f76d}" | "\u{2061}" => Operator::At,
        "~" => Operator::Tilde,
        "/@" => infix!("Map", APPLY, Right),
        "//@" => infix!("MapAll", APPLY, Right),
        "@@" => infix!("Apply", APPLY, Right),
        "@@@" => Operator::ApplyAtLevelOne,
        "!" => Operator::Bang,
        "!!" => Operator::DoubleBang,
        "\u{f3c7}" => Operator::Postfix("Transpose", 605),
        "'" => Operator::Prime,
        "<>" => infix!("StringJoin", 600, Flat),
        "^" => infix!("Power", 590, Right),
        "√" => Operator::Sqrt,
        "**" => infix!("NonCommutativeMultiply", 510, Flat),
        "\u{f4a0}" | "⨯" => infix!("Cross", 500, Flat),
        "." => Operator::Dot,
        "/" | "÷" => Operator::Divide,
        "⋀" => infix!("Wedge", 440, Flat),
        "⊗" => infix!("CircleTimes", 420, Flat),
        "·" => infix!("CenterDot", 410, Flat),
        "*" | "×" | "\u{2062}" => Operator::Times,
        "⊕" => infix!("CirclePlus", 330, Flat),
        "+" => Operator::Plus,
        "-" | "−" | "–" => Operator::Minus,
        "⋂" | "∩" => infix!("Intersection", 305, Flat),
        "⋃" | "∪" => infix!("Union", 300, Flat),
        ";;" => Operator::Span,
        "\u{f3d5}" => infix!("DirectedEdge", 295, Right),
        "<->" | "\u{f3d4}" | "\u{f120}" | "↔" => infix!("UndirectedEdge", 295, Right),
        "==" | "\u{f431}" | "\u{f7d9}" | "⩵" => Operator::Compare("Equal"),
        "!=" | "≠" => Operator::Compare("Unequal"),
        "<" => Operator::Compare("Less"),
        "<=" | "≤" | "⩽" => Operator::Compare("LessEqual"),
        ">" => Operator::Compare("Greater"),
        ">=" | "≥" | "⩾" => Operator::Compare("GreaterEqual"),
        "===" => infix!("SameQ", 280, Flat),
        "=!=" => infix!("UnsameQ", 280, Flat),
        "∈" => infix!("Element", 250, Left),
        "∉" => infix!("NotElement", 250, Left),
        "¬" => Operator::Not,
        "&&" | "∧" => infix!("And", 225, Flat),
        "⊻" => infix!("Xor", 220, Flat),
        "||" | "∨" => infix!("Or", 215, Flat),
        "\u{f523}" | "⇒" => infix!("Implies", 200, Right),
        ".." => Operator::Postfix("Repeated", 170),
        "..." => Operator::Postfix("RepeatedNull", 170),
        "|" => infix!("Alternatives", 160, Flat),
        ":" => Operator::Colon,
        "~~" => infix!("StringExpression", 135, Flat),
        "/;" => infix!("Condition", 130, Left),
        "->" | "\u{f522}" | "→" => infix!("Rule", 120, Right),
        ":>" | "\u{f51f}" | "⧴" => infix!("RuleDelayed", 120, Right),
        "/." => infix!("ReplaceAll", 110, Left),
        "//." => infix!("ReplaceRepeated", 110, Left),
        "+=" => infix!("AddTo", 100, Right),
        "-=" => infix!("SubtractFrom", 100, Right),
        "*=" => infix!("TimesBy", 100, Right),
        "/=" => infix!("DivideBy", 100, Right),
        "&" => Operator::Postfix("Function", 90),
        "//" => Operator::SlashSlash,
        "|->" | "\u{f4a1}" | "↦" => infix!("Function", SET, Right),
        "=" => Operator::Set,
        ":=" => infix!("SetDelayed", SET, Right),
        "^=" => infix!("UpSet", SET, Right),
        "^:=" => infix!("UpSetDelayed", SET, Right),
        "/:" => Operator::Tag,
        ">>" => infix!("Put", 30, Left),
        ">>>" => infix!("PutAppend", 30, Left),
        ";" => Operator::Semicolon,
        _ => return None,
    })
}

impl Operator {
    /// The head of a plain infix operator.
    pub(crate) fn infix_head(self) -> Option<&'static str> {
        match self {
            Operator::Infix(infix) => Some(infix.head),
            _ => None,
        }
    }

    /// Whether a bare file name may follow.
    pub(crate) fn takes_file_name(self) -> bool {
        self == Operator::Get || matches!(self.infix_head(), Some("Put" | "PutAppend"))
    }

    /// Whether an expression can end with it.
    pub(crate) fn can_end_expression(self) -> bool {
        use Operator::*;
        matches!(
            self,
            Postfix(..) | Increment | Decrement | Bang | DoubleBang | Prime | Span | Semicolon
        )
    }

    /// Whether an expression can begin with it.
    pub(crate) fn can_begin_expression(self) -> bool {
        use Operator::*;
        matches!(
            self,
            Plus | Minus | Increment | Decrement | Bang | DoubleBang | Not | Sqrt | Span | Get
        )
    }

    /// How tightly it holds the expression on its left.
    pub(crate) fn left_precedence(self) -> u16 {
        use precedence::*;
        match self {
            Operator::Infix(infix) => infix.precedence,
            Operator::Postfix(_, precedence) => precedence,
            Operator::Compare(_) => COMPARE,
            Operator::Plus | Operator::Minus => PLUS,
            // An operator that is only a prefix begins the next factor of a product.
            Operator::Times | Operator::Divide => TIMES,
            Operator::Not | Operator::Sqrt | Operator::Get => TIMES,
            Operator::Dot => DOT.precedence,
            Operator::Increment | Operator::Decrement => INCREMENT,
            Operator::Bang | Operator::DoubleBang => FACTORIAL,
            Operator::At => AT,
            Operator::ApplyAtLevelOne => APPLY,
            Operator::SlashSlash => SLASH_SLASH,
            Operator::Tilde => TILDE,
            Operator::Prime => PRIME,
            Operator::Question => PATTERN_TEST,
            Operator::Colon => OPTIONAL,
            Operator::MessageName => MESSAGE_NAME,
            Operator::Span => SPAN,
            Operator::Semicolon => COMPOUND,
            Operator::Set | Operator::Tag => SET,
        }
    }
}
