//! A value in all the forms that a notebook shows.

use kasteleyn_core::{Context, Expr, sym};

use crate::composition::Composition;
use crate::shorten::{self, shorten};
use crate::view::Display;
use crate::{html, latex, notation, pictures, plain, typeset};

/// The most atoms of a value that is typeset whole: browsers slow down beyond it.
const TYPESET_ATOMS: u64 = 8_000;
/// The most atoms of a value whose text form is whole.
const TEXT_ATOMS: u64 = 20_000;
/// The same when the user asks for a text form by name.
const REQUESTED_ATOMS: u64 = 2_000_000;
/// About how many atoms of a shortened value are shown.
const SHORTENED_ATOMS: u64 = 600;

/// One value in several forms, each with its media type. Binary forms are in base64.
#[derive(Clone, Debug, Default)]
pub struct Bundle {
    pub data: Vec<(&'static str, String)>,
}

impl Bundle {
    pub fn get(&self, media_type: &str) -> Option<&str> {
        self.data.iter().find(|form| form.0 == media_type).map(|form| form.1.as_str())
    }
}

/// The value, or what `Short` leaves of it.
fn chosen_part(value: &Expr) -> Expr {
    shorten::obey_short(value).unwrap_or_else(|| value.clone())
}

impl Display {
    /// The forms in which a notebook shows a value. There is always `text/plain`. A picture that cannot
    /// be drawn, or whose drawing is interrupted, is left out with a note.
    pub fn bundle(&self, value: &Expr, context: &Context) -> Bundle {
        let value = chosen_part(value);
        let mut text = self.plain_text(&value);
        let drawn = match Composition::of(self, &value) {
            Some(composition) => match composition.drawn(self, context) {
                Ok(drawn) => {
                    let mut data = vec![("text/plain", text)];
                    data.extend(pictures::images(&drawn.picture(self), context));
                    data.push(("text/html", html::document(&drawn.html(self))));
                    return Bundle { data };
                }
                Err(error) => Some(Err(error)),
            },
            None => self.own_picture(&value, context),
        };
        let (picture, failure) = match drawn {
            Some(Ok(picture)) => (Some(picture), None),
            Some(Err(error)) => (None, Some(format!("No picture: {error}."))),
            None => (None, None),
        };
        text.extend(failure.as_ref().map(|failure| format!("\n(* {failure} *)")));
        let mut data = vec![("text/plain", text)];
        data.extend(picture.iter().flat_map(|picture| pictures::images(picture, context)));
        if self.is_picture(&value) || context.check().is_err() {
            data.extend(picture.map(|picture| ("text/html", pictures::html(&picture))));
            return Bundle { data };
        }
        let data_shown = picture
            .as_ref()
            .and_then(|_| self.views().find_map(|view| view.beside_picture(&value)));
        let typeset = Typeset::of(self, data_shown.as_ref().unwrap_or(&value), picture.is_some());
        if let Some(typeset) = typeset {
            let wrapping = Composition::of_wide_table(&value).filter(|_| typeset.note.is_none());
            let mut body = wrapping.map_or_else(|| typeset.html(), |table| table.html(self));
            body.extend(failure.as_deref().map(html::note));
            if let Some(picture) = &picture {
                body = html::side_by_side(&pictures::html(picture), &body);
            }
            data.extend([("text/html", html::document(&body)), ("text/latex", typeset.latex())]);
        }
        Bundle { data }
    }

    /// The text that a notebook or the prompt shows: shortened, with a note, if the value is huge.
    pub fn plain_text(&self, value: &Expr) -> String {
        let value = &chosen_part(value);
        let most = if plain::is_text_request(value) { REQUESTED_ATOMS } else { TEXT_ATOMS };
        let written = |value: &Expr| match value.args_of(sym::MatrixForm) {
            Some([matrix, ..]) => matrix.input_form(),
            _ if value.has_head(sym::Row) || value.has_head(sym::OutputForm) => {
                plain::printed(self, value)
            }
            _ => plain::wrapped_text(self, value).unwrap_or_else(|| value.input_form()),
        };
        if value.size() <= most {
            return written(value);
        }
        format!("{}\n(* {} *)", written(&shorten(value, SHORTENED_ATOMS)), shorten::note(value))
    }
}

struct Typeset {
    notation: notation::Notation,
    note: Option<String>,
}

impl Typeset {
    /// None for a value that reads as well or better as text, unless it is `needed`.
    fn of(display: &Display, value: &Expr, needed: bool) -> Option<Typeset> {
        if plain::is_text_request(value) || value.has_head(sym::OutputForm) {
            return None;
        }
        let whole = value.size() <= TYPESET_ATOMS;
        let shown = if whole { value.clone() } else { shorten(value, 3 * SHORTENED_ATOMS) };
        let notation = if needed {
            typeset::notation(display, &shown)
        } else {
            typeset::worthwhile(display, &shown)?
        };
        Some(Typeset { notation, note: (!whole).then(|| shorten::note(value)) })
    }

    fn html(&self) -> String {
        html::formula(&self.notation) + &self.note.as_deref().map(html::note).unwrap_or_default()
    }

    fn latex(&self) -> String {
        let mut pieces: Vec<_> = self.notation.pieces().iter().map(latex::displayed).collect();
        pieces.extend(self.note.as_deref().map(|note| format!("\\quad {}", latex::text(note))));
        format!("$\\displaystyle {}$", pieces.join("\\allowbreak "))
    }
}
