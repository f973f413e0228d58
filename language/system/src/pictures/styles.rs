//! `Style[value, directives]`.

use kasteleyn_core::Expr;
use kasteleyn_display::{Notation, Style, View};

use super::options::colour;

/// The size of type, in points, that counts as the usual one.
const USUAL_SIZE: f64 = 12.0;

pub(crate) struct Styles;

fn parts(value: &Expr) -> Option<(&Expr, &[Expr])> {
    value.as_call().filter(|(head, _)| head.name() == "Style")?.1.split_first()
}

/// Adds a directive to the style. None if it is none that we have.
fn apply(style: &mut Style, directive: &Expr) -> Option<()> {
    if let Some(all) = directive.as_list() {
        return all.iter().map(|one| apply(style, one)).fold(Some(()), Option::and);
    }
    let choice = match directive.as_rule() {
        Some((name, choice)) => {
            let known = ["FontColor", "FontSize", "FontWeight", "FontSlant"];
            known.contains(&name.as_name()?).then_some(choice)?
        }
        None => directive,
    };
    match (choice.as_name(), choice.to_f64()) {
        (Some("Bold"), _) => style.bold = true,
        (Some("Italic"), _) => style.italic = true,
        (Some("Large" | "Larger"), _) => style.size = Some(1.4),
        (Some("Small" | "Smaller"), _) => style.size = Some(0.8),
        (_, Some(points @ 4.0..=96.0)) => style.size = Some(points / USUAL_SIZE),
        _ => style.colour = Some(colour(choice)?),
    }
    Some(())
}

impl View for Styles {
    fn notation(&self, call: &Expr, write: &mut dyn FnMut(&Expr) -> Notation) -> Option<Notation> {
        let ((inner, directives), mut style) = (parts(call)?, Style::default());
        for directive in directives {
            apply(&mut style, directive);
        }
        (style != Style::default()).then(|| Notation::Styled(style, Box::new(write(inner))))
    }

    fn follows(&self, value: &Expr, setting: &Expr) -> Option<bool> {
        parts(value).map(|_| apply(&mut Style::default(), setting).is_some())
    }
}
