//! The workbench's web server. Each route calls the API's `Workspace`, and `page` is what it shows.

mod assets;
mod guard;
mod reply;
mod routes;

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;

use axum::extract::DefaultBodyLimit;
use axum::middleware;

use self::guard::Owner;
use crate::api::workspace::Workspace;
use crate::base::limits;
use crate::base::source::Diagnostic;

/// As large as the main thread's, on which a command does the same work.
const STACK_BYTES: usize = 8 << 20;

pub(crate) struct Server {
    listener: TcpListener,
    owner: Owner,
}

impl Server {
    /// Listens on the loopback address only. Port 0 stands for any that is free.
    pub(crate) fn bind(port: u16) -> Result<Self, Diagnostic> {
        let refused = |error: io::Error| {
            Diagnostic::error(format!("cannot listen on port {port}: {}", error.kind()))
                .with_help("leave out `--port`, and a free one is taken")
        };
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(refused)?;
        let owner = Owner::new(listener.local_addr().map_err(refused)?.port());
        Ok(Self { listener, owner })
    }

    /// The page's address, with the token.
    pub(crate) fn address(&self) -> String {
        self.owner.address()
    }

    /// Serves until the process ends.
    pub(crate) fn run(self, workspace: Workspace) -> Result<(), Diagnostic> {
        self.serve(workspace).map_err(|error| {
            Diagnostic::error(format!("the workbench has stopped: {error}"))
                .with_help("start it again")
        })
    }

    fn serve(self, workspace: Workspace) -> io::Result<()> {
        let owner = Arc::new(self.owner);
        let app = routes::router(workspace)
            .merge(assets::page())
            .route_layer(middleware::from_fn_with_state(
                Arc::clone(&owner),
                guard::require_token,
            ))
            .merge(assets::scripts_and_styles())
            .layer(DefaultBodyLimit::max(limits::UPLOAD_BYTES))
            .layer(middleware::from_fn_with_state(owner, guard::screen));
        self.listener.set_nonblocking(true)?;
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .thread_stack_size(STACK_BYTES)
            .build()?;
        runtime.block_on(async {
            let listener = tokio::net::TcpListener::from_std(self.listener)?;
            axum::serve(listener, app).await
        })
    }
}
