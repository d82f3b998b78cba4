//! The way of one request: route, key, body, handler, headers, log.

use std::sync::Arc;
use std::time::Instant;

use http_body_util::Full;
use hyper::body::{Bytes, Incoming};
use hyper::header::ALLOW;
use hyper::http::request::Parts;
use hyper::{Method, Request, Response, StatusCode};

use super::{Server, access_log, body, headers};
use crate::call::Call;
use crate::failure::Failure;
use crate::keys::Quota;
use crate::params::Params;
use crate::reply::{JSON, Reply};
use crate::route::{Access, Route};
use crate::{calendar, routes};

impl Server {
    pub(super) async fn respond(
        &self,
        request: Request<Incoming>,
        client: &str,
        is_refused: bool,
    ) -> Response<Full<Bytes>> {
        let started = Instant::now();
        let (head, mut body) = request.into_parts();
        let head = Arc::new(head);
        let found = routes::find(&head.method, head.uri.path());
        let mut quota = None;
        let mut reply = match found {
            _ if is_refused => Failure::overloaded().into(),
            _ if head.method == Method::GET && routes::takes_only_post(head.uri.path()) => {
                let failure = Failure::new(
                    StatusCode::METHOD_NOT_ALLOWED,
                    "METHOD_NOT_ALLOWED",
                    "this route takes POST",
                );
                Reply::from(failure).with_header(ALLOW, "POST")
            }
            Some((_, route, tail)) => {
                self.answer(&head, route, tail, &mut body, &mut quota).await.unwrap_or_else(Into::into)
            }
            None if head.method == Method::OPTIONS => headers::preflight(),
            None => {
                Reply::new(JSON, r#"{"error":"not found: invalid path"}"#).with_status(StatusCode::NOT_FOUND)
            }
        };
        body::discard(body);
        if let Some(quota) = quota {
            reply = quota.mark(reply);
        }
        let (status, bytes, took) = (reply.status, reply.body.len(), started.elapsed());
        self.app.metrics.count(found.map(|(position, ..)| position), status, took);
        self.log.write(&access_log::Entry { head: &head, client, status, bytes, took });
        let is_keyed =
            found.is_some_and(|(_, route, _)| route.access != Access::Open) && self.app.keys.are_on();
        self.headers.response(&head, reply, is_keyed)
    }

    async fn answer(
        &self,
        head: &Arc<Parts>,
        route: &'static Route,
        tail: &str,
        body: &mut Incoming,
        quota: &mut Option<Quota>,
    ) -> Result<Reply, Failure> {
        let params = Params::parse(head.uri.query().unwrap_or_default())?;
        let grant = self.app.keys.admit(route.access, &head.headers, &params)?;
        if let (Some(grant), Access::Scope(_)) = (&grant, route.access) {
            *quota = grant.spend(calendar::now().as_secs());
            quota.as_ref().map_or(Ok(()), Quota::check)?;
        }
        if !route.is_lenient {
            params.check(route)?;
        }
        let mut call = Call::new(Arc::clone(&self.app), Arc::clone(head), route, tail, params);
        call.grant = grant;
        if let Some((_, limit)) = route.body {
            call.body = self.bodies.read(body, limit, self.client_timeout()).await?;
        }
        let open = self.app.settings.vicus.server.max_connections - self.connections.available_permits();
        self.lanes.run(call, open).await
    }
}
