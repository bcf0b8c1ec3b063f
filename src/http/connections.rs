//! Accepts connections, and closes those whose client has stopped sending or reading.

use std::io;
use std::pin::{Pin, pin};
use std::task::{Context, Poll, ready};
use std::time::Duration;

use axum::Router;
use axum::body::Body;
use axum::extract::Request;
use axum::http::{StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::{IntoResponse, Response};
use axum::serve::Listener;
use hyper::body::Body as _;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::{TcpListener, TcpStream};
use tokio::task::JoinSet;
use tokio::time::{Sleep, sleep};
use tokio_stream::Stream;
use tokio_util::sync::CancellationToken;

use super::Problem;

/// How long a client may take.
#[derive(Clone, Copy)]
pub(super) struct Patience {
    /// To send a request's head, counted from the last reply; and again to send its body.
    pub(super) sending: Duration,
    /// To take any more of a reply.
    pub(super) reading: Duration,
}

/// Serves until `stopping`, and then until the requests under way are answered.
pub(super) async fn serve(
    mut listener: TcpListener,
    app: Router,
    patience: Patience,
    stopping: CancellationToken,
) {
    let app = app.layer(middleware::from_fn(move |request, next| {
        limit_body(request, next, patience.sending)
    }));
    let mut open = JoinSet::new();
    while let Some((stream, _)) =
        stopping.run_until_cancelled(Listener::accept(&mut listener)).await
    {
        while open.try_join_next().is_some() {}
        let _ = stream.set_nodelay(true);
        let stream = TokioIo::new(Impatient { stream, patience: patience.reading, stalled: None });
        let connection = http1::Builder::new()
            .timer(TokioTimer::new())
            .header_read_timeout(patience.sending)
            .serve_connection(stream, TowerToHyperService::new(app.clone()));
        let stopping = stopping.clone();
        // A connection that fails concerns its client alone.
        open.spawn(async move {
            let mut connection = pin!(connection);
            if stopping.run_until_cancelled(connection.as_mut()).await.is_none() {
                connection.as_mut().graceful_shutdown();
                let _ = connection.await;
            }
        });
    }
    drop(listener);
    while open.join_next().await.is_some() {}
}

async fn limit_body(request: Request, next: Next, patience: Duration) -> Response {
    if request.body().is_end_stream() {
        return next.run(request).await;
    }
    let expired = CancellationToken::new();
    let request = request.map(|body| {
        let deadline = Box::pin(sleep(patience));
        Body::from_stream(Timed {
            data: body.into_data_stream(),
            deadline,
            expired: expired.clone(),
        })
    });
    let response = next.run(request).await;
    if !expired.is_cancelled() {
        return response;
    }
    let problem = Problem::new(StatusCode::REQUEST_TIMEOUT, "The request took too long to arrive.");
    ([(header::CONNECTION, "close")], problem).into_response()
}

/// A body with one deadline for all of it, so that a trickle does not keep it open.
struct Timed<S> {
    data: S,
    deadline: Pin<Box<Sleep>>,
    expired: CancellationToken,
}

impl<T, S: Stream<Item = Result<T, axum::Error>> + Unpin> Stream for Timed<S> {
    type Item = S::Item;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        if let Poll::Ready(next) = Pin::new(&mut self.data).poll_next(context) {
            return Poll::Ready(next);
        }
        ready!(self.deadline.as_mut().poll(context));
        self.expired.cancel();
        Poll::Ready(Some(Err(axum::Error::new(io::Error::from(io::ErrorKind::TimedOut)))))
    }
}

/// A stream on which a write fails once the client has taken nothing for a while.
struct Impatient {
    stream: TcpStream,
    patience: Duration,
    stalled: Option<Pin<Box<Sleep>>>,
}

impl Impatient {
    fn watch(
        &mut self,
        context: &mut Context<'_>,
        written: Poll<io::Result<usize>>,
    ) -> Poll<io::Result<usize>> {
        if written.is_ready() {
            self.stalled = None;
            return written;
        }
        let patience = self.patience;
        ready!(
            self.stalled.get_or_insert_with(|| Box::pin(sleep(patience))).as_mut().poll(context)
        );
        Poll::Ready(Err(io::ErrorKind::TimedOut.into()))
    }
}

impl AsyncRead for Impatient {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_read(context, buffer)
    }
}

impl AsyncWrite for Impatient {
    fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        let written = Pin::new(&mut self.stream).poll_write(context, bytes);
        self.watch(context, written)
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        slices: &[io::IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        let written = Pin::new(&mut self.stream).poll_write_vectored(context, slices);
        self.watch(context, written)
    }

    fn is_write_vectored(&self) -> bool {
        self.stream.is_write_vectored()
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_shutdown(context)
    }
}

#[cfg(test)]
mod tests {
    use axum::routing::{get, post};
    use tokio::io::{AsyncReadExt, AsyncWriteExt};

    use super::*;

    /// Ends a test that has failed.
    const NEVER: Duration = Duration::from_secs(120);

    /// A client of a new server, and a token that is cancelled when the endless reply is given up.
    async fn client(request: &str) -> (TcpStream, CancellationToken) {
        let given_up = CancellationToken::new();
        let token = given_up.clone();
        let endless = async move || {
            let guard = token.clone().drop_guard();
            let chunks = std::iter::repeat_with(move || {
                let _held = &guard;
                io::Result::Ok(vec![0; 1 << 16])
            });
            Body::from_stream(tokio_stream::iter(chunks))
        };
        let app = Router::new()
            .route("/", post(async |body: String| body))
            .route("/endless", get(endless));
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let mut stream = TcpStream::connect(listener.local_addr().unwrap()).await.unwrap();
        stream.write_all(request.as_bytes()).await.unwrap();
        let short = Duration::from_millis(200);
        tokio::spawn(serve(
            listener,
            app,
            Patience { sending: short, reading: short },
            CancellationToken::new(),
        ));
        (stream, given_up)
    }

    #[tokio::test]
    async fn idle_and_half_sent_connections_are_closed() {
        let head = "POST / HTTP/1.1\r\nHost: x\r\nContent-Length: 4\r\n\r\n";
        for (request, status) in [
            ("", ""),
            (&head[..20], ""),
            (&format!("{head}ab"), "408"),
            (&format!("{head}abcd"), "200"),
        ] {
            let (mut stream, mut reply) = (client(request).await.0, String::new());
            tokio::time::timeout(NEVER, stream.read_to_string(&mut reply)).await.unwrap().unwrap();
            assert_eq!(reply.split(' ').nth(1).unwrap_or_default(), status, "{request:?}");
        }
    }

    #[tokio::test]
    async fn a_reply_that_is_not_read_is_given_up() {
        let (_stream, given_up) = client("GET /endless HTTP/1.1\r\nHost: x\r\n\r\n").await;
        tokio::time::timeout(NEVER, given_up.cancelled()).await.unwrap();
    }
}
