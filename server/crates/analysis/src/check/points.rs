//! What is known at each place of a function. Printing a shape costs more than finding it, so that waits for a question.

use std::sync::{Arc, OnceLock};

use rascal_light_model::{Program, Span, Type};
use rascal_light_shapes::Shape;

use super::{Checker, Findings, Texts};
use crate::Options;
use crate::engine::{Caches, Engine};
use crate::interpret::Seen;
use crate::report::{Point, PointFact, Sighting};

impl Point {
    pub fn is_scrutinee(&self) -> bool {
        self.sighting.seen == Seen::Scrutinee
    }

    /// The program must be the one that was checked.
    pub fn fact(&self, program: &Program) -> &PointFact {
        let Sighting { seen, shapes, unchanged, declared, excerpt, fact } = &*self.sighting;
        fact.get_or_init(|| {
            let engine = Engine::new(program, Caches::new(program), &|| false);
            let mut checker = Checker::new(engine, Texts::default(), Options { points: true, ..Options::default() });
            checker.engine.budget.forgive_overruns(&mut checker.engine.caches.shapes);
            let mut text = |parts: &[Shape]| {
                let shapes = &mut checker.engine.caches.shapes;
                let parts: Vec<_> = parts.iter().map(|&part| shapes.import(excerpt, part)).collect();
                let shape = shapes.join_all(parts);
                checker.text(shape, declared)
            };
            let mut inhabited = |parts: &[Shape]| parts.iter().any(|part| !part.is_empty()).then(|| text(parts));
            match seen {
                Seen::Value => PointFact::Value(text(shapes)),
                Seen::Scrutinee => PointFact::Scrutinee(text(shapes)),
                _ => PointFact::Visit { rewritten: inhabited(shapes), unchanged: inhabited(unchanged) },
            }
        })
    }
}

impl Checker<'_> {
    pub(super) fn points(&self, findings: &Findings) -> Vec<Point> {
        let Some(seen) = &findings.recorder.points else { return Vec::new() };
        let excerpt =
            Arc::new(self.engine.caches.shapes.excerpt(seen.values().flat_map(|(shapes, _)| shapes).copied()));
        let point = |(&(span, kind), (shapes, declared)): (&(Span, Seen), &(Vec<Shape>, &Type))| {
            let unchanged = seen.get(&(span, Seen::Unchanged)).filter(|_| kind == Seen::Rewritten);
            let sighting = Sighting {
                seen: kind,
                shapes: shapes.clone(),
                unchanged: unchanged.map(|(shapes, _)| shapes.clone()).unwrap_or_default(),
                declared: Type::clone(declared),
                excerpt: Arc::clone(&excerpt),
                fact: OnceLock::new(),
            };
            Point { span, sighting: Arc::new(sighting) }
        };
        seen.iter().filter(|((_, kind), _)| *kind != Seen::Unchanged).map(point).collect()
    }
}
