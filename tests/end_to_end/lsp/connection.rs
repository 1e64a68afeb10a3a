//! The server's process, and the messages to and from it.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

use crate::project::PROGRAM;

/// Only turns a hang into a failure.
pub const PATIENCE: Duration = Duration::from_secs(120);

pub struct Connection {
    pub process: Child,
    input: Option<ChildStdin>,
    output: Receiver<Result<Value, String>>,
    /// Received, and not yet looked at by the test.
    pub unconsumed: VecDeque<Value>,
    last_id: u64,
}

impl Connection {
    pub fn new() -> Self {
        Self::to(Command::new(PROGRAM))
    }

    pub fn to(mut command: Command) -> Self {
        let mut process =
            command.args(["lsp", "--stdio"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut stdout = BufReader::new(process.stdout.take().unwrap());
        let (sender, output) = mpsc::channel();
        thread::spawn(move || while read(&mut stdout).is_some_and(|message| sender.send(message).is_ok()) {});
        Self { input: process.stdin.take(), process, output, unconsumed: VecDeque::new(), last_id: 0 }
    }

    pub fn send_raw(&mut self, bytes: &str) {
        self.input.as_mut().unwrap().write_all(bytes.as_bytes()).unwrap();
    }

    pub fn send_framed(&mut self, body: &str) {
        self.send_raw(&framed(body));
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_framed(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// Returns the request's id.
    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        self.last_id += 1;
        self.send_framed(
            &json!({ "jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params }).to_string(),
        );
        self.last_id.into()
    }

    /// The whole response.
    pub fn response(&mut self, id: &Value) -> Value {
        self.take(|message| message.get("id") == Some(id) && message.get("method").is_none())
    }

    /// The result of a request that must succeed.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        let response = self.response(&id);
        response.get("result").unwrap_or_else(|| panic!("{method} failed: {response}")).clone()
    }

    /// The parameters of the server's next such notification.
    pub fn notification(&mut self, method: &str) -> Value {
        self.take(|message| message["method"] == method)["params"].take()
    }

    /// Answers the server's next such request, and returns its parameters.
    pub fn answer(&mut self, method: &str, result: Value) -> Value {
        let mut request = self.take(|message| message["method"] == method);
        self.send_framed(&json!({ "jsonrpc": "2.0", "id": request["id"], "result": result }).to_string());
        request["params"].take()
    }

    pub fn take(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unconsumed.iter().position(&is_wanted) {
                return self.unconsumed.remove(index).unwrap();
            }
            assert!(self.receive(), "the server ended, having sent {:#?}", self.unconsumed);
        }
    }

    /// False at the end of the server's output.
    fn receive(&mut self) -> bool {
        match self.output.recv_timeout(PATIENCE) {
            Ok(message) => self.unconsumed.push_back(message.unwrap()),
            Err(RecvTimeoutError::Disconnected) => return false,
            Err(RecvTimeoutError::Timeout) => panic!("the server is silent, having sent {:#?}", self.unconsumed),
        }
        true
    }

    pub fn close_input(&mut self) {
        self.input = None;
    }

    /// Waits for the server to end.
    pub fn exit_status(&mut self) -> i32 {
        while self.receive() {}
        self.process.wait().unwrap().code().expect("no signal ends it")
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
        assert!(thread::panicking() || self.unconsumed.is_empty(), "unconsumed messages: {:#?}", self.unconsumed);
    }
}

pub fn framed(body: &str) -> String {
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

/// Anything but a framed JSON message is an error.
fn read(stdout: &mut impl BufRead) -> Option<Result<Value, String>> {
    let mut header = String::new();
    stdout.read_line(&mut header).ok().filter(|&count| count > 0)?;
    stdout.read_line(&mut header).ok()?;
    let length = header.strip_prefix("Content-Length: ").and_then(|rest| rest.strip_suffix("\r\n\r\n")?.parse().ok());
    let Some(length) = length else { return Some(Err(format!("not protocol: {header}"))) };
    let mut body = vec![0; length];
    stdout.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).map_err(|error| error.to_string()))
}
