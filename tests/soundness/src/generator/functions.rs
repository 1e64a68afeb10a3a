//! Functions of any kind: plain, overloaded, nested and generic.

use super::types::Ty;
use super::{Generator, Place, Signature, Variable};

impl Generator {
    fn signature(&mut self, name: String) -> Signature {
        let parameters = self.several(1, 3, Self::ty);
        let result = if self.chance(50) { self.one_of(&parameters) } else { self.ty() };
        let mut signature = Signature::new(name, parameters, &result);
        // In Rascal a default does not see imported globals.
        if self.chance(25) && (self.is_in_first || self.may_exceed_rascal()) {
            let (name, types) = (self.fresh("k"), [Ty::Int, Ty::Int, result, self.ty()]);
            signature.keywords.push((name, self.one_of(&types)));
        }
        signature
    }

    /// Now and then that of a function which is private to an earlier module.
    pub(super) fn function_name(&mut self) -> String {
        let is_free = |name: &String| self.functions.iter().all(|function| function.name != *name);
        let freed = self.private_names.iter().position(is_free).filter(|_| self.chance(50));
        freed.map(|at| self.private_names.remove(at)).unwrap_or_else(|| self.fresh("f"))
    }

    /// Declares the parameters, and writes what comes before the body.
    pub(super) fn header(&mut self, signature: &Signature) -> String {
        let parameters = signature.parameters.iter().map(|ty| format!("{ty} {}", self.declare(ty))).collect();
        self.header_with(signature, parameters)
    }

    pub(super) fn header_with(&mut self, signature: &Signature, mut parameters: Vec<String>) -> String {
        self.place = Place { result: Some(signature.result.clone()), ..Place::default() };
        if let Some((name, ty)) = self.pick(&signature.keywords) {
            parameters.push(format!("{ty} {name} = {}", self.default_value(&ty, Self::leaf)));
            // Rascal gives it the type of its default.
            self.scope.push(Variable { assignable: self.may_exceed_rascal(), ..Variable::local(&name, &ty) });
        }
        self.place.settled = self.scope.len();
        format!("{} {}({})", signature.result, signature.name, parameters.join(", "))
    }

    /// Writes a function whose contracts can name its parameters, and makes it callable.
    pub(super) fn contracted(&mut self, signature: Signature, body: impl FnOnce(&mut Self) -> String) -> String {
        let text = self.scoped(|g| {
            let header = g.header(&signature);
            let (contracts, memo) = (g.contracts(&signature.result), if g.chance(5) { "@memo\n" } else { "" });
            let is_private = g.chance(12);
            g.private_names.extend(is_private.then(|| signature.name.clone()));
            format!("{contracts}{memo}{}{header} {}", if is_private { "private " } else { "" }, body(g))
        });
        self.functions.push(signature);
        text
    }

    pub(super) fn function(&mut self) -> String {
        let name = self.function_name();
        let signature = self.signature(name);
        if self.chance(35) {
            return self.overloaded(signature);
        }
        let (result, recursive) = (signature.result.clone(), self.chance(20).then(|| signature.clone()));
        self.contracted(signature, |g| {
            g.functions.extend(recursive);
            match g.rng.u32(..10) {
                0..3 => format!("= {};", g.expression(&result, 3)),
                3..9 => g.function_body(&result, 2, 10),
                _ => g.function_body(&result, 3, 10),
            }
        })
    }

    /// In this many of a hundred, it opens with an assertion, which is a precondition.
    fn function_body(&mut self, result: &Ty, depth: u32, percent: u32) -> String {
        let parameter = self.variable_where(|variable| !variable.global).filter(|_| self.chance(percent));
        let opening = parameter.map(|it| format!("assert {};", self.scoped(|g| g.test_of(&it))));
        self.body_after(opening, result, depth)
    }

    /// No jump may leave a clause's `when`.
    fn guard(&mut self) -> String {
        let inside = Place { settled: self.place.settled, ..Place::default() };
        let place = std::mem::replace(&mut self.place, inside);
        let guard = self.condition(1);
        self.place = place;
        guard
    }

    fn test_of(&mut self, variable: &Variable) -> String {
        match &variable.ty {
            Ty::Int => format!("{} {} 0", variable.name, self.one_of(&[">=", ">", "!=", "<"])),
            ty => {
                let pattern = self.structure(ty, 0);
                format!("{} {} {}", self.unambiguous(ty, pattern), self.one_of(&[":=", "!:="]), variable.name)
            }
        }
    }

    /// Clauses that may overlap, most often a `default` one, and perhaps a function that just calls them.
    fn overloaded(&mut self, mut signature: Signature) -> String {
        if let Some((name, _)) =
            signature.keywords.first().cloned().filter(|_| self.may_exceed_rascal() && self.chance(60))
        {
            signature.keywords.push((name, self.ty()));
        }
        let mut clauses = self.several(1, 2, |g| g.scoped(|g| g.clause(&signature)));
        let result = signature.result.clone();
        signature.is_open = self.chance(80);
        clauses.push(self.scoped(|g| {
            let (header, contracts) = (g.header(&signature), g.contracts(&result));
            if !signature.is_open {
                let guard = g.guard();
                format!("{contracts}{header} = {} when {guard};", g.expression(&result, 2))
            } else if g.chance(35) {
                format!("{contracts}default {header} {}", g.function_body(&result, 0, 80))
            } else {
                format!("{contracts}default {header} = {};", g.expression(&result, 2))
            }
        }));
        if self.chance(50) {
            let caller = Signature::new(self.fresh("f"), signature.parameters.clone(), &result);
            clauses.push(self.scoped(|g| format!("\n@safe\n{} = {};", g.header(&caller), g.call_of(&signature, 0))));
        }
        self.functions.push(signature);
        clauses.join("\n")
    }

    pub(super) fn clause(&mut self, signature: &Signature) -> String {
        let (has_body, is_general) = (self.chance(35), self.chance(50));
        let parameters = signature.parameters.iter().enumerate().map(|(index, ty)| match ty {
            _ if has_body && is_general => format!("{ty} {}", self.declare(ty)),
            Ty::Value | Ty::Num | Ty::Node => self.structure(ty, 1),
            _ if index == 0 || self.chance(25) => self.exact(ty, 1),
            _ => format!("{ty} {}", self.declare(ty)),
        });
        let parameters = parameters.collect();
        let header = self.header_with(signature, parameters);
        if self.chance(40) {
            self.functions.push(signature.clone());
        }
        self.place.can_fail = true;
        if has_body && is_general {
            let parameter = self.variable_where(|variable| !variable.global).expect("a function has a parameter");
            let retreat = format!("if ({}) fail {};", self.scoped(|g| g.test_of(&parameter)), signature.name);
            format!("{header} {}", self.body_after(Some(retreat), &signature.result, 0))
        } else if has_body {
            format!("{header} {}", self.function_body(&signature.result, 1, 30))
        } else if self.chance(30) {
            let guard = self.guard();
            format!("{header} = {} when {guard};", self.expression(&signature.result, 2))
        } else {
            format!("{header} = {};", self.expression(&signature.result, 2))
        }
    }

    pub(super) fn nested_function(&mut self, depth: u32) -> String {
        let name = self.fresh("f");
        let signature = self.signature(name);
        let text = self.scoped(|g| format!("{} {}", g.header(&signature), g.body(&signature.result, depth.min(1))));
        let call = self.call_of(&signature, 1);
        let name = self.declare(&signature.result);
        self.functions.push(signature);
        format!("{text}\n{name} = {call};")
    }

    /// A function with a type parameter, which callers use at some types of the pool.
    pub(super) fn generic_function(&mut self) -> String {
        let t = Ty::Parameter;
        let templates = [
            ("(&T a, &T b, bool first) = first ? a : b;", vec![t.clone(), t.clone(), Ty::Bool]),
            ("(list[&T] xs, &T otherwise) = [x, *_] := xs ? x : otherwise;", vec![t.list(), t.clone()]),
            ("(&T x, &T (&T) f) = f(f(x));", vec![t.clone(), t.function_to(&t)]),
            ("(&T x) = visit (x) { case int n => n + 1 };", vec![t.clone()]),
            ("(&T x, &T others...) = (x | y | y <- others);", vec![t.clone(); 3]),
            (
                "(type[&T] _, value v, &T otherwise) = &T x := v ? x : otherwise;",
                vec![Ty::Reified(t.clone().into()), Ty::Value, t.clone()],
            ),
        ];
        let name = self.fresh("f");
        let (text, signature) = if self.chance(60) {
            let (template, parameters) = self.one_of(&templates);
            (format!("&T {name}{template}"), Signature::new(name, parameters, &t))
        } else {
            self.any_generic_function(name)
        };
        for argument in self.pool.clone().iter().filter(|ty| !matches!(ty, Ty::List(_) | Ty::Value)).step_by(2) {
            let parameters = signature.parameters.iter().map(|ty| ty.applied_to(argument)).collect();
            let instance = Signature::new(signature.name.clone(), parameters, &signature.result.applied_to(argument));
            self.functions.push(Signature { is_generic: true, ..instance });
        }
        text
    }

    fn any_generic_function(&mut self, name: String) -> (String, Signature) {
        let (t, pool) = (Ty::Parameter, self.pool.clone());
        self.pool = vec![t.clone(), t.clone(), t.list(), t.set(), Ty::Int.map_to(&t), Ty::Int, Ty::Value];
        let signature = Signature::new(name, vec![t, self.ty()], &self.ty());
        let text = self.scoped(|g| format!("{} {}", g.header(&signature), g.body(&signature.result, 1)));
        self.pool = pool;
        (text, signature)
    }
}
