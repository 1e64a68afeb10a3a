//! Code actions. Each is offered from what the last check found.

mod action;
mod add_import;
mod allow;
mod condition_code;
mod correct_slip;
mod counterexample_test;
mod lines;
mod missing_cases;
mod pin_shape;
mod remove_unused;
mod target;

use rascal_light_model::Span;
use rascal_light_project::FileId;
use rustc_hash::FxHashSet;

pub use self::action::{Action, ActionKind, Edit, Effect};
use self::lines::{past_comment, share_a_line};
use self::target::Target;
use crate::{Current, Workspace};

/// How many problems in a selection get fixes. Those under the cursor come first.
const MAX_PROBLEMS: usize = 16;

impl Workspace {
    /// Those that mend a problem come first, and those that silence one last.
    pub fn actions(&self, id: &FileId, selection: Span) -> Vec<Action> {
        let current = self.current(id);
        let Some(file) = current.first().map(|newest| &newest.file) else { return Vec::new() };
        let mut problems = self.problems(id);
        problems.retain(|problem| share_a_line(file.text(), problem.span, selection));
        problems.sort_by_key(|problem| problem.span.end < selection.start || selection.end < problem.span.start);
        problems.truncate(MAX_PROBLEMS);

        let (modules, mut actions) = (self.live(), Vec::new());
        for problem in &problems {
            actions.extend(correct_slip::offer(file, problem));
            actions.extend(add_import::offer(&modules, file, problem));
            actions.extend(remove_unused::offer(self, file, problem));
        }
        actions.extend(current.iter().filter_map(|current| current.actions(selection)).flatten());
        actions.extend(problems.iter().filter_map(|problem| allow::offer(file, problem)));
        let mut titles = FxHashSet::default();
        actions.retain(|action| titles.insert(action.title.clone()));
        actions
    }
}

impl Current {
    fn actions(&self, live: Span) -> Option<Vec<Action>> {
        let cursor = self.to_checked(Span::new(live.start, live.start))?;
        let selection = Span::new(cursor.start, cursor.start + live.end.saturating_sub(live.start));
        let target = Target { checked: &self.checked, function: self.function_around(cursor)?, selection };
        let mut actions = missing_cases::offer(&target);
        actions.extend(counterexample_test::offer(&target));
        actions.extend(pin_shape::offer(&target));
        for action in &mut actions {
            let Effect::Edit(insertions) = &mut action.effect else { continue };
            for Edit { span, .. } in insertions {
                let offset = past_comment(self.file.text(), self.to_live(*span)?.start);
                *span = Span::new(offset, offset);
            }
        }
        if self.hover(live.start).is_some_and(|hover| hover.is_abridged) {
            let effect = Effect::OpenShape { offset: live.start };
            actions.push(Action { title: "Open the whole shape".into(), kind: ActionKind::Refactor, effect });
        }
        Some(actions)
    }
}
