//! The playground: a page, and the routes that it calls.
//!
//! The server keeps nothing between requests, starts no command and reads no file.
//!
//! ```no_run
//! chai_playground::serve(std::net::TcpListener::bind("127.0.0.1:8000")?)?;
//! # Ok::<(), std::io::Error>(())
//! ```

mod api;
mod page;
mod pool;
mod refusal;
mod routes;
mod tree;

use std::io;
use std::net::TcpListener;

use axum::serve::ListenerExt;

/// Answers requests on `listener` for as long as the process lives.
pub fn serve(listener: TcpListener) -> io::Result<()> {
    let routes = routes::all(pool::Pool::start()?);
    listener.set_nonblocking(true)?;
    // One thread is plenty for the network, since programs run on the pool's.
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
        let listener = tokio::net::TcpListener::from_std(listener)?;
        axum::serve(listener.tap_io(|stream| _ = stream.set_nodelay(true)), routes).await
    })
}
