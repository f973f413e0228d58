//! The broadcast channel.

use std::collections::VecDeque;
use std::sync::Arc;

use jupyter_protocol::{IoPubWelcome, JupyterMessage, JupyterMessageContent};
use jupyter_zmq_client::Connection;
use tokio::sync::{mpsc, oneshot};
use zeromq::{SocketSend, ZmqMessage, ZmqResult};

use super::subscribers::{self, Outbox, Parcel, Subscription, Subscriptions};
use super::wire;

/// How many messages are kept for the first subscriber, whose request may outrun its subscription.
const BACKLOG: usize = 1000;

pub(super) enum Item {
    Message(Box<JupyterMessage>),
    Flush(oneshot::Sender<()>),
}

/// Publishes from any thread, in order, and never waits: a stalled subscriber stalls nothing else.
#[derive(Clone)]
pub(super) struct Publisher(mpsc::UnboundedSender<Item>);

impl Publisher {
    pub fn new() -> (Self, mpsc::UnboundedReceiver<Item>) {
        let (sender, receiver) = mpsc::unbounded_channel();
        (Self(sender), receiver)
    }

    pub fn publish(&self, content: impl Into<JupyterMessageContent>, parent: &JupyterMessage) {
        self.send(wire::message(content, Some(parent)));
    }

    pub fn send(&self, mut message: JupyterMessage) {
        message.zmq_identities = vec![message.header.msg_type.clone().into()];
        // The receiver goes only when the kernel is shutting down.
        let _ = self.0.send(Item::Message(Box::new(message)));
    }

    /// Waits until everything published so far has been written.
    pub async fn flush(&self) {
        let (sender, receiver) = oneshot::channel();
        let _ = self.0.send(Item::Flush(sender));
        let _ = receiver.await;
    }
}

/// Who wants which messages.
#[derive(Default)]
pub(super) struct Audience {
    members: Vec<(Outbox, Vec<Vec<u8>>)>,
    /// While set, messages go to this member alone.
    newcomer: Option<Outbox>,
}

impl Audience {
    fn change(&mut self, Subscription { outbox, topic, is_wanted }: &Subscription) {
        self.members.retain(|(member, _)| !member.is_closed());
        match (self.members.iter_mut().find(|(member, _)| member.is(outbox)), is_wanted) {
            (Some((_, topics)), true) => topics.push(topic.clone()),
            (Some((_, topics)), false) => topics.retain(|old| old != topic),
            (None, true) => self.members.push((outbox.clone(), vec![topic.clone()])),
            (None, false) => {}
        }
    }
}

#[async_trait::async_trait]
impl SocketSend for Audience {
    async fn send(&mut self, message: ZmqMessage) -> ZmqResult<()> {
        let bytes = subscribers::encode(&message);
        let is_about = |topic: &Vec<u8>| message.get(0).is_some_and(|head| head.starts_with(topic));
        for (member, topics) in &self.members {
            let is_addressed = self.newcomer.as_ref().is_none_or(|newcomer| newcomer.is(member));
            if is_addressed && topics.iter().any(is_about) {
                member.post(Parcel::Bytes(bytes.clone()));
            }
        }
        Ok(())
    }
}

pub(super) async fn run(
    mut signer: Connection<Audience>,
    mut subscriptions: Subscriptions,
    mut queue: mpsc::UnboundedReceiver<Item>,
) {
    let mut backlog = Some(VecDeque::new());
    loop {
        tokio::select! {
            biased;
            Some(subscription) = subscriptions.recv() => {
                signer.socket.change(&subscription);
                if subscription.is_wanted {
                    welcome(&mut signer, subscription, backlog.take().unwrap_or_default()).await;
                }
            }
            item = queue.recv() => match (item, &mut backlog) {
                (Some(Item::Message(message)), Some(backlog)) => {
                    if backlog.len() == BACKLOG {
                        backlog.pop_front();
                    }
                    backlog.push_back(*message);
                }
                (Some(Item::Message(message)), None) => drop(signer.send(*message).await),
                (Some(Item::Flush(done)), _) => {
                    let done = Arc::new(done);
                    for (member, _) in &signer.socket.members {
                        member.post(Parcel::Receipt(done.clone()));
                    }
                }
                (None, _) => return,
            }
        }
    }
}

async fn welcome(
    signer: &mut Connection<Audience>,
    Subscription { outbox, topic, .. }: Subscription,
    backlog: VecDeque<JupyterMessage>,
) {
    let mut welcome =
        wire::message(IoPubWelcome::new(String::from_utf8_lossy(&topic).into()), None);
    if !topic.is_empty() {
        welcome.zmq_identities = vec![topic.into()];
    }
    signer.socket.newcomer = Some(outbox);
    for message in [welcome].into_iter().chain(backlog) {
        let _ = signer.send(message).await;
    }
    signer.socket.newcomer = None;
}
