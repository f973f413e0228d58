//! Has the parent process compute the lines, as the Python package does on a Dask cluster.
//!
//! Standard output carries a line that describes the job, then `{"batch", "input"}` lines. Standard
//! input answers each, in any order, with `{"batch", "output"}` or `{"batch", "failure"}`.

use crate::pipeline::{Reply, Task};
use crate::record::Line;
use crate::{Error, Options};
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::HashMap;
use std::io::{self, Write};
use std::sync::mpsc::Receiver;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

/// The batches sent and not yet answered, or `None` once no answer can come.
type Waiting = Mutex<Option<HashMap<u64, Vec<Reply>>>>;

#[derive(Deserialize)]
struct Answer {
    batch: u64,
    #[serde(default)]
    output: String,
    failure: Option<String>,
}

pub(crate) fn spawn(
    options: &Options,
    init: Option<&str>,
    loaded_checksums: &[String],
    size: usize,
    tasks: Receiver<Task>,
) -> Result<(), Error> {
    let mut arguments = vec![format!("--expression={}", options.function)];
    arguments.extend(options.timeout.map(|timeout| format!("--timeout={}", timeout.as_secs_f64())));
    arguments.extend(options.memory_megabytes.map(|megabytes| format!("--memory={megabytes}")));
    let version = env!("CARGO_PKG_VERSION");
    send(&json!({ "version": version, "arguments": arguments, "init": init, "loaded": loaded_checksums }))
        .map_err(|cause| Error::Stopped(cause.to_string()))?;
    let waiting = Arc::new(Mutex::new(Some(HashMap::new())));
    let for_answers = Arc::clone(&waiting);
    std::thread::spawn(move || {
        hand_out(&tasks, size, &waiting);
    });
    std::thread::spawn(move || collect(&for_answers));
    Ok(())
}

fn send(message: &Value) -> io::Result<()> {
    writeln!(io::stdout().lock(), "{message}")
}

fn hand_out(tasks: &Receiver<Task>, size: usize, waiting: &Waiting) -> Option<()> {
    for (batch, first) in (0..).zip(tasks) {
        // A short batch goes out when the window is full or the input has ended.
        let more = std::iter::from_fn(|| tasks.recv_timeout(Duration::from_millis(200)).ok());
        let (mut input, mut replies) = (String::new(), vec![]);
        for task in std::iter::once(first).chain(more).take(size) {
            input +=
                &format!("{{\"id\":{},\"diagram\":{}}}\n", task.id, Value::String(task.diagram));
            replies.push(task.reply);
        }
        waiting.lock().ok()?.as_mut()?.insert(batch, replies);
        send(&json!({ "batch": batch, "input": input })).ok()?;
    }
    Some(())
}

fn collect(waiting: &Waiting) {
    let waiting = || waiting.lock().unwrap_or_else(PoisonError::into_inner);
    for answer in
        io::stdin().lines().map_while(|line| serde_json::from_str::<Answer>(&line.ok()?).ok())
    {
        let replies = waiting().as_mut().and_then(|batches| batches.remove(&answer.batch));
        let mut lines = answer.output.lines();
        for reply in replies.unwrap_or_default() {
            let why = answer.failure.as_deref().unwrap_or("a worker sent back a damaged line");
            let line =
                lines.next().and_then(Line::parse).ok_or_else(|| Error::Stopped(why.to_owned()));
            drop(reply.send(line));
        }
    }
    *waiting() = None;
}
