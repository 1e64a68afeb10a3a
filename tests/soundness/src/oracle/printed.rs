//! What a report prints, read back as a user would paste it: shapes as `@shape`s, counterexamples as expressions.

use std::fmt::Write;

use rascal_light_analysis::{Counterexample, ModuleReport, ShapeText};
use rascal_light_model::Program;
use rascal_light_model::core::{FunctionId, ShapeExpr};

use crate::modules::extended;

/// All of one report, in one module, since linking costs more than the tests do.
pub struct Printed {
    pub program: Program,
}

impl Printed {
    pub fn read(program: &Program, report: &ModuleReport) -> Result<Self, String> {
        let mut declarations = String::new();
        for (index, function) in report.functions.iter().enumerate() {
            let returns = definitions(&format!("Returns{index}"), Some(&function.returns));
            let throws = definitions(&format!("Throws{index}"), function.throws.as_deref());
            _ = writeln!(declarations, "@shape{{{returns}; {throws}}} void shapesOf{index}() {{}}");
        }
        let properties = report.functions.iter().flat_map(|function| &function.properties);
        for (index, counterexample) in properties.filter_map(|property| property.counterexample.as_ref()).enumerate() {
            _ = writeln!(declarations, "value input{index}() = {};", input(counterexample));
        }
        let program = extended(program, &declarations).map_err(|problem| format!("{problem} in {declarations}"))?;
        Ok(Self { program })
    }

    /// Those of what the report's function at this index returns and throws.
    pub fn shapes(&self, index: usize) -> Option<[ShapeExpr; 2]> {
        let visible = self.program.visible_shapes();
        let named = |name: String| visible.iter().find(|id| self.program.shapes()[id.0 as usize].name == name).copied();
        Some([named(format!("Returns{index}"))?, named(format!("Throws{index}"))?].map(ShapeExpr::Named))
    }

    /// Gives a pair for the report's counterexample at this index: a node of its arguments, and a list of its globals.
    pub fn input(&self, index: usize) -> Option<FunctionId> {
        function_named(&self.program, &format!("input{index}"))
    }
}

pub fn function_named(program: &Program, name: &str) -> Option<FunctionId> {
    program.root_functions().iter().copied().find(|&id| program.function(id).name == name)
}

/// The names that the shape makes up get `name` as a suffix, since those of other shapes may be the same.
fn definitions(name: &str, shape: Option<&ShapeText>) -> String {
    let Some(shape) = shape else { return format!("{name} = void") };
    let made_up: Vec<_> = shape.definitions.iter().filter_map(|definition| definition.split(' ').next()).collect();
    let text = [&[format!("{name} = {}", shape.text)], &shape.definitions[..]].concat().join("; ") + " ";
    let is_boundary = |character: char| !character.is_alphanumeric();
    let rename = |piece: &str| match piece.trim_end_matches(is_boundary) {
        word if made_up.contains(&word) => format!("{word}{name}{}", &piece[word.len()..]),
        _ => piece.to_owned(),
    };
    text.split_inclusive(is_boundary).map(rename).collect()
}

fn input(counterexample: &Counterexample) -> String {
    let globals: Vec<_> = counterexample.globals.iter().map(|(_, value)| value.as_str()).collect();
    format!("<{}, [{}]>", as_node(&counterexample.call), globals.join(", "))
}

/// The arguments of a call are evaluated as the fields of an untyped node.
pub fn as_node(call: &str) -> String {
    format!("\"call\"{}", &call[call.find('(').unwrap_or_default()..])
}
