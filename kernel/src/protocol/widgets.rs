//! Comms, and on them the Jupyter widget protocol: models whose state both sides share.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use jupyter_protocol::{
    CommClose, CommId, CommInfo, CommInfoReply, CommMsg, CommOpen, JupyterMessage,
    JupyterMessageContent,
};
use kasteleyn_session::output::Bundle;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};

use super::iopub::Publisher;
use super::{CellOutput, lock, wire};

const WIDGET_TARGET: &str = "jupyter.widget";
/// A front end opens this after a page reload, to ask for every model at once.
const CONTROL_TARGET: &str = "jupyter.widget.control";
const STYLE_MODEL: &str = "kasteleyn-style";

/// The kernel's side of a widget. Calls come on the sockets' thread, so they must return at once.
pub(crate) trait WidgetHandler: Send + Sync {
    fn changed(self: Arc<Self>, widget: &Widget, state: &Map<String, Value>);
    fn message(self: Arc<Self>, widget: &Widget, content: &Value);
    fn cancel_work(&self);
}

/// Where a widget came from.
pub(crate) struct Origin {
    /// The id of the notebook's cell, if the front end gives one.
    pub cell: Option<String>,
    pub request: String,
}

impl Origin {
    fn of(request: &JupyterMessage) -> Self {
        let cell = request.metadata["cellId"].as_str().map(str::to_owned);
        Self { cell, request: request.header.msg_id.clone() }
    }
}

impl CellOutput {
    pub fn origin(&self) -> Origin {
        Origin::of(self.request())
    }
}

struct Model {
    state: Map<String, Value>,
    handler: Arc<dyn WidgetHandler>,
}

pub(super) struct Widgets {
    page_model: Map<String, Value>,
    publisher: Publisher,
    models: Mutex<BTreeMap<String, Model>>,
}

/// A handle on one model, for use from any thread.
#[derive(Clone)]
pub(crate) struct Widget {
    id: String,
    widgets: Arc<Widgets>,
    /// The message to which this handle's messages are the answer.
    parent: Arc<JupyterMessage>,
}

impl Widgets {
    pub fn new(publisher: Publisher, page_model: Map<String, Value>) -> Self {
        Self { page_model, publisher, models: Mutex::default() }
    }

    pub fn open(
        self: &Arc<Self>,
        state: Map<String, Value>,
        handler: Arc<dyn WidgetHandler>,
        parent: &Arc<JupyterMessage>,
    ) -> Widget {
        let id = uuid::Uuid::new_v4().simple().to_string();
        let data =
            Map::from_iter([("state".into(), json!(state)), ("buffer_paths".into(), json!([]))]);
        lock(&self.models).insert(id.clone(), Model { state, handler });
        let open = CommOpen {
            comm_id: CommId(id.clone()),
            target_name: WIDGET_TARGET.into(),
            data,
            target_module: None,
        };
        let message = wire::message(open, Some(parent)).with_metadata(json!({"version": "2.1.0"}));
        self.publisher.send(message);
        Widget { id, widgets: self.clone(), parent: parent.clone() }
    }

    pub fn info(&self, target: Option<&str>) -> CommInfoReply {
        let models = lock(&self.models);
        let comms = models
            .keys()
            .filter(|_| target.is_none_or(|target| target == WIDGET_TARGET))
            .map(|id| (CommId(id.clone()), CommInfo { target_name: WIDGET_TARGET.into() }));
        CommInfoReply { comms: comms.collect(), ..CommInfoReply::default() }
    }

    /// Acts on a front end's `comm_open`, `comm_msg` or `comm_close`.
    pub fn receive(self: &Arc<Self>, message: &Arc<JupyterMessage>) {
        match &message.content {
            JupyterMessageContent::CommOpen(open) if open.target_name != CONTROL_TARGET => {
                let close = CommClose { comm_id: open.comm_id.clone(), data: Map::new() };
                self.publisher.publish(close, message);
            }
            JupyterMessageContent::CommMsg(CommMsg { comm_id, data }) => {
                let (widgets, parent) = (self.clone(), message.clone());
                Widget { id: comm_id.0.clone(), widgets, parent }.receive(data);
            }
            JupyterMessageContent::CommClose(close) => {
                let model = lock(&self.models).remove(&close.comm_id.0);
                if let Some(model) = model {
                    model.handler.cancel_work();
                }
            }
            _ => {}
        }
    }

    pub fn cancel_work(&self) {
        lock(&self.models).values().for_each(|model| model.handler.cancel_work());
    }

    fn all_states(&self) -> Value {
        let describe = |state: &Map<String, Value>| {
            json!({
                "model_name": state.get("_model_name"),
                "model_module": state.get("_model_module"),
                "model_module_version": state.get("_model_module_version"),
                "state": state,
            })
        };
        let models = lock(&self.models);
        let open = models.iter().map(|(id, model)| (id.as_str(), describe(&model.state)));
        open.chain([(STYLE_MODEL, describe(&self.page_model))]).collect()
    }
}

impl Widget {
    pub fn id(&self) -> &str {
        &self.id
    }

    pub fn origin(&self) -> Origin {
        Origin::of(&self.parent)
    }

    pub fn open_another(&self, state: Map<String, Value>, handler: Arc<dyn WidgetHandler>) -> Self {
        self.widgets.open(state, handler, &self.parent)
    }

    /// The parts of the state that `T` names, unless the widget has closed or they are malformed.
    pub fn state<T: DeserializeOwned>(&self) -> Option<T> {
        T::deserialize(&lock(&self.widgets.models).get(&self.id)?.state).ok()
    }

    /// Changes one part of the state, in the front end too.
    pub fn set(&self, key: &str, value: Value) {
        let mut models = lock(&self.widgets.models);
        let Some(model) = models.get_mut(&self.id) else { return };
        if model.state.insert(key.to_owned(), value.clone()).as_ref() != Some(&value) {
            self.send(json!({"method": "update", "state": {key: value}, "buffer_paths": []}));
        }
    }

    /// Records changes that a front end has sent in a message of the widget's own.
    pub fn accept(&self, changes: &Map<String, Value>) {
        if let Some(model) = lock(&self.widgets.models).get_mut(&self.id) {
            model.state.extend(changes.clone());
        }
    }

    /// Ends the widget on both sides, and gives its last state.
    pub fn close(&self) -> Map<String, Value> {
        let Some(model) = lock(&self.widgets.models).remove(&self.id) else { return Map::new() };
        model.handler.cancel_work();
        let close = CommClose { comm_id: CommId(self.id.clone()), data: Map::new() };
        self.widgets.publisher.publish(close, &self.parent);
        model.state
    }

    /// The output that shows this widget, with `text` for front ends that cannot.
    pub fn view(&self, text: &str) -> Bundle {
        let view = json!({"model_id": self.id, "version_major": 2, "version_minor": 1});
        Map::from_iter([
            ("application/vnd.jupyter.widget-view+json".into(), view),
            ("text/plain".into(), json!(text)),
        ])
    }

    /// Sends a message that is not part of the state.
    pub fn tell(&self, content: Value) {
        self.send(json!({"method": "custom", "content": content}));
    }

    pub fn update_display(&self, id: &str, data: &Bundle) {
        let content = json!({"data": data, "metadata": {}, "transient": {"display_id": id}});
        self.widgets.publisher.publish(wire::untyped("update_display_data", content), &self.parent);
    }

    fn send(&self, data: Value) {
        let content = json!({"comm_id": self.id, "data": data});
        self.widgets.publisher.publish(wire::untyped("comm_msg", content), &self.parent);
    }

    fn receive(&self, data: &Map<String, Value>) {
        let method = data.get("method").and_then(Value::as_str).unwrap_or_default();
        if method == "request_states" {
            let states = self.widgets.all_states();
            self.send(json!({"method": "update_states", "states": states, "buffer_paths": []}));
            return;
        }
        let mut models = lock(&self.widgets.models);
        let Some(model) = models.get_mut(&self.id) else { return };
        let handler = model.handler.clone();
        match (method, data.get("state"), data.get("content")) {
            ("request_state", ..) => {
                self.send(json!({"method": "update", "state": model.state, "buffer_paths": []}));
            }
            ("update", Some(Value::Object(changes)), _) => {
                model.state.extend(changes.clone());
                drop(models);
                // Other pages that show this model learn of the change by its echo.
                self.send(json!({"method": "echo_update", "state": changes, "buffer_paths": []}));
                handler.changed(self, changes);
            }
            ("custom", _, Some(content)) => {
                drop(models);
                handler.message(self, content);
            }
            _ => {}
        }
    }
}
