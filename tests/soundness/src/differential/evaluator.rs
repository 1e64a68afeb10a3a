//! A process that evaluates Rascal. docs/soundness.md describes the lines that it reads and writes.

use std::fs;
use std::io::{BufRead, BufReader, Error, Result, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use tempfile::TempDir;

use crate::modules::split;

pub struct Evaluator {
    process: Child,
    requests: ChildStdin,
    answers: BufReader<ChildStdout>,
    folder: TempDir,
}

impl Evaluator {
    pub fn start(command: &[String]) -> Result<Self> {
        let (program, arguments) = command.split_first().ok_or_else(|| Error::other("the command is empty"))?;
        let spawned = Command::new(program).args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut process = spawned.map_err(|error| Error::other(format!("cannot start `{program}`: {error}")))?;
        let (requests, answers) = process.stdin.take().zip(process.stdout.take()).expect("both are piped");
        Ok(Self { process, requests, answers: BufReader::new(answers), folder: TempDir::new()? })
    }

    /// The answer to each expression. If the program does not load, that is the answer to all.
    pub fn evaluate(&mut self, program: &str, expressions: &[String]) -> Result<Vec<String>> {
        let modules = split(program);
        let files: Vec<_> =
            modules.iter().map(|module| self.folder.path().join(format!("{}.rsc", module.name))).collect();
        files.iter().zip(&modules).try_for_each(|(file, module)| fs::write(file, module.text))?;
        let root = modules.last().expect("a text has a module").name;
        let answers = match self.ask(&format!("load {root} {}", self.folder.path().display()))? {
            answer if answer == "loaded" => expressions.iter().map(|text| self.ask(&format!("eval {text}"))).collect(),
            refusal => Ok(vec![refusal; expressions.len()]),
        };
        files.iter().try_for_each(fs::remove_file)?;
        answers
    }

    fn ask(&mut self, request: &str) -> Result<String> {
        let ended = || Error::other(format!("the evaluator ended without an answer to `{request}`"));
        self.requests.write_all(format!("{request}\n").as_bytes()).map_err(|_| ended())?;
        let is_remark = |line: &Result<String>| line.as_ref().is_ok_and(|line| line.starts_with('#'));
        let answer = (&mut self.answers).lines().find(|line| !is_remark(line)).ok_or_else(ended)??;
        // The folder has another name in each run.
        Ok(answer.replace(&*self.folder.path().to_string_lossy(), ""))
    }
}

impl Drop for Evaluator {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}
