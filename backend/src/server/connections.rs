//! Accepting connections until told to stop. `axum::serve` would wait for a silent client for ever.

use std::io;
use std::net::IpAddr;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::http::Request;
use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::{GracefulShutdown, Watcher};
use hyper_util::service::TowerToHyperService;
use tokio::net::{TcpListener, TcpStream};

use super::client::Client;
use super::{App, routes};

const HOUSEKEEPING_PERIOD: Duration = Duration::from_secs(60);
const PAUSE_AFTER_FAILED_ACCEPT: Duration = Duration::from_millis(100);

/// Serves until `stop` is done, then lets the requests under way finish.
pub async fn serve(listener: TcpListener, app: App, stop: impl Future<Output = ()>) {
    let app = Arc::new(app);
    let router = routes::router(app.clone());
    let connections = GracefulShutdown::new();
    let mut housekeeping = tokio::time::interval(HOUSEKEEPING_PERIOD);
    let mut stop = pin!(stop);
    loop {
        tokio::select! {
            accepted = listener.accept() => match accepted {
                Ok((stream, peer)) => {
                    let watcher = connections.watcher();
                    tokio::spawn(converse(stream, peer.ip(), app.clone(), router.clone(), watcher));
                }
                // Usually there are no file descriptors left, until some connection ends.
                Err(error) => {
                    tracing::warn!(cause = %error, "cannot accept a connection");
                    tokio::time::sleep(PAUSE_AFTER_FAILED_ACCEPT).await;
                }
            },
            _ = housekeeping.tick() => app.save_limiter.forget_idle_clients(),
            () = &mut stop => break,
        }
    }

    drop(listener);
    tracing::info!("stopping");
    let finished = tokio::time::timeout(app.settings.timeout(), connections.shutdown()).await;
    if finished.is_err() {
        tracing::warn!("some requests did not finish");
    }
    app.store.close().await;
    tracing::info!("stopped");
}

async fn converse(
    stream: TcpStream,
    peer: IpAddr,
    app: Arc<App>,
    router: Router,
    watcher: Watcher,
) {
    let _ = stream.set_nodelay(true);
    let router = TowerToHyperService::new(router);
    let timeout = app.settings.timeout();
    let service = service_fn(move |mut request: Request<Incoming>| {
        let client = Client::identify(peer, request.headers(), &app.settings.trusted_proxies);
        request.extensions_mut().insert(client);
        router.call(request)
    });
    let connection = http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(timeout)
        .serve_connection(TokioIo::new(stream), service);
    if let Err(error) = watcher.watch(connection).await {
        tracing::debug!(cause = %error, "a connection ended early");
    }
}

/// Starts listening for Ctrl-C and SIGTERM at once; the future is done when one comes.
#[cfg(unix)]
pub fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};

    // With a handler, a write past the limit on file size fails in place of killing the process.
    drop(signal(SignalKind::from_raw(libc::SIGXFSZ))?);
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(windows)]
pub fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    Ok(async move {
        interrupt.recv().await;
    })
}
