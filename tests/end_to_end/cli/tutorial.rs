//! Follows the tutorial as a reader would, and holds each command to the output that the page shows.

use super::manual::{assert_prints, code_blocks, page};
use crate::project::Project;

#[test]
fn each_step_gives_what_the_tutorial_shows() {
    let (project, mut versions, mut commands) = (Project::new(&[]), vec![String::new()], 0);
    for (language, block) in code_blocks(&page("tutorial.md")) {
        let text = versions.last().unwrap();
        match language {
            "rascal" => versions.push(format!("{text}\n{block}").trim_start().to_owned()),
            "diff" => versions.push(patched(text, block)),
            "console" => {
                project.write("Pipeline.rsc", text);
                assert_prints(block, &project.path(""));
                commands += 1;
            }
            _ => panic!("no test runs this block:\n{block}"),
        }
    }
    assert!(commands > 5, "only {commands}");
    assert!(versions.contains(&page("../examples/tutorial/Pipeline.rsc")), "no step ends with the finished file");
}

fn patched(text: &str, diff: &str) -> String {
    let without =
        |mark| diff.split_inclusive('\n').filter(|line| !line.starts_with(mark)).map(|line| &line[1..]).collect();
    let (old, new): (String, String) = (without('+'), without('-'));
    assert_eq!(text.matches(&old).count(), 1, "{old}");
    text.replace(&old, &new)
}
