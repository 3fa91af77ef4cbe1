//! From HTTP to the questions of `api.rs`, and back.

use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::body::Body;
use axum::extract::State;
use axum::http::header::{
    CACHE_CONTROL, CONTENT_SECURITY_POLICY, CONTENT_TYPE, REFERRER_POLICY, X_CONTENT_TYPE_OPTIONS,
};
use axum::http::{StatusCode, Uri};
use axum::middleware::map_response;
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use chai_core::wording::bytes;
use chai_workbench::json::StageJson;

use crate::api::{self, Answer, Question};
use crate::page;
use crate::pool::Pool;
use crate::refusal::Refusal;

const MAX_BODY: usize = 256 << 10;
const TIME_TO_SEND: Duration = Duration::from_secs(10);

/// Only the page's own files may load or run, and no string may become markup.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
    connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; \
    require-trusted-types-for 'script'";

pub fn all(pool: Pool) -> Router {
    Router::new()
        .route("/api/stages", get(async || json(api::to_json(&StageJson::all()))))
        .route("/api/run", post(ask::<api::Outcomes>))
        .route("/api/compare", post(ask::<api::Compare>))
        .route("/api/trace", post(ask::<api::Steps>))
        .route("/api/parse", post(ask::<api::Parse>))
        .route("/api/check", post(ask::<api::Check>))
        .route("/api/distinguish", post(ask::<api::Distinguish>))
        .fallback(get(file))
        .layer(map_response(with_safe_headers))
        .with_state(Arc::new(pool))
}

async fn ask<Q: Question>(State(pool): State<Arc<Pool>>, body: Body) -> Result<Response, Refusal> {
    let too_slow =
        |_| Refusal(StatusCode::REQUEST_TIMEOUT, "the request took too long to arrive".into());
    let too_long = |_| {
        Refusal(
            StatusCode::PAYLOAD_TOO_LARGE,
            format!("a request may have at most {}", bytes(MAX_BODY)),
        )
    };
    let body = tokio::time::timeout(TIME_TO_SEND, axum::body::to_bytes(body, MAX_BODY));
    let body = body.await.map_err(too_slow)?.map_err(too_long)?;
    let question: Q = serde_json::from_slice(&body).map_err(Refusal::bad_request)?;
    json(pool.answer(question).await)
}

fn json(answer: Answer) -> Result<Response, Refusal> {
    Ok(([(CONTENT_TYPE, "application/json")], answer?).into_response())
}

async fn file(uri: Uri) -> Result<impl IntoResponse, Refusal> {
    let missing = || Refusal(StatusCode::NOT_FOUND, "there is nothing at this path".into());
    let (media_type, text) = page::file(uri.path()).ok_or_else(missing)?;
    Ok(([(CONTENT_TYPE, media_type)], text))
}

async fn with_safe_headers(response: Response) -> impl IntoResponse {
    let headers = [
        (CONTENT_SECURITY_POLICY, POLICY),
        (X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (REFERRER_POLICY, "no-referrer"),
        (CACHE_CONTROL, "no-cache"),
    ];
    (headers, response)
}
