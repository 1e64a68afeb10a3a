//! Checking one version of a module after another, and redoing only what an edit can affect.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;

use rascal_light_model::Program;
use rascal_light_model::core::FunctionId;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::{Checked, Checker, Texts};
use crate::engine::{Caches, Engine};
use crate::inheritance::broken_contracts;
use crate::{FunctionReport, ModuleReport, Options};

/// The caches may grow by this much beyond twice what a fresh check needs, before they are dropped.
const SLACK: usize = 30_000;

#[derive(Default)]
pub struct Session {
    /// What `units` and `caches` were made for.
    basis: Option<(u64, Options)>,
    caches: Option<(Caches, Texts)>,
    /// The footprint of the caches after the first check with them.
    baseline: usize,
    /// The results of the last check, by a digest of all that each depends on.
    units: FxHashMap<u64, Arc<Checked>>,
    analysed: usize,
}

impl Session {
    /// `None` if it was cancelled. A panic that no function is to blame for goes on to the caller.
    pub fn check(&mut self, program: &Program, options: Options, cancelled: &dyn Fn() -> bool) -> Option<ModuleReport> {
        let functions = [program.root_functions(), &program.inherited_contracts()].concat();
        let reports = self.check_functions(program, &functions, options, cancelled)?;
        let (functions, inherited): (Vec<_>, Vec<_>) =
            reports.into_iter().partition(|it| program.function(it.id).module == program.root());
        let broken = inherited.iter().map(|inherited| broken_contracts(program, inherited, cancelled));
        Some(ModuleReport { functions, broken_inheritances: broken.collect::<Option<Vec<_>>>()?.concat() })
    }

    /// The reports on those of the top-level functions that the program has, in whichever of its modules.
    pub fn check_functions(
        &mut self,
        program: &Program,
        functions: &[FunctionId],
        options: Options,
        cancelled: &dyn Fn() -> bool,
    ) -> Option<Vec<FunctionReport>> {
        let functions: Vec<_> = functions.iter().copied().filter(|&id| program.has_function(id)).collect();
        let basis = Some((program.declarations_fingerprint(), options));
        if self.basis != basis {
            *self = Self { basis, ..Self::default() };
        }
        if self.caches.as_ref().is_some_and(|(caches, _)| caches.footprint() > 2 * self.baseline + SLACK) {
            self.drop_caches();
        }
        // A panic may leave the caches broken, so the check starts over and leaves that function out.
        let mut crashed = FxHashSet::<FunctionId>::default();
        loop {
            let is_fresh = self.caches.is_none();
            let (caches, texts) = self.caches.take().unwrap_or_else(|| (Caches::new(program), Texts::default()));
            let mut checker = Checker::new(Engine::new(program, caches, cancelled), texts, options);
            let report =
                match catch_unwind(AssertUnwindSafe(|| checker.check_functions(&functions, &mut self.units, &crashed)))
                {
                    Ok(report) => report,
                    Err(panic) => {
                        self.drop_caches();
                        let known = crashed.len();
                        crashed.extend(checker.current);
                        if crashed.len() == known {
                            resume_unwind(panic);
                        }
                        continue;
                    }
                };
            self.analysed = checker.analysed;
            let caches = checker.into_caches();
            if is_fresh {
                self.baseline = caches.0.footprint();
            }
            self.caches = Some(caches);
            return report;
        }
    }

    /// How many functions the last check analysed, as opposed to reusing their results.
    pub fn analysed(&self) -> usize {
        self.analysed
    }

    fn drop_caches(&mut self) {
        self.caches = None;
        self.units.retain(|_, unit| !unit.holds_shapes());
    }
}
