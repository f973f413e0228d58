//! The drawing last opened or edited, in all and under each editor's name.

use std::collections::BTreeMap;

use kasteleyn_core::LiveValues;

use super::Drawing;
use crate::prelude::*;

const HEAD: &str = "drawnDiagram";

/// Each is kept among a session's live values, under the code that asks for it.
#[derive(Default)]
pub struct LatestDrawings(pub LiveValues);

impl LatestDrawings {
    pub fn code_for(name: Option<&str>) -> Expr {
        Expr::call(Expr::symbol(HEAD), Vec::from_iter(name.map(Expr::string)))
    }

    /// Forgets all but these, which come oldest first.
    pub fn replace<'a>(&self, drawings: impl Iterator<Item = &'a Drawing>) {
        let latest: BTreeMap<_, _> = drawings
            .flat_map(|drawing| [(None, drawing), (drawing.editor_name(), drawing)])
            .collect();
        for name in self.names().iter().map(String::as_str) {
            if !latest.contains_key(&Some(name)) {
                self.0.set(Self::code_for(Some(name)), Expr::NULL);
            }
        }
        for (name, drawing) in latest {
            self.0.set(Self::code_for(name), drawing.to_code());
        }
    }

    pub(super) fn add(&self, drawing: &Drawing) {
        let code = drawing.to_code();
        self.0.set(Self::code_for(drawing.editor_name()), code.clone());
        self.0.set(Self::code_for(None), code);
    }

    pub(super) fn get(&self, name: Option<&str>) -> Option<Drawing> {
        Drawing::from_code(&self.0.get(&Self::code_for(name))?)
    }

    pub(super) fn names(&self) -> Vec<String> {
        let name_in = |key: &Expr| match key.as_call()? {
            (head, [name]) if head.name() == HEAD && !self.0.get(key)?.is(sym::Null) => {
                Some(name.as_str()?.to_owned())
            }
            _ => None,
        };
        self.0.keys().iter().filter_map(name_in).collect()
    }
}
