//! The publishing end of ZeroMQ's wire format, ZMTP 3.0, with a queue for each subscriber.
//!
//! The `zeromq` crate has no socket that will do: its XPUB waits for the slowest subscriber, and
//! its PUB neither tells of subscriptions nor bounds its queues.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use jupyter_protocol::ConnectionInfo;
use jupyter_protocol::connection_info::Transport;
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};
use tokio::sync::{mpsc, oneshot};

/// A subscriber that is this many bytes behind misses messages until it has read some.
const LONGEST_QUEUE: usize = 64 << 20;
/// A subscriber sends only its socket's properties and its topics.
const LONGEST_FRAME: u64 = 1 << 16;
/// How long to wait when a connection cannot be taken, as when no file descriptor is free.
const ACCEPT_AGAIN: Duration = Duration::from_millis(100);

/// The flags of a frame.
const MORE: u8 = 1;
const LONG: u8 = 2;
const COMMAND: u8 = 4;

pub(super) enum Parcel {
    Bytes(Arc<[u8]>),
    /// Dropped once all before it is written.
    Receipt(#[expect(dead_code)] Arc<oneshot::Sender<()>>),
}

/// One connection's queue.
#[derive(Clone)]
pub(super) struct Outbox {
    parcels: mpsc::UnboundedSender<Parcel>,
    waiting_bytes: Arc<AtomicUsize>,
}

impl Outbox {
    pub fn post(&self, parcel: Parcel) {
        if let Parcel::Bytes(bytes) = &parcel {
            if self.waiting_bytes.load(Ordering::Relaxed) > LONGEST_QUEUE {
                return;
            }
            self.waiting_bytes.fetch_add(bytes.len(), Ordering::Relaxed);
        }
        let _ = self.parcels.send(parcel);
    }

    pub fn is_closed(&self) -> bool {
        self.parcels.is_closed()
    }

    pub fn is(&self, other: &Self) -> bool {
        self.parcels.same_channel(&other.parcels)
    }
}

/// A subscriber takes up the messages whose first frame begins with `topic`, or gives them up.
pub(super) struct Subscription {
    pub outbox: Outbox,
    pub topic: Vec<u8>,
    pub is_wanted: bool,
}

pub(super) type Subscriptions = mpsc::UnboundedReceiver<Subscription>;

/// Opens the broadcast port.
pub(super) async fn listen(info: &ConnectionInfo) -> io::Result<Subscriptions> {
    let (sender, subscriptions) = mpsc::unbounded_channel();
    match info.transport {
        Transport::TCP => {
            let host = info.ip.trim_matches(['[', ']']);
            let listener = tokio::net::TcpListener::bind((host, info.iopub_port)).await?;
            tokio::spawn(async move {
                loop {
                    let accepted = listener.accept().await;
                    let stream = accepted.and_then(|(new, _)| new.set_nodelay(true).map(|()| new));
                    admit(stream, &sender).await;
                }
            });
        }
        #[cfg(unix)]
        Transport::IPC => {
            let path = format!("{}-{}", info.ip, info.iopub_port);
            let listener = tokio::net::UnixListener::bind(path)?;
            tokio::spawn(async move {
                loop {
                    admit(listener.accept().await.map(|(new, _)| new), &sender).await;
                }
            });
        }
        #[cfg(not(unix))]
        Transport::IPC => {
            return Err(io::Error::other("this system has no ipc transport; use tcp"));
        }
    }
    Ok(subscriptions)
}

async fn admit(
    stream: io::Result<impl AsyncRead + AsyncWrite + Send + 'static>,
    subscriptions: &mpsc::UnboundedSender<Subscription>,
) {
    match stream {
        Ok(stream) => drop(tokio::spawn(serve(stream, subscriptions.clone()))),
        Err(_) => tokio::time::sleep(ACCEPT_AGAIN).await,
    }
}

/// Serves one connection until either direction fails.
async fn serve(
    stream: impl AsyncRead + AsyncWrite,
    subscriptions: mpsc::UnboundedSender<Subscription>,
) -> io::Result<()> {
    let (mut reader, mut writer) = tokio::io::split(stream);
    greet(&mut reader, &mut writer).await?;
    let (parcels, mut queue) = mpsc::unbounded_channel();
    let outbox = Outbox { parcels, waiting_bytes: Arc::default() };
    let hear = async {
        loop {
            let (flags, body) = read_frame(&mut reader).await?;
            if let (0, [wanted @ (0 | 1), topic @ ..]) = (flags & COMMAND, &body[..]) {
                let (outbox, topic) = (outbox.clone(), topic.to_vec());
                let _ = subscriptions.send(Subscription { outbox, topic, is_wanted: *wanted == 1 });
            }
        }
    };
    let tell = async {
        while let Some(parcel) = queue.recv().await {
            if let Parcel::Bytes(bytes) = parcel {
                writer.write_all(&bytes).await?;
                outbox.waiting_bytes.fetch_sub(bytes.len(), Ordering::Relaxed);
            }
        }
        Ok(())
    };
    tokio::select! {
        ended = hear => ended,
        ended = tell => ended,
    }
}

/// Agrees on version 3.0 and no encryption, and says what kind of socket this is.
async fn greet(
    reader: &mut (impl AsyncRead + Unpin),
    writer: &mut (impl AsyncWrite + Unpin),
) -> io::Result<()> {
    let mut ours = b"\xff\0\0\0\0\0\0\0\0\x7f\x03\0NULL".to_vec();
    ours.resize(64, 0);
    writer.write_all(&ours).await?;
    let mut theirs = [0; 64];
    reader.read_exact(&mut theirs).await?;
    let (signature, major_version, mechanism) = (theirs[0], theirs[10], &theirs[12..32]);
    if signature != ours[0] || major_version < 3 || mechanism != &ours[12..32] {
        return Err(io::ErrorKind::InvalidData.into());
    }
    let mut ready = Vec::new();
    push_frame(&mut ready, COMMAND, b"\x05READY\x0bSocket-Type\0\0\0\x04XPUB");
    writer.write_all(&ready).await
}

async fn read_frame(reader: &mut (impl AsyncRead + Unpin)) -> io::Result<(u8, Vec<u8>)> {
    let flags = reader.read_u8().await?;
    let length =
        if flags & LONG == 0 { reader.read_u8().await?.into() } else { reader.read_u64().await? };
    if length > LONGEST_FRAME {
        return Err(io::ErrorKind::InvalidData.into());
    }
    let mut body = vec![0; length as usize];
    reader.read_exact(&mut body).await?;
    Ok((flags, body))
}

fn push_frame(bytes: &mut Vec<u8>, flags: u8, body: &[u8]) {
    match u8::try_from(body.len()) {
        Ok(length) => bytes.extend([flags, length]),
        Err(_) => {
            bytes.push(flags | LONG);
            bytes.extend((body.len() as u64).to_be_bytes());
        }
    }
    bytes.extend(body);
}

/// A message as it travels.
pub(super) fn encode(message: &zeromq::ZmqMessage) -> Arc<[u8]> {
    let mut bytes = Vec::new();
    for (number, frame) in (1..).zip(message.iter()) {
        push_frame(&mut bytes, if number < message.len() { MORE } else { 0 }, frame);
    }
    bytes.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_queue_that_nobody_reads_is_bounded() {
        let (parcels, queue) = mpsc::unbounded_channel();
        let outbox = Outbox { parcels, waiting_bytes: Arc::default() };
        let megabyte: Arc<[u8]> = vec![0; 1 << 20].into();
        (0..1000).for_each(|_| outbox.post(Parcel::Bytes(megabyte.clone())));
        assert_eq!(queue.len(), 65);
    }
}
