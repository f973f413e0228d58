//! The size and the alphabet in which a part of a formula is set.

use super::{Math, Size};
use codex::styling::{MathStyle, MathVariant, to_style};

#[derive(Clone, Copy, Default)]
pub(super) struct Manner {
    pub size: Size,
    pub variant: Option<MathVariant>,
    pub bold: bool,
    pub italic: Option<bool>,
    pub depth: usize,
}

impl Manner {
    pub fn new(size: Size) -> Self {
        Self { size, ..Self::default() }
    }

    pub fn sized(self, size: Size) -> Self {
        Self { size, ..self }
    }

    pub fn in_font(self, font: &str) -> Self {
        let font = font.trim_start_matches('\\');
        let upright = |variant| Self { variant, italic: Some(false), ..self };
        match font.trim_start_matches("math").trim_start_matches("text") {
            "boldsymbol" => Self { bold: true, ..self },
            "bf" => Self { bold: true, ..upright(None) },
            "it" | "emph" => Self { variant: None, italic: Some(true), ..self },
            "normal" if font == "mathnormal" => Self { variant: None, italic: None, ..self },
            "sfit" => Self { italic: Some(true), ..upright(Some(MathVariant::SansSerif)) },
            "sf" => upright(Some(MathVariant::SansSerif)),
            "tt" => upright(Some(MathVariant::Monospace)),
            "bb" => upright(Some(MathVariant::DoubleStruck)),
            "frak" => upright(Some(MathVariant::Fraktur)),
            "cal" => upright(Some(MathVariant::Chancery)),
            "scr" => upright(Some(MathVariant::Roundhand)),
            _ => upright(None),
        }
    }

    /// Upright letters and digits are words, so that neighbours join.
    pub fn letters(self, text: &str, is_text: bool) -> Math {
        let italic = self.italic.or(is_text.then_some(false));
        let styled = |c| to_style(c, MathStyle::select(c, self.variant, self.bold, italic));
        // A font's script letters are chancery unless a selector asks for round hand.
        let styled: String = text.chars().flat_map(styled).filter(|&c| c != '\u{fe00}').collect();
        let is_word = is_text || styled.chars().all(|c| c.is_ascii_alphanumeric());
        if is_word { Math::Word(styled) } else { Math::Symbol(styled) }
    }
}
