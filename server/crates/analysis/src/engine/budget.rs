//! Steps, which bound the work on each function the same way on every machine.

/// How many steps pass between two looks at whether the check was cancelled.
const CANCEL_INTERVAL: u64 = 512;

/// Once it is exhausted, evaluation finds no way on, and what it computed must be thrown away.
pub struct Budget<'p> {
    /// The steps taken since `start`, those of reused summaries included.
    pub spent: u64,
    /// The step at which the attempt is given up.
    limit: u64,
    /// The steps left to the innermost group of recursive calls.
    pub own_left: u64,
    until_poll: u64,
    is_cancelled: bool,
    poll: &'p dyn Fn() -> bool,
}

impl<'p> Budget<'p> {
    pub fn new(poll: &'p dyn Fn() -> bool) -> Self {
        Self { spent: 0, limit: u64::MAX, own_left: u64::MAX, until_poll: 0, is_cancelled: false, poll }
    }

    pub fn start(&mut self, limit: u64, own: u64) {
        (self.spent, self.limit, self.own_left) = (0, limit, own);
    }

    /// False if it is exhausted.
    pub fn charge(&mut self, steps: u64) -> bool {
        self.spent += steps;
        self.own_left = self.own_left.saturating_sub(steps);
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
        self.own_left == 0 || self.is_given_up()
    }

    /// Whether the whole attempt is over, and not only the innermost group.
    pub fn is_given_up(&self) -> bool {
        self.spent > self.limit || self.is_cancelled
    }

    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled
    }
}
