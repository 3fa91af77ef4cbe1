//! Requests that get no answer. A mistake in a program is an answer, and not one of these.

use axum::http::StatusCode;
use axum::http::header::{CONTENT_TYPE, RETRY_AFTER};
use axum::response::{IntoResponse, Response};

pub struct Refusal(pub StatusCode, pub String);

impl Refusal {
    pub fn bad_request(why: impl ToString) -> Refusal {
        Refusal(StatusCode::BAD_REQUEST, why.to_string())
    }

    pub fn busy() -> Refusal {
        Refusal(StatusCode::SERVICE_UNAVAILABLE, "the server is busy; try again in a moment".into())
    }

    pub fn broken() -> Refusal {
        Refusal(StatusCode::INTERNAL_SERVER_ERROR, "the server failed on this request".into())
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let retry = (self.0 == StatusCode::SERVICE_UNAVAILABLE).then_some([(RETRY_AFTER, "1")]);
        let body = serde_json::json!({ "message": self.1 }).to_string();
        (self.0, [(CONTENT_TYPE, "application/json")], retry, body).into_response()
    }
}
