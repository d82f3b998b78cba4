//! Reaching a search node over TLS, as `esclient` says to.

use std::sync::{Arc, mpsc};

use rcgen::{CertifiedKey, KeyPair, generate_simple_self_signed};
use rustls::pki_types::PrivateKeyDer;
use rustls::server::WebPkiClientVerifier;
use rustls::{RootCertStore, ServerConfig};
use serde_json::{Value, json};

use crate::support::{Project, Run, mock};

fn certificate() -> CertifiedKey<KeyPair> {
    generate_simple_self_signed(["127.0.0.1".to_owned()]).unwrap()
}

/// A node that has every index, and the requests that reach it. It may demand a client's certificate.
fn node(
    own: &CertifiedKey<KeyPair>,
    client: Option<&CertifiedKey<KeyPair>>,
) -> (String, mpsc::Receiver<String>) {
    #[expect(deprecated, reason = "the binary uses ring too, and the other provider needs more to build")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let verifier = client.map_or_else(WebPkiClientVerifier::no_client_auth, |client| {
        let mut roots = RootCertStore::empty();
        roots.add(client.cert.der().clone()).unwrap();
        WebPkiClientVerifier::builder_with_provider(roots.into(), provider.clone()).build().unwrap()
    });
    let key = PrivateKeyDer::try_from(own.signing_key.serialize_der()).unwrap();
    let tls = ServerConfig::builder_with_provider(provider)
        .with_safe_default_protocol_versions()
        .unwrap()
        .with_client_cert_verifier(verifier)
        .with_single_cert(vec![own.cert.der().clone()], key);
    let (sender, requests) = mpsc::channel();
    let url = mock::serve(Some(Arc::new(tls.unwrap())), move |request| {
        let _ = sender.send(request.to_lowercase());
        json!({"pelias": {}})
    });
    (url, requests)
}

fn connect(esclient: Value, authority: &str) -> Run {
    let project = Project::new();
    project.write("ca.pem", authority);
    project.configure(json!({"esclient": esclient}));
    project.attempt(&["schema", "create"])
}

#[test]
fn a_self_signed_certificate_is_refused_unless_the_settings_say_otherwise() {
    let (own, other) = (certificate(), certificate());
    let ((url, requests), pem) = (node(&own, None), own.cert.pem());
    for esclient in [json!({"host": url}), json!({"host": url, "ssl": {"ca": other.cert.pem()}})] {
        let told = connect(esclient, &pem).stderr;
        assert!(told.contains("esclient.ssl.ca") && told.contains("rejectUnauthorized"), "{told}");
    }
    assert!(requests.try_recv().is_err());
    for esclient in [
        json!({"host": url, "ssl": {"ca": [other.cert.pem(), pem]}}),
        json!({"hosts": url, "ssl": {"ca": "ca.pem"}}),
        json!({"hosts": [url], "caFile": "ca.pem"}),
        json!({"hosts": [url], "ssl": {"rejectUnauthorized": false}}),
    ] {
        let run = connect(esclient.clone(), &pem);
        assert!(run.stdout.contains("exists already"), "{esclient}: {}", run.stderr);
    }
}

#[test]
fn a_host_gets_its_headers_its_password_and_the_clients_certificate() {
    let (own, client) = (certificate(), certificate());
    let (url, requests) = node(&own, Some(&client));
    let ssl = json!({"ca": "ca.pem", "cert": client.cert.pem(), "key": client.signing_key.serialize_pem()});
    let host = json!({"protocol": "https", "host": url["https://".len()..], "headers": {"X-Tenant": "shops"}, "ssl": ssl});
    let run = connect(json!({"hosts": host, "httpAuth": "a:b"}), &own.cert.pem());
    assert_eq!(run.code, Some(0), "{}", run.stderr);
    let request = requests.recv().unwrap();
    assert!(
        request.contains("x-tenant: shops") && request.contains("authorization: basic ytpi"),
        "{request}"
    );
}
