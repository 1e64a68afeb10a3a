//! Checking one version of a module after another on all cores, and redoing only what an edit can affect.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use rascal_light_model::Program;
use rascal_light_model::core::FunctionId;
use rustc_hash::FxHashMap;

use crate::check::{Checked, Cluster, Results};
use crate::inheritance::broken_contracts;
use crate::schedule::{Listener, Schedule};
use crate::shelf::Shelf;
use crate::worker::{Job, Worker};
use crate::{Cancelled, FunctionReport, ModuleReport, Options};

/// What is kept of the checks of one module. Results never depend on it.
#[derive(Default)]
pub struct Session {
    shelf: Arc<Shelf>,
    /// The declarations and options that `units` were made for.
    setting: Option<(u64, Options)>,
    /// The results of the last check, by a digest of all that each depends on.
    units: FxHashMap<u64, Arc<Checked>>,
    analysed: usize,
}

impl Session {
    /// A session for another module, which shares its summaries with this one.
    pub fn sibling(&self) -> Self {
        Self { shelf: Arc::clone(&self.shelf), ..Self::default() }
    }

    /// `None` if it was cancelled. A panic that no function is to blame for goes on to the caller.
    pub fn check(&mut self, program: &Program, options: Options, cancelled: Cancelled) -> Option<ModuleReport> {
        self.check_telling(program, options, cancelled, None)
    }

    /// The same. With a listener, slow functions are put off until the quick ones are done.
    pub fn check_telling(
        &mut self,
        program: &Program,
        options: Options,
        cancelled: Cancelled,
        listener: Option<&dyn Listener>,
    ) -> Option<ModuleReport> {
        let functions = [program.root_functions(), &program.inherited_contracts()].concat();
        let reports = self.reports(program, &functions, options, cancelled, listener)?;
        let (functions, inherited): (Vec<_>, Vec<_>) =
            reports.into_iter().partition(|it| program.function(it.id).module == program.root());
        let broken = inherited.iter().map(|inherited| {
            let before = |origin: &Program| {
                self.sibling().check_functions(origin, &[inherited.id], Options::default(), cancelled)
            };
            broken_contracts(program, inherited, before)
        });
        Some(ModuleReport { functions, broken_inheritances: broken.collect::<Option<Vec<_>>>()?.concat() })
    }

    /// The reports on those of the top-level functions that the program has, in whichever of its modules.
    pub fn check_functions(
        &mut self,
        program: &Program,
        functions: &[FunctionId],
        options: Options,
        cancelled: Cancelled,
    ) -> Option<Vec<FunctionReport>> {
        self.reports(program, functions, options, cancelled, None)
    }

    fn reports(
        &mut self,
        program: &Program,
        functions: &[FunctionId],
        options: Options,
        cancelled: Cancelled,
        listener: Option<&dyn Listener>,
    ) -> Option<Vec<FunctionReport>> {
        let functions: Vec<_> = functions.iter().copied().filter(|&id| program.has_function(id)).collect();
        let setting = Some((program.declarations_fingerprint(), options));
        if self.setting != setting || functions.is_empty() {
            *self = Self { setting, ..self.sibling() };
        }
        if functions.is_empty() {
            return Some(Vec::new());
        }
        let schedule = Schedule::new(listener);
        let is_interrupted = || cancelled() || schedule.is_turn_over();
        let (shelf, known) = (&self.shelf, &self.units);
        let job = Job { program, basis: program.basis(), options, cancelled: &is_interrupted, shelf, known };
        let mut worker = Worker::new(&job);
        let clusters = worker.checker.clusters(&functions);
        let recall = |cluster| worker.recall(cluster).map_or_else(OnceLock::new, OnceLock::from);
        let results: Vec<OnceLock<Results>> = clusters.iter().map(recall).collect();
        let tell = |at: usize| {
            if let Some((listener, results)) = listener.zip(results[at].get()) {
                listener.found(clusters[at].reports(program, results));
            }
        };
        (0..clusters.len()).for_each(tell);
        schedule.add((0..clusters.len()).filter(|&at| results[at].get().is_none()));
        self.analysed = check_in_parallel(&job, worker, &schedule, &clusters, cancelled, |at, found| {
            results[at].get_or_init(|| found);
            tell(at);
        });

        // What a cancelled check got through is kept too.
        if results.iter().all(|results| results.get().is_some()) {
            self.units.clear();
        }
        self.units.extend(results.iter().filter_map(OnceLock::get).flatten().cloned());
        let mut reports = Vec::new();
        for (cluster, results) in clusters.iter().zip(&results) {
            reports.extend(cluster.reports(program, results.get()?));
        }
        reports.sort_by_key(|report| report.name_span);
        Some(reports)
    }

    /// How many functions the last check analysed, as opposed to reusing their results.
    pub fn analysed(&self) -> usize {
        self.analysed
    }
}

/// Works off a schedule, with the help of the threads that have nothing else to do. Gives how many functions that took.
fn check_in_parallel<'p>(
    job: &'p Job<'p>,
    worker: Worker<'p>,
    schedule: &Schedule,
    clusters: &[Cluster],
    cancelled: Cancelled,
    conclude: impl Fn(usize, Results) + Sync,
) -> usize {
    let analysed = AtomicUsize::new(0);
    let work = |mut worker: Worker<'p>| {
        while let Some(at) = schedule.take() {
            match worker.check(&clusters[at]) {
                Some(results) => conclude(at, results),
                None if cancelled() => break,
                None => {
                    schedule.postpone(at);
                    analysed.fetch_add(worker.finish(), Ordering::Relaxed);
                    worker = Worker::new(job);
                }
            }
        }
        analysed.fetch_add(worker.finish(), Ordering::Relaxed);
    };
    rayon::in_place_scope(|scope| {
        for _ in 1..rayon::current_num_threads().min(schedule.untried()) {
            scope.spawn(|_| {
                if schedule.untried() > 0 {
                    work(Worker::new(job));
                }
            });
        }
        work(worker);
    });
    analysed.into_inner()
}
