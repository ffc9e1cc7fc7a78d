//! `drawcheck lsp`

mod protocol;
mod requests;
mod workspace;

use std::io;

use gen_lsp_types as lsp;
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use self::workspace::Workspace;
use super::arguments::RulesetArgs;
use super::error::{CommandError, CommandResult};
use crate::base::source::Diagnostic;
use crate::report::Status;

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
        let status = serve(&connection, Workspace::new(&rulesets))?;
        drop(connection);
        threads.join().map_err(protocol_error)?;
        Ok(status)
    }
}

fn serve(connection: &Connection, mut workspace: Workspace) -> CommandResult {
    let send = |message: Message| {
        let sent = connection.sender.send(message);
        sent.map_err(|_| CommandError::Output(io::ErrorKind::BrokenPipe.into()))
    };
    for message in &connection.receiver {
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
                // A notification has no response, so a malformed one is ignored.
                handle_notification(&mut workspace, note).ok();
            }
            Message::Response(_) => {}
        }
        // While more changes are queued, diagnostics would be stale before they were shown.
        if connection.receiver.is_empty() {
            for errors in workspace.pending_diagnostics() {
                send(Notification::new("textDocument/publishDiagnostics".into(), errors).into())?;
            }
        }
    }
    // The protocol asks for this exit code where no `shutdown` came first.
    Ok(Status::Failed)
}

fn handle_request(workspace: &mut Workspace, request: Request) -> Response {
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

fn handle_notification(workspace: &mut Workspace, note: Notification) -> serde_json::Result<Value> {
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
fn did_change(workspace: &mut Workspace, mut params: lsp::DidChangeTextDocumentParams) {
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
