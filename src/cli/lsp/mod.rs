//! `drawcheck lsp`

mod protocol;
mod requests;
mod workspace;

use std::io;
use std::time::{Duration, Instant};

use gen_lsp_types as lsp;
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use self::workspace::EditorWorkspace;
use super::arguments::RulesetArgs;
use super::error::{CommandError, CommandResult};
use crate::base::source::Diagnostic;
use crate::report::Status;

/// How long after a change the rulesets are compiled, unless another change comes first.
const TYPING_PAUSE: Duration = Duration::from_millis(300);

/// Serve an editor: errors as you type, hover, definitions, completion and formatting
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Example, as the command that an editor starts for `.rules` files:
  drawcheck lsp --rules house/")]
pub(super) struct LspArgs {
    #[command(flatten)]
    rulesets: RulesetArgs,
    /// Some editors add this. Standard input and output are the only channel.
    #[arg(long, hide = true)]
    stdio: bool,
}

impl LspArgs {
    pub(super) fn run(&self) -> CommandResult {
        let rulesets = self.rulesets.open()?.paths();
        let (connection, threads) = Connection::stdio();
        let capabilities = json!({
            "textDocumentSync": {
                "openClose": true,
                "change": lsp::TextDocumentSyncKind::Full,
                "save": true,
            },
            "hoverProvider": true,
            "definitionProvider": true,
            "completionProvider": {"triggerCharacters": [".", ":"]},
            "documentFormattingProvider": true,
        });
        connection
            .initialize(capabilities)
            .map_err(protocol_error)?;
        let status = serve(&connection, EditorWorkspace::new(&rulesets), TYPING_PAUSE)?;
        drop(connection);
        threads.join().map_err(protocol_error)?;
        Ok(status)
    }
}

fn serve(
    connection: &Connection,
    mut workspace: EditorWorkspace,
    pause: Duration,
) -> CommandResult {
    let send = |message: Message| {
        let sent = connection.sender.send(message);
        sent.map_err(|_| CommandError::Output(io::ErrorKind::BrokenPipe.into()))
    };
    // When the diagnostics are to be sent, if any are owed.
    let mut due: Option<Instant> = None;
    loop {
        let received = match due {
            Some(due) => connection.receiver.recv_deadline(due),
            None => connection.receiver.recv().map_err(Into::into),
        };
        let message = match received {
            Ok(message) => message,
            Err(error) if error.is_timeout() => {
                due = None;
                for errors in workspace.diagnostics() {
                    send(
                        Notification::new("textDocument/publishDiagnostics".into(), errors).into(),
                    )?;
                }
                continue;
            }
            // The protocol asks for this exit code where no `shutdown` came first.
            Err(_) => return Ok(Status::Failed),
        };
        match message {
            Message::Request(request)
                if connection
                    .handle_shutdown(&request)
                    .map_err(protocol_error)? =>
            {
                return Ok(Status::Passed);
            }
            Message::Request(request) => send(handle_request(&mut workspace, request).into())?,
            Message::Notification(note) => {
                due = wait_after(&note, pause)
                    .map(|wait| Instant::now() + wait)
                    .or(due);
                // A notification has no response, so a malformed one is ignored.
                handle_notification(&mut workspace, note).ok();
            }
            Message::Response(_) => {}
        }
    }
}

/// How long diagnostics wait after a notification. None if it changes nothing.
fn wait_after(note: &Notification, pause: Duration) -> Option<Duration> {
    match note.method.as_str() {
        "textDocument/didChange" => Some(pause),
        "textDocument/didOpen"
        | "textDocument/didClose"
        | "textDocument/didSave"
        | "workspace/didChangeWatchedFiles" => Some(Duration::ZERO),
        _ => None,
    }
}

fn handle_request(workspace: &mut EditorWorkspace, request: Request) -> Response {
    let Request { id, method, params } = request;
    let result = match method.as_str() {
        "textDocument/hover" => call(params, |at| workspace.hover(&at)),
        "textDocument/definition" => call(params, |at| workspace.definition(&at)),
        "textDocument/completion" => call(params, |at| workspace.completion(&at)),
        "textDocument/formatting" => call(params, |it: lsp::DocumentFormattingParams| {
            workspace.formatting(&it.text_document.uri)
        }),
        _ => {
            let message = format!("`{method}` is not served");
            return Response::new_err(id, ErrorCode::MethodNotFound as i32, message);
        }
    };
    match result {
        Ok(result) => Response::new_ok(id, result),
        Err(error) => Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string()),
    }
}

fn handle_notification(
    workspace: &mut EditorWorkspace,
    note: Notification,
) -> serde_json::Result<Value> {
    match note.method.as_str() {
        "textDocument/didOpen" => call(note.params, |it: lsp::DidOpenTextDocumentParams| {
            workspace.set(it.text_document.uri, Some(it.text_document.text));
        }),
        "textDocument/didChange" => call(note.params, |it| did_change(workspace, it)),
        "textDocument/didClose" => call(note.params, |it: lsp::DidCloseTextDocumentParams| {
            workspace.set(it.text_document.uri, None);
        }),
        "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
            call(note.params, |_: Value| workspace.invalidate())
        }
        _ => Ok(Value::Null),
    }
}

/// The editor sends the whole text each time, as the server's capabilities ask.
fn did_change(workspace: &mut EditorWorkspace, mut params: lsp::DidChangeTextDocumentParams) {
    use lsp::TextDocumentContentChangeEvent::TextDocumentContentChangeWholeDocument as Whole;
    if let Some(Whole(whole)) = params.content_changes.pop() {
        let uri = params.text_document.text_document_identifier.uri;
        workspace.set(uri, Some(whole.text));
    }
}

fn call<P: DeserializeOwned, R: Serialize>(
    params: Value,
    work: impl FnOnce(P) -> R,
) -> serde_json::Result<Value> {
    serde_json::to_value(work(serde_json::from_value(params)?))
}

fn protocol_error(error: impl std::error::Error) -> Diagnostic {
    Diagnostic::error(format!("the editor does not follow the protocol: {error}"))
        .with_help("let an editor start this command as its language server")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn diagnostics_wait_for_a_pause_in_typing_or_a_save() {
        let (server, editor) = Connection::memory();
        let never = Duration::from_secs(3600);
        let serving =
            std::thread::spawn(move || serve(&server, EditorWorkspace::new(&[]), never).is_ok());
        let tell = |method: &str, params| {
            let note = Notification::new(format!("textDocument/{method}"), params);
            editor.sender.send(note.into()).unwrap();
        };
        let document = json!({"uri": "untitled:a", "version": 1});
        for text in ["let a = b", "let a = bc"] {
            tell(
                "didChange",
                json!({"textDocument": document, "contentChanges": [{"text": text}]}),
            );
            // The server has been idle since the change, once it has answered twice.
            for id in [1, 2] {
                let request = Request::new(id.into(), "ping".into(), Value::Null);
                editor.sender.send(request.into()).unwrap();
                assert!(matches!(editor.receiver.recv(), Ok(Message::Response(_))));
            }
        }
        tell("didSave", json!({"textDocument": document}));
        let Ok(Message::Notification(note)) = editor.receiver.recv() else {
            panic!("no diagnostics were sent");
        };
        let message = note.params["diagnostics"][0]["message"].to_string();
        assert!(message.contains("`bc`"), "{message}");
        drop(editor);
        assert!(serving.join().unwrap());
    }
}
