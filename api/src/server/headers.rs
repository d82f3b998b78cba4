//! The headers of every reply: Pelias's, and those for CORS and caches.

use http_body_util::Full;
use hyper::Response;
use hyper::body::Bytes;
use hyper::header::{
    ACCESS_CONTROL_ALLOW_HEADERS, ACCESS_CONTROL_ALLOW_METHODS, ACCESS_CONTROL_ALLOW_ORIGIN,
    ACCESS_CONTROL_MAX_AGE, CACHE_CONTROL, CONTENT_TYPE, HeaderMap, HeaderName, HeaderValue, ORIGIN,
};
use hyper::http::request::Parts;
use vicus_config::Cors;

use crate::reply::{Reply, TEXT};

pub(super) struct Headers {
    usual: HeaderMap,
    /// Empty when every origin is allowed, or none.
    origins: Vec<String>,
}

impl Headers {
    pub(super) fn new(cors: &Cors) -> Self {
        let allows_all = cors.origins.iter().any(|origin| origin == "*");
        // Room for each reply's own headers, which a clone keeps.
        let mut usual = HeaderMap::with_capacity(16);
        for (name, value) in [
            ("access-control-allow-methods", "GET, OPTIONS"),
            ("access-control-allow-headers", "X-Requested-With,content-type"),
            ("access-control-expose-headers", "*"),
            ("cache-control", "public"),
            ("charset", "utf8"),
            ("server", concat!("vicus/", env!("CARGO_PKG_VERSION"))),
            (
                "vary",
                if allows_all {
                    "Accept-Encoding, Accept-Language"
                } else {
                    "Accept-Encoding, Accept-Language, Origin"
                },
            ),
            ("x-content-type-options", "nosniff"),
            ("x-robots-tag", "none"),
        ] {
            usual.insert(HeaderName::from_static(name), HeaderValue::from_static(value));
        }
        if allows_all {
            usual.insert(ACCESS_CONTROL_ALLOW_ORIGIN, HeaderValue::from_static("*"));
        }
        let listed = cors.origins.iter().filter(|_| !allows_all);
        Self { usual, origins: listed.map(|origin| origin.trim_end_matches('/').to_lowercase()).collect() }
    }

    pub(super) fn response(&self, request: &Parts, reply: Reply, is_keyed: bool) -> Response<Full<Bytes>> {
        let mut headers = self.usual.clone();
        headers.insert(CONTENT_TYPE, HeaderValue::from_static(reply.media_type));
        if reply.status.is_client_error() || reply.status.is_server_error() {
            headers.insert(CACHE_CONTROL, HeaderValue::from_static("no-store"));
        }
        for (name, value) in reply.headers {
            headers.insert(name, value);
        }
        // A shared cache must not hand one key's reply to a client without it.
        if is_keyed
            && let Ok(policy) = headers[CACHE_CONTROL].to_str()
            && let Ok(private) = policy.replace("public", "private").try_into()
        {
            headers.insert(CACHE_CONTROL, private);
        }
        if let Some(origin) = request.headers.get(ORIGIN)
            && self.origins.iter().any(|allowed| origin == allowed)
        {
            headers.insert(ACCESS_CONTROL_ALLOW_ORIGIN, origin.clone());
        }
        let mut response = Response::new(Full::new(reply.body));
        (*response.status_mut(), *response.headers_mut()) = (reply.status, headers);
        response
    }
}

pub(super) fn preflight() -> Reply {
    Reply::new(TEXT, "OK")
        .with_header(ACCESS_CONTROL_ALLOW_METHODS, "GET, POST, OPTIONS")
        .with_header(ACCESS_CONTROL_ALLOW_HEADERS, "X-Requested-With,content-type,authorization")
        .with_header(ACCESS_CONTROL_MAX_AGE, "7200")
}
