//! Why a contract does not hold, or could not be proved: what is wrong with the value, where that comes from, what
//! the analysis lacks, and what the user can do.
//!
//! Nothing here bears on a verdict.

mod assertions;
mod causes;
mod chain;
mod defect;
mod demands;
mod failures;
mod recording;
mod replay;
mod tracer;
mod wording;

use rascal_light_model::core::{Contract, ContractKind, Function, Goal, PatternKind, Site};
use rascal_light_model::{Code, Diagnostic, Severity, Span};
use rascal_light_runtime::Stop;

use self::causes::Cause;
pub use self::causes::MEND_MISSING_PART;
use self::chain::{Chain, Loss, Role, Step};
use self::defect::Defect;
use self::recording::Recording;
use self::replay::{Breach, Replay, Subject};
use self::tracer::Tracer;
use super::Checker;
use super::findings::GivenUp;
use super::messages::call_text;
use crate::Counterexample;
use crate::engine::Context;
use crate::interpret::Cut;
use crate::search::shape_of;
use crate::verify::Failure;
use crate::walk::Part;

const NONE_FOUND: &str = "no input that breaks it was found, so it may still be true";

/// What a replay of the function shows.
struct Account<'p> {
    replay: Replay<'p>,
    defect: Option<Defect>,
    chain: Option<Chain>,
}

fn returned(function: &Function, span: Span) -> Chain {
    Chain(vec![Step { site: Site { function: function.id, span }, role: Role::Returns }])
}

impl<'p> Checker<'p> {
    pub(super) fn refuted(
        &mut self,
        function: &'p Function,
        contract: &'p Contract,
        counterexample: &Counterexample,
    ) -> Diagnostic {
        let subject = Subject { function, contract: Some(contract), is_refuted: true };
        let mut lines = vec![format!("this does not hold: {}", call_text(counterexample))];
        let mut diagnostic = Diagnostic::new(Code::RefutedProperty, Severity::Error, contract.span, "");
        if let Some(recording) = Recording::new(self.engine.program, &counterexample.input) {
            if let Some(account) = self.account_of_run(subject, &recording) {
                lines.extend(self.offence(subject, &account).filter(|_| account.defect.is_some()));
                self.describe_account(subject, &account, &mut lines, &mut diagnostic);
            }
            let site = match &recording.outcome {
                Err(Stop::Exception(exception)) => Some(exception.site),
                Err(stop) => stop.fault().map(|(_, site)| site),
                Ok(_) => recording.broken_calls.first().copied().filter(|_| contract.kind == ContractKind::Safe),
            };
            if let Some(site) = site.filter(|_| diagnostic.related.is_empty()) {
                self.cite(&mut diagnostic.related, site, "it fails here".to_owned());
            }
        }
        Diagnostic { message: lines.join("\n"), ..diagnostic }
    }

    pub(super) fn unverified(
        &mut self,
        function: &'p Function,
        contract: &'p Contract,
        failure: &Failure,
        given_up: Option<GivenUp>,
    ) -> Diagnostic {
        let mut diagnostic = Diagnostic::new(Code::UnverifiedProperty, Severity::Warning, contract.span, "");
        let (subject, contexts) = (
            Subject { function, contract: Some(contract), is_refuted: false },
            self.engine.declared_contexts(function.id),
        );
        let has_ended = failure.has_result || failure.trouble.is_some() || failure.condition_may_raise;
        let obstacle = match given_up {
            Some(GivenUp::Crashed) => {
                Some(Cause::new(GivenUp::Crashed.reason(), "Please report it, with this function."))
            }
            _ => causes::in_contract(contract).or_else(|| (!has_ended).then(Cause::over_budget)),
        };
        if let Some(Cause { reason, advice, .. }) = obstacle {
            let missing = self.missing_module().map(|cause| format!("\n{}", cause.reason)).unwrap_or_default();
            return Diagnostic {
                message: format!("not proved: {reason}{missing}\n{}", advice.unwrap_or_default()),
                ..diagnostic
            };
        }
        let account = self.account(subject, &contexts);
        let title = account
            .as_ref()
            .filter(|_| !failure.condition_may_raise)
            .and_then(|account| self.offence(subject, account));
        let title = title.unwrap_or_else(|| match &failure.trouble {
            Some(trouble) => self.describe(trouble),
            None if failure.condition_may_raise => "the condition itself may raise an error".to_owned(),
            None => "the condition may be false".to_owned(),
        });
        let mut lines = vec![format!("not proved: {title}")];
        if let Some(account) = &account {
            self.describe_account(subject, account, &mut lines, &mut diagnostic);
        }
        let by_order = self.open_order(function, contract, &contexts, &failure.suspects);
        let is_shown_false = by_order.is_some();
        let cause = by_order.or_else(|| self.cause(account.as_ref()));
        lines.extend(cause.as_ref().map(|cause| cause.reason.clone()));
        lines.extend((!is_shown_false).then(|| NONE_FOUND.to_owned()));
        for (site, note) in cause.iter().flat_map(|cause| cause.places.clone()) {
            self.cite(&mut diagnostic.related, site, note.clone());
            if !diagnostic.chain.is_empty() {
                self.cite(&mut diagnostic.chain, site, note);
            }
        }
        lines.push(cause.and_then(|cause| cause.advice).unwrap_or_else(|| self.advice(failure, account.as_ref())));
        Diagnostic { message: lines.join("\n"), ..diagnostic }
    }

    fn account_of_run(&mut self, subject: Subject<'p>, recording: &Recording<'p>) -> Option<Account<'p>> {
        let (function, contract) = (subject.function, subject.contract?);
        let mut replay = recording.replay(&mut self.engine, recording.outermost()?);
        if contract.kind == ContractKind::Safe {
            recording.broken_calls.first()?;
            let chain = Tracer::new(self, subject, Some(recording)).first_violation(&replay);
            return Some(Account { replay, defect: None, chain });
        }
        let results = shape_of(&mut self.engine.caches.shapes, recording.outcome.as_ref().ok()?.as_ref()?);
        let (place, goals) = (replay.returns.first()?.0, demands::conjuncts(contract));
        let breach = goals.iter().find_map(|goal| Some((goal, self.result_defect(function, contract, goal, results)?)));
        let chain = breach
            .as_ref()
            .and_then(|(_, defect)| Tracer::new(self, subject, Some(recording)).in_result(&replay, defect));
        replay.breach = breach.as_ref().map(|&(goal, _)| Breach { goal, place, results });
        Some(Account {
            chain: chain.or_else(|| Some(returned(function, place))),
            replay,
            defect: breach.map(|it| it.1),
        })
    }

    /// For the first of the calls in which the contract may fail.
    fn account(&mut self, subject: Subject<'p>, contexts: &[Context]) -> Option<Account<'p>> {
        let (function, contract) = (subject.function, subject.contract?);
        let is_safe = contract.kind == ContractKind::Safe;
        let (context, replay) = contexts.iter().find_map(|context| {
            let replay = self.replay(subject, context, None, Some(contract))?;
            (replay.breach.is_some() || (is_safe && !replay.troubles.is_empty())).then_some((context, replay))
        })?;
        let Some(breach) = &replay.breach else {
            let chain = Tracer::new(self, subject, None).first_trouble(&replay);
            return Some(Account { replay, defect: None, chain });
        };
        let mut defect = self.result_defect(function, contract, breach.goal, breach.results);
        let is_recursive = replay.trail.calls.iter().any(|call| call.is_recursive);
        let chain = defect.as_mut().and_then(|defect| {
            let cut = Some(Cut::Without(defect.carrier));
            let cut = is_recursive.then(|| self.replay(subject, context, cut, Some(contract))).flatten();
            let mut tracer = Tracer::new(self, subject, None);
            let mut chain = tracer.in_result(cut.as_ref().unwrap_or(&replay), defect);
            if is_recursive && matches!(breach.goal, Goal::Match(..)) {
                chain = tracer.behind_widening(chain, context);
            }
            if let Some(underlying) = tracer.underlying.filter(|it| is_recursive || !it.is_at_root()) {
                *defect = underlying;
            }
            chain
        });
        Some(Account { chain: chain.or_else(|| Some(returned(function, breach.place))), replay, defect })
    }

    fn cause(&mut self, account: Option<&Account<'p>>) -> Option<Cause> {
        let Some(Account { replay, defect, chain }) = account else { return self.missing_module() };
        let source = chain.as_ref().map(|chain| &chain.0[0].role);
        if let Some(Role::Loses(loss)) = source.filter(|role| **role != Role::Loses(Loss::Widening)) {
            return self.missing_module().filter(|_| matches!(loss, Loss::Unmodelled(_))).or(Some(self.cause_of(loss)));
        }
        let breach = replay.breach.as_ref();
        let is_on_subterms = |goal| {
            demands::any_part(
                goal,
                |part| matches!(part, Part::Pattern(it, _) if matches!(it.kind, PatternKind::Deep(_) | PatternKind::Shape(_))),
            )
        };
        let open = breach
            .filter(|breach| is_on_subterms(breach.goal))
            .and_then(|it| self.open_field(it.results, defect.as_ref()));
        match source {
            _ if open.is_some() => open,
            Some(Role::Loses(loss)) => causes::shared_variable(replay.function).or(Some(self.cause_of(loss))),
            _ => self.missing_module().or_else(|| self.likely_cause(replay, breach.map(|breach| breach.goal))),
        }
    }
}
