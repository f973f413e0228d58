//! The ordinary output that keeps a drawing in the saved notebook.
//!
//! In JupyterLab the page writes it, first as a sketch of its own (`kernel/editor/src/sketch.ts`) and
//! then as it is made here. Elsewhere it follows the drawing by display updates.

use std::sync::{Arc, Mutex};

use kasteleyn_base::markup::escape_xml;
use kasteleyn_display::pictures;
use kasteleyn_physics::editor::Drawing;
use kasteleyn_session::output::{Bundle, bundle};
use serde::Deserialize;

use super::printouts::preformatted;
use crate::protocol::{Widget, guard, lock};

/// Once its kernel is gone, JupyterLab shows the widget before this output as a panel of bare text,
/// "Error displaying widget". Nothing is amiss, so that is hidden.
pub(super) const STYLE: &str = ".jp-OutputArea-child:has(> .lm-Panel.jp-OutputArea-output)\
    :not(:has(> .lm-Panel.jp-OutputArea-output > *))\
    :has(+ .jp-OutputArea-child [class^=kasteleyn-drawing-]){display:none!important}";

#[derive(Deserialize)]
pub(super) struct Printout {
    title: String,
    html: String,
    /// Whether the graph has been edited since.
    stale: bool,
}

/// The output's display id, and the class by which a live editor finds and hides it.
pub(super) fn new_id() -> String {
    format!("kasteleyn-drawing-{}", uuid::Uuid::new_v4().simple())
}

/// The second class says that the cell's metadata has the drawing too, unlike in the first release.
pub(super) fn opening(id: &str) -> String {
    format!(r#"<div class="{id} kasteleyn-kept"><style>{STYLE}</style>"#)
}

pub(super) fn output(id: &str, drawing: &Drawing, printouts: &[Printout]) -> Bundle {
    let (picture, code) = (drawing.picture(), drawing.to_code().input_form());
    let mut html = format!(
        "{}{}<p>To go on with this drawing, run:</p>{}",
        opening(id),
        pictures::html(&picture),
        preformatted(&code)
    );
    for Printout { title, html: result, stale } in printouts {
        let note = if *stale { " of an earlier drawing" } else { "" };
        html += &format!("<p><b>{}</b>{note}</p>{result}", escape_xml(title));
    }
    let mut data = bundle([("text/html", html + "</div>"), ("text/plain", code)]);
    for (media, form) in pictures::mime_bundle(&picture) {
        data.entry(media).or_insert(form.into());
    }
    data
}

/// Brings the output up to date away from the sockets' thread, skipping states that are past.
#[derive(Clone, Default)]
pub(super) struct Saver(Arc<Mutex<Pending>>);

#[derive(Default)]
struct Pending {
    /// Set while there are changes that were not sent.
    recipient: Option<Widget>,
    is_sending: bool,
}

impl Saver {
    pub fn save(&self, widget: &Widget, send: impl Fn(&Widget) + Send + 'static) {
        let mut pending = lock(&self.0);
        pending.recipient = Some(widget.clone());
        if !std::mem::replace(&mut pending.is_sending, true) {
            let saver = self.clone();
            std::thread::spawn(move || {
                while let Some(widget) = saver.next() {
                    // A fault in one state must not stop the saving of the next.
                    let _ = guard(|| send(&widget));
                }
            });
        }
    }

    fn next(&self) -> Option<Widget> {
        let mut pending = lock(&self.0);
        pending.is_sending = pending.recipient.is_some();
        pending.recipient.take()
    }
}
