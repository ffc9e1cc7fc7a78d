//! The calls that the page makes. `page/api.js` has their other ends.

use std::sync::Arc;

use axum::body::Bytes;
use axum::extract::{Query, State};
use axum::http::StatusCode;
use axum::routing::{MethodRouter, post};
use axum::{Json, Router};
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};

use super::reply::{self, Refusal};
use crate::api::Error;
use crate::api::workspace::{RulesetDraft, Workspace};
use crate::authoring::complete::SpecChange;
use crate::report::formats::Format;

/// A drawing, a ruleset, or the name of a bundled ruleset.
#[derive(Deserialize)]
struct PathRequest {
    path: String,
}

#[derive(Deserialize)]
struct ReviewRequest {
    path: String,
    feature: Option<String>,
}

#[derive(Deserialize)]
struct SaveRequest<T> {
    path: String,
    feature: Option<String>,
    /// That of the spec on the page.
    version: Option<String>,
    edit: T,
}

#[derive(Deserialize)]
struct ReportRequest {
    path: String,
    /// The ending of the report's file.
    ending: String,
}

#[derive(Deserialize)]
struct FlipsRequest {
    draft: RulesetDraft,
    drawings: Vec<String>,
}

pub(super) fn router(workspace: Workspace) -> Router {
    let listing = |folder: &Workspace, _: IgnoredAny| Ok(folder.listing());
    let review =
        |folder: &Workspace, it: ReviewRequest| folder.review(&it.path, it.feature.as_deref());
    let pages = |folder: &Workspace, it: PathRequest| folder.pages(&it.path);
    let spec = |folder: &Workspace, it: PathRequest| folder.spec(&it.path);
    let change = |folder: &Workspace, it: SaveRequest<SpecChange>| {
        folder.change(
            &it.path,
            it.version.as_deref(),
            it.edit,
            it.feature.as_deref(),
        )
    };
    let rewrite = |folder: &Workspace, it: SaveRequest<String>| {
        folder.rewrite(
            &it.path,
            it.version.as_deref(),
            it.edit,
            it.feature.as_deref(),
        )
    };
    Router::new()
        .route("/api/listing", call(listing))
        .route("/api/upload", post(upload))
        .route("/api/review", call(review))
        .route("/api/pages", call(pages))
        .route("/api/spec", call(spec))
        .route("/api/change", call(change))
        .route("/api/rewrite", call(rewrite))
        .route("/api/report", post(report))
        .nest("/api/ruleset", ruleset_routes())
        .with_state(Arc::new(workspace))
}

fn ruleset_routes() -> Router<Arc<Workspace>> {
    let open = |folder: &Workspace, it: PathRequest| folder.open_ruleset(&it.path);
    let bundled = |folder: &Workspace, it: PathRequest| folder.open_bundled(&it.path);
    let copy = |folder: &Workspace, it: PathRequest| folder.copy_bundled(&it.path);
    let put_to_use = |folder: &Workspace, it: PathRequest| folder.use_ruleset(&it.path);
    let problems = |folder: &Workspace, it: RulesetDraft| folder.problems(&it);
    let test = |folder: &Workspace, it: RulesetDraft| folder.test(&it);
    let flips = |folder: &Workspace, it: FlipsRequest| folder.flips(&it.draft, &it.drawings);
    let save = |folder: &Workspace, it: RulesetDraft| folder.save_ruleset(&it);
    Router::new()
        .route("/open", call(open))
        .route("/bundled", call(bundled))
        .route("/copy", call(copy))
        .route("/use", call(put_to_use))
        .route("/problems", call(problems))
        .route("/test", call(test))
        .route("/flips", call(flips))
        .route("/save", call(save))
}

/// A route that takes JSON and gives JSON.
fn call<Asked, Answer>(
    work: fn(&Workspace, Asked) -> Result<Answer, Error>,
) -> MethodRouter<Arc<Workspace>>
where
    Asked: DeserializeOwned + Send + 'static,
    Answer: Serialize + Send + 'static,
{
    post(move |State(folder): State<Arc<Workspace>>, Json(asked)| {
        reply::run(move || work(&folder, asked).map(Json))
    })
}

async fn upload(
    State(folder): State<Arc<Workspace>>,
    Query(request): Query<PathRequest>,
    bytes: Bytes,
) -> Result<Json<String>, Refusal> {
    reply::run(move || folder.upload(&request.path, &bytes).map(Json)).await
}

async fn report(
    State(folder): State<Arc<Workspace>>,
    Json(request): Json<ReportRequest>,
) -> Result<Vec<u8>, Refusal> {
    let unknown = || {
        let help = "ask for `pdf`, `html` or `xlsx`";
        Refusal::new(StatusCode::BAD_REQUEST, "there is no such report", help)
    };
    let format = Format::of_ending(&request.ending).ok_or_else(unknown)?;
    reply::run(move || folder.report(&request.path, format)).await
}
