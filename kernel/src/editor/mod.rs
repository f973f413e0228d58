//! The kernel's side of the `drawGraph` editor, whose front end is in `kernel/editor`.
//!
//! The page owns the drawing and shares it as widget state. It asks for mathematics by messages that
//! carry the drawing; each runs on a thread of its own, and can be cancelled. An ordinary output
//! follows the drawing, because a widget's output shows nothing once its kernel is gone.

mod messages;
mod moves;
mod printouts;
mod register;
mod saved;
mod spread;
mod tasks;

use std::collections::HashMap;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use kasteleyn_core::{Context, Error, LiveValues, Result};
use kasteleyn_physics::editor::Drawing;
use kasteleyn_session::output::Bundle;
use serde::Deserialize;
use serde_json::{Map, Value, json};

use crate::protocol::{CellOutput, Origin, Widget, WidgetHandler, guard, lock};
use messages::{Order, Request, SharedDrawing, Shown};
use register::{Entry, Register};
use saved::Saver;

const MODULE: &str = include_str!("../../editor/generated/editor.js");
const STYLE: &str = include_str!("../../editor/src/editor.css");
const PLACEHOLDER: &str = "(The editor shows here in a running notebook that has anywidget.)";
const REPORT_EVERY: Duration = Duration::from_millis(400);
const TASK_STACK: usize = 16 << 20;

type State = Map<String, Value>;

/// Opens a kernel's editors, and keeps what `drawnDiagram` gives in step with them.
#[derive(Clone, Default)]
pub(crate) struct Editors(Arc<Mutex<Register>>);

impl Editors {
    pub fn live_values(&self) -> LiveValues {
        lock(&self.0).drawings.0.clone()
    }

    /// Shows an editor on `original` in the running cell.
    pub fn open(&self, original: Drawing, output: &CellOutput) {
        let origin = output.origin();
        let (slot, mut start) = lock(&self.0).admit(&origin, &original);
        start.insert("name".into(), json!(original.editor_name().unwrap_or_default()));
        let editor = Editor::new(self.clone(), original, slot);
        let widget = output.open_widget(editor.state(&origin, start), editor.clone());
        if let Ok((entry, saved)) = editor.entry(&widget, origin) {
            lock(&self.0).add(entry);
            output.display(None, widget.view(PLACEHOLDER));
            output.display(Some(&editor.saved_id), saved);
        }
    }
}

struct Editor {
    editors: Editors,
    /// The drawing that the cell's code gives.
    original: Drawing,
    slot: usize,
    saved_id: String,
    saver: Saver,
    jobs: Mutex<HashMap<String, Context>>,
}

impl Editor {
    fn new(editors: Editors, original: Drawing, slot: usize) -> Arc<Self> {
        let (saved_id, saver, jobs) = (saved::new_id(), Saver::default(), Mutex::default());
        Arc::new(Self { editors, original, slot, saved_id, saver, jobs })
    }

    /// The widget's first state, with `start` in place of a fresh editor's. The page's `kernel.ts`
    /// explains each part.
    fn state(&self, origin: &Origin, start: State) -> State {
        let original = SharedDrawing::from(&self.original);
        let mut state = anywidget("kasteleyn.editor", MODULE, STYLE);
        state.extend(object(json!({
            "saved_id": self.saved_id,
            "saved_opening": saved::opening(&self.saved_id),
            "computations": printouts::MENU.map(|(title, _)| title),
            "original": original,
            "edge_names": self.original.given_names().map(|names| names.input_form()),
            "slot": self.slot,
            "reference": null,
            "cell": origin.cell.as_deref().unwrap_or_default(),
            "name": "",
            "drawing": original,
            "history": {"past": [], "future": []},
            "draft": self.saved_id,
            "overlays": [],
            "printouts": [],
            "revision": "",
            "kept_by_page": false,
        })));
        state.extend(start);
        state
    }

    /// A new editor's place in the register, and its saved output.
    fn entry(&self, widget: &Widget, origin: Origin) -> Result<(Entry, Bundle)> {
        let (drawing, shown) = self.shown(widget)?;
        let saved = saved::output(&self.saved_id, &drawing, &shown.printouts);
        let (widget, slot, original) = (widget.clone(), self.slot, self.original.clone());
        Ok((Entry { widget, origin, slot, original, drawing, resumes: false }, saved))
    }

    /// An editor for a copy of this one's cell. It has no name, which would be taken from this one.
    fn duplicate(&self, widget: &Widget, origin: Origin, start: State) -> Result<Value> {
        let editor = Editor::new(self.editors.clone(), self.original.clone(), self.slot);
        let widget = widget.open_another(editor.state(&origin, start), editor.clone());
        let (entry, saved) = editor.entry(&widget, origin)?;
        lock(&self.editors.0).add_copy(entry);
        Ok(json!({"view": widget.view(PLACEHOLDER), "saved": saved}))
    }

    fn read(&self, shared: &SharedDrawing) -> Result<Drawing> {
        Ok(Drawing::try_from(shared)?.named_like(&self.original))
    }

    fn shown(&self, widget: &Widget) -> Result<(Drawing, Shown)> {
        let shown: Shown = widget.state().ok_or_else(|| Error::new("the editor has closed."))?;
        let name = Some(shown.name.as_str()).filter(|name| !name.is_empty());
        Ok((self.read(&shown.drawing)?.in_editor(name), shown))
    }

    fn save(self: Arc<Self>, widget: &Widget) {
        self.saver.clone().save(widget, move |widget| {
            let Ok((drawing, shown)) = self.shown(widget) else { return };
            let data = saved::output(&self.saved_id, &drawing, &shown.printouts);
            if !shown.kept_by_page {
                widget.update_display(&self.saved_id, &data);
            }
            widget.tell(json!({"saved": {"revision": shown.revision, "data": data}}));
        });
    }

    fn obey(&self, widget: &Widget, request: Request, context: &Context) -> Result<Value> {
        let drawing = self.read(&request.drawing)?;
        match request.order {
            Order::Task(task) => tasks::perform(&task, &drawing, context),
            Order::Duplicate { cell, printouts } => {
                let start = object(json!({"drawing": request.drawing, "printouts": printouts}));
                self.duplicate(widget, Origin { cell: Some(cell), ..widget.origin() }, start)
            }
        }
    }

    /// Does a task, reporting while it lasts, and gives the message that answers it.
    fn work(&self, widget: &Widget, job: &str, request: Request, context: &Context) -> Value {
        let started = Instant::now();
        let (running, ended) = mpsc::channel::<()>();
        let outcome = std::thread::scope(|scope| {
            scope.spawn(move || {
                while ended.recv_timeout(REPORT_EVERY) == Err(RecvTimeoutError::Timeout) {
                    let stage =
                        context.progress().map(|now| format!("{}: {}, ", now.label, now.done));
                    let text =
                        format!("{}{} s", stage.unwrap_or_default(), started.elapsed().as_secs());
                    widget.tell(json!({"job": job, "progress": text}));
                }
            });
            let _running = running;
            guard(|| self.obey(widget, request, context))
        });
        match outcome {
            Ok(Ok(answer)) => json!({"job": job, "answer": answer}),
            Ok(Err(error)) => json!({"job": job, "error": error.message}),
            Err(fault) => json!({"job": job, "error": fault.evalue}),
        }
    }
}

impl WidgetHandler for Editor {
    fn changed(self: Arc<Self>, widget: &Widget, changes: &State) {
        let has = |keys: &[&str]| keys.iter().any(|&key| changes.contains_key(key));
        if let Some(cell) = changes.get("cell").and_then(Value::as_str) {
            lock(&self.editors.0).relocate(widget, cell);
        }
        if has(&["drawing", "name"])
            && let Ok((drawing, _)) = self.shown(widget)
        {
            lock(&self.editors.0).edit(widget, drawing);
        }
        if has(&["revision"]) {
            self.save(widget);
        }
    }

    fn message(self: Arc<Self>, widget: &Widget, content: &Value) {
        if let Some(changes) = content["change"].as_object() {
            widget.accept(changes);
            widget.tell(json!({"changed": changes, "id": content["id"]}));
            return self.changed(widget, changes);
        }
        if content["save"] == true {
            return self.save(widget);
        }
        if content["resume"] == true {
            return lock(&self.editors.0).resume(widget);
        }
        if let Some(job) = content["cancel"].as_str() {
            lock(&self.jobs).remove(job).inspect(Context::cancel);
        }
        let Some(job) = content["job"].as_str() else { return };
        let refuse = |cause: String| widget.tell(json!({"job": job, "error": cause}));
        let request = match Request::deserialize(content) {
            Ok(request) => request,
            Err(error) => return refuse(error.to_string()),
        };
        let (context, widget, job) = (Context::new(), widget.clone(), job.to_owned());
        lock(&self.jobs).insert(job.clone(), context.clone());
        let thread = std::thread::Builder::new().stack_size(TASK_STACK).spawn(move || {
            let answer = self.work(&widget, &job, request, &context);
            lock(&self.jobs).remove(&job);
            widget.tell(answer);
        });
        if let Err(error) = thread {
            refuse(error.to_string());
        }
    }

    fn cancel_work(&self) {
        lock(&self.jobs).drain().for_each(|(_, context)| context.cancel());
    }
}

/// A model with no view, which every page is given as it connects. Its style reaches the drawings
/// that the first release saved, whose outputs lack it.
pub(crate) fn page_style() -> State {
    anywidget("kasteleyn.style", "export default {};", saved::STYLE)
}

fn anywidget(id: &str, module: &str, style: &str) -> State {
    object(json!({
        "_model_module": "anywidget",
        "_model_module_version": "*",
        "_model_name": "AnyModel",
        "_view_module": "anywidget",
        "_view_module_version": "*",
        "_view_name": "AnyView",
        "_anywidget_id": id,
        "_esm": module,
        "_css": style,
    }))
}

fn object(value: Value) -> State {
    let Value::Object(object) = value else { unreachable!("a state is written as an object") };
    object
}
