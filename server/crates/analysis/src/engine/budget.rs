//! Steps, which bound the work on each function the same way on every machine.

use rascal_light_shapes::Shapes;

const OPERATIONS_PER_STEP: u64 = 100;
const MOST_OPERATIONS: u64 = 15_000_000;
/// Each overrun leaves the function's next attempt a quarter of the operations, down to this many.
const FEWEST_OPERATIONS: u64 = 900_000;
/// How many steps pass between two looks at whether the check was cancelled.
const CANCEL_INTERVAL: u64 = 512;

/// Once it is exhausted, evaluation finds no way on, and what it computed must be thrown away.
pub struct Budget<'p> {
    /// The steps left to the innermost group of recursive calls.
    pub left: u64,
    /// The operations on shapes have run out. Their count depends on what is memoized, so this is a last
    /// resort, for steps that each take very long.
    is_overrun: bool,
    most_operations: u64,
    until_poll: u64,
    is_cancelled: bool,
    poll: &'p dyn Fn() -> bool,
}

impl<'p> Budget<'p> {
    pub fn new(poll: &'p dyn Fn() -> bool) -> Self {
        Self {
            left: u64::MAX,
            is_overrun: false,
            most_operations: MOST_OPERATIONS,
            until_poll: 0,
            is_cancelled: false,
            poll,
        }
    }

    /// Starts on another function, whatever became of the last.
    pub fn forgive_overruns(&mut self) {
        self.most_operations = MOST_OPERATIONS;
    }

    /// Starts an attempt, which has the steps that are `left`.
    pub fn start(&mut self, shapes: &mut Shapes) {
        self.is_overrun = false;
        shapes.take_folded();
        shapes.limit_operations((OPERATIONS_PER_STEP * self.left).min(self.most_operations));
    }

    /// Ends it, and leaves operations for reporting on it. False if it was exhausted.
    pub fn finish(&mut self, shapes: &mut Shapes) -> bool {
        self.is_overrun |= shapes.is_overrun();
        if self.is_overrun {
            self.most_operations = FEWEST_OPERATIONS.max(self.most_operations / 4);
        }
        shapes.limit_operations(self.most_operations);
        !self.is_exhausted()
    }

    /// Charges the steps, and what the shapes have done since the last charge. False if it is exhausted.
    pub fn charge(&mut self, steps: usize, shapes: &mut Shapes) -> bool {
        let steps = (steps + shapes.take_folded()) as u64;
        self.is_overrun |= shapes.is_overrun();
        self.left = self.left.saturating_sub(steps);
        self.until_poll = self.until_poll.saturating_sub(steps);
        if self.until_poll == 0 {
            self.until_poll = CANCEL_INTERVAL;
            self.poll();
        }
        !self.is_exhausted()
    }

    /// Asks whether the check has been cancelled.
    pub fn poll(&mut self) -> bool {
        self.is_cancelled |= (self.poll)();
        self.is_cancelled
    }

    pub fn is_exhausted(&self) -> bool {
        self.left == 0 || self.is_interrupted()
    }

    /// It has ended for a reason other than the steps of the innermost group.
    pub fn is_interrupted(&self) -> bool {
        self.is_overrun || self.is_cancelled
    }

    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled
    }
}

/// The steps for a group of recursive functions, of so many functions and bytes. Its callees may take as
/// many again. Contracts are `thorough`.
pub fn steps_for(functions: usize, bytes: u32, thorough: bool) -> u64 {
    const STEPS: u64 = 50_000;
    const STEPS_PER_FUNCTION: u64 = 4_000;
    const THOROUGH_FACTOR: u64 = 12;
    let steps = STEPS + STEPS_PER_FUNCTION * functions as u64 + u64::from(bytes);
    if thorough { THOROUGH_FACTOR * steps } else { steps }
}
