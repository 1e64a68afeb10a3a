//! Removes an import, a private declaration or a variable that is not used. Code that may have an effect stays.

use rascal_light_model::walk::Node;
use rascal_light_model::{Code, Span};
use rascal_light_project::File;
use rascal_light_syntax::ast::{
    AssignableKind, Declaration, DeclarationKind, ExprKind, FunctionBody, Signature, Stmt, StmtKind, Variable,
    Visibility,
};

use super::action::{Action, Edit, Effect};
use super::lines::with_its_space;
use super::target::signature;
use crate::{Problem, Workspace};

pub(super) fn offer(workspace: &Workspace, file: &File, problem: &Problem) -> Option<Action> {
    if problem.code != Code::Unused {
        return None;
    }
    let (module, text, name) = (&file.parsed().module, file.text(), problem.span);
    if let Some(import) = module.imports.iter().find(|import| import.span.covers(name)) {
        let title = format!("Remove the import of {}", import.module.span().of(text));
        return Some(Action::quick_fix(title, Effect::Edit(vec![removal(text, import.span)])));
    }
    let declaration = module.declarations.iter().find(|declaration| declaration.span.covers(name))?;
    let mut edits = match &declaration.kind {
        DeclarationKind::Function(it) if it.signature.name.span == name => function(file, &it.signature)?,
        DeclarationKind::Variables(it) if it.variables.iter().any(|global| global.name.span == name) => {
            vec![declared(text, declaration.span, &it.variables, name)?]
        }
        _ => {
            let writes = workspace.highlights(&file.id, name.start).into_iter();
            writes.map(|(write, _)| local(text, declaration, write)).collect::<Option<_>>()?
        }
    };
    keep_blocks_filled(declaration, &mut edits);
    // Neighbours may each claim the space between them.
    edits.sort_by_key(|edit| edit.span);
    for later in 1..edits.len() {
        let start = edits[later].span.start.max(edits[later - 1].span.end);
        edits[later].span = Span::new(start, edits[later].span.end.max(start));
    }
    (!edits.is_empty()).then(|| Action::quick_fix(format!("Remove {}", name.of(text)), Effect::Edit(edits)))
}

fn removal(text: &str, span: Span) -> Edit {
    Edit { span: with_its_space(text, span), text: String::new() }
}

/// All its clauses. `None` if one of them names shapes, which the whole module may use.
fn function(file: &File, first: &Signature) -> Option<Vec<Edit>> {
    let key = |it: &Signature| (it.name.name.clone(), it.parameters.positional.len());
    let is_clause =
        |it: &&Declaration| it.visibility == Visibility::Private && signature(it).map(key) == Some(key(first));
    let clauses = file.parsed().module.declarations.iter().filter(is_clause);
    clauses
        .map(|it| it.tags.iter().all(|tag| tag.name.name != "shape").then(|| removal(file.text(), it.span)))
        .collect()
}

/// One variable out of `int a = 1, b;`. `None` if its initial value may have an effect.
fn declared(text: &str, whole: Span, variables: &[Variable], name: Span) -> Option<Edit> {
    let position = variables.iter().position(|variable| variable.name.span == name)?;
    let own = &variables[position];
    let span = match (position.checked_sub(1), variables.get(position + 1)) {
        _ if own.initial.as_ref().is_some_and(|it| may_have_effect(Node::Expr(it))) => return None,
        (_, Some(next)) => Span::new(own.span.start, next.span.start),
        (Some(previous), None) => Span::new(variables[previous].span.end, own.span.end),
        (None, None) => return Some(removal(text, whole)),
    };
    Some(Edit { span, text: String::new() })
}

/// One declaration of a local variable, or one assignment to it.
fn local(text: &str, function: &Declaration, name: Span) -> Option<Edit> {
    let nodes = || Node::Declaration(function).descendants();
    let statements = nodes().filter_map(|node| if let Node::Stmt(statement) = node { Some(statement) } else { None });
    let statement = statements.filter(|it| it.span.covers(name)).min_by_key(|it| it.span.end - it.span.start)?;
    let keeping = |value: Span| Some(Edit { span: Span::new(statement.span.start, value.start), text: String::new() });
    let is_in_block = nodes().any(|node| block_of(node).iter().any(|it| it.span == statement.span));
    match &statement.kind {
        StmtKind::Variables(it) => match &it.variables[..] {
            [Variable { initial: Some(value), .. }] if may_have_effect(Node::Expr(value)) => keeping(value.span),
            [_] if !is_in_block => Some(Edit { span: statement.span, text: ";".into() }),
            variables => declared(text, statement.span, variables, name),
        },
        StmtKind::Assign { target, value, .. } => match target.kind {
            AssignableKind::Variable(_) if is_in_block && !may_have_effect(Node::Stmt(value)) => {
                Some(removal(text, statement.span))
            }
            AssignableKind::Variable(_) => keeping(value.span),
            _ => Some(Edit { span: name, text: "_".into() }),
        },
        _ => None,
    }
}

/// To Rascal `{}` is a set, so a block that loses all its statements keeps an empty one.
fn keep_blocks_filled(declaration: &Declaration, edits: &mut [Edit]) {
    for node in Node::Declaration(declaration).descendants().filter(|node| matches!(node, Node::Stmt(_))) {
        let removal_of = |statement: &Stmt| edits.iter().position(|edit| edit.span.covers(statement.span));
        let removals: Option<Vec<_>> = block_of(node).iter().map(removal_of).collect();
        if let Some(&[first, ..]) = removals.as_deref() {
            edits[first] = Edit { span: block_of(node)[0].span, text: ";".into() };
        }
    }
}

/// The statements that stand directly in a node, and so can go without leaving a hole.
fn block_of(node: Node<'_>) -> &[Stmt] {
    match node {
        Node::Stmt(Stmt { kind: StmtKind::Block { statements, .. }, .. }) => statements,
        Node::Declaration(Declaration { kind: DeclarationKind::Function(function), .. }) => match &function.body {
            FunctionBody::Block { statements, .. } => statements,
            _ => &[],
        },
        _ => &[],
    }
}

fn may_have_effect(code: Node) -> bool {
    code.descendants().any(|node| match node {
        Node::Expr(expression) => matches!(expression.kind, ExprKind::Call { .. }),
        Node::Stmt(statement) => !matches!(statement.kind, StmtKind::Expr(_)),
        _ => false,
    })
}
