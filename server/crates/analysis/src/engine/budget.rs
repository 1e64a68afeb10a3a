//! Steps, which bound the work on each function the same way on every machine.

use rascal_light_shapes::Shapes;

use crate::domain::linear::effort;

const OPERATIONS_PER_STEP: u64 = 100;
const MOST_OPERATIONS: u64 = 15_000_000;
/// Each overrun leaves the function's next attempt a quarter of the operations, down to this many.
const FEWEST_OPERATIONS: u64 = 900_000;
/// With caches that hold earlier work, an attempt gets its operations divided by this. See [`Budget::may_follow`].
const WARM_DIVISOR: u64 = 3;
/// How many steps pass between two looks at whether the check was cancelled.
const CANCEL_INTERVAL: u64 = 512;

/// Once it is exhausted, evaluation finds no way on, and what it computed must be thrown away.
pub struct Budget<'p> {
    /// The steps left to the innermost group of recursive calls.
    pub left: u64,
    /// The steps of all attempts that have ended, with those of their callees.
    pub spent: u64,
    /// The operations on shapes have run out. Their count depends on what is memoized, so this is a last
    /// resort, for steps that each take very long.
    is_overrun: bool,
    most_operations: u64,
    /// The caches hold work that a fresh start would have to do. An overrun then lasts, and voids all results.
    pub is_warm: bool,
    has_overrun: bool,
    until_poll: u64,
    is_cancelled: bool,
    poll: &'p dyn Fn() -> bool,
}

impl<'p> Budget<'p> {
    pub fn new(poll: &'p dyn Fn() -> bool) -> Self {
        Self {
            left: u64::MAX,
            spent: 0,
            is_overrun: false,
            most_operations: MOST_OPERATIONS,
            is_warm: false,
            has_overrun: false,
            until_poll: 0,
            is_cancelled: false,
            poll,
        }
    }

    /// Starts on another function, whatever became of the last.
    pub fn forgive_overruns(&mut self, shapes: &mut Shapes) {
        (self.most_operations, self.has_overrun) = (MOST_OPERATIONS, false);
        self.limit(shapes, MOST_OPERATIONS);
    }

    /// Whether the operations ran out at some point since then.
    pub fn has_overrun(&self, shapes: &Shapes) -> bool {
        self.has_overrun || shapes.is_overrun()
    }

    /// Whether caches with this much work in them may be used. They can save an attempt no more than that, so one
    /// that comes through with its share of the operations would come through on empty caches with all of them.
    pub fn may_follow(operations: u64, thorough: bool) -> bool {
        let allowed = MOST_OPERATIONS.min(OPERATIONS_PER_STEP * steps_for(1, 0, thorough));
        operations + allowed / WARM_DIVISOR <= allowed
    }

    fn limit(&mut self, shapes: &mut Shapes, operations: u64) {
        shapes.limit_operations(if self.is_warm { operations / WARM_DIVISOR } else { operations });
    }

    /// Starts an attempt, which has the steps that are `left`.
    pub fn start(&mut self, shapes: &mut Shapes) {
        self.has_overrun |= shapes.is_overrun();
        self.is_overrun = self.is_warm && self.has_overrun;
        shapes.take_folded();
        effort::take_steps();
        self.limit(shapes, (OPERATIONS_PER_STEP * self.left).min(self.most_operations));
    }

    /// Ends it, and leaves operations for reporting on it. False if it was exhausted.
    pub fn finish(&mut self, shapes: &mut Shapes) -> bool {
        self.is_overrun |= shapes.is_overrun();
        if self.is_overrun {
            self.has_overrun = true;
            self.most_operations = FEWEST_OPERATIONS.max(self.most_operations / 4);
        }
        self.limit(shapes, self.most_operations);
        !self.is_exhausted()
    }

    /// Charges the steps, and what the shapes have done since the last charge. False if it is exhausted.
    pub fn charge(&mut self, steps: usize, shapes: &mut Shapes) -> bool {
        let steps = (steps + shapes.take_folded() + effort::take_steps()) as u64;
        self.is_overrun |= shapes.is_overrun();
        self.left = self.left.saturating_sub(steps);
        self.until_poll = self.until_poll.saturating_sub(steps);
        if self.until_poll == 0 {
            self.until_poll = CANCEL_INTERVAL;
            self.poll();
        }
        !self.is_exhausted()
    }

    /// Asks whether the check has been cancelled, or is void.
    pub fn poll(&mut self) -> bool {
        self.is_cancelled |= (self.poll)();
        self.is_cancelled || (self.is_warm && self.has_overrun)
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
