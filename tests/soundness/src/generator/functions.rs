//! Functions of any kind: plain, overloaded, nested and generic.

use super::types::Ty;
use super::{Generator, Place, Signature};

impl Generator {
    fn signature(&mut self) -> Signature {
        let parameters = self.several(1, 3, Self::ty);
        let result = if self.chance(50) { self.one_of(&parameters) } else { self.ty() };
        let keyword = self.chance(12).then(|| (self.fresh("k"), self.ty()));
        Signature { name: self.fresh("f"), parameters, keyword, result }
    }

    /// Declares the parameters, and writes what comes before the body.
    pub(super) fn header(&mut self, signature: &Signature) -> String {
        let parameters = signature.parameters.iter().map(|ty| format!("{ty} {}", self.declare(ty))).collect();
        self.header_with(signature, parameters)
    }

    pub(super) fn header_with(&mut self, signature: &Signature, mut parameters: Vec<String>) -> String {
        self.place = Place { result: Some(signature.result.clone()), ..Place::default() };
        if let Some((name, ty)) = signature.keyword.clone() {
            parameters.push(format!("{ty} {name} = {}", self.leaf(&ty)));
            self.scope.push(super::Variable { name, ty, global: false, assignable: true });
        }
        format!("{} {}({})", signature.result, signature.name, parameters.join(", "))
    }

    /// Writes a function whose contracts can name its parameters, and makes it callable.
    pub(super) fn contracted(&mut self, signature: Signature, body: impl FnOnce(&mut Self) -> String) -> String {
        let text = self.scoped(|g| {
            let header = g.header(&signature);
            let (contracts, private) = (g.contracts(&signature.result), if g.chance(12) { "private " } else { "" });
            format!("{contracts}{private}{header} {}", body(g))
        });
        self.functions.push(signature);
        text
    }

    pub(super) fn function(&mut self) -> String {
        let signature = self.signature();
        if self.chance(30) {
            return self.overloaded(signature);
        }
        let (result, recursive) = (signature.result.clone(), self.chance(20).then(|| signature.clone()));
        self.contracted(signature, |g| {
            g.functions.extend(recursive);
            match g.rng.u32(..10) {
                0..3 => format!("= {};", g.expression(&result, 3)),
                3..8 => g.body(&result, 2),
                _ => g.body(&result, 3),
            }
        })
    }

    /// Clauses that may overlap, and most often a `default` one.
    fn overloaded(&mut self, signature: Signature) -> String {
        let mut clauses = self.several(1, 3, |g| g.scoped(|g| g.clause(&signature)));
        let result = signature.result.clone();
        let header = self.scoped(|g| {
            let (header, contracts) = (g.header(&signature), g.contracts(&result));
            match g.rng.u32(..4) {
                0 => {
                    let guard = g.condition(1);
                    format!("{contracts}{header} = {} when {guard};", g.expression(&result, 2))
                }
                _ => format!("{contracts}default {header} = {};", g.expression(&result, 2)),
            }
        });
        clauses.push(header);
        self.functions.push(signature);
        clauses.join("\n")
    }

    fn clause(&mut self, signature: &Signature) -> String {
        let parameters = signature.parameters.iter().enumerate().map(|(index, ty)| match ty {
            Ty::Value | Ty::Num => self.structure(ty, 1),
            _ if index == 0 || self.chance(25) => self.exact(ty, 1),
            _ => format!("{ty} {}", self.declare(ty)),
        });
        let parameters = parameters.collect();
        let header = self.header_with(signature, parameters);
        if self.chance(50) {
            self.functions.push(signature.clone());
        }
        self.place.can_fail = true;
        match self.rng.u32(..4) {
            0 => format!("{header} {}", self.body(&signature.result, 1)),
            1 => {
                let guard = self.condition(1);
                format!("{header} = {} when {guard};", self.expression(&signature.result, 2))
            }
            _ => format!("{header} = {};", self.expression(&signature.result, 2)),
        }
    }

    pub(super) fn nested_function(&mut self, depth: u32) -> String {
        let signature = self.signature();
        let text = self.scoped(|g| format!("{} {}", g.header(&signature), g.body(&signature.result, depth.min(1))));
        let call = self.call_of(&signature, 1);
        let name = self.declare(&signature.result);
        self.functions.push(signature);
        format!("{text}\n{name} = {call};")
    }

    /// A function with a type parameter, which callers use at each type of the pool.
    pub(super) fn generic_function(&mut self) -> String {
        type Parameters = fn(&Ty) -> Vec<Ty>;
        let templates: [(&str, Parameters); 5] = [
            ("(&T a, &T b, bool first) = first ? a : b;", |ty| vec![ty.clone(), ty.clone(), Ty::Bool]),
            ("(list[&T] xs, &T otherwise) = [x, *_] := xs ? x : otherwise;", |ty| vec![ty.list(), ty.clone()]),
            ("(&T x, &T (&T) f) = f(f(x));", |ty| vec![ty.clone(), ty.function_to(ty)]),
            ("(&T x) = visit (x) { case int n => n + 1 };", |ty| vec![ty.clone()]),
            ("(&T x, &T others...) = (x | y | y <- others);", |ty| vec![ty.clone(); 3]),
        ];
        let ((template, parameters), name) = (self.one_of(&templates), self.fresh("f"));
        for result in self.pool.clone().into_iter().filter(|ty| !matches!(ty, Ty::List(_) | Ty::Value)).step_by(2) {
            self.functions.push(Signature {
                name: name.clone(),
                parameters: parameters(&result),
                keyword: None,
                result,
            });
        }
        format!("&T {name}{template}")
    }
}
