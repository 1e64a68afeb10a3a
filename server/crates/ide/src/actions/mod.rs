//! Code actions. Each is offered from what the last check found, and only inserts text.

mod action;
mod condition_code;
mod counterexample_test;
mod lines;
mod missing_cases;
mod pin_shape;
mod place;

use rascal_light_model::Span;
use rascal_light_project::FileId;

pub use self::action::{Action, ActionKind, Edit, Effect};
use self::lines::past_comment;
use self::place::Place;
use crate::{Current, Workspace};

impl Workspace {
    pub fn actions(&self, id: &FileId, selection: Span) -> Vec<Action> {
        self.current(id).and_then(|current| current.actions(selection)).unwrap_or_default()
    }
}

impl Current {
    fn actions(&self, live: Span) -> Option<Vec<Action>> {
        let cursor = self.to_checked(Span::new(live.start, live.start))?;
        let selection = Span::new(cursor.start, cursor.start + live.end.saturating_sub(live.start));
        let place = Place { checked: &self.checked, function: self.function_around(cursor)?, selection };
        let mut actions = missing_cases::offer(&place);
        actions.extend(counterexample_test::offer(&place));
        actions.extend(pin_shape::offer(&place));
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
