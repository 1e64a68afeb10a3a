//! Tests a fact, disturbs its variables, and relies on the fact again. An analysis that keeps a fact too long
//! verifies a false assertion here, or misses an error.

use super::statements::STRATEGIES;
use super::types::Ty;
use super::{Generator, Signature, Variable, braces};

impl Generator {
    /// A function that does little else.
    pub(super) fn echoing(&mut self) -> String {
        let (ty, name) = (self.ty(), self.fresh("f"));
        let parameters = vec![Ty::Int.list(), ty.element().unwrap_or(&ty).clone(), ty.clone()];
        self.contracted(Signature::new(name, parameters, &ty), |g| {
            let echo = g.echo(1).unwrap_or_default();
            braces(&[echo, format!("return {};", g.leaf(&ty))])
        })
    }

    pub(super) fn echo(&mut self, depth: u32) -> Option<String> {
        let subject = self.variable_where(|variable| variable.assignable && !variable.ty.is_function())?;
        let mut lines = Vec::new();
        let partner_ty = subject.ty.element().filter(|_| self.chance(60)).unwrap_or(&subject.ty).clone();
        let partner =
            self.variable_where(|other| other.assignable && other.ty == partner_ty && other.name != subject.name);
        let partner = partner.filter(|_| self.chance(60)).unwrap_or_else(|| {
            let value = self.leaf(&partner_ty);
            let name = self.declare(&partner_ty);
            lines.push(format!("{partner_ty} {name} = {value};"));
            Variable::local(&name, &partner_ty)
        });
        let (fact, access) = self.relation(&subject, &partner);
        let disturbed = if self.chance(60) { subject } else { partner };
        let branch =
            |g: &mut Self, reliance: String| g.scoped(|g| braces(&[g.disturbance(&disturbed, depth), reliance]));
        let reliance = access.filter(|_| self.chance(50)).unwrap_or_else(|| format!("assert {fact};"));
        let (yes, no) = (branch(self, reliance), branch(self, format!("assert !({fact});")));
        lines.push(format!("if ({fact}) {yes} else {no}"));
        Some(lines.join("\n"))
    }

    /// A condition that binds nothing, and perhaps a statement that it makes safe.
    fn relation(&mut self, subject: &Variable, partner: &Variable) -> (String, Option<String>) {
        let (x, y, ty) = (&subject.name, &partner.name, &subject.ty);
        let (within, order) = (self.constructor_within(ty), self.one_of(&["<", "<=", "!=", ">"]));
        let reading = |g: &mut Self, value: String| Some(format!("{} = {value};", g.fresh("y")));
        match (ty, self.rng.u32(..4)) {
            (Ty::Map(..), 0..=2) if partner.ty != *ty => {
                let entry = format!(" && /{} !:= {x}[{y}]", within.wildcard());
                let entry = if self.chance(40) { entry.as_str() } else { "" };
                (format!("{y} in {x}{entry}"), reading(self, format!("{x}[{y}]")))
            }
            (Ty::List(_) | Ty::Set(_), 0 | 1) if partner.ty != *ty => {
                (format!("{y} in {x}"), reading(self, format!("getOneFrom({x})")))
            }
            (Ty::List(_), 0 | 1) => {
                (format!("(size({x}) {order} size({y}))"), reading(self, format!("{x}[size({y})]")))
            }
            (Ty::List(_) | Ty::Set(_) | Ty::Map(..), 2) => {
                (format!("!isEmpty({x})"), reading(self, format!("getOneFrom({x})")))
            }
            (Ty::Int | Ty::Num, 0..=2) => (format!("({x} {order} {y})"), reading(self, format!("1 / ({x} - {y})"))),
            (Ty::Data(_), 0) if within.ty == *ty => {
                let field = within.named_fields().last().and_then(|(name, _)| reading(self, format!("{x}.{name}")));
                (format!("{x} is {}", within.name), field)
            }
            (Ty::Data(_), 2) if within.ty == *ty && !within.keywords.is_empty() => {
                let (field, ty) = &within.keywords[0];
                (format!("{} := {x} && {x}.{field} == {}", within.wildcard(), self.constant(ty)), None)
            }
            (_, 1) if self.can_match_by_value(ty) && partner.ty == *ty => (format!("{y} := {x}"), None),
            (_, 0 | 3) if partner.ty == *ty => (format!("{x} == {y}"), None),
            _ => (format!("/{} !:= {x}", within.wildcard()), None),
        }
    }

    /// Changes the variable, or only seems to, in a way that is easy to overlook.
    fn disturbance(&mut self, variable: &Variable, depth: u32) -> String {
        let (name, ty, helper) = (&variable.name, &variable.ty, self.fresh("h"));
        let change = match self.rng.u32(..4) {
            0 => format!("{name} = {}visit ({name}) {};", self.one_of(STRATEGIES), braces(&[self.rule(ty)])),
            1 => format!("{name} = {};", self.expression(ty, 1)),
            _ => self.assignment_to(variable.clone(), 1),
        };
        let (condition, source) = (self.scoped(|g| g.condition(0)), self.leaf(&Ty::Int.list()));
        let after = |last: &str| braces(&[change.clone(), last.to_owned()]);
        match self.rng.u32(..14) {
            0 => format!("void {helper}() {}\n{helper}();", after("")),
            1 => format!("{helper} = void () {};\nif ({condition}) {helper}();", after("")),
            2 => format!("mapper({source}, int (int _) {});", after("return 0;")),
            3 => format!("bool {helper}() {}\nif ({helper}() && {condition}) ;", after("return false;")),
            4 => format!("switch (0) {}", braces(&[format!("case int _: {}", after("fail;"))])),
            5 => format!("{helper}: if (_ <- {source}) {}", after(&format!("fail {helper};"))),
            6 => format!("try {} catch: ;", after("throw 0;")),
            7 => format!("try {{ if ({condition}) throw 0; }} catch: ; finally {}", after("")),
            8 => format!("visit ({source}) {}", braces(&[format!("case int _: {}", after(""))])),
            9 => format!("for (_ <- {source}) {}", after(self.one_of(&["break;", "continue;"]))),
            10 | 11 => self.statement(depth),
            _ => change,
        }
    }
}
