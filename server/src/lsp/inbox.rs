//! Messages that wait their turn.

use serde_json::Value;
use tokio::sync::mpsc::Receiver;

use super::framing::Frame;

/// Joins the edits to one file that have piled up, so that typing cannot outrun parsing in a large file.
pub struct Inbox {
    frames: Receiver<Frame>,
    ahead: Option<Frame>,
}

impl Inbox {
    pub fn new(frames: Receiver<Frame>) -> Self {
        Self { frames, ahead: None }
    }

    pub async fn next(&mut self) -> Option<Frame> {
        let mut frame = match self.ahead.take() {
            Some(frame) => frame,
            None => self.frames.recv().await?,
        };
        while let Ok(mut later) = self.frames.try_recv() {
            if take_over_edits(&mut later, &mut frame).is_none() {
                self.ahead = Some(later);
                break;
            }
            frame = later;
        }
        Some(frame)
    }
}

/// Changes nothing unless both are edits to the same file.
fn take_over_edits(later: &mut Frame, earlier: &mut Frame) -> Option<()> {
    let (later, earlier) = (later.as_mut().ok()?, earlier.as_mut().ok()?);
    (edited_file(later)? == edited_file(earlier)?).then_some(())?;
    edits(later)?.splice(..0, edits(earlier)?.drain(..));
    Some(())
}

fn edited_file(message: &Value) -> Option<&str> {
    let is_edit = message["method"] == "textDocument/didChange" && message.get("id").is_none();
    message["params"]["textDocument"]["uri"].as_str().filter(|_| is_edit)
}

fn edits(message: &mut Value) -> Option<&mut Vec<Value>> {
    message.pointer_mut("/params/contentChanges")?.as_array_mut()
}

#[cfg(test)]
mod tests {
    use futures_util::FutureExt;
    use serde_json::json;

    use super::*;

    fn change(uri: &str, version: u32, edits: &[&str]) -> Frame {
        let params = json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": edits });
        Ok(json!({ "method": "textDocument/didChange", "params": params }))
    }

    #[test]
    fn only_adjacent_edits_to_one_file_are_joined() {
        let (sender, frames) = tokio::sync::mpsc::channel(8);
        let rest = [change("b", 1, &["z"]), Ok(json!({ "method": "textDocument/hover" })), change("b", 2, &["w"])];
        for frame in [change("a", 1, &["x"]), change("a", 2, &["y"])].into_iter().chain(rest.clone()) {
            sender.try_send(frame).unwrap();
        }
        let mut inbox = Inbox::new(frames);
        let taken: Vec<_> = std::iter::from_fn(|| inbox.next().now_or_never()?).collect();
        assert_eq!(taken, [&[change("a", 2, &["x", "y"])], &rest[..]].concat());
    }
}
