//! Functions in the style of real transformations, whose results have shapes worth inferring.

use super::data::Constructor;
use super::statements::STRATEGIES;
use super::types::Ty;
use super::{Generator, Signature, braces};

impl Generator {
    pub(super) fn transformation(&mut self) -> String {
        let data = self.ty_where(|ty| matches!(ty, Ty::Data(_))).unwrap_or(Ty::Data(0));
        let holds_data = |ty: &Ty| *ty == data || ty.parts().contains(&&data);
        let subject = self.ty_where(holds_data).unwrap_or(data.clone());
        match self.rng.u32(..22) {
            0..5 => self.rewriting(&subject),
            5..8 => self.recursion(&data),
            8 => self.filtering(&data),
            9 => self.counting(&subject),
            10 | 11 => self.table_update(&data),
            12 | 13 => self.pipeline(&subject),
            14 | 15 => self.forking(),
            16..19 => self.finding(&data),
            _ => self.echoing(),
        }
    }

    fn unary(&mut self, parameter: &Ty, result: &Ty) -> Signature {
        Signature::new(self.function_name(), vec![parameter.clone()], result)
    }

    /// A term over the variables declared since `from`, with at most this many levels of constructors.
    fn term(&mut self, ty: &Ty, from: usize, levels: u32) -> String {
        let bound: Vec<_> = self.scope[from..].iter().filter(|variable| variable.ty == *ty).cloned().collect();
        if let Some(variable) = self.pick(&bound).filter(|_| levels == 0 || self.chance(55)) {
            let callee = self.signature_where(|callee| callee.parameters == [ty.clone()] && callee.result == *ty);
            return callee
                .filter(|_| self.chance(25))
                .map_or(variable.name.clone(), |callee| format!("{}({})", callee.name, variable.name));
        }
        let inner = levels.saturating_sub(1);
        match (ty, self.constructor_where(|constructor| constructor.ty == *ty)) {
            (_, Some(constructor)) if levels > 0 => self.construct(&constructor, |g, field| g.term(field, from, inner)),
            (Ty::List(element), _) if levels > 0 && self.chance(50) => {
                format!("({} + [{}])", self.term(ty, from, 0), self.term(element, from, inner))
            }
            _ => self.constant(ty),
        }
    }

    /// Binds most fields, and looks into a few.
    fn left_side(&mut self, constructor: &Constructor, levels: u32) -> String {
        self.construct(constructor, |g, field| match g.constructor_where(|inner| inner.ty == *field) {
            Some(inner) if levels > 0 && g.chance(30) => g.left_side(&inner, levels - 1),
            _ if g.chance(20) => g.pattern(field, 1),
            _ => g.binding(field),
        })
    }

    pub(super) fn rule(&mut self, subject: &Ty) -> String {
        let (from, constructor) = (self.scope.len(), self.constructor_within(subject));
        let list = constructor.ty.list();
        self.scoped(|g| {
            if g.chance(15) {
                let (before, middle, after) = (g.fresh("y"), g.left_side(&constructor, 1), g.fresh("y"));
                return format!(
                    "case [*{before}, {middle}, *{after}] => {before} + {} + {after}",
                    g.term(&list, from, 2)
                );
            }
            let (pattern, levels) = (g.left_side(&constructor, 2), g.one_of(&[0, 1, 1, 2]));
            let guard = if g.chance(12) { format!(" when {}", g.condition(0)) } else { String::new() };
            format!("case {pattern} => {}{guard}", g.term(&constructor.ty, from, levels))
        })
    }

    /// A function that is named like a constructor, and so takes the place of some of its values.
    pub(super) fn rewrite_function(&mut self) -> String {
        let is_candidate =
            |constructor: &Constructor| matches!(constructor.ty, Ty::Data(_)) && !constructor.fields.is_empty();
        let Some(Constructor { name, ty, fields, .. }) = self.constructor_where(is_candidate) else {
            return String::new();
        };
        self.scoped(|g| {
            let (from, first) = (g.scope.len(), g.exact(&fields[0].1, 1));
            let others: String = fields[1..].iter().map(|(_, ty)| format!(", {ty} {}", g.declare(ty))).collect();
            let body = match g.rng.u32(..4) {
                0 => format!("{{ if ({}) throw 0; fail {name}; }}", g.condition(0)),
                _ => format!("= {};", g.term(&ty, from, 0)),
            };
            format!("{ty} {name}({first}{others}) {body}")
        })
    }

    fn rewriting(&mut self, ty: &Ty) -> String {
        let signature = self.unary(ty, ty);
        self.contracted(signature, |g| {
            let subject = g.latest();
            let visit =
                format!("{}visit ({subject}) {}", g.one_of(STRATEGIES), braces(&g.several(1, 3, |g| g.rule(ty))));
            if g.chance(80) {
                return format!("= {visit};");
            }
            braces(&[
                format!("solve ({subject}) {}", braces(&[format!("{subject} = {visit};")])),
                format!("return {subject};"),
            ])
        })
    }

    /// One clause or case for each constructor, which rebuilds it or something else from its rewritten fields.
    fn recursion(&mut self, ty: &Ty) -> String {
        let (signature, by_clauses) = (self.unary(ty, ty), self.chance(50));
        let name = signature.name.clone();
        let constructors: Vec<_> = self.constructors.iter().filter(|other| other.ty == *ty).cloned().collect();
        let mut cases = Vec::new();
        for constructor in &constructors {
            if self.chance(85) {
                cases.push(self.scoped(|g| g.recursive_case(&name, constructor)));
            }
        }
        let complete = cases.len() == constructors.len() && !cases.is_empty();
        if by_clauses {
            let clauses: String =
                cases.iter().map(|(pattern, result)| format!("{ty} {name}({pattern}) = {result};\n")).collect();
            let fallback = self.scoped(|g| {
                let header = g.header(&signature);
                format!("{}default {header} = {};", g.contracts(ty), g.latest())
            });
            self.functions.push(Signature { is_open: true, ..signature });
            return clauses + &fallback;
        }
        self.contracted(signature, |g| {
            let mut lines: Vec<_> =
                cases.iter().map(|(pattern, result)| format!("case {pattern}: return {result};")).collect();
            if lines.is_empty() || !complete && g.chance(70) {
                lines.push(format!("default: return {};", g.latest()));
            }
            braces(&[format!("switch ({}) {}", g.latest(), braces(&lines))])
        })
    }

    fn recursive_case(&mut self, function: &str, constructor: &Constructor) -> (String, String) {
        let (from, ty) = (self.scope.len(), &constructor.ty);
        let nested = self.chance(15);
        let pattern = if nested { self.left_side(constructor, 1) } else { self.construct(constructor, Self::declare) };
        for variable in &mut self.scope[from..] {
            if variable.ty == *ty {
                variable.name = format!("{function}({})", variable.name);
            } else if variable.ty == ty.list() {
                variable.name = format!("[{function}(each) | each <- {}]", variable.name);
            }
        }
        let mut fields = self.scope[from..].iter().map(|variable| variable.name.clone()).collect::<Vec<_>>();
        fields.truncate(constructor.fields.len());
        let result = match self.rng.u32(..10) {
            0..6 if !nested => format!("{}({})", constructor.name, fields.join(", ")),
            6 => format!("{function}({})", self.term(ty, from, 1)),
            _ => self.term(ty, from, 2),
        };
        (pattern, result)
    }

    fn filtering(&mut self, element: &Ty) -> String {
        let (ty, signature) = (element.list(), self.unary(&element.list(), &element.list()));
        self.contracted(signature, |g| {
            let (source, from, kept) = (g.latest(), g.scope.len(), g.fresh("y"));
            let each = g.declare(element);
            let (pattern, replacement) = g.scoped(|g| (g.structure(element, 1), g.term(&ty, from, 2)));
            let action = g.one_of(&["continue;".to_owned(), "break;".to_owned(), format!("{kept} += {replacement};")]);
            let step = braces(&[format!("if ({pattern} := {each}) {action}"), format!("else {kept} += [{each}];")]);
            braces(&[
                format!("{ty} {kept} = [];"),
                format!("for ({each} <- {source}) {step}"),
                format!("return {kept};"),
            ])
        })
    }

    fn counting(&mut self, ty: &Ty) -> String {
        let result = self.one_of(&[Ty::Int, Ty::Data(0).set(), Ty::Str.list()]);
        let signature = self.unary(ty, &result);
        self.contracted(signature, |g| {
            let (subject, total, initial) = (g.latest(), g.fresh("y"), g.constant(&result));
            let cases = g.several(1, 2, |g| {
                let constructor = g.constructor_within(ty);
                g.scoped(|g| format!("case {}: {total} += {};", g.left_side(&constructor, 1), g.expression(&result, 1)))
            });
            let visit = format!("{}visit ({subject}) {}", g.one_of(STRATEGIES), braces(&cases));
            braces(&[format!("{result} {total} = {initial};"), visit, format!("return {total};")])
        })
    }

    /// Leaves a traversal early, or notes the last node seen, so that the order of the nodes shows in the result.
    fn finding(&mut self, ty: &Ty) -> String {
        let signature = self.unary(ty, ty);
        self.contracted(signature, |g| {
            let from = g.scope.len() - 1;
            let (subject, initial, seen) = (g.term(ty, from, 2), g.constant(ty), g.fresh("y"));
            let cases = g.several(1, 3, |g| {
                g.scoped(|g| {
                    let pattern = if g.chance(40) { String::new() } else { format!(": {}", g.structure(ty, 0)) };
                    let node = g.fresh("y");
                    let action = match g.rng.u32(..8) {
                        0..3 => format!("return {node};"),
                        3 => format!("throw {node};"),
                        4 => format!("if ({seen} != {initial}) return {seen}; else {seen} = {node};"),
                        5 => format!("{{ {seen} = {node}; fail; }}"),
                        6 => format!("insert {seen};"),
                        _ => format!("{seen} = {node};"),
                    };
                    format!("case {ty} {node}{pattern}: {action}")
                })
            });
            let visit = format!("{}visit ({subject}) {}", g.one_of(STRATEGIES), braces(&cases));
            braces(&[format!("{ty} {seen} = {initial};"), visit, format!("return {seen};")])
        })
    }

    /// Changes and reads a map under two keys, which may be the same.
    fn table_update(&mut self, value: &Ty) -> String {
        let key = self.one_of(&[Ty::Str, Ty::Int, value.clone()]);
        let table = key.map_to(value);
        let result = if self.chance(60) { table.clone() } else { value.clone() };
        let parameters = vec![table.clone(), key.clone(), key.clone()];
        let signature = Signature::new(self.fresh("f"), parameters, &result);
        self.contracted(signature, |g| {
            let from = g.scope.len() - 3;
            let [map, first, second] = [0, 1, 2].map(|index| g.scope[from + index].name.clone());
            let keys = [first.clone(), first.clone(), second.clone()];
            let mut lines = g.several(2, 5, |g| {
                let (key, new) = (g.one_of(&keys), g.term(value, from, 1));
                match g.rng.u32(..11) {
                    0..3 => format!("{map}[{key}] = {new};"),
                    3 => format!("{map} = delete({map}, {key});"),
                    4 => format!("if ({key} notin {map}) {map} += ({key}: {new});"),
                    5 => format!("if ({first} == {second}) throw {new};"),
                    6 => format!("{map} = {}visit ({map}) {};", g.one_of(STRATEGIES), braces(&[g.rule(value)])),
                    7 => format!("for (each <- {map}) {map}[{}] = {map}[each];", g.one_of(&["each", &key])),
                    8 => format!("{first} = {second};"),
                    _ => g.statement(1),
                }
            });
            lines.push(if result == table {
                format!("return {map};")
            } else {
                format!("return {map}[{}];", g.one_of(&keys))
            });
            braces(&lines)
        })
    }

    fn pipeline(&mut self, ty: &Ty) -> String {
        let is_pass = |function: &Signature| function.parameters == [ty.clone()] && function.result == *ty;
        let passes: Vec<_> = self.several(2, 3, |g| g.signature_where(is_pass)).into_iter().flatten().collect();
        if passes.is_empty() {
            return self.rewriting(ty);
        }
        let signature = self.unary(ty, ty);
        self.contracted(signature, |g| {
            format!("= {};", passes.iter().fold(g.latest(), |inner, pass| format!("{}({inner})", pass.name)))
        })
    }
}
