//! Signed frames to messages, and back.

use jupyter_protocol::{JupyterMessage, JupyterMessageContent, UnknownMessage};
use jupyter_zmq_client::{Connection, RawMessage};
use serde_json::{Value, json};
use zeromq::SocketRecv;

use kasteleyn_session::output::Failure;

pub(crate) const VERSION: &str = "5.3";

/// The next message that is signed and has a header. Content that cannot be understood comes as an
/// `UnknownMessage`, since its sender still waits for a reply.
pub(super) async fn receive(connection: &mut Connection<impl SocketRecv>) -> JupyterMessage {
    loop {
        let Ok(frames) = connection.socket.recv().await else {
            tokio::task::yield_now().await;
            continue;
        };
        match RawMessage::from_multipart(frames, &connection.mac).ok().and_then(decode) {
            Some(message) => return message,
            None => log("dropped a message with a wrong signature or no header"),
        }
    }
}

/// Writes to Jupyter's log, which may have been closed.
pub(super) fn log(text: &str) {
    use std::io::Write;
    let _ = writeln!(std::io::stderr(), "kasteleyn kernel: {text}");
}

fn decode(raw: RawMessage) -> Option<JupyterMessage> {
    let part = |index: usize| serde_json::from_slice::<Value>(&raw.jparts[index]).ok();
    let header = fill(part(0)?, json!({"username": "", "session": "", "version": VERSION}));
    let header: jupyter_protocol::Header = serde_json::from_value(header).ok()?;
    let kind = header.msg_type.as_str();
    let content = fill(part(3).unwrap_or_default(), optional_fields(kind));
    // History requests have a different set of optional fields for each kind of access.
    let content = match kind {
        "history_request" => untyped(kind, content),
        _ => JupyterMessageContent::from_type_and_content(kind, content)
            .unwrap_or_else(|error| untyped(kind, json!({"malformed": error.to_string()}))),
    };
    Some(JupyterMessage {
        metadata: part(2).unwrap_or_default(),
        zmq_identities: raw.zmq_identities,
        header,
        parent_header: None,
        content,
        buffers: Vec::new(),
        channel: None,
    })
}

/// The fields that the protocol lets a client leave out but `jupyter_protocol` demands.
fn optional_fields(kind: &str) -> Value {
    match kind {
        "execute_request" => json!({"silent": false, "store_history": true}),
        "complete_request" | "inspect_request" => json!({"cursor_pos": usize::MAX}),
        "shutdown_request" => json!({"restart": false}),
        "comm_open" | "comm_msg" | "comm_close" => json!({"data": {}}),
        _ => json!({}),
    }
}

fn fill(given: Value, mut defaults: Value) -> Value {
    if let Value::Object(given) = given {
        for (key, value) in given.into_iter().filter(|(_, value)| !value.is_null()) {
            defaults[key] = value;
        }
    }
    defaults
}

/// Content given as JSON, for bundles and other open-ended parts of the protocol.
pub(super) fn untyped(kind: &str, content: Value) -> JupyterMessageContent {
    UnknownMessage { msg_type: kind.to_owned(), content }.into()
}

pub(super) fn message(
    content: impl Into<JupyterMessageContent>,
    parent: Option<&JupyterMessage>,
) -> JupyterMessage {
    let mut message = JupyterMessage::new(content, parent);
    message.header.username = "kernel".into();
    // jupyter_client reads a date with at most six decimals.
    let nanoseconds = message.header.date.timestamp_subsec_nanos() % 1000;
    message.header.date -= std::time::Duration::from_nanos(nanoseconds.into());
    message
}

/// The reply to `request` that reports `failure`, if it is of a kind that gets replies.
pub(super) fn refusal(request: &JupyterMessage, failure: &Failure) -> Option<JupyterMessage> {
    let kind = request.header.msg_type.strip_suffix("_request")?;
    let mut content = json!(failure);
    content["status"] = json!("error");
    Some(message(untyped(&format!("{kind}_reply"), content), Some(request)))
}

/// Why a request has no proper answer.
pub(super) fn unsupported(request: &JupyterMessage) -> Failure {
    let kind = &request.header.msg_type;
    match &request.content {
        JupyterMessageContent::UnknownMessage(unknown)
            if let Some(cause) = unknown.content["malformed"].as_str() =>
        {
            Failure::new("MalformedRequest", format!("this {kind} is malformed: {cause}"))
        }
        _ => Failure::new("UnsupportedRequest", format!("this channel does not answer {kind}")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(kind: &str, content: Value) -> JupyterMessage {
        let parts = [json!({"msg_id": "1", "msg_type": kind}), json!({}), json!({}), content];
        let jparts = parts.iter().map(|part| part.to_string().into()).collect();
        decode(RawMessage { zmq_identities: Vec::new(), jparts }).unwrap()
    }

    #[test]
    fn optional_fields_get_their_defaults() {
        let request = decoded("execute_request", json!({"code": "1", "silent": null}));
        let JupyterMessageContent::ExecuteRequest(request) = request.content else { panic!() };
        assert!(!request.silent && request.store_history && request.stop_on_error);
    }

    #[test]
    fn malformed_content_still_gets_a_reply() {
        let request = decoded("execute_request", json!({"code": 1}));
        let reply = refusal(&request, &unsupported(&request)).unwrap();
        assert_eq!(reply.header.msg_type, "execute_reply");
        assert_eq!(json!(reply.content)["ename"], "MalformedRequest");
    }
}
