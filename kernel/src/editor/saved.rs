//! The ordinary output that keeps a drawing in the saved notebook.

use kasteleyn_base::markup::escape_xml;
use std::sync::{Arc, Mutex};

use kasteleyn_display::pictures;
use kasteleyn_physics::editor::Drawing;
use serde::Deserialize;
use serde_json::json;

use super::printouts::preformatted;
use crate::protocol::{Widget, lock};
use kasteleyn_session::output::{Bundle, bundle};

#[derive(Clone, Deserialize)]
pub(super) struct Printout {
    title: String,
    html: String,
    /// Whether the graph has been edited since.
    stale: bool,
}

#[derive(Clone)]
pub(super) struct Saved {
    /// The output's display id, and the class by which a live editor hides it.
    id: String,
    drawing: Drawing,
    printouts: Vec<Printout>,
}

impl Saved {
    pub fn new(drawing: Drawing) -> Self {
        let id = format!("kasteleyn-drawing-{}", uuid::Uuid::new_v4().simple());
        Self { id, drawing, printouts: Vec::new() }
    }

    pub fn id(&self) -> &str {
        &self.id
    }

    pub fn bundle(&self) -> Bundle {
        let (picture, code) = (self.drawing.picture(), self.drawing.to_code().input_form());
        let mut html = format!(
            r#"<div class="{}">{}<p>To go on with this drawing, run:</p>{}"#,
            self.id,
            pictures::html(&picture),
            preformatted(&code)
        );
        for Printout { title, html: result, stale } in &self.printouts {
            let note = if *stale { " of an earlier drawing" } else { "" };
            html += &format!("<p><b>{}</b>{note}</p>{result}", escape_xml(title));
        }
        let mut data = bundle([("text/html", html + "</div>"), ("text/plain", code)]);
        for (media, form) in pictures::mime_bundle(&picture) {
            data.entry(media).or_insert(form.into());
        }
        data
    }
}

/// Brings the output up to date away from the sockets' thread, skipping states that are past.
pub(super) struct Saver(Arc<Mutex<Pending>>);

struct Pending {
    saved: Saved,
    /// Set while `saved` has changes that were not sent.
    recipient: Option<Widget>,
    is_sending: bool,
}

impl Saver {
    pub fn new(saved: Saved) -> Self {
        Self(Arc::new(Mutex::new(Pending { saved, recipient: None, is_sending: false })))
    }

    pub fn save(
        &self,
        widget: &Widget,
        drawing: Option<Drawing>,
        printouts: Option<Vec<Printout>>,
    ) {
        let mut pending = lock(&self.0);
        if let Some(drawing) = drawing {
            pending.saved.drawing = drawing;
        }
        if let Some(printouts) = printouts {
            pending.saved.printouts = printouts;
        }
        pending.recipient = Some(widget.clone());
        if !std::mem::replace(&mut pending.is_sending, true) {
            let saver = Self(self.0.clone());
            std::thread::spawn(move || {
                while let Some((widget, saved)) = saver.next() {
                    let data = saved.bundle();
                    widget.update_display(&saved.id, &data);
                    // A reloaded page ignores the update, so its editor gets the output too.
                    widget.tell(json!({"saved": data}));
                }
            });
        }
    }

    fn next(&self) -> Option<(Widget, Saved)> {
        let mut pending = lock(&self.0);
        pending.is_sending = pending.recipient.is_some();
        Some((pending.recipient.take()?, pending.saved.clone()))
    }
}
