//! Runs tree-sitter under a budget, and reads in its log what it tells in no other way.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tree_sitter::{LogType, ParseOptions, ParseState, Parser, Point, Tree};

use super::LANGUAGE;
use crate::budget::ParseBudget;

/// tree-sitter reports its progress this often.
const STEPS_PER_REPORT: usize = 100;

/// The lexer gets the text in chunks of this many bytes. So it pays for looking far ahead, which takes no step.
const CHUNK: usize = 64;
const STEPS_PER_CHUNK: usize = 4;

/// How many times as long the parser takes while it logs.
const LOGGING_COST: usize = 8;

/// A sampled log covers the steps between two reports, once in this many.
const SAMPLING_PERIOD: usize = 500;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Logging {
    Whole,
    /// A report mentions only those errors that tree-sitter cannot step over at once. It would go through a long
    /// table or a book, error by error, and never tell.
    Sampled,
}

impl Logging {
    fn is_on_after(self, reports: usize) -> bool {
        self == Self::Whole || (reports + 1).is_multiple_of(SAMPLING_PERIOD)
    }
}

pub(super) struct Progress {
    pub offset: usize,
    /// The text surely has an error.
    pub in_error: bool,
}

pub(super) struct Outcome {
    /// Absent if the parse was given up, or the budget is spent.
    pub tree: Option<Tree>,
    /// The place and the parser's state at the first error in the log.
    pub stuck: Option<(Point, u16)>,
}

pub(super) fn run(
    text: &str,
    old: Option<&Tree>,
    budget: &ParseBudget,
    logging: Logging,
    mut give_up: impl FnMut(Progress) -> bool,
) -> Outcome {
    thread_local! {
        static PARSER: RefCell<Parser> = RefCell::new(Parser::new());
    }
    // For the steps after the last report.
    budget.charge(STEPS_PER_REPORT / 2);
    let log = SharedLog::default();
    let tree = PARSER.with_borrow_mut(|parser| {
        parser.set_language(&LANGUAGE).ok()?;
        let mut reports = 0;
        // The log can be turned on or off only while the parser pauses.
        let tree = loop {
            let is_logged = logging.is_on_after(reports);
            let cost = if is_logged { LOGGING_COST } else { 1 };
            let mut paused = false;
            let mut read = |offset, _| chunk(text, offset, budget, cost);
            let mut report = |state: &ParseState| {
                reports += 1;
                budget.charge(cost * STEPS_PER_REPORT);
                let in_error = state.has_error() || log.lock().is_recovering;
                let stops = budget.is_spent() || give_up(Progress { offset: state.current_byte_offset(), in_error });
                paused = !stops && logging.is_on_after(reports) != is_logged;
                if stops || paused { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            if is_logged {
                log.listen_to(parser);
            }
            let tree =
                parser.parse_with_options(&mut read, old, Some(ParseOptions::new().progress_callback(&mut report)));
            parser.set_logger(None);
            if tree.is_some() || !paused {
                break tree;
            }
        };
        parser.reset();
        tree
    });
    let log = log.lock();
    Outcome { tree: tree.filter(|_| !budget.is_spent()), stuck: log.furthest_failure.filter(|_| log.is_recovering) }
}

/// Once the budget is spent, the text ends: nothing else stops the lexer.
fn chunk<'t>(text: &'t str, offset: usize, budget: &ParseBudget, cost: usize) -> &'t [u8] {
    budget.charge(cost * STEPS_PER_CHUNK);
    let end = if budget.is_spent() { offset } else { text.ceil_char_boundary(offset + CHUNK) };
    text.as_bytes().get(offset..end).unwrap_or_default()
}

#[derive(Clone, Default)]
struct SharedLog(Arc<Mutex<Log>>);

impl SharedLog {
    fn lock(&self) -> MutexGuard<'_, Log> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn listen_to(&self, parser: &mut Parser) {
        let log = self.clone();
        parser.set_logger(Some(Box::new(move |kind, line| {
            if kind == LogType::Parse {
                log.lock().read(line);
            }
        })));
    }
}

#[derive(Default)]
struct Log {
    last_step: String,
    furthest_failure: Option<(Point, u16)>,
    /// Every reading has failed, and recovery has begun.
    is_recovering: bool,
}

impl Log {
    fn read(&mut self, line: &str) {
        if self.is_recovering {
            return;
        }
        if line.starts_with("process version") {
            line.clone_into(&mut self.last_step);
        } else if line.starts_with("detect_error") {
            self.furthest_failure = self.furthest_failure.max(self.position());
        } else if line.starts_with("resume version") {
            self.is_recovering = true;
        }
    }

    fn position(&self) -> Option<(Point, u16)> {
        let value = |key| self.last_step.split(", ").find_map(|field| field.strip_prefix(key));
        let point = Point::new(value("row:")?.parse().ok()?, value("col:")?.parse().ok()?);
        Some((point, value("state:")?.parse().ok()?))
    }
}
