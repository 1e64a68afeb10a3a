//! Running one test or verifying one file on request, as the editor shows it, saved or not.

use std::sync::atomic::Ordering;

use rascal_light_ide::TestResult;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{TextDocumentIdentifier, Url};

use super::extensions::{Results, TestName, TestRun};
use super::server::Server;
use super::uris::file_id;

impl Server {
    /// The worst result of the tests of that name, and all that they print.
    pub async fn test(&self, uri: Url, name: String) -> Result<(TestResult, String)> {
        let missing = Error::invalid_params(format!("{uri} has no test `{name}`"));
        let results =
            self.answer_until_cancelled(move |snapshot, flag| snapshot.workspace.run_test(&file_id(&uri), &name, flag));
        let results = results.await?;
        let output = results.iter().map(|result| result.output.as_str()).collect();
        Ok((results.into_iter().max_by_key(|result| result.outcome).ok_or(missing)?, output))
    }

    pub async fn run_test(&self, TestName { uri, name }: TestName) -> Result<TestRun> {
        let (worst, output) = self.test(uri, name).await?;
        Ok(TestRun { outcome: worst.outcome.as_str(), message: worst.full_detail, output })
    }

    pub async fn verify(&self, TextDocumentIdentifier { uri }: TextDocumentIdentifier) -> Result<Results> {
        let missing = Error::invalid_params(format!("{uri} cannot be read"));
        let results = self.answer_until_cancelled(move |snapshot, flag| {
            let file = snapshot.workspace.file(&file_id(&uri))?;
            let review =
                snapshot.workspace.review(&snapshot.workspace.live(), &file, &|| flag.load(Ordering::Relaxed))?;
            Some(Results::of(uri, &review, snapshot))
        });
        results.await?.ok_or(missing)
    }
}
