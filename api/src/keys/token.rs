//! Short-lived tokens for browsers: JSON Web Tokens, signed with HMAC-SHA-256.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD as BASE64;
use ring::hmac;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use vicus_config::Scope;

use super::{forbidden, invalid, unauthorized};
use crate::calendar;
use crate::call::Call;
use crate::failure::Failure;
use crate::reply::Reply;
use crate::route::{Access, Content, Route};

pub(crate) const TOKEN: Route =
    Route::post("/v1/auth/token", Access::AnyKey, "Trades a key for a short-lived token", issue)
        .body(Content::json(request_schema), 4096)
        .returns(Content::json(reply_schema));

const DEFAULT_TTL_S: u64 = 3600;
const MAX_TTL_S: u64 = 14_400;
/// It is signed but never read, so a token has no say in how it is checked.
const HEADER: &str = r#"{"alg":"HS256","typ":"JWT"}"#;

#[derive(Serialize, Deserialize)]
struct Claims {
    sub: String,
    scope: String,
    exp: u64,
}

fn issue(call: &Call) -> Result<Reply, Failure> {
    let invalid_request = |message: String| Failure::bad("invalid_request", message);
    let grant =
        call.grant.as_ref().ok_or_else(|| invalid_request("this server needs no key or token".into()))?;
    if grant.token_scopes.is_some() {
        return Err(forbidden("only a key can be traded for a token"));
    }
    let request = if call.body.trim_ascii().is_empty() { json!({}) } else { call.json()? };
    if !request.as_object().is_some_and(|fields| fields.keys().all(|key| key == "ttl" || key == "scope")) {
        return Err(invalid_request("the body must be an object with `ttl`, `scope` or neither".into()));
    }
    let ttl_s = match &request["ttl"] {
        Value::Null => DEFAULT_TTL_S,
        ttl => ttl.as_u64().filter(|ttl| (1..=MAX_TTL_S).contains(ttl)).ok_or_else(|| {
            Failure::bad(
                "invalid_ttl",
                format!("`ttl` must be a whole number of seconds from 1 to {MAX_TTL_S}"),
            )
        })?,
    };
    let scopes = match &request["scope"] {
        Value::Null => grant.account.scopes.clone(),
        Value::String(names) if !names.trim().is_empty() => read_scopes(names).map_err(invalid_request)?,
        _ => return Err(invalid_request("`scope` must be a string of scopes, with spaces between".into())),
    };
    scopes.iter().try_for_each(|&scope| grant.require(scope))?;

    let claims = Claims {
        sub: format!("{:016x}", grant.account.id),
        scope: scopes.iter().map(|scope| scope.name()).collect::<Vec<_>>().join(" "),
        exp: calendar::now().as_secs() + ttl_s,
    };
    let reply = json!({
        "access_token": sign(&call.app.keys.secret, &claims),
        "token_type": "Bearer",
        "expires_in": ttl_s,
        "expires_at": calendar::iso(claims.exp),
        "scope": claims.scope,
    });
    Ok(Reply::json(&reply).uncached())
}

fn read_scopes(names: &str) -> Result<Vec<Scope>, String> {
    names.split_whitespace().map(|name| name.to_owned().try_into()).collect()
}

fn sign(secret: &hmac::Key, claims: &Claims) -> String {
    let signed = format!("{}.{}", BASE64.encode(HEADER), BASE64.encode(json!(claims).to_string()));
    format!("{signed}.{}", BASE64.encode(hmac::sign(secret, signed.as_bytes())))
}

/// The id of the token's key, and its scopes.
pub(super) fn verify(secret: &hmac::Key, token: &str, now_s: u64) -> Result<(u64, Vec<Scope>), Failure> {
    let read = || {
        let (signed, signature) = token.rsplit_once('.')?;
        hmac::verify(secret, signed.as_bytes(), &BASE64.decode(signature).ok()?).ok()?;
        let claims: Claims = serde_json::from_slice(&BASE64.decode(signed.split_once('.')?.1).ok()?).ok()?;
        Some((u64::from_str_radix(&claims.sub, 16).ok()?, read_scopes(&claims.scope).ok()?, claims.exp))
    };
    let (id, scopes, expiry_s) = read().ok_or_else(invalid)?;
    if now_s < expiry_s {
        Ok((id, scopes))
    } else {
        Err(unauthorized("TOKEN_EXPIRED", "the token has expired"))
    }
}

fn request_schema() -> Value {
    json!({"type": "object", "properties": {
        "ttl": {"type": "integer", "minimum": 1, "maximum": MAX_TTL_S, "default": DEFAULT_TTL_S},
        "scope": {"type": "string", "description": "Some of the key's scopes, with spaces between"},
    }})
}

fn reply_schema() -> Value {
    json!({"type": "object", "properties": {
        "access_token": {"type": "string"},
        "token_type": {"const": "Bearer"},
        "expires_in": {"type": "integer"},
        "expires_at": {"type": "string", "format": "date-time"},
        "scope": {"type": "string"},
    }})
}

#[cfg(test)]
mod tests {
    use super::*;

    fn code(result: Result<(u64, Vec<Scope>), Failure>) -> &'static str {
        match result {
            Err(Failure::Error { code, .. }) => code,
            _ => "accepted",
        }
    }

    #[test]
    fn a_token_holds_until_it_expires_and_only_unaltered() {
        let secret = hmac::Key::new(hmac::HMAC_SHA256, b"one");
        let token = sign(&secret, &Claims { sub: "ff".into(), scope: "places:read".into(), exp: 100 });
        assert_eq!(verify(&secret, &token, 99).unwrap(), (255, vec![Scope::Places]));
        assert_eq!(code(verify(&secret, &token, 100)), "TOKEN_EXPIRED");
        assert_eq!(code(verify(&hmac::Key::new(hmac::HMAC_SHA256, b"two"), &token, 0)), "INVALID_TOKEN");
        for at in 0..token.len() {
            let mut altered = token.clone();
            altered.replace_range(at..=at, if &token[at..=at] == "A" { "B" } else { "A" });
            assert_eq!(code(verify(&secret, &altered, 0)), "INVALID_TOKEN", "{altered}");
            assert_eq!(code(verify(&secret, &token[..at], 0)), "INVALID_TOKEN");
        }
    }
}
