//! Whom a host's certificate must come from, and the client's own.

use std::fs;
use std::path::Path;

use elasticsearch::auth::{ClientCertificate, Credentials};
use elasticsearch::cert::{Certificate, CertificateValidation};
use elasticsearch::http::transport::TransportBuilder;
use vicus_config::{Connection, Secret};

use crate::{Error, Result};

pub(super) const UNTRUSTED_ADVICE: &str = " (to trust its certificate, give the authority in `esclient.ssl.ca` or \
     `esclient.caFile`; to check none, set `esclient.ssl.rejectUnauthorized` to false)";

pub(super) fn configure(
    mut transport: TransportBuilder,
    connection: &Connection,
    ca_file: Option<&Path>,
) -> Result<TransportBuilder> {
    let refused = |why: &str| Error::Refused(format!("esclient.{why}"));
    if connection.has_locked_key {
        return Err(refused(
            "ssl.pfx and ssl.passphrase are not supported: give `cert` and `key` as plain PEM",
        ));
    }
    let mut authorities = pem("ssl.ca", &connection.authorities)?;
    if let Some(path) = ca_file {
        authorities.extend(fs::read(path).map_err(Error::io(path))?);
    }
    if connection.trusts_anyone {
        transport = transport.cert_validation(CertificateValidation::None);
    } else if ca_file.is_some() || !authorities.is_empty() {
        let key = ca_file.map_or("ssl.ca".into(), |path| format!("caFile {}", path.display()));
        let authorities = Certificate::from_pem(&authorities);
        let authorities = authorities.map_err(|_| refused(&format!("{key} holds no PEM certificate")))?;
        transport = transport.cert_validation(CertificateValidation::Full(authorities));
    }
    if !connection.identity.is_empty() {
        let identity = ClientCertificate::Pem(pem("ssl.cert or ssl.key", &connection.identity)?);
        transport = transport.auth(Credentials::Certificate(identity));
    }
    Ok(transport)
}

/// The items one after another. Each is PEM text, or the name of a file of it.
fn pem(key: &str, items: &[Secret]) -> Result<Vec<u8>> {
    let mut all = Vec::new();
    for item in items.iter().map(Secret::expose) {
        let bytes = if item.contains("-----BEGIN") { Ok(item.into()) } else { fs::read(item) };
        // The item stays unsaid, as it may be a key.
        let unreadable =
            |cause| Error::Refused(format!("esclient.{key} is neither PEM text nor a file ({cause})"));
        all.extend(bytes.map_err(unreadable)?);
        all.push(b'\n');
    }
    Ok(all)
}
