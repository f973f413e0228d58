//! The kernel's side of the `drawGraph` editor, whose front end is in `kernel/editor`.
//!
//! The page owns the drawing and shares it as widget state. It asks for mathematics by messages that
//! carry the drawing; each runs on a thread of its own, and can be cancelled. An ordinary output
//! follows the drawing, because a widget's output shows nothing once its kernel is gone.

mod messages;
mod moves;
mod printouts;
mod saved;
mod tasks;

use std::collections::HashMap;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use kasteleyn_core::Context;
use kasteleyn_physics::editor::{Drawing, LatestDrawing};
use serde::Deserialize;
use serde_json::{Map, Value, json};

use crate::protocol::{CellOutput, Widget, WidgetHandler, guard, lock};
use messages::{Request, SharedDrawing};
use saved::{Saved, Saver};

const MODULE: &str = include_str!("../../editor/generated/editor.js");
const STYLE: &str = include_str!("../../editor/src/editor.css");
const PLACEHOLDER: &str = "(The editor shows here in a running notebook that has anywidget.)";
const REPORT_EVERY: Duration = Duration::from_millis(400);
const TASK_STACK: usize = 16 << 20;

struct Editor {
    original: Drawing,
    latest: Arc<LatestDrawing>,
    saver: Saver,
    jobs: Mutex<HashMap<String, Context>>,
}

/// Shows an editor on `drawing`, whose edits go to `latest`.
pub(crate) fn open(drawing: Drawing, latest: Arc<LatestDrawing>, output: &CellOutput) {
    let saved = Saved::new(drawing.clone());
    let Value::Object(state) = json!({
        "_model_module": "anywidget",
        "_model_module_version": "*",
        "_model_name": "AnyModel",
        "_view_module": "anywidget",
        "_view_module_version": "*",
        "_view_name": "AnyView",
        "_anywidget_id": "kasteleyn.editor",
        "_esm": MODULE,
        "_css": STYLE,
        "saved_id": saved.id(),
        "computations": printouts::MENU.map(|(title, _)| title),
        "drawing": SharedDrawing::from(&drawing),
        "overlays": [],
        "printouts": [],
    }) else {
        unreachable!("the state is written as an object");
    };
    let (id, data) = (saved.id().to_owned(), saved.bundle());
    let editor =
        Editor { original: drawing, latest, saver: Saver::new(saved), jobs: Mutex::default() };
    let widget = output.open_widget(state, Arc::new(editor));
    output.display(None, widget.view(PLACEHOLDER));
    output.display(Some(&id), data);
}

impl Editor {
    fn read(&self, shared: SharedDrawing) -> kasteleyn_core::Result<Drawing> {
        Ok(Drawing::try_from(shared)?.named_like(&self.original))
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
            guard(|| tasks::perform(&request.task, &self.read(request.drawing)?, context))
        });
        match outcome {
            Ok(Ok(answer)) => json!({"job": job, "answer": answer}),
            Ok(Err(error)) => json!({"job": job, "error": error.message}),
            Err(fault) => json!({"job": job, "error": fault.evalue}),
        }
    }
}

impl WidgetHandler for Editor {
    fn changed(self: Arc<Self>, widget: &Widget, state: &Map<String, Value>) {
        let shared =
            state.get("drawing").and_then(|drawing| SharedDrawing::deserialize(drawing).ok());
        let drawing = shared.and_then(|shared| self.read(shared).ok());
        let printouts =
            state.get("printouts").and_then(|printouts| Vec::deserialize(printouts).ok());
        if let Some(drawing) = &drawing {
            self.latest.set(drawing.clone());
        }
        if drawing.is_some() || printouts.is_some() {
            self.saver.save(widget, drawing, printouts);
        }
    }

    fn message(self: Arc<Self>, widget: &Widget, content: &Value) {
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
