//! Visits all the nodes of a syntax tree, without recursion.

use rascal_light_syntax::ast::*;

#[derive(Clone, Copy)]
pub enum Node<'a> {
    Declaration(&'a Declaration),
    Stmt(&'a Stmt),
    Expr(&'a Expr),
    Pattern(&'a Pattern),
    Assignable(&'a Assignable),
    /// A variable in a regular expression, in concrete syntax or in `solve`.
    Variable(&'a Ident),
}

impl<'a> Node<'a> {
    /// This node and all below it, in no particular order.
    pub fn descendants(self) -> impl Iterator<Item = Node<'a>> {
        let mut pending = Pending(vec![self]);
        std::iter::from_fn(move || {
            let node = pending.0.pop()?;
            pending.children_of(node);
            Some(node)
        })
    }

    pub fn is_nested_function(self) -> bool {
        matches!(
            self,
            Node::Stmt(Stmt { kind: StmtKind::Function(_), .. }) | Node::Expr(Expr { kind: ExprKind::Closure(_), .. })
        )
    }

    /// The variable or function that this node names, without qualifiers.
    pub fn name(self) -> Option<&'a Ident> {
        match self {
            Node::Expr(Expr { kind: ExprKind::Name(name), .. })
            | Node::Pattern(Pattern { kind: PatternKind::Name(name), .. })
            | Node::Assignable(Assignable { kind: AssignableKind::Variable(name), .. }) => Some(&name.last),
            Node::Pattern(Pattern {
                kind: PatternKind::Typed { name, .. } | PatternKind::Labelled { name, .. },
                ..
            })
            | Node::Variable(name) => Some(name),
            _ => None,
        }
    }
}

struct Pending<'a>(Vec<Node<'a>>);

impl<'a> Pending<'a> {
    fn children_of(&mut self, node: Node<'a>) {
        match node {
            Node::Declaration(declaration) => self.declaration(declaration),
            Node::Stmt(statement) => self.statement(statement),
            Node::Expr(expression) => self.expression(expression),
            Node::Pattern(pattern) => self.pattern(pattern),
            Node::Assignable(assignable) => self.assignable(assignable),
            Node::Variable(_) => {}
        }
    }

    fn expressions(&mut self, expressions: impl IntoIterator<Item = &'a Expr>) {
        self.0.extend(expressions.into_iter().map(Node::Expr));
    }

    fn statements(&mut self, statements: impl IntoIterator<Item = &'a Stmt>) {
        self.0.extend(statements.into_iter().map(Node::Stmt));
    }

    fn patterns(&mut self, patterns: impl IntoIterator<Item = &'a Pattern>) {
        self.0.extend(patterns.into_iter().map(Node::Pattern));
    }

    fn defaults(&mut self, keywords: &'a [KeywordParameter]) {
        self.expressions(keywords.iter().map(|keyword| &keyword.default));
    }

    fn parameters(&mut self, parameters: &'a Parameters) {
        self.patterns(&parameters.positional);
        self.defaults(&parameters.keywords);
    }

    fn variables(&mut self, variables: &'a Variables) {
        self.expressions(variables.variables.iter().filter_map(|variable| variable.initial.as_ref()));
    }

    fn bounds(&mut self, bounds: &'a SliceBounds) {
        self.expressions([&bounds.first, &bounds.second, &bounds.last].into_iter().flatten());
    }

    fn concrete(&mut self, concrete: &'a Concrete) {
        self.0.extend(concrete.holes.iter().map(|(_, name)| Node::Variable(name)));
    }

    fn declaration(&mut self, declaration: &'a Declaration) {
        for tag in &declaration.tags {
            if let TagBody::Condition(condition) = &tag.body {
                self.expressions([condition]);
            }
        }
        match &declaration.kind {
            DeclarationKind::Function(function) => {
                self.parameters(&function.signature.parameters);
                match &function.body {
                    FunctionBody::Abstract => {}
                    FunctionBody::Expression { value, conditions } => {
                        self.expressions(conditions.iter().chain([value]))
                    }
                    FunctionBody::Block { statements, .. } => self.statements(statements),
                }
            }
            DeclarationKind::Variables(variables) => self.variables(variables),
            DeclarationKind::Data(data) => {
                self.defaults(&data.common_keywords);
                data.variants.iter().for_each(|variant| self.defaults(&variant.keywords));
            }
            _ => {}
        }
    }

    fn cases(&mut self, cases: &'a [Case]) {
        for case in cases {
            self.patterns(&case.pattern);
            match &case.action {
                CaseAction::Replace { value, conditions } => self.expressions(conditions.iter().chain([value])),
                CaseAction::Run(body) => self.statements([body]),
            }
        }
    }

    fn statement(&mut self, statement: &'a Stmt) {
        match &statement.kind {
            StmtKind::Expr(value) => self.expressions([value]),
            StmtKind::Block { statements, .. } => self.statements(statements),
            StmtKind::Variables(variables) => self.variables(variables),
            StmtKind::Function(declaration) => self.0.push(Node::Declaration(declaration)),
            StmtKind::Assign { target, value, .. } => self.0.extend([Node::Assignable(target), Node::Stmt(value)]),
            StmtKind::If { branches, otherwise } => {
                self.expressions(branches.iter().flat_map(|branch| &branch.conditions));
                self.statements(branches.iter().map(|branch| &branch.body).chain(otherwise.as_deref()));
            }
            StmtKind::Switch { subject, cases, .. } => {
                self.expressions([&**subject]);
                self.cases(cases);
            }
            StmtKind::For { generators: conditions, body, .. } | StmtKind::While { conditions, body, .. } => {
                self.expressions(conditions);
                self.statements([&**body]);
            }
            StmtKind::DoWhile { body, condition, .. } => self.0.extend([Node::Stmt(body), Node::Expr(condition)]),
            StmtKind::Solve { variables, bound, body } => {
                self.0.extend(variables.iter().map(|name| Node::Variable(&name.last)));
                self.expressions(bound.as_deref());
                self.statements([&**body]);
            }
            StmtKind::Try { body, catches, finally } => {
                self.patterns(catches.iter().filter_map(|catch| catch.pattern.as_ref()));
                self.statements(catches.iter().map(|catch| &catch.body).chain([&**body]).chain(finally.as_deref()));
            }
            StmtKind::Assert { condition, message } => {
                self.expressions(message.as_deref().into_iter().chain([&**condition]))
            }
            StmtKind::Return(value)
            | StmtKind::Throw(value)
            | StmtKind::Insert { value, .. }
            | StmtKind::Append { value, .. } => self.statements([&**value]),
            StmtKind::Empty
            | StmtKind::Fail(_)
            | StmtKind::Break(_)
            | StmtKind::Continue(_)
            | StmtKind::Filter
            | StmtKind::Global { .. }
            | StmtKind::Error => {}
        }
    }

    fn expression(&mut self, expression: &'a Expr) {
        match &expression.kind {
            ExprKind::Literal(literal) => self.literal(literal),
            ExprKind::Concrete(concrete) => self.concrete(concrete),
            ExprKind::Name(_) | ExprKind::It | ExprKind::Reify(_) | ExprKind::Error => {}
            ExprKind::List(parts)
            | ExprKind::Set(parts)
            | ExprKind::Tuple(parts)
            | ExprKind::Any(parts)
            | ExprKind::All(parts) => self.expressions(parts),
            ExprKind::Map(entries) => self.expressions(entries.iter().flat_map(|(key, value)| [key, value])),
            ExprKind::Range { first, second, last } => {
                self.expressions(second.as_deref().into_iter().chain([&**first, last]));
            }
            ExprKind::ListComprehension { results, generators }
            | ExprKind::SetComprehension { results, generators } => {
                self.expressions(results.iter().chain(generators));
            }
            ExprKind::MapComprehension { key: first, value: second, generators }
            | ExprKind::Reducer { initial: first, step: second, generators } => {
                self.expressions(generators.iter().chain([&**first, second]));
            }
            ExprKind::Block(statements) => self.statements(statements),
            ExprKind::Visit(visit) => {
                self.expressions([&visit.subject]);
                self.cases(&visit.cases);
            }
            ExprKind::Closure(closure) => {
                self.parameters(&closure.parameters);
                self.statements(&closure.body);
            }
            ExprKind::Call { callee, arguments, keywords } => {
                self.expressions(arguments.iter().chain([&**callee]).chain(keywords.iter().map(|it| &it.value)));
            }
            ExprKind::Subscript { subject, indices } => self.expressions(indices.iter().chain([&**subject])),
            ExprKind::Slice { subject, bounds } => {
                self.expressions([&**subject]);
                self.bounds(bounds);
            }
            ExprKind::ReifiedType { symbol: subject, definitions: value }
            | ExprKind::FieldUpdate { subject, value, .. }
            | ExprKind::AnnotationUpdate { subject, value, .. } => self.expressions([&**subject, value]),
            ExprKind::Field { subject, .. }
            | ExprKind::Project { subject, .. }
            | ExprKind::Annotation { subject, .. }
            | ExprKind::Is { subject, .. }
            | ExprKind::Has { subject, .. }
            | ExprKind::Unary { operand: subject, .. }
            | ExprKind::AsType { operand: subject, .. } => self.expressions([&**subject]),
            ExprKind::Binary { first, rest } => self.expressions(rest.iter().map(|it| &it.value).chain([&**first])),
            ExprKind::Match { pattern, subject }
            | ExprKind::NoMatch { pattern, subject }
            | ExprKind::Enumerate { pattern, subject } => self.0.extend([Node::Pattern(pattern), Node::Expr(subject)]),
            ExprKind::Conditional { condition, then, otherwise } => self.expressions([&**condition, then, otherwise]),
        }
    }

    fn literal(&mut self, literal: &'a Literal) {
        match literal {
            Literal::Template(parts) => self.template(parts),
            Literal::Location(parts) => self.expressions(parts.iter().filter_map(|part| match part {
                LocationPart::Hole(value) => Some(value),
                LocationPart::Text(_) => None,
            })),
            Literal::Regex(regex) => {
                let mut parts: Vec<_> = regex.parts.iter().collect();
                while let Some(part) = parts.pop() {
                    match part {
                        RegexPart::Text(_) => {}
                        RegexPart::Use(name) => self.0.push(Node::Variable(name)),
                        RegexPart::Group(name, inner) => {
                            self.0.push(Node::Variable(name));
                            parts.extend(inner);
                        }
                    }
                }
            }
            _ => {}
        }
    }

    fn template(&mut self, parts: &'a [StringPart]) {
        let mut parts: Vec<_> = parts.iter().collect();
        while let Some(part) = parts.pop() {
            let (conditions, bodies) = match part {
                StringPart::Text(_) => continue,
                StringPart::Hole { value, .. } => (std::slice::from_ref(value), [None, None]),
                StringPart::If { conditions, then, otherwise, .. } => {
                    (&conditions[..], [Some(then), otherwise.as_ref()])
                }
                StringPart::For { generators, body, .. } => (&generators[..], [Some(body), None]),
                StringPart::While { condition, body, .. } | StringPart::DoWhile { body, condition, .. } => {
                    (std::slice::from_ref(condition), [Some(body), None])
                }
            };
            self.expressions(conditions);
            for body in bodies.into_iter().flatten() {
                self.statements(body.before.iter().chain(&body.after));
                parts.extend(&body.parts);
            }
        }
    }

    fn pattern(&mut self, pattern: &'a Pattern) {
        match &pattern.kind {
            PatternKind::Literal(literal) => self.literal(literal),
            PatternKind::Concrete(concrete) => self.concrete(concrete),
            PatternKind::Name(_) | PatternKind::Typed { .. } | PatternKind::Error => {}
            PatternKind::List(parts) | PatternKind::Set(parts) | PatternKind::Tuple(parts) => self.patterns(parts),
            PatternKind::Map(entries) => self.patterns(entries.iter().flat_map(|(key, value)| [key, value])),
            PatternKind::Labelled { pattern, .. }
            | PatternKind::AsType { pattern, .. }
            | PatternKind::Splice(pattern)
            | PatternKind::SplicePlus(pattern)
            | PatternKind::Negative(pattern)
            | PatternKind::Deep(pattern)
            | PatternKind::Not(pattern) => self.patterns([&**pattern]),
            PatternKind::Call { callee, arguments, keywords } => {
                self.patterns(arguments.iter().chain(keywords.iter().map(|it| &it.value)));
                // A constructor's name is no variable.
                if !matches!(callee.kind, PatternKind::Name(_)) {
                    self.patterns([&**callee]);
                }
            }
            PatternKind::ReifiedType { symbol, definitions } => self.patterns([&**symbol, definitions]),
        }
    }

    fn assignable(&mut self, assignable: &'a Assignable) {
        match &assignable.kind {
            AssignableKind::Variable(_) | AssignableKind::Error => {}
            AssignableKind::Subscript { receiver, index: value }
            | AssignableKind::IfDefinedOtherwise { receiver, default: value } => {
                self.0.extend([Node::Assignable(receiver), Node::Expr(value)]);
            }
            AssignableKind::Slice { receiver, bounds } => {
                self.0.push(Node::Assignable(receiver));
                self.bounds(bounds);
            }
            AssignableKind::Field { receiver, .. } | AssignableKind::Annotation { receiver, .. } => {
                self.0.push(Node::Assignable(receiver));
            }
            AssignableKind::Tuple(parts) | AssignableKind::Constructor { arguments: parts, .. } => {
                self.0.extend(parts.iter().map(Node::Assignable));
            }
        }
    }
}

/// Whether functions are nested in this code.
pub fn has_functions(code: &Expr) -> bool {
    Node::Expr(code).descendants().any(Node::is_nested_function)
}

/// The names in a type.
pub fn names_in(ty: &Type) -> impl Iterator<Item = &QualifiedName> {
    let mut pending = vec![ty];
    std::iter::from_fn(move || {
        loop {
            match &pending.pop()?.kind {
                TypeKind::Named(name, arguments) => {
                    pending.extend(arguments.iter().rev());
                    return Some(name);
                }
                TypeKind::Basic(_, arguments) => pending.extend(arguments.iter().rev().map(|argument| &argument.ty)),
                TypeKind::Function { result, parameters } => {
                    pending.extend(parameters.iter().rev().map(|parameter| &parameter.ty).chain([&**result]));
                }
                TypeKind::Variable { bound, .. } => pending.extend(bound.as_deref()),
                TypeKind::Selector { .. } | TypeKind::Symbol(_) | TypeKind::Shape(_) | TypeKind::Error => {}
            }
        }
    })
}

/// The nonterminals in the symbols of a grammar that a type has, such as `Stmt` in `list[Stmt*]`.
pub fn nonterminals_in(ty: &Type) -> Vec<&Ident> {
    let (mut pending, mut names) = (vec![ty], Vec::new());
    while let Some(ty) = pending.pop() {
        match &ty.kind {
            TypeKind::Symbol(written) => names.extend(&written.nonterminals),
            TypeKind::Named(_, arguments) => pending.extend(arguments),
            TypeKind::Basic(_, arguments) => pending.extend(arguments.iter().map(|argument| &argument.ty)),
            TypeKind::Function { result, parameters } => {
                pending.extend(parameters.iter().map(|it| &it.ty).chain([&**result]))
            }
            TypeKind::Variable { .. } | TypeKind::Selector { .. } | TypeKind::Shape(_) | TypeKind::Error => {}
        }
    }
    names
}
