//! A program, calls of its functions, and Rascal's answers, as text.

use std::fmt;

const CALL: &str = "//> ";
const ANSWER: &str = "//< ";
const END: &str = "// ----\n";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Transcript {
    pub program: String,
    pub calls: Vec<String>,
    /// One for each call, once Rascal has been asked.
    pub answers: Vec<String>,
}

impl Transcript {
    pub fn parse(text: &str) -> Self {
        let mut transcript = Self::default();
        for line in text.lines() {
            match (line.strip_prefix(CALL), line.strip_prefix(ANSWER)) {
                (Some(call), _) => transcript.calls.push(call.to_owned()),
                (_, Some(answer)) => transcript.answers.push(answer.to_owned()),
                _ => transcript.program.extend([line, "\n"]),
            }
        }
        transcript
    }

    /// The comment that the program starts with.
    pub fn title(&self) -> &str {
        self.program.lines().next().unwrap_or_default().trim_start_matches("// ")
    }

    pub fn parse_all(text: &str) -> Vec<Self> {
        text.split_terminator(END).map(Self::parse).collect()
    }

    pub fn print_all(transcripts: &[Self]) -> String {
        transcripts.iter().map(|transcript| format!("{transcript}{END}")).collect()
    }
}

impl fmt::Display for Transcript {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.program)?;
        for (index, call) in self.calls.iter().enumerate() {
            writeln!(f, "{CALL}{call}")?;
            self.answers.get(index).into_iter().try_for_each(|answer| writeln!(f, "{ANSWER}{answer}"))?;
        }
        Ok(())
    }
}
