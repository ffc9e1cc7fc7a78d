//! Runs a route's work off the server's thread, and puts its failure into words.

use axum::Json;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};

use crate::api::Error;
use crate::api::workspace::EditorProblem;
use crate::base::source::Diagnostic;

/// Why a request is not carried out. The page shows it, and the server goes on.
pub(super) struct Refusal {
    status: StatusCode,
    error: Error,
}

impl Refusal {
    pub(super) fn new(status: StatusCode, message: &str, help: &str) -> Self {
        let error = Diagnostic::error(message).with_help(help).into();
        Self { status, error }
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let errors = self.error.into_diagnostics().into_iter();
        let errors: Vec<_> = errors.map(EditorProblem::from).collect();
        (self.status, Json(serde_json::json!({ "errors": errors }))).into_response()
    }
}

pub(super) async fn run<T: Send + 'static>(
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> Result<T, Refusal> {
    let result = tokio::task::spawn_blocking(work).await.map_err(|_| {
        let help = "this is a fault in drawcheck; other files still work";
        Refusal::new(
            StatusCode::INTERNAL_SERVER_ERROR,
            "the work broke off",
            help,
        )
    })?;
    result.map_err(|error| Refusal {
        status: StatusCode::UNPROCESSABLE_ENTITY,
        error,
    })
}
