//! Runs the server on standard input and output until the editor ends it.

use std::process::ExitCode;
use std::task::{Context, Poll};

use tokio::io::{AsyncWriteExt, DuplexStream};
use tokio::runtime::Handle;
use tokio::sync::mpsc;
use tower_lsp::LspService;
use tower_lsp::jsonrpc::Request;
use tower_service::Service;

use crate::server::Server;
use crate::{editor_process, frames};

const PIPE_CAPACITY: usize = 1 << 20;

/// Serves one editor. As the protocol asks, `exit` without an earlier `shutdown` is a failure.
pub fn serve() -> std::io::Result<ExitCode> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build()?;
    let status = runtime.block_on(async {
        let (service, socket) = LspService::new(Server::new);
        let (exit, mut exits) = mpsc::unbounded_channel();
        let service = Lifecycle { service, is_shut_down: false, exit };
        let serving =
            tower_lsp::Server::new(readable_input(), tokio::io::stdout(), socket).serve(service);
        let mut serving = std::pin::pin!(serving);
        tokio::select! {
            () = &mut serving => exits.try_recv().unwrap_or(ExitCode::SUCCESS),
            Some(status) = exits.recv() => {
                // A client that did not wait for its last replies still gets them.
                let _ = tokio::time::timeout(std::time::Duration::from_millis(100), serving).await;
                status
            }
        }
    });
    // A thread is still blocked on reading standard input, and must not be waited for.
    runtime.shutdown_background();
    Ok(status)
}

/// Standard input without the frames that tower-lsp cannot read, since one ends its reading.
fn readable_input() -> DuplexStream {
    let (mut writer, reader) = tokio::io::duplex(PIPE_CAPACITY);
    let runtime = Handle::current();
    std::thread::spawn(move || {
        let mut input = std::io::stdin().lock();
        while let Some(frame) = frames::next(&mut input)
            && runtime.block_on(writer.write_all(frame.as_bytes())).is_ok()
        {}
    });
    reader
}

/// Watches for `exit`, which tower-lsp acts on only when the next message arrives, and for the
/// editor's death, which leaves standard input open if another process has inherited it.
struct Lifecycle {
    service: LspService<Server>,
    is_shut_down: bool,
    exit: mpsc::UnboundedSender<ExitCode>,
}

impl Service<Request> for Lifecycle {
    type Response = <LspService<Server> as Service<Request>>::Response;
    type Error = <LspService<Server> as Service<Request>>::Error;
    type Future = <LspService<Server> as Service<Request>>::Future;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), Self::Error>> {
        self.service.poll_ready(context)
    }

    fn call(&mut self, mut request: Request) -> Self::Future {
        if let Some(refusal) = frames::refusal(&request) {
            return Box::pin(std::future::ready(Ok(Some(refusal))));
        }
        match (request.method(), request.id().cloned()) {
            ("initialize", _)
                if let Some(id) = request.params().and_then(|all| all["processId"].as_u64()) =>
            {
                let exit = self.exit.clone();
                editor_process::on_death(id, move || {
                    let _ = exit.send(ExitCode::FAILURE);
                });
            }
            // Some editors send empty parameters with it, which tower-lsp refuses.
            ("shutdown", Some(id)) => {
                self.is_shut_down = true;
                request = Request::build("shutdown").id(id).finish();
            }
            ("exit", _) => {
                let _ = self.exit.send(if self.is_shut_down {
                    ExitCode::SUCCESS
                } else {
                    ExitCode::FAILURE
                });
            }
            _ => {}
        }
        self.service.call(request)
    }
}
