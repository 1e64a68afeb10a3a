//! `throw`, and `try` with its handlers and its `finally`.

use rascal_light_model::Span;
use rascal_light_model::core::{Case, Expr};
use rascal_light_shapes::{Head, Shape};

use crate::domain::{Store, Val};
use crate::engine::Cause;
use crate::interpret::troubles::code_of;
use crate::interpret::{Exit, Frame, Jump, Mode, Trouble};

impl<'p> Frame<'_, 'p> {
    pub(crate) fn throw(&mut self, thrown: Shape, span: Span, store: &Store) {
        if self.function.library {
            self.throw_from_library(thrown, span, store);
        } else {
            self.raise(Trouble { thrown, ..Trouble::new(Cause::Thrown, span) }, store);
        }
    }

    /// Some of the library's exceptions are run-time errors.
    fn throw_from_library(&mut self, thrown: Shape, span: Span, store: &Store) {
        let types = self.engine.program.types();
        let mut rest = thrown;
        for id in self.shapes().node(thrown).constructors() {
            if let Some(code) = code_of(&types.constructor(id).name) {
                let own = self.shapes().only(thrown, Head::Constructor(id));
                rest = self.shapes().except(rest, Head::Constructor(id));
                self.raise(Trouble { thrown: own, ..Trouble::new(Cause::Fault(code), span) }, store);
            }
        }
        if !rest.is_empty() {
            self.raise(Trouble { thrown: rest, ..Trouble::new(Cause::Thrown, span) }, store);
        }
    }

    pub(crate) fn try_block(
        &mut self,
        body: &'p Expr,
        handlers: &'p [Case],
        finally: Option<&'p Expr>,
        store: &mut Store,
    ) -> Option<Val> {
        let mark = self.exits.len();
        let catching = Mode { in_try: true, ..self.mode };
        let mut outcomes = Vec::new();
        outcomes.extend(self.in_mode(catching, |this| this.eval(body, store)).map(|val| (val, std::mem::take(store))));
        let raised = self.take_exits(mark, |jump| matches!(jump, Jump::Raise(_)));
        self.in_mode(if finally.is_some() { catching } else { self.mode }, |this| {
            this.handle(raised, handlers, &mut outcomes)
        });
        let mut val = self.gather(outcomes, store);
        if let Some(finally) = finally {
            let leaving = self.take_exits(mark, |_| true);
            self.finish_exits(leaving, finally);
            val = val.filter(|_| self.eval(finally, store).is_some());
        }
        val
    }

    fn handle(&mut self, raised: Vec<Exit>, handlers: &'p [Case], outcomes: &mut Vec<(Val, Store)>) {
        let mut store = Store::default();
        let Some(thrown) =
            self.gather(raised.iter().map(|exit| (exit.val.clone(), exit.store.clone())).collect(), &mut store)
        else {
            return;
        };
        let uncaught = self.try_cases(handlers, &thrown, store, &mut |this, case, mut store, _| {
            outcomes.extend(this.eval(&case.body, &mut store).map(|val| (val, store)));
        });
        let Some((rest, store)) = uncaught else { return };
        for exit in raised {
            let (Jump::Raise(trouble), thrown) = (exit.jump, self.shapes().meet(exit.val.shape, rest.shape)) else {
                continue;
            };
            if !thrown.is_empty() {
                self.raise(Trouble { thrown, ..*trouble }, &store);
            }
        }
    }

    /// Runs `finally` once for each kind of jump, and lets the jumps go on.
    fn finish_exits(&mut self, mut leaving: Vec<Exit>, finally: &'p Expr) {
        let is_raise = |jump: &Jump| matches!(jump, Jump::Raise(_));
        while let Some(kind) = leaving.first().map(|exit| exit.jump.clone()) {
            let alike: Vec<Exit> =
                leaving.extract_if(.., |exit| exit.jump == kind || is_raise(&exit.jump) && is_raise(&kind)).collect();
            let joined = self.domain().join_stores(alike.iter().map(|exit| exit.store.clone()));
            let Some(store) = joined.and_then(|mut store| self.eval(finally, &mut store).map(|_| store)) else {
                continue;
            };
            for exit in alike {
                match exit.jump {
                    Jump::Raise(trouble) => self.raise(*trouble, &store),
                    jump => self.jump(jump, exit.span, exit.val, store.clone()),
                }
            }
        }
    }
}
