//! What the generator is said to write, it writes.

use fastrand::Rng;
use rascal_light_model::escape;

use crate::generator::{LIBRARY, draft};

fn text_of(seed: u64) -> String {
    draft(Rng::with_seed(seed), seed)
}

#[test]
fn every_construct_occurs() {
    let text: String = (0..1_000).map(text_of).collect();
    let constructs = "dialect: light|dialect: rascal|bottom-up visit|top-down visit|bottom-up-break|top-down-break|\
        innermost|outermost|insert |fail;|fail l|fail f|break l|continue ;|throw |catch:|finally|solve (|while (|do {|\
        append |switch (|default D| when |private |&T |type[&T]|Box[|[*|{*|!:= |<- |any(|all(| has | is |?=|] ? |\
        <for (|rel[|_k = |= tick()|= arbInt(3)| o |old(|@requires|@safe{|@memo|==>|Normal _ :=|without |assert |\
        import Base;|extend Base;|extend Middle;|import Main;|data D0 = |data D0(|anno |[@mark|node x|value x|\"n\"(|\
        loc x|.parent|datetime x|() := |case -1|case 1r2|case /a/|case \"a\"|D0::c|/*gap*/|// optional";
    assert_eq!(Vec::from_iter(constructs.split('|').filter(|construct| !text.contains(construct))), [""; 0]);
}

#[test]
fn every_library_function_is_called() {
    assert!(LIBRARY.iter().any(|clause| clause.name == "insertAt"));
    for (turn, clause) in (0..).zip(&*LIBRARY) {
        let (text, name) = (text_of(2 * turn + 1), escape(&clause.name));
        assert!(text.contains(&format!("import {};", clause.module)) && text.contains(&format!("{name}(")), "{name}");
    }
}
