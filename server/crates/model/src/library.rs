//! The standard library, which is built in.
//!
//! A `java` declaration there is a native, and the analysis trusts what it says: its `throws` clause lists all
//! that it can throw, `@effect{output}` and `@effect{world}` give its effect, and it is parametric unless a type
//! parameter has a bound or it is tagged `@opaqueResult`. One tagged `@foreign` promises nothing.

/// The name and the text of each module.
pub const MODULES: &[(&str, &str)] = &[
    ("Boolean", include_str!("../library/Boolean.rsc")),
    ("Exception", include_str!("../library/Exception.rsc")),
    ("IO", include_str!("../library/IO.rsc")),
    ("List", include_str!("../library/List.rsc")),
    ("ListRelation", include_str!("../library/ListRelation.rsc")),
    ("Location", include_str!("../library/Location.rsc")),
    ("Map", include_str!("../library/Map.rsc")),
    ("Message", include_str!("../library/Message.rsc")),
    ("Node", include_str!("../library/Node.rsc")),
    ("Prelude", include_str!("../library/Prelude.rsc")),
    ("Relation", include_str!("../library/Relation.rsc")),
    ("Set", include_str!("../library/Set.rsc")),
    ("String", include_str!("../library/String.rsc")),
    ("ValueIO", include_str!("../library/ValueIO.rsc")),
    ("analysis::graphs::Graph", include_str!("../library/analysis/graphs/Graph.rsc")),
    ("util::Math", include_str!("../library/util/Math.rsc")),
    ("util::Maybe", include_str!("../library/util/Maybe.rsc")),
];
