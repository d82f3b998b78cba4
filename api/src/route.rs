//! What a route declares. The router, the key check and the OpenAPI document all read this.

use serde_json::{Value, json};
use vicus_config::Scope;

use crate::call::Call;
use crate::failure::Failure;
use crate::reply::Reply;

pub(crate) type Handler = fn(&Call) -> Result<Reply, Failure>;

#[derive(Clone, Copy)]
pub(crate) struct Route {
    pub(crate) is_post: bool,
    /// A final `{name}` takes the rest of the path, slashes included.
    pub(crate) path: &'static str,
    pub(crate) access: Access,
    pub(crate) summary: &'static str,
    pub(crate) handler: Handler,
    pub(crate) params: &'static [&'static [Param]],
    /// Whether an unknown or repeated parameter reaches the handler. If not, it is a 400.
    pub(crate) is_lenient: bool,
    /// With its limit in bytes.
    pub(crate) body: Option<(Content, usize)>,
    pub(crate) reply: Content,
}

/// Who may call a route once keys are configured.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Access {
    /// Anyone, so it must give no data.
    Open,
    /// Any key. The call does not count against its limit.
    AnyKey,
    Scope(Scope),
}

#[derive(Clone, Copy)]
pub(crate) struct Content {
    pub(crate) media_type: &'static str,
    /// A JSON Schema.
    pub(crate) schema: fn() -> Value,
}

impl Content {
    pub(crate) const fn json(schema: fn() -> Value) -> Self {
        Self { media_type: "application/json", schema }
    }

    pub(crate) const fn text(media_type: &'static str) -> Self {
        Self { media_type, schema: || json!({"type": "string"}) }
    }
}

impl Route {
    pub(crate) const fn get(
        path: &'static str,
        access: Access,
        summary: &'static str,
        handler: Handler,
    ) -> Self {
        let reply = Content::json(|| json!({"type": "object"}));
        let is_lenient = matches!(access, Access::Open);
        Self { is_post: false, path, access, summary, handler, params: &[], is_lenient, body: None, reply }
    }

    pub(crate) const fn post(
        path: &'static str,
        access: Access,
        summary: &'static str,
        handler: Handler,
    ) -> Self {
        Self { is_post: true, ..Self::get(path, access, summary, handler) }
    }

    pub(crate) const fn params(self, params: &'static [&'static [Param]]) -> Self {
        Self { params, ..self }
    }

    pub(crate) const fn body(self, content: Content, limit_bytes: usize) -> Self {
        Self { body: Some((content, limit_bytes)), ..self }
    }

    pub(crate) const fn returns(self, reply: Content) -> Self {
        Self { reply, ..self }
    }

    pub(crate) fn each_param(&self) -> impl Iterator<Item = &'static Param> {
        self.params.iter().copied().flatten()
    }

    pub(crate) fn takes(&self, name: &str) -> bool {
        self.each_param().any(|param| param.name == name)
    }
}

/// A parameter of the query string.
#[derive(Clone, Copy)]
pub(crate) struct Param {
    pub(crate) name: &'static str,
    /// A JSON Schema type.
    pub(crate) kind: &'static str,
    pub(crate) about: &'static str,
    pub(crate) is_required: bool,
}

impl Param {
    pub(crate) const fn text(name: &'static str, about: &'static str) -> Self {
        Self { name, kind: "string", about, is_required: false }
    }

    pub(crate) const fn number(name: &'static str, about: &'static str) -> Self {
        Self { kind: "number", ..Self::text(name, about) }
    }

    pub(crate) const fn integer(name: &'static str, about: &'static str) -> Self {
        Self { kind: "integer", ..Self::text(name, about) }
    }

    pub(crate) const fn flag(name: &'static str, about: &'static str) -> Self {
        Self { kind: "boolean", ..Self::text(name, about) }
    }

    pub(crate) const fn required(self) -> Self {
        Self { is_required: true, ..self }
    }
}
