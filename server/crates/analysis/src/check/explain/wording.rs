//! The words for a defect and for the places that it passes.

use rascal_light_model::core::{FunctionId, Goal, ModuleId, PatternKind, Site};
use rascal_light_model::{Diagnostic, Name, Span, Type};
use rascal_light_shapes::Shape;

use super::Account;
use super::chain::{Role, Step};
use super::demands::{conjuncts, goal_text};
use super::replay::Subject;
use crate::check::Checker;
use crate::verify::Failure;

/// Longer code is cut short where it is quoted.
const LONGEST_QUOTE: usize = 70;

fn quote(code: &str) -> String {
    let mut line = code.split_whitespace().collect::<Vec<_>>().join(" ");
    if let Some((end, _)) = line.char_indices().nth(LONGEST_QUOTE) {
        line.replace_range(end.., "…");
    }
    format!("`{line}`")
}

/// The same step in the words for a run, and for the analysis.
fn note(role: &Role, is_refuted: bool) -> String {
    let (is, gets) = if is_refuted { ("is", "gets") } else { ("may be", "may get") };
    match role {
        Role::Builds => format!("it {is} built here"),
        Role::Keeps => format!("it {gets} through here"),
        Role::Loses(_) if is_refuted => "it comes from here".to_owned(),
        Role::Loses(_) => "precision is lost here".to_owned(),
        Role::Fails(description) => description.clone(),
        Role::Wraps(term) => format!("it {is} made a part of `{term}` here"),
        Role::Traverses => "it passes this traversal".to_owned(),
        Role::ComesFrom(name) => format!("it comes out of `{name}`"),
        Role::Violates(name, term) => format!("`{name}` {gets} `{term}`, against what it requires"),
        Role::Returns => format!("the result {is} returned here"),
    }
}

impl<'p> Checker<'p> {
    /// Adds a place, unless it lies in the library.
    pub(super) fn cite(&mut self, places: &mut Vec<(ModuleId, Span, String)>, site: Site, note: String) {
        let function = self.engine.program.function(site.function);
        if !function.library {
            self.cited.insert(site.function);
            places.push((function.module, site.span, note));
        }
    }

    /// What is wrong, as a clause that starts in lower case.
    pub(super) fn offence(&mut self, subject: Subject<'p>, account: &Account<'p>) -> Option<String> {
        let Some(breach) = &account.replay.breach else {
            let steps = &account.chain.as_ref()?.0;
            let step = steps.iter().find(|step| matches!(step.role, Role::Violates(..) | Role::Fails(_)))?;
            let is_inside = step.site.function.key != subject.function.id.key && matches!(step.role, Role::Fails(_));
            let owner = if is_inside {
                format!("in `{}`, ", self.engine.program.function(step.site.function).name)
            } else {
                String::new()
            };
            return Some(owner + &note(&step.role, subject.is_refuted));
        };
        let text = self.engine.program.text(subject.function.module);
        let part = goal_text(breach.goal, text)
            .filter(|_| subject.contract.is_some_and(|contract| conjuncts(contract).len() > 1))
            .map(quote);
        let Some(defect) = &account.defect else {
            let condition = part.unwrap_or_else(|| "the condition".to_owned());
            let printed = self.text(breach.results, &Type::Value);
            let shapes = &mut self.engine.caches.shapes;
            let ty = shapes.type_of(breach.results);
            let is_telling = breach.results != Shape::NOTHING && shapes.of_type(&ty) != breach.results;
            let is_short = printed.definitions.is_empty() && printed.text.len() <= LONGEST_QUOTE;
            let result =
                if is_telling && is_short { format!(" where the result is `{}`", printed.text) } else { String::new() };
            return Some(format!("{condition} may be false{result}"));
        };
        let verb = match (
            defect.is_at_root() || self.engine.caches.shapes.get(breach.results).alts.is_empty(),
            subject.is_refuted,
        ) {
            (true, true) => "is",
            (true, false) => "may be",
            (false, true) => "contains",
            (false, false) => "may contain",
        };
        let demand = match breach.goal {
            Goal::Match(pattern, _) if matches!(pattern.kind, PatternKind::Shape(_)) => {
                Some(quote(pattern.span.of(text).trim_end_matches('_')))
            }
            _ => part,
        };
        let demand = demand.map(|demand| format!(", which {demand} does not allow")).unwrap_or_default();
        Some(format!("the result {verb} `{}`{demand}", defect.text))
    }

    /// Adds the alternative that is broken, the place to blame and the pass, and the whole chain.
    pub(super) fn describe_account(
        &mut self,
        subject: Subject<'p>,
        account: &Account<'p>,
        lines: &mut Vec<String>,
        diagnostic: &mut Diagnostic,
    ) {
        let program = self.engine.program;
        let names_shape =
            |goal: &Goal| matches!(goal, Goal::Match(pattern, _) if matches!(pattern.kind, PatternKind::Shape(_)));
        let is_on_shape = account.replay.breach.as_ref().is_some_and(|breach| names_shape(breach.goal));
        if let Some(defect) = account.defect.as_ref().filter(|defect| is_on_shape && !defect.nearest.is_empty()) {
            let nearest = self.quoted(defect.nearest);
            lines.push(match defect.has_namesake {
                true => format!("it breaks the alternative {nearest}"),
                false => format!("only {nearest} can stand in that place"),
            });
        }
        let steps = account.chain.iter().flat_map(|chain| &chain.0);
        let steps: Vec<&Step> = steps.filter(|step| !program.function(step.site.function).library).collect();
        let Some(&source) = steps.first() else { return };
        let is_own = |step: &&&Step| step.site.function == subject.function.id;
        let pass = steps
            .iter()
            .find(is_own)
            .copied()
            .filter(|step| matches!(step.role, Role::ComesFrom(_)) && source.site.function != step.site.function);
        let violation = steps.iter().find(|step| matches!(step.role, Role::Violates(..))).copied();
        let is_title = account.replay.breach.is_none() && !subject.is_refuted;
        lines.extend(violation.filter(|_| !is_title).map(|step| {
            format!(
                "{}{}",
                if account.defect.is_some() { "before that, " } else { "" },
                note(&step.role, subject.is_refuted)
            )
        }));
        lines.extend(self.source_line(subject, account, source, pass));
        for step in [source].into_iter().chain(pass.filter(|pass| pass.site != source.site)) {
            self.cite(&mut diagnostic.related, step.site, note(&step.role, subject.is_refuted));
        }
        for step in steps {
            self.cite(&mut diagnostic.chain, step.site, note(&step.role, subject.is_refuted));
        }
    }

    fn source_line(
        &mut self,
        subject: Subject<'p>,
        account: &Account<'p>,
        source: &Step,
        pass: Option<&Step>,
    ) -> Option<String> {
        let program = self.engine.program;
        let owner = program.function(FunctionId { nested: 0, ..source.site.function });
        let code = quote(source.site.span.of(program.text(owner.module)));
        let how = match (&source.role, subject.is_refuted) {
            (Role::Builds, true) => "is built by",
            (Role::Builds, false) => "may be built by",
            (Role::Keeps, true) => "gets through",
            (Role::Keeps, false) => "may get through",
            (Role::Loses(_), true) => "comes from",
            (Role::Loses(_), false) => "may come from",
            _ => return None,
        };
        let mut line = format!("it {how} {code}");
        let mut callees = account
            .replay
            .trail
            .calls
            .iter()
            .map(|call| program.function(call.context.function))
            .filter(|it| !it.library);
        let pass = pass.and_then(|step| if let Role::ComesFrom(name) = &step.role { Some(name) } else { None });
        let is_recursive = self.engine.graph.group(program, subject.function.id).is_recursive;
        let is_pipeline =
            |name: &&Name| subject.contract.is_some() && !is_recursive && callees.any(|it| it.name != **name);
        let pass = pass.filter(is_pipeline);
        if owner.id != subject.function.id && pass != Some(&owner.name) {
            line += &format!(" in `{}`", owner.name);
        }
        line.extend(pass.map(|name| format!(", in the pass `{name}`")));
        Some(line)
    }

    /// For a failure that the analysis has no excuse for.
    pub(super) fn advice(&self, failure: &Failure, account: Option<&Account<'p>>) -> String {
        let program = self.engine.program;
        let source = account.and_then(|account| account.chain.as_ref()).map(|chain| &chain.0[0].role);
        let mut calls = account.into_iter().flat_map(|account| &account.replay.trail.calls).rev();
        let callee = calls.find(|call| !call.is_recursive && !program.function(call.context.function).library);
        match (source, callee) {
            _ if failure.condition_may_raise => "Guard the part that may raise, as in `k in m && m[k] > 0` or `e is add ==> e.l == x`.".to_owned(),
            (Some(Role::Builds), _) => "Mend that place. If no input gets there, say why with a `@requires`, or with an `@ensures` on the function that decides it.".to_owned(),
            (Some(Role::Keeps), _) => "Add a case that removes it, or rule it out with a `@requires`.".to_owned(),
            (Some(Role::Violates(..) | Role::Fails(_)), _) => "Test for that case before this place, or rule it out with a `@requires` or with `@safe{condition}`.".to_owned(),
            (_, Some(call)) => format!(
                "State what `{}` guarantees in an `@ensures` of its own: once that is verified, it is relied on here.",
                program.function(call.context.function).name
            ),
            _ => "Add an `assert` for each step of your own argument: the first that is unverified shows what the analysis lacks.".to_owned(),
        }
    }
}
