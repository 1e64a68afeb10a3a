//! `implode`: from a parse tree to data whose constructors are named as its productions.

use rascal_light_model::trees::{Form, Kind, Symbol};
use rascal_light_model::{Code, ConstructorId, Program, Type};

use super::{Tree, view};
use crate::natives::reading;
use crate::operators::{Computed, Fault};
use crate::value::deeper;
use crate::{Fields, Value};

pub(crate) fn implode(tree: &Value, wanted: &Type, program: &Program) -> Computed {
    let value = Imploder { program }.value(tree, wanted, false)?;
    Ok(if *wanted == Type::Node && value.elements().is_some() { Value::node("", vec![value]) } else { value })
}

struct Imploder<'p> {
    program: &'p Program,
}

fn misfit(tree: &Value, wanted: &str) -> Fault {
    let reason = format!("Cannot find a constructor for {wanted}");
    Fault::ThrowAs(Code::ImplodeMismatch, "IllegalArgument", vec![tree.clone(), Value::string(reason)])
}

impl Imploder<'_> {
    /// With `is_optional`, the tree is what an optional holds, and a list of the wanted type will do too.
    fn value(&self, value: &Value, wanted: &Type, is_optional: bool) -> Computed {
        let types = self.program.types();
        let tree = value.as_tree(types).ok_or_else(|| Fault::Mismatch("`implode` takes a parse tree".to_owned()))?;
        let (members, is_untyped) = (tree.members(), matches!(wanted, Type::Node | Type::Value));
        let each =
            |ty: &Type| members.iter().map(|it| deeper(|| self.value(it, ty, false))).collect::<Computed<Vec<_>>>();
        let only = |is_optional| deeper(|| self.value(&members[0], wanted, is_optional));
        let misfit = || misfit(value, &types.text(wanted));
        match (tree.symbol, wanted) {
            (_, Type::Str) if !is_optional => Ok(Value::string(tree.text(types))),
            (Symbol::Start(_), _) => only(is_optional),
            _ if types.grammar().sort(tree.production.sort).kind == Some(Kind::Lexical) => {
                self.lexical(value, tree, wanted)
            }
            (Symbol::List { .. }, _) if is_optional || is_untyped => each(wanted).map(Value::list),
            (Symbol::List { .. }, Type::List(element)) => each(element).map(Value::list),
            (Symbol::List { .. }, Type::Set(element)) => each(element).map(Value::set),
            (Symbol::Optional(_), Type::Bool) => Ok((!members.is_empty()).into()),
            (Symbol::Optional(inner), Type::List(_) | Type::Node | Type::Value) => {
                let Some(member) = members.first().filter(|_| !inner.is_literal()) else { return Ok(Value::list([])) };
                let element = if let Type::List(element) = wanted { element } else { wanted };
                Ok(match deeper(|| self.value(member, element, true))? {
                    list @ Value::List(_) => list,
                    single => Value::list([single]),
                })
            }
            (Symbol::List { .. } | Symbol::Optional(_), _) => Err(misfit()),
            _ if tree.production.form != Form::Parts => {
                Err(Fault::Unsupported("`implode` on a character or a literal".into()))
            }
            _ if tree.production.is_bracket && !members.is_empty() => only(false),
            _ => match (&tree.production.label, wanted) {
                (None, _) if members.len() == 1 => only(is_optional),
                (None, _) if is_untyped => each(wanted).map(Value::tuple),
                (None, Type::Tuple(parts)) if parts.len() != members.len() => {
                    Err(Fault::Unsupported("`implode` to a tuple of another length".into()))
                }
                (None, Type::Tuple(parts)) => self.all(members, parts.iter().map(|part| &part.ty)).map(Value::tuple),
                (None, _) => Err(misfit()),
                (Some(label), _) if is_untyped => Ok(Value::node(label.as_str(), each(wanted)?)),
                (Some(label), _) => {
                    for id in self.constructors(wanted, label, members.len())? {
                        match self.all(members, types.constructor(id).fields.iter().map(|field| &field.ty)) {
                            Err(Fault::ThrowAs(Code::ImplodeMismatch, ..)) => {}
                            fields => return self.construct(id, fields?, tree),
                        }
                    }
                    Err(misfit())
                }
            },
        }
    }

    fn all<'t>(&self, trees: &[Value], types: impl Iterator<Item = &'t Type>) -> Computed<Vec<Value>> {
        trees.iter().zip(types).map(|(tree, ty)| deeper(|| self.value(tree, ty, false))).collect()
    }

    fn constructors(&self, wanted: &Type, label: &str, arity: usize) -> Computed<Vec<ConstructorId>> {
        let types = self.program.types();
        let all = match wanted {
            Type::Data(data, arguments) if arguments.is_empty() && types.sort(*data).is_none() => {
                &types.data(*data).constructors[..]
            }
            Type::Data(..) | Type::Opaque(_) => {
                return Err(Fault::Unsupported(format!("`implode` to {}", types.text(wanted)).into()));
            }
            _ => &[],
        };
        let fits =
            |&id: &ConstructorId| types.constructor(id).name == label && types.constructor(id).fields.len() == arity;
        Ok(all.iter().copied().filter(fits).collect())
    }

    fn lexical(&self, value: &Value, tree: Tree, wanted: &Type) -> Computed {
        let types = self.program.types();
        let text = tree.text(types);
        let number = |read: Computed| read.map_err(|_| Fault::java("NumberFormatException", &text));
        match (&tree.production.label, wanted) {
            (Some(label), Type::Node | Type::Value) => Ok(Value::node(label.as_str(), vec![Value::string(text)])),
            (Some(label), _) => {
                let takes_text =
                    |&id: &ConstructorId| Value::string("").fits(&types.constructor(id).fields[0].ty, types);
                let id = self.constructors(wanted, label, 1)?.into_iter().find(takes_text);
                self.construct(id.ok_or_else(|| misfit(value, &types.text(wanted)))?, vec![Value::string(text)], tree)
            }
            (None, Type::Int) => number(reading::int_in_base(&text, &10.into())),
            (None, Type::Real) => number(reading::real(&text)),
            (None, Type::Bool) if text == "true" || text == "false" => Ok((text == "true").into()),
            (None, Type::Str | Type::Node | Type::Value) => Ok(Value::string(text)),
            (None, _) => Err(misfit(value, &types.text(wanted))),
        }
    }

    /// It gets the tree's place, if it has a keyword field for that.
    fn construct(&self, id: ConstructorId, fields: Vec<Value>, tree: Tree) -> Computed {
        let (types, mut keywords) = (self.program.types(), Vec::new());
        let constructor = types.constructor(id);
        if !constructor.fields.iter().zip(&fields).all(|(field, value)| value.fits(&field.ty, types)) {
            return Err(Fault::Mismatch(format!("`{}` does not take what `implode` has made", constructor.name)));
        }
        for (field, _) in constructor.keywords.iter().filter(|(field, _)| field.ty == Type::Loc) {
            if let Some(name) = field.name.clone().filter(|name| name == "src" || name == "location") {
                keywords.push((name, view::field(tree, "src", self.program)?));
            }
        }
        Ok(Value::Constructor(id, Fields::new(fields, keywords)))
    }
}
