//! Sends a result: whole if it is small, else as fast as the client reads it.

use std::io;
use std::time::Duration;

use axum::body::Body;
use axum::http::header;
use axum::response::{IntoResponse, Response};
use bytes::Bytes;
use tokio::sync::mpsc;
use tokio::time::{Instant, sleep, timeout};
use tokio_stream::StreamExt;
use tokio_stream::wrappers::ReceiverStream;

use crate::sparql::{Answer, Format, Limits};

/// For the line that says why a result breaks off to leave before the connection is cut.
const LAST_LINE_TIME: Duration = Duration::from_millis(200);

pub(super) fn content_type(format: Format) -> String {
    match format.media_type() {
        text if text.starts_with("text/") => format!("{text}; charset=utf-8"),
        other => other.to_owned(),
    }
}

pub(super) fn answer(answer: Answer, download: bool, limits: &Limits) -> Response {
    let format = answer.format();
    let file = download.then(|| {
        [(
            header::CONTENT_DISPOSITION,
            format!("attachment; filename=\"result.{}\"", format.extension()),
        )]
    });
    let body = answer.whole().map_or_else(|answer| stream(answer, limits), Body::from);
    ([(header::CONTENT_TYPE, content_type(format))], [(header::VARY, "Accept")], file, body)
        .into_response()
}

/// The next part, or `None` to say that the result was whole.
type Part = Option<Bytes>;

/// However the sender stops without saying so, the body fails, and that aborts the connection.
fn stream(answer: Box<Answer>, limits: &Limits) -> Body {
    let (sender, receiver) = mpsc::channel::<Part>(2);
    tokio::spawn(pump(answer, sender, limits.time(), limits.send_time()));
    let broken = tokio_stream::once(Some(Err(io::Error::other("the result is incomplete"))));
    let parts = ReceiverStream::new(receiver).map(|part| part.map(Ok)).chain(broken);
    Body::from_stream(parts.map_while(|part| part))
}

/// A task of its own, because a body that the client does not read is never polled again.
async fn pump(
    mut answer: Box<Answer>,
    sender: mpsc::Sender<Part>,
    longest_stall: Duration,
    mut patience: Duration,
) {
    let error = loop {
        let part = tokio::select! {
            next = answer.next() => match next {
                Ok(part) => part,
                Err(error) => break error,
            },
            () = sender.closed() => return,
        };
        let (is_last, offered) = (part.is_none(), Instant::now());
        let taken = timeout(patience.min(longest_stall), sender.send(part)).await;
        if is_last || !matches!(taken, Ok(Ok(()))) {
            return;
        }
        patience = patience.saturating_sub(offered.elapsed());
    };
    tracing::warn!(%error, "a SPARQL result was cut off");
    let line = Some(error.as_last_line().into());
    if timeout(longest_stall, sender.send(line)).await.is_ok() {
        sleep(LAST_LINE_TIME).await;
    }
}
