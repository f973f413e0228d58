//! Where a running cell's output goes, and the line of progress shown while it runs.

use kasteleyn_base::markup::escape_xml;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use jupyter_protocol::{ClearOutput, JupyterMessage};
use serde_json::{Map, Value, json};

use super::iopub::Publisher;
use super::ration::{Pace, Ration};
use super::widgets::{Widget, WidgetHandler, Widgets};
use super::{Progress, lock, wire};
use kasteleyn_session::output::{Bundle, Output, Stream, bundle};

const PROGRESS_AFTER: Duration = Duration::from_secs(1);
const PROGRESS_EVERY: Duration = Duration::from_millis(250);
/// Printed text is sent at each tick or at this size, since Jupyter drops a flood of messages.
const STREAM_CHUNK: usize = 64 * 1024;

pub(crate) struct CellOutput {
    publisher: Publisher,
    widgets: Arc<Widgets>,
    request: Arc<JupyterMessage>,
    silent: bool,
    started: Instant,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    printed: Option<(Stream, String)>,
    ration: Ration,
    pace: Pace,
    has_output: bool,
    progress_sent: Option<Instant>,
    last_result: String,
    finished: bool,
}

impl CellOutput {
    pub(super) fn new(
        publisher: Publisher,
        widgets: Arc<Widgets>,
        request: Arc<JupyterMessage>,
        silent: bool,
    ) -> Self {
        Self {
            publisher,
            widgets,
            request,
            silent,
            started: Instant::now(),
            state: Mutex::default(),
        }
    }

    pub(super) fn request(&self) -> &JupyterMessage {
        &self.request
    }

    /// Shows what the cell's ration allows, and holds back a cell that outruns the front end.
    pub fn emit(&self, output: Output) {
        let mut state = lock(&self.state);
        for output in state.ration.admit(output) {
            self.show(&mut state, output);
        }
        let wait = state.pace.wait();
        drop(state);
        if !wait.is_zero() {
            std::thread::sleep(wait);
        }
    }

    fn show(&self, state: &mut State, output: Output) {
        match (output, &mut state.printed) {
            (Output::Stream { name, text }, Some((pending, buffer)))
                if name == *pending && buffer.len() < STREAM_CHUNK =>
            {
                buffer.push_str(&text);
            }
            (Output::Stream { name, text }, _) => {
                self.flush(state);
                state.printed = Some((name, text));
            }
            (output, _) => {
                self.flush(state);
                if let Output::ExecuteResult { data, .. } = &output {
                    let text = data.get("text/plain").and_then(Value::as_str);
                    state.last_result = text.unwrap_or_default().to_owned();
                }
                self.send(state, &output, None);
            }
        }
    }

    /// Shows `data`. With an `id`, [`Widget::update_display`] can later replace it.
    pub fn display(&self, id: Option<&str>, data: Bundle) {
        let mut state = lock(&self.state);
        self.catch_up(&mut state);
        self.send(&mut state, &Output::DisplayData { data, metadata: Map::new() }, id);
    }

    /// Creates a widget's model in the front end.
    pub fn open_widget(
        &self,
        state: Map<String, Value>,
        handler: Arc<dyn WidgetHandler>,
    ) -> Widget {
        self.widgets.open(state, handler, &self.request)
    }

    /// Called every few hundredths of a second while the cell runs.
    pub(super) fn tick(&self, progress: impl FnOnce() -> Option<Progress>) {
        let mut state = lock(&self.state);
        self.flush(&mut state);
        let elapsed = self.started.elapsed();
        let due = state.progress_sent.is_none_or(|sent| sent.elapsed() >= PROGRESS_EVERY);
        if !self.silent && !state.finished && elapsed >= PROGRESS_AFTER && due {
            let shown = state.progress_sent.replace(Instant::now()).is_some();
            let kind = if shown { "update_display_data" } else { "display_data" };
            self.send_progress(
                kind,
                progress_bundle(progress(), elapsed, state.ration.latest_line()),
            );
        }
    }

    /// Sends what is pending, takes the progress away, and gives the last result's text.
    pub(super) fn finish(&self) -> String {
        let mut state = lock(&self.state);
        self.catch_up(&mut state);
        self.remove_progress(&mut state);
        state.finished = true;
        std::mem::take(&mut state.last_result)
    }

    /// Sends what the ration has held back, and all that is pending.
    fn catch_up(&self, state: &mut State) {
        for output in state.ration.release() {
            self.show(state, output);
        }
        self.flush(state);
    }

    fn flush(&self, state: &mut State) {
        if let Some((name, text)) = state.printed.take() {
            self.send(state, &Output::Stream { name, text }, None);
        }
    }

    fn send(&self, state: &mut State, output: &Output, display_id: Option<&str>) {
        if self.silent {
            return;
        }
        if !state.has_output {
            self.remove_progress(state);
            state.has_output = true;
        }
        state.pace.count(output);
        let Value::Object(mut content) = json!(output) else { return };
        let Some(Value::String(kind)) = content.remove("output_type") else { return };
        if let Some(id) = display_id {
            content.insert("transient".into(), json!({"display_id": id}));
        }
        self.publisher.publish(wire::untyped(&kind, Value::Object(content)), &self.request);
    }

    /// The protocol cannot remove one output among others, so there the line is left empty.
    fn remove_progress(&self, state: &mut State) {
        if state.progress_sent.take().is_some() {
            self.send_progress("update_display_data", Bundle::new());
            if !state.has_output {
                self.publisher.publish(ClearOutput { wait: false }, &self.request);
            }
        }
    }

    fn send_progress(&self, kind: &str, data: Bundle) {
        let id = format!("progress-{}", self.request.header.msg_id);
        let content = json!({"data": data, "metadata": {}, "transient": {"display_id": id}});
        self.publisher.publish(wire::untyped(kind, content), &self.request);
    }
}

fn progress_bundle(
    progress: Option<Progress>,
    elapsed: Duration,
    latest_line: Option<&str>,
) -> Bundle {
    let Progress { label, done, total } = progress.unwrap_or_default();
    let label = if label.is_empty() { "Running" } else { &label };
    let (count, bar) = match total {
        Some(total) => {
            (format!(": {done} of {total}"), format!(r#" value="{done}" max="{total}""#))
        }
        None if done > 0 => (format!(": {done}"), String::new()),
        None => Default::default(),
    };
    let printed = latest_line.map(|line| format!(". Printed last: {line}")).unwrap_or_default();
    let text = format!("{label}{count} ({} s){printed}", elapsed.as_secs());
    let html = format!(
        r#"<progress{bar} style="vertical-align:middle;margin-right:0.7em"></progress>{}"#,
        escape_xml(&text)
    );
    bundle([("text/html", html), ("text/plain", text)])
}

#[cfg(test)]
mod tests {
    use jupyter_protocol::ExecuteRequest;

    use super::super::iopub::Item;
    use super::*;

    /// The kinds of message sent by a cell that has already run for two seconds.
    fn kinds(silent: bool, cell: impl FnOnce(&CellOutput)) -> Vec<String> {
        let (publisher, mut queue) = Publisher::new();
        let widgets = Arc::new(Widgets::new(publisher.clone(), Map::new()));
        let request = Arc::new(ExecuteRequest::new(String::new()).into());
        let mut output = CellOutput::new(publisher, widgets, request, silent);
        output.started -= Duration::from_secs(2);
        cell(&output);
        output.finish();
        output.tick(|| None);
        std::iter::from_fn(|| match queue.try_recv() {
            Ok(Item::Message(message)) => Some(message.header.msg_type),
            _ => None,
        })
        .collect()
    }

    fn print(output: &CellOutput) {
        output.emit(Output::Stream { name: Stream::Stdout, text: "1\n".into() });
    }

    #[test]
    fn prints_are_sent_together() {
        assert_eq!(kinds(false, |output| (0..1000).for_each(|_| print(output))), ["stream"]);
    }

    #[test]
    fn progress_leaves_no_trace_and_clears_no_output() {
        let alone = kinds(false, |output| {
            output.tick(|| None);
            print(output);
        });
        assert_eq!(alone, ["display_data", "update_display_data", "clear_output", "stream"]);
        let after_output = kinds(false, |output| {
            print(output);
            output.tick(|| None);
        });
        assert_eq!(after_output, ["stream", "display_data", "update_display_data"]);
    }

    #[test]
    fn a_silent_cell_sends_nothing() {
        let sent = kinds(true, |output| {
            print(output);
            output.tick(|| None);
        });
        assert!(sent.is_empty());
    }
}
