//! The five sockets.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use jupyter_protocol::{
    ConnectionInfo, InterruptReply, JupyterMessage, JupyterMessageContent as Content,
    ShutdownReply, Status,
};
use jupyter_zmq_client::{self as zmq, Connection};
use tokio::sync::{Notify, mpsc};
use zeromq::{RouterSocket, SocketRecv, SocketSend};

use super::iopub::{self, Audience, Publisher};
use super::widgets::Widgets;
use super::worker::Worker;
use super::{CellOutput, Language, Supervisor, lifetime, lock, subscribers, wire};

const TICK: Duration = Duration::from_millis(50);
const LAST_MESSAGES: Duration = Duration::from_millis(500);
const EVALUATION_STACK: usize = 64 << 20;

#[derive(Debug, thiserror::Error)]
pub enum KernelError {
    #[error("cannot read the connection file {}: {cause}", path.display())]
    ConnectionFile { path: PathBuf, cause: String },
    #[error("the connection file asks for the signature scheme {0:?}; only hmac-sha256 is known")]
    SignatureScheme(String),
    #[error("cannot listen on the ports of the connection file: {0}")]
    Bind(#[from] zmq::RuntimeError),
    #[error("cannot start the kernel's threads: {0}")]
    Threads(#[from] std::io::Error),
}

/// What the sockets' thread and the evaluation thread share.
pub(super) struct Shared {
    pub publisher: Publisher,
    pub widgets: Arc<Widgets>,
    pub supervisor: Box<dyn Supervisor>,
    pub activity: Mutex<Activity>,
    pub replies: mpsc::UnboundedSender<JupyterMessage>,
}

#[derive(Default)]
pub(super) struct Activity {
    /// Requests given to the evaluation thread and not yet answered.
    pub unanswered: usize,
    pub running: Option<Arc<CellOutput>>,
    pub is_interrupted: bool,
}

impl Shared {
    /// An interrupt with nothing to stop must not stop the next cell.
    fn interrupt(&self) {
        self.widgets.cancel_work();
        let mut activity = lock(&self.activity);
        if activity.unanswered > 0 {
            activity.is_interrupted = true;
            self.supervisor.interrupt();
        }
    }

    /// Ends a request that was answered out of turn, without leaving a running cell looking idle.
    fn idle_after(&self, request: &JupyterMessage) {
        let activity = lock(&self.activity);
        self.publisher.publish(Status::idle(), request);
        if let Some(cell) = &activity.running {
            self.publisher.publish(Status::busy(), cell.request());
        }
    }

    /// Answers what both shell and control take, and says whether the kernel is to stop.
    fn administer(&self, request: &JupyterMessage) -> (Option<JupyterMessage>, bool) {
        let reply = |content: Content| Some(wire::message(content, Some(request)));
        match &request.content {
            Content::KernelInfoRequest(_) => (reply(self.supervisor.info().into()), false),
            Content::InterruptRequest(_) => {
                self.interrupt();
                (reply(InterruptReply::new().into()), false)
            }
            Content::ShutdownRequest(shutdown) => {
                self.interrupt();
                let content = ShutdownReply { restart: shutdown.restart, ..Default::default() };
                self.publisher.publish(content.clone(), request);
                (reply(content.into()), true)
            }
            _ => (wire::refusal(request, &wire::unsupported(request)), false),
        }
    }
}

/// Runs a kernel until it is shut down or its Jupyter dies. `language` is called on the evaluation
/// thread, so the sockets are open before the language has started.
pub(crate) fn serve<L: Language>(
    connection_file: &Path,
    supervisor: impl Supervisor,
    language: impl FnOnce() -> L + Send + 'static,
) -> Result<(), KernelError> {
    let info = read_connection_file(connection_file)?;
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let result = runtime.block_on(run(&info, Box::new(supervisor), language));
    runtime.shutdown_background();
    result
}

fn read_connection_file(path: &Path) -> Result<ConnectionInfo, KernelError> {
    let fault = |cause: String| KernelError::ConnectionFile { path: path.to_owned(), cause };
    let bytes = std::fs::read(path).map_err(|error| fault(error.to_string()))?;
    let info: ConnectionInfo = serde_json::from_str(&kasteleyn_syntax::decode(&bytes))
        .map_err(|error| fault(error.to_string()))?;
    if !info.key.is_empty() && info.signature_scheme != "hmac-sha256" {
        return Err(KernelError::SignatureScheme(info.signature_scheme));
    }
    Ok(info)
}

async fn run<L: Language>(
    info: &ConnectionInfo,
    supervisor: Box<dyn Supervisor>,
    language: impl FnOnce() -> L + Send + 'static,
) -> Result<(), KernelError> {
    // Bound first: a client that finds a port closed waits a tenth of a second to try again.
    let session = uuid::Uuid::new_v4().to_string();
    let shell = zmq::create_kernel_shell_connection(info, &session).await?;
    let subscriptions = subscribers::listen(info).await.map_err(zmq::RuntimeError::from)?;
    let control = zmq::create_kernel_control_connection(info, &session).await?;
    let mut stdin = zmq::create_kernel_stdin_connection(info, &session).await?;
    let mut heartbeat = zmq::create_kernel_heartbeat_connection(info).await?.socket;

    let (publisher, published) = Publisher::new();
    let (replies, replied) = mpsc::unbounded_channel();
    let widgets = Arc::new(Widgets::new(publisher.clone(), supervisor.page_model()));
    let shared =
        Arc::new(Shared { publisher, widgets, supervisor, activity: Mutex::default(), replies });
    shared.publisher.send(wire::message(Status::starting(), None));

    let (requests, queue) = std::sync::mpsc::channel();
    let worker_shared = shared.clone();
    std::thread::Builder::new()
        .name("evaluation".into())
        .stack_size(EVALUATION_STACK)
        .spawn(move || Worker::new(language(), worker_shared, queue).run())?;

    let signer =
        Connection { socket: Audience::default(), mac: shell.mac.clone(), session_id: session };
    tokio::spawn(iopub::run(signer, subscriptions, published));
    tokio::spawn(async move {
        loop {
            if let Ok(ping) = heartbeat.recv().await {
                let _ = heartbeat.send(ping).await;
            }
        }
    });
    // No cell asks for input, so whatever comes here answers nothing.
    tokio::spawn(async move {
        loop {
            wire::receive(&mut stdin).await;
        }
    });
    let signalled = shared.clone();
    tokio::spawn(async move {
        while tokio::signal::ctrl_c().await.is_ok() {
            signalled.interrupt();
        }
    });
    let work = Arc::new(Notify::new());
    tokio::spawn(tick(shared.clone(), work.clone()));

    tokio::select! {
        _ = tokio::spawn(serve_shell(shell, shared.clone(), requests, replied, work)) => {}
        _ = tokio::spawn(serve_control(control, shared.clone())) => {}
        () = lifetime::parent_died() => wire::log("Jupyter has gone, so the kernel stops"),
    }
    shared.interrupt();
    let _ = tokio::time::timeout(LAST_MESSAGES, shared.publisher.flush()).await;
    Ok(())
}

async fn tick(shared: Arc<Shared>, work: Arc<Notify>) {
    loop {
        work.notified().await;
        while lock(&shared.activity).unanswered > 0 {
            tokio::time::sleep(TICK).await;
            let running = lock(&shared.activity).running.clone();
            if let Some(cell) = running {
                cell.tick(|| shared.supervisor.progress());
            }
        }
    }
}

async fn serve_control(mut socket: Connection<RouterSocket>, shared: Arc<Shared>) {
    loop {
        let request = wire::receive(&mut socket).await;
        if administer(&mut socket, &shared, &request).await {
            return;
        }
    }
}

async fn administer(
    socket: &mut Connection<RouterSocket>,
    shared: &Shared,
    request: &JupyterMessage,
) -> bool {
    shared.publisher.publish(Status::busy(), request);
    let (reply, stop) = shared.administer(request);
    if let Some(reply) = reply {
        let _ = socket.send(reply).await;
    }
    if matches!(request.content, Content::KernelInfoRequest(_)) {
        shared.idle_after(request);
    } else {
        shared.publisher.publish(Status::idle(), request);
    }
    stop
}

/// Widget messages are answered here, so that drawing goes on while a cell runs.
async fn serve_shell(
    mut socket: Connection<RouterSocket>,
    shared: Arc<Shared>,
    requests: std::sync::mpsc::Sender<Arc<JupyterMessage>>,
    mut replies: mpsc::UnboundedReceiver<JupyterMessage>,
    work: Arc<Notify>,
) {
    loop {
        let request = tokio::select! {
            biased;
            Some(reply) = replies.recv() => {
                // A send fails only for a client that has gone.
                let _ = socket.send(reply).await;
                continue;
            }
            request = wire::receive(&mut socket) => Arc::new(request),
        };
        match &request.content {
            Content::CommOpen(_) | Content::CommMsg(_) | Content::CommClose(_) => {
                shared.publisher.publish(Status::busy(), &request);
                let _ = catch_unwind(AssertUnwindSafe(|| shared.widgets.receive(&request)));
                shared.idle_after(&request);
            }
            Content::CommInfoRequest(query) => {
                shared.publisher.publish(Status::busy(), &request);
                let info = shared.widgets.info(query.target_name.as_deref());
                let _ = socket.send(wire::message(info, Some(&request))).await;
                shared.idle_after(&request);
            }
            Content::ShutdownRequest(_) | Content::InterruptRequest(_) => {
                if administer(&mut socket, &shared, &request).await {
                    return;
                }
            }
            _ => {
                lock(&shared.activity).unanswered += 1;
                work.notify_one();
                if requests.send(request).is_err() {
                    return wire::log("the evaluation thread has ended, so the kernel stops");
                }
            }
        }
    }
}
