//! Reads the editor's frames, mends those that can be mended, and finds its place after the rest.

use std::io::{BufRead, Read};

use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

/// The notification that stands in for a frame that cannot be read. Its parameters are the reply.
const UNREADABLE: &str = "$/kasteleyn/unreadable";
const LONGEST_BODY: u64 = 256 << 20;
const LONGEST_HEADER: u64 = 1 << 20;

/// The next frame, in a form that tower-lsp reads. `None` at the end of the input.
pub(crate) fn next(input: &mut impl BufRead) -> Option<String> {
    let request = match read_length(input)? {
        Some(length) => {
            let mut body = Vec::new();
            input.by_ref().take(length).read_to_end(&mut body).ok()?;
            request_in(&String::from_utf8_lossy(&body))
        }
        None => unreadable(Id::Null, Error::parse_error()),
    };
    let body = serde_json::to_string(&request).ok()?;
    Some(format!("Content-Length: {}\r\n\r\n{body}", body.len()))
}

/// The error with which to answer, if `request` stands for an unreadable frame.
pub(crate) fn refusal(request: &Request) -> Option<Response> {
    let reply = request.params().filter(|_| request.method() == UNREADABLE)?;
    serde_json::from_value(reply.clone()).ok()
}

/// Reads up to a blank line, and gives the length that the header states, if it states one.
fn read_length(input: &mut impl BufRead) -> Option<Option<u64>> {
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        input.by_ref().take(LONGEST_HEADER).read_until(b'\n', &mut line).ok().filter(|&n| n > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        let is_blank = line.trim().is_empty();
        if is_blank && has_header {
            return Some(length);
        }
        has_header |= !is_blank;
        // What is left of a bad frame's body has no line end, so it stands before the name.
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse().ok().filter(|&length| length <= LONGEST_BODY);
        }
    }
}

fn request_in(body: &str) -> Request {
    let parsed = serde_json::from_str::<Value>(body)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(body)));
    let Ok(message) = parsed else { return unreadable(Id::Null, Error::parse_error()) };
    // The server asks nothing, so a reply is passed over as any unknown notification is.
    if message.get("result").or(message.get("error")).is_some() {
        return Request::build("$/reply").finish();
    }
    let id = serde_json::from_value(message["id"].clone()).unwrap_or(Id::Null);
    serde_json::from_value(message).unwrap_or_else(|_| unreadable(id, Error::invalid_request()))
}

fn unreadable(id: Id, error: Error) -> Request {
    Request::build(UNREADABLE).params(json!(Response::from_error(id, error))).finish()
}

/// An editor's text may hold half a UTF-16 pair. U+FFFD has the same length, so positions hold.
fn without_lone_surrogates(mut json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut mended = String::with_capacity(json.len());
    while let Some(backslash) = json.find('\\') {
        let (plain, escape) = json.split_at(backslash);
        mended += plain;
        let (length, replacement) = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, None),
            (Some(0xd800..0xe000), _) => (6, Some("\u{fffd}")),
            _ => (1 + usize::from(escape.starts_with("\\\\")), None),
        };
        mended += replacement.unwrap_or(&escape[..length]);
        json = &escape[length..];
    }
    mended + json
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_lone_surrogates_are_replaced() {
        let mended = super::without_lone_surrogates(r#""\ud835 \ud835\udc1a \\ud835 \udc1a\n""#);
        assert_eq!(serde_json::from_str::<String>(&mended).unwrap(), "� 𝐚 \\ud835 �\n");
    }
}
