//! A kernel's open editors: which cell each is in, and whose drawing `drawnDiagram` gives.

use std::collections::HashMap;

use kasteleyn_physics::editor::{Drawing, LatestDrawings};
use serde_json::{Map, Value, json};

use crate::protocol::{Origin, Widget};

/// What an editor takes over from the one that it resumes.
const CARRIED: [&str; 5] = ["drawing", "history", "draft", "overlays", "printouts"];

pub(super) struct Entry {
    pub widget: Widget,
    pub origin: Origin,
    /// Which of its cell's editors it is.
    pub slot: usize,
    pub original: Drawing,
    pub drawing: Drawing,
    /// Whether the next run of its cell goes on with it.
    pub resumes: bool,
}

#[derive(Default)]
pub(super) struct Register {
    pub drawings: LatestDrawings,
    /// The one last opened or edited is last.
    open: Vec<Entry>,
    /// The editors that the running cell has closed and is to resume, with what they carry over.
    resumable: Vec<(Entry, Map<String, Value>)>,
}

impl Register {
    /// The slot of the editor that a cell is opening on `original`, and the state that it resumes.
    /// The editors of the cell's earlier runs are closed, so that their names go too.
    pub fn admit(&mut self, origin: &Origin, original: &Drawing) -> (usize, Map<String, Value>) {
        let slot = self.open.iter().filter(|entry| entry.origin.request == origin.request).count();
        if slot == 0 {
            self.resumable.clear();
            for entry in self.open.extract_if(.., |entry| entry.is_in(&origin.cell)) {
                let mut state = entry.widget.close();
                state.retain(|key, _| CARRIED.contains(&key.as_str()));
                self.resumable.extend(entry.resumes.then_some((entry, state)));
            }
        }
        // A cell whose code now gives another drawing shows that.
        let is_same =
            |old: &Drawing| old.nodes() == original.nodes() && old.edges() == original.edges();
        let resumed = self.resumable.iter().find(|(entry, _)| {
            entry.slot == slot && (is_same(&entry.original) || is_same(&entry.drawing))
        });
        (slot, resumed.map(|(_, state)| state.clone()).unwrap_or_default())
    }

    pub fn add(&mut self, entry: Entry) {
        self.open.push(entry);
        self.publish();
    }

    /// A copy takes nothing from the others until it is edited.
    pub fn add_copy(&mut self, entry: Entry) {
        self.open.insert(0, entry);
        self.publish();
    }

    pub fn edit(&mut self, widget: &Widget, drawing: Drawing) {
        if let Some(index) = self.position(widget) {
            let entry = self.open.remove(index);
            self.add(Entry { drawing, ..entry });
        }
    }

    pub fn relocate(&mut self, widget: &Widget, cell: &str) {
        if let Some(index) = self.position(widget) {
            self.open[index].origin.cell = Some(cell.to_owned());
        }
    }

    /// Has the next run of this editor's cell go on with all the cell's editors.
    pub fn resume(&mut self, widget: &Widget) {
        let Some(index) = self.position(widget) else { return };
        let cell = self.open[index].origin.cell.clone();
        self.open
            .iter_mut()
            .filter(|entry| entry.is_in(&cell))
            .for_each(|entry| entry.resumes = true);
    }

    fn position(&self, widget: &Widget) -> Option<usize> {
        self.open.iter().position(|entry| entry.widget.id() == widget.id())
    }

    /// Gives the drawings to the language, and tells each editor the code that now gives its own.
    fn publish(&self) {
        self.drawings.replace(self.open.iter().map(|entry| &entry.drawing));
        let names = self.open.iter().map(|entry| entry.drawing.editor_name());
        let holders: HashMap<_, _> = names.zip(0..).collect();
        for (index, Entry { widget, drawing, .. }) in self.open.iter().enumerate() {
            let name = drawing.editor_name().filter(|&name| holders[&Some(name)] == index);
            let is_reachable = name.is_some() || index + 1 == self.open.len();
            widget.set(
                "reference",
                json!(is_reachable.then(|| LatestDrawings::code_for(name).input_form())),
            );
        }
    }
}

impl Entry {
    fn is_in(&self, cell: &Option<String>) -> bool {
        cell.is_some() && self.origin.cell == *cell
    }
}
