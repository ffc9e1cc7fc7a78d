//! Lets in only the person who started the workbench, and only from its own page.

use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::StatusCode;
use axum::http::header::{self, HeaderName, HeaderValue};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use sha2::{Digest, Sha256};

use super::reply::Refusal;
use crate::base::limits;
use crate::report::formats::html::templates::picture_style_digest;

pub(super) struct Owner {
    port: u16,
    token: String,
    /// The content security policy.
    policy: String,
}

impl Owner {
    pub(super) fn new(port: u16) -> Self {
        let policy = format!(
            "default-src 'none'; script-src 'self'; style-src 'self' 'sha256-{}'; \
             img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; \
             frame-ancestors 'none'",
            picture_style_digest()
        );
        Self {
            port,
            // The generator is a cryptographic one, seeded by the system.
            token: format!("{:032x}", rand::random::<u128>()),
            policy,
        }
    }

    pub(super) fn address(&self) -> String {
        format!("http://127.0.0.1:{}/?token={}", self.port, self.token)
    }

    /// Any other name may be one that a stranger has pointed at this computer.
    fn is_own_host(&self, host: &str) -> bool {
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost") && port.parse() == Ok(self.port)
    }

    /// Digests are compared, so that the time taken says nothing of the token.
    fn is_token(&self, token: &str) -> bool {
        Sha256::digest(token) == Sha256::digest(&self.token)
    }

    fn refusal(&self, request: &Request) -> Option<Refusal> {
        let forbidden = |why| {
            Refusal::new(
                StatusCode::FORBIDDEN,
                why,
                "open the address that `drawcheck serve` printed",
            )
        };
        let host = text_of(request, header::HOST).unwrap_or_default();
        if !self.is_own_host(host) {
            return Some(forbidden(
                "the workbench answers only under its own address",
            ));
        }
        let origin = request.headers().get(header::ORIGIN);
        if origin.is_some_and(|origin| *origin != format!("http://{host}")) {
            return Some(forbidden("the workbench answers only its own page"));
        }
        let length = text_of(request, header::CONTENT_LENGTH)?
            .parse::<u64>()
            .ok()?;
        (length > limits::UPLOAD_BYTES as u64).then(|| {
            let why = format!("the file is larger than {} MiB", limits::UPLOAD_BYTES >> 20);
            Refusal::new(
                StatusCode::PAYLOAD_TOO_LARGE,
                &why,
                "copy it into the folder instead",
            )
        })
    }
}

fn text_of(request: &Request, name: HeaderName) -> Option<&str> {
    request.headers().get(name)?.to_str().ok()
}

/// Checks `Host`, `Origin` and the size of every request, and sets the headers of every response.
pub(super) async fn screen(
    State(owner): State<Arc<Owner>>,
    request: Request,
    next: Next,
) -> Response {
    let mut response = match owner.refusal(&request) {
        Some(refusal) => refusal.into_response(),
        None => next.run(request).await,
    };
    let headers = [
        (header::CONTENT_SECURITY_POLICY, owner.policy.as_str()),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        // The page's address holds the token.
        (header::REFERRER_POLICY, "same-origin"),
        (header::CACHE_CONTROL, "no-store"),
        (
            HeaderName::from_static("cross-origin-resource-policy"),
            "same-origin",
        ),
    ];
    let headers = headers.into_iter();
    let headers =
        headers.filter_map(|(name, text)| Some((name, HeaderValue::from_str(text).ok()?)));
    response.headers_mut().extend(headers);
    response
}

/// The token is in the query. A cookie would be sent to every other server on this computer too.
pub(super) async fn require_token(
    State(owner): State<Arc<Owner>>,
    request: Request,
    next: Next,
) -> Response {
    let mut pairs = request.uri().query().unwrap_or_default().split('&');
    let token = pairs.find_map(|pair| pair.strip_prefix("token="));
    if token.is_some_and(|token| owner.is_token(token)) {
        return next.run(request).await;
    }
    let help = "open the whole address that `drawcheck serve` printed; each start has a new one";
    Refusal::new(
        StatusCode::FORBIDDEN,
        "the token is missing or out of date",
        help,
    )
    .into_response()
}
