//! The evaluation thread: shell requests, answered in order.

use std::collections::{BTreeMap, VecDeque};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use jupyter_protocol::{
    CompleteReply, CompleteRequest, ExecuteInput, ExecuteRequest, ExecutionCount, InspectRequest,
    JupyterMessage, JupyterMessageContent as Content, Status,
};
use serde_json::{Map, Value, json};

use super::history::History;
use super::server::Shared;
use super::{Cell, CellOutput, Ending, Language, lock, wire};
use kasteleyn_session::output::{Failure, Output};

/// A cell can fail sooner than a client can send the next. So the reply to a failed cell waits
/// until no request has come for `QUIET`, and the cells that came meanwhile are aborted.
const QUIET: Duration = Duration::from_millis(100);
const LONGEST_WAIT: Duration = Duration::from_millis(400);

/// A failed cell, and how long it was in the kernel before its reply left.
struct Stop {
    request: Arc<JupyterMessage>,
    held: Duration,
}

impl Stop {
    /// Whether, by the client's own clock, `request` was sent before the failure could be known.
    fn overtook(&self, request: &JupyterMessage) -> bool {
        let (failed, next) = (&self.request.header, &request.header);
        let has_fine_clock = failed.date.timestamp_subsec_nanos() != 0;
        has_fine_clock
            && failed.session == next.session
            && (next.date - failed.date).to_std().is_ok_and(|gap| gap + CLOCK_STEP < self.held)
    }
}

/// The coarsest step of a client's clock that is allowed for.
const CLOCK_STEP: Duration = Duration::from_millis(20);

pub(super) struct Worker<L> {
    language: L,
    shared: Arc<Shared>,
    queue: Receiver<Arc<JupyterMessage>>,
    /// Requests that were waiting when a cell failed.
    behind_failure: VecDeque<Arc<JupyterMessage>>,
    last_stop: Option<Stop>,
    count: usize,
    history: History,
}

impl<L: Language> Worker<L> {
    pub fn new(language: L, shared: Arc<Shared>, queue: Receiver<Arc<JupyterMessage>>) -> Self {
        Self {
            language,
            shared,
            queue,
            behind_failure: VecDeque::new(),
            last_stop: None,
            count: 0,
            history: History::default(),
        }
    }

    pub fn run(mut self) {
        loop {
            let waiting = self.behind_failure.pop_front();
            let was_waiting = waiting.is_some();
            let Some(request) = waiting.or_else(|| self.queue.recv().ok()) else { return };
            let abort =
                was_waiting || self.last_stop.as_ref().is_some_and(|stop| stop.overtook(&request));
            self.shared.publisher.publish(Status::busy(), &request);
            let reply = match guard(|| self.answer(&request, abort)).flatten() {
                Ok(content) => Some(wire::message(content, Some(&request))),
                Err(failure) => wire::refusal(&request, &failure),
            };
            let mut activity = lock(&self.shared.activity);
            activity.unanswered -= 1;
            // An interrupt that came before its cell began is kept for that cell.
            if activity.running.take().is_some() || activity.unanswered == 0 {
                activity.is_interrupted = false;
                self.shared.supervisor.resume();
            }
            if let Some(reply) = reply {
                let _ = self.shared.replies.send(reply);
            }
            self.shared.publisher.publish(Status::idle(), &request);
        }
    }

    fn answer(&mut self, request: &Arc<JupyterMessage>, abort: bool) -> Result<Content, Failure> {
        Ok(match &request.content {
            // With a count, a front end would number the cell as if it had run.
            Content::ExecuteRequest(_) if abort => {
                wire::untyped("execute_reply", json!({"status": "aborted"}))
            }
            Content::ExecuteRequest(cell) => self.execute(request, cell),
            Content::KernelInfoRequest(_) => self.shared.supervisor.info().into(),
            Content::CompleteRequest(query) => self.complete(query).into(),
            Content::InspectRequest(InspectRequest { code, cursor_pos, .. }) => {
                let data = self.language.inspect(code, byte_offset(code, *cursor_pos));
                let (found, data) = (data.is_some(), data.unwrap_or_default());
                let reply = json!({"status": "ok", "found": found, "data": data, "metadata": {}});
                wire::untyped("inspect_reply", reply)
            }
            Content::IsCompleteRequest(query) => self.language.is_complete(&query.code).into(),
            Content::UnknownMessage(query) if query.msg_type == "history_request" => {
                let query = serde_json::from_value(query.content.clone())
                    .map_err(|error| Failure::new("MalformedRequest", error.to_string()))?;
                self.history.answer(&query).into()
            }
            _ => return Err(wire::unsupported(request)),
        })
    }

    fn execute(&mut self, request: &Arc<JupyterMessage>, cell: &ExecuteRequest) -> Content {
        let started = Instant::now();
        let Shared { publisher, widgets, activity, .. } = &*self.shared;
        let store_history = cell.store_history && !cell.silent;
        self.count += usize::from(store_history);
        if !cell.silent {
            let execution_count = ExecutionCount::new(self.count);
            publisher.publish(ExecuteInput { code: cell.code.clone(), execution_count }, request);
        }
        let output = Arc::new(CellOutput::new(
            publisher.clone(),
            widgets.clone(),
            request.clone(),
            cell.silent,
        ));
        lock(activity).running = Some(output.clone());

        let ending = guard(|| {
            self.language
                .execute(&Cell { code: &cell.code, count: self.count, store_history }, &output)
        })
        .unwrap_or_else(Ending::Failed);
        if let Ending::Failed(failure) = &ending {
            output.emit(Output::Error(failure.clone()));
        }
        let result = output.finish();
        if store_history {
            self.history.record(self.count, &cell.code, result);
        }
        // A cell may reach its end without noticing an interrupt, which is meant for the queue too.
        let has_stopped = matches!(ending, Ending::Failed(_)) || lock(activity).is_interrupted;
        let mut reply = match ending {
            Ending::Done => {
                json!({"status": "ok", "payload": [], "user_expressions": self.user_expressions(cell)})
            }
            Ending::Exit => {
                let leave = json!({"source": "ask_exit", "keepkernel": false});
                json!({"status": "ok", "payload": [leave], "user_expressions": {}})
            }
            Ending::Failed(failure) => error_content(&failure),
        };
        if has_stopped && cell.stop_on_error && !cell.silent {
            self.gather_queue();
            self.last_stop = Some(Stop { request: request.clone(), held: started.elapsed() });
        }
        reply["execution_count"] = json!(self.count);
        wire::untyped("execute_reply", reply)
    }

    fn gather_queue(&mut self) {
        let started = Instant::now();
        while started.elapsed() < LONGEST_WAIT
            && let Ok(request) = self.queue.recv_timeout(QUIET)
        {
            self.behind_failure.push_back(request);
        }
        self.behind_failure.extend(self.queue.try_iter());
    }

    fn user_expressions(&mut self, cell: &ExecuteRequest) -> Map<String, Value> {
        let by_name: BTreeMap<_, _> = cell.user_expressions.iter().flatten().collect();
        let evaluate = |(name, code): (&String, &String)| {
            let result = match guard(|| self.language.user_expression(code)).flatten() {
                Ok(data) => json!({"status": "ok", "data": data, "metadata": {}}),
                Err(failure) => error_content(&failure),
            };
            (name.clone(), result)
        };
        by_name.into_iter().map(evaluate).collect()
    }

    fn complete(
        &mut self,
        CompleteRequest { code, cursor_pos }: &CompleteRequest,
    ) -> CompleteReply {
        let found = self.language.complete(code, byte_offset(code, *cursor_pos));
        let position = |offset: usize| code[..offset].chars().count();
        let (start, end) = (position(found.range.start), position(found.range.end));
        let kinds = found.candidates.iter().map(|candidate| {
            json!({"start": start, "end": end, "text": candidate.text, "type": candidate.kind})
        });
        CompleteReply {
            metadata: Map::from_iter([("_jupyter_types_experimental".into(), kinds.collect())]),
            matches: found.candidates.into_iter().map(|candidate| candidate.text).collect(),
            cursor_start: start,
            cursor_end: end,
            ..CompleteReply::default()
        }
    }
}

fn error_content(failure: &Failure) -> Value {
    let mut content = json!(failure);
    content["status"] = json!("error");
    content
}

/// Jupyter counts positions in code points.
fn byte_offset(code: &str, position: usize) -> usize {
    code.char_indices().nth(position).map_or(code.len(), |(offset, _)| offset)
}

/// Turns a panic into an error, so that it costs one request.
pub fn guard<T>(work: impl FnOnce() -> T) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let cause = text.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("unknown");
        Failure::new(
            "InternalError",
            format!("this is a fault in kasteleyn; please report it: {cause}"),
        )
    })
}
