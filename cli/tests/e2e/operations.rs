use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};

use serde_json::{Value, json};

use crate::contract::RECORDS;
use crate::support::{Project, Server, eventually};

const REVERSE: &str = "/v1/reverse?point.lat=60.1681&point.lon=24.9402";

fn serve(vicus: Value) -> (Project, Server) {
    let project = Project::new();
    project.configure(json!({"vicus": vicus}));
    project.import(RECORDS);
    let server = project.serve(&[]);
    (project, server)
}

fn connect(server: &Server, start: &str) -> TcpStream {
    let mut stream = TcpStream::connect(server.url.strip_prefix("http://").unwrap()).unwrap();
    stream.set_read_timeout(Some(std::time::Duration::from_secs(60))).unwrap();
    stream.write_all(start.as_bytes()).unwrap();
    stream
}

fn rest(mut stream: TcpStream) -> Vec<u8> {
    let mut bytes = Vec::new();
    stream.read_to_end(&mut bytes).unwrap();
    bytes
}

#[test]
fn readiness_follows_the_index_and_status_does_not() {
    let project = Project::new();
    let server = project.serve(&[]);
    assert_eq!(["/status", "/ready", REVERSE].map(|path| server.get(path).status), [200, 503, 503]);
    assert!(server.get("/metrics").text.contains("vicus_index_up 0\n"));
    project.import(RECORDS);
    eventually(|| (server.get("/ready").status == 200).then_some(()));
}

#[test]
fn a_back_end_failure_is_502_with_the_cause() {
    let node = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = node.local_addr().unwrap().to_string();
    std::thread::spawn(move || node.incoming().for_each(drop));
    let project = Project::new();
    project.configure(json!({"esclient": {"hosts": [format!("http://ann:hunter2@{address}")]}}));
    let server = project.serve(&[]);
    let reply = server.get(REVERSE);
    assert_eq!(reply.status, 502);
    assert!(reply.json()["geocoding"]["errors"][0].as_str().unwrap().contains(&address), "{}", reply.text);
    assert!(!reply.text.contains("hunter2") && !server.log().contains("hunter2"));
    assert_eq!(server.get("/ready").status, 503);
}

#[test]
fn metrics_and_the_access_log_count_each_request() {
    let (_project, server) = serve(json!({}));
    for path in [REVERSE, REVERSE, "/v1/reverse", "/elsewhere"] {
        server.get(path);
    }
    let metrics = server.get("/metrics").text;
    for line in [
        r#"vicus_http_requests_total{method="GET",route="/v1/reverse",status="200"} 2"#,
        r#"vicus_http_requests_total{method="GET",route="/v1/reverse",status="400"} 1"#,
        r#"vicus_http_requests_total{method="other",route="other",status="404"} 1"#,
        r#"vicus_http_request_duration_seconds_bucket{method="GET",route="/v1/reverse",le="+Inf"} 3"#,
        "vicus_index_records 21",
    ] {
        assert!(metrics.lines().any(|other| other == line), "{line} in {metrics}");
    }
    eventually(|| server.log().contains(r#"] "GET /elsewhere HTTP/1.1" 404 35"#).then_some(()));
}

#[test]
fn replies_are_compressed_and_validated() {
    let (_project, server) = serve(json!({}));
    let request = format!("GET {REVERSE} HTTP/1.1\r\nAccept-Encoding: br, gzip\r\nConnection: close\r\n\r\n");
    let bytes = rest(connect(&server, &request));
    let body = bytes.windows(4).position(|window| window == b"\r\n\r\n").unwrap() + 4;
    assert!(String::from_utf8_lossy(&bytes[..body]).contains("content-encoding: gzip"));
    let unpacked: Value = serde_json::from_reader(flate2::read::GzDecoder::new(&bytes[body..])).unwrap();
    let plain = server.get(REVERSE);
    assert_eq!(unpacked["features"], plain.json()["features"]);

    let ask_if_changed = |path: &str| {
        server.send("GET", path, |request| request.header("if-none-match", plain.header("etag")))
    };
    assert_eq!(ask_if_changed(REVERSE).status, 304);
    assert_eq!(ask_if_changed(&format!("{REVERSE}1")).status, 200);
}

#[test]
fn cors_allows_every_site_or_those_listed() {
    let allowed = |server: &Server, method, origin| {
        let reply = server.send(method, REVERSE, |request| request.header("origin", origin));
        reply.header("access-control-allow-origin").to_owned()
    };
    assert_eq!(allowed(&serve(json!({})).1, "GET", "https://a.example"), "*");
    let (_project, server) = serve(json!({"cors": {"origins": ["https://a.example"]}, "keys": ["k"]}));
    for method in ["GET", "OPTIONS"] {
        assert_eq!(allowed(&server, method, "https://a.example"), "https://a.example");
        assert_eq!(allowed(&server, method, "https://b.example"), "");
    }
    let preflight = server.send("OPTIONS", "/v1/batch", |request| request);
    assert!(
        preflight.status == 200 && preflight.header("access-control-allow-headers").contains("authorization")
    );
}

#[test]
fn a_slow_client_is_cut_off() {
    let (_project, server) = serve(json!({"server": {"clientTimeout": 200}}));
    assert!(!rest(connect(&server, "GET /status HTTP/1.1\r\nHost:")).starts_with(b"HTTP/1.1 200"));
    let half_a_body = connect(&server, "POST /v1/batch HTTP/1.1\r\nContent-Length: 99\r\n\r\naddress\n");
    assert!(rest(half_a_body).starts_with(b"HTTP/1.1 408"));
}

#[test]
fn a_request_past_a_limit_is_refused() {
    let (_project, server) = serve(json!({}));
    assert_eq!(server.get(&format!("/v1/search?text={}", "a".repeat(17_000))).status, 414);
    assert_eq!(server.get(&format!("/v1/search?{}", "a&".repeat(101))).status, 414);
    assert_eq!(server.post("/v1/batch", vec![b'a'; 5 << 20]).json()["code"], "PAYLOAD_TOO_LARGE");
}

#[test]
fn connections_past_the_limit_get_503_until_there_is_room() {
    let (_project, server) = serve(json!({"server": {"maxConnections": 1}}));
    let idle = connect(&server, "");
    let refused = server.get(REVERSE);
    assert_eq!((refused.status, refused.header("retry-after")), (503, "1"));
    drop(idle);
    eventually(|| (server.get(REVERSE).status == 200).then_some(()));
}

#[test]
fn requests_past_the_limit_get_503_while_the_node_stalls() {
    let node = TcpListener::bind("127.0.0.1:0").unwrap();
    let project = Project::new();
    let hosts = [format!("http://{}", node.local_addr().unwrap())];
    project.configure(json!({"esclient": {"hosts": hosts}, "vicus": {"server": {"maxRequests": 1}}}));
    let server = project.serve(&[]);
    let (sender, replies) = std::sync::mpsc::channel();
    for _ in 0..2 {
        let (sender, mut stream) =
            (sender.clone(), connect(&server, &format!("GET {REVERSE} HTTP/1.1\r\n\r\n")));
        std::thread::spawn(move || {
            let mut start = [0; 12];
            stream.read_exact(&mut start).is_ok_and(|()| sender.send(start).is_ok())
        });
    }
    drop(sender);
    assert_eq!(&replies.recv().unwrap(), b"HTTP/1.1 503");
    assert_eq!(server.get("/status").status, 200);
}

#[cfg(unix)]
#[test]
fn a_termination_signal_lets_a_request_finish() {
    let project = Project::talkative();
    project.import(RECORDS);
    let mut server = project.serve(&[]);
    let mut stream =
        connect(&server, "POST /v1/batch HTTP/1.1\r\nContent-Length: 11\r\nExpect: 100-continue\r\n\r\n");
    stream.read_exact(&mut [0; "HTTP/1.1 100 Continue\r\n\r\n".len()]).unwrap();
    let kill = format!("kill {}", server.process.id());
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    eventually(|| server.log().contains("Shutting down").then_some(()));
    stream.write_all(b"name\nLyhty\n").unwrap();
    assert!(String::from_utf8_lossy(&rest(stream)).contains("guide:venue:Ab1"));
    assert!(server.process.wait().unwrap().success());
    assert!(server.log().contains(r#""POST /v1/batch HTTP/1.1" 200"#), "{}", server.log());
}
