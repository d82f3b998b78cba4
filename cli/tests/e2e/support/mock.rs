//! A service on loopback that answers with JSON, for the rest of the run.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::Arc;
use std::thread;

use rustls::{ServerConfig, ServerConnection, StreamOwned};
use serde_json::Value;

/// Returns its address. `answer` gets a request's first line and headers.
pub(crate) fn serve(
    tls: Option<Arc<ServerConfig>>,
    answer: impl Fn(&str) -> Value + Send + 'static,
) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address =
        format!("http{}://{}", if tls.is_some() { "s" } else { "" }, listener.local_addr().unwrap());
    thread::spawn(move || {
        for client in listener.incoming().flatten() {
            let _ = match tls.clone() {
                Some(tls) => reply(StreamOwned::new(ServerConnection::new(tls).unwrap(), client), &answer),
                None => reply(client, &answer),
            };
        }
    });
    address
}

fn reply(mut client: impl Read + Write, answer: &impl Fn(&str) -> Value) -> io::Result<()> {
    let (mut lines, mut head) = (BufReader::new(&mut client), String::new());
    while lines.read_line(&mut head)? > "\r\n".len() {}
    let body = answer(&head).to_string();
    write!(client, "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: {}\r\n\r\n{body}", body.len())?;
    client.flush()
}
