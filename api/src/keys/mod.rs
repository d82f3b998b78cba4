//! Keys: who may call a route, and how often.

mod quota;
mod token;

use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, PoisonError, RwLock};

use hyper::StatusCode;
use hyper::header::{AUTHORIZATION, HeaderMap};
use ring::hmac;
use subtle::ConstantTimeEq;
use vicus_config::{Key, Scope, Settings, Vicus};

pub(crate) use quota::Quota;
pub(crate) use token::TOKEN;

use crate::failure::Failure;
use crate::params::{API_KEY, Params};
use crate::route::Access;

pub(crate) struct Keys {
    secret: hmac::Key,
    /// By the start of their digests. Absent until there is a first key.
    accounts: RwLock<Option<HashMap<u64, Arc<Account>>>>,
}

struct Account {
    id: u64,
    digest: hmac::Tag,
    scopes: Vec<Scope>,
    daily_limit: Option<u64>,
    usage: Arc<quota::Usage>,
}

/// What a request's key or token allows.
pub(crate) struct Grant {
    account: Arc<Account>,
    /// The scopes that a token was given.
    token_scopes: Option<Vec<Scope>>,
}

impl Grant {
    fn allows(&self, scope: Scope) -> bool {
        self.account.scopes.contains(&scope)
            && self.token_scopes.as_ref().is_none_or(|own| own.contains(&scope))
    }

    pub(crate) fn require(&self, scope: Scope) -> Result<(), Failure> {
        if self.allows(scope) {
            Ok(())
        } else {
            Err(forbidden(format!("this needs the scope {}", scope.name())))
        }
    }

    /// Counts a request against the key's daily limit, if it has one.
    pub(crate) fn spend(&self, now_s: u64) -> Option<Quota> {
        Some(self.account.usage.spend(self.account.daily_limit?, now_s))
    }
}

impl Keys {
    pub(crate) fn new(settings: &Vicus) -> Self {
        let secret = match &settings.token_secret {
            Some(secret) => hmac::Key::new(hmac::HMAC_SHA256, secret.expose().as_bytes()),
            None => hmac::Key::generate(hmac::HMAC_SHA256, &ring::rand::SystemRandom::new())
                .expect("the system gives random bytes"),
        };
        let keys = Self { secret, accounts: RwLock::default() };
        keys.replace(&settings.keys);
        keys
    }

    pub(crate) fn are_on(&self) -> bool {
        self.accounts.read().unwrap_or_else(PoisonError::into_inner).is_some()
    }

    /// Takes the keys from the settings file again.
    pub(crate) fn reload(&self, path: &Path) {
        match Settings::load(path) {
            Ok(loaded) => {
                let keys = loaded.settings.vicus.keys;
                self.replace(&keys);
                if keys.is_empty() && self.are_on() {
                    tracing::warn!(
                        "no key is left, so every data route refuses: restart to open them to all"
                    );
                } else {
                    tracing::info!("Keys reloaded: {}. Other settings need a restart.", keys.len());
                }
            }
            Err(error) => tracing::error!("the keys stay as they were: {error}"),
        }
    }

    /// Removing the last key locks everyone out. It must not let everyone in.
    pub(crate) fn replace(&self, keys: &[Key]) {
        let mut accounts = self.accounts.write().unwrap_or_else(PoisonError::into_inner);
        if accounts.is_none() && keys.is_empty() {
            return;
        }
        let old = accounts.take().unwrap_or_default();
        let account = |key: &Key| {
            let (id, digest) = self.digest(key.key.expose());
            let usage = old.get(&id).map(|account| Arc::clone(&account.usage)).unwrap_or_default();
            (
                id,
                Arc::new(Account {
                    id,
                    digest,
                    scopes: key.scopes.clone(),
                    daily_limit: key.daily_limit,
                    usage,
                }),
            )
        };
        *accounts = Some(keys.iter().map(account).collect());
    }

    /// The digest is keyed, so neither the time of a look-up nor a token's subject tells of a key.
    fn digest(&self, key: &str) -> (u64, hmac::Tag) {
        let digest = hmac::sign(&self.secret, format!("key {key}").as_bytes());
        (digest.as_ref()[..8].iter().fold(0, |id, &byte| id << 8 | u64::from(byte)), digest)
    }

    /// Checks a request's key or token. There is no grant when none is needed.
    pub(crate) fn admit(
        &self,
        access: Access,
        headers: &HeaderMap,
        params: &Params,
    ) -> Result<Option<Grant>, Failure> {
        let accounts = self.accounts.read().unwrap_or_else(PoisonError::into_inner);
        let Some(accounts) = accounts.as_ref().filter(|_| access != Access::Open) else {
            return Ok(None);
        };
        let Some(presented) = bearer(headers).or(params.get(API_KEY)).filter(|text| !text.is_empty()) else {
            return Err(unauthorized("AUTH_REQUIRED", "send a key as `api_key` or as a bearer token"));
        };
        let (id, digest) = self.digest(presented);
        let is_key = |account: &&Arc<Account>| account.digest.as_ref().ct_eq(digest.as_ref()).into();
        let grant = match accounts.get(&id).filter(is_key) {
            Some(account) => Grant { account: Arc::clone(account), token_scopes: None },
            None => {
                let (id, scopes) = token::verify(&self.secret, presented, crate::calendar::now().as_secs())?;
                Grant {
                    account: Arc::clone(accounts.get(&id).ok_or_else(invalid)?),
                    token_scopes: Some(scopes),
                }
            }
        };
        if let Access::Scope(scope) = access {
            grant.require(scope)?;
        }
        Ok(Some(grant))
    }
}

fn bearer(headers: &HeaderMap) -> Option<&str> {
    let (scheme, credential) = headers.get(AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then(|| credential.trim())
}

fn unauthorized(code: &'static str, message: &str) -> Failure {
    Failure::new(StatusCode::UNAUTHORIZED, code, message)
}

fn invalid() -> Failure {
    unauthorized("INVALID_TOKEN", "the key or token is not valid")
}

fn forbidden(message: impl Into<String>) -> Failure {
    Failure::new(StatusCode::FORBIDDEN, "INSUFFICIENT_SCOPE", message)
}
