//! The page's own files, which are in the binary.

use axum::Router;
use axum::extract::Path;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use include_dir::{Dir, include_dir};

use crate::report::formats::html::templates;

static FILES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/src/serve/page");

pub(super) fn page() -> Router {
    Router::new().route("/", get(async || asset("index.html")))
}

/// These are the same for everyone, and so need no token.
pub(super) fn scripts_and_styles() -> Router {
    let report_style = async || ([(header::CONTENT_TYPE, CSS)], templates::style());
    let other = async |Path(name): Path<String>| asset(&name);
    Router::new()
        .route("/page/report.css", get(report_style))
        .route("/page/{name}", get(other))
}

const CSS: &str = "text/css; charset=utf-8";

fn asset(name: &str) -> Response {
    let media_type = match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => CSS,
        Some("svg") => "image/svg+xml",
        _ => return StatusCode::NOT_FOUND.into_response(),
    };
    match FILES.get_file(name) {
        Some(file) => ([(header::CONTENT_TYPE, media_type)], file.contents()).into_response(),
        None => StatusCode::NOT_FOUND.into_response(),
    }
}
