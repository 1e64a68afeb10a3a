//! The `${name}`s in a pom.

use std::collections::BTreeMap;

/// Properties may name each other in a cycle, or grow at each step. Past these limits, a text stays as it is written.
const MAX_SUBSTITUTIONS: usize = 32;
const MAX_VALUE_LENGTH: usize = 1 << 10;

/// `None` if it names a property that has no value.
pub(super) fn expanded(text: &str, properties: &BTreeMap<String, String>) -> Option<String> {
    let mut text = text.to_owned();
    for _ in 0..MAX_SUBSTITUTIONS {
        let Some((before, rest)) = text.split_once("${") else { return Some(text) };
        let (name, after) = rest.split_once('}')?;
        // `basedir` and `pom.version` are older names of `project.basedir` and `project.version`.
        let of_project = || properties.get(&format!("project.{}", name.trim_start_matches("pom.")));
        let value = properties.get(name).or_else(of_project).filter(|it| it.len() + text.len() <= MAX_VALUE_LENGTH)?;
        text = format!("{before}{value}{after}");
    }
    None
}
