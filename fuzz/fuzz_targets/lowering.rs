//! Linking, lowering, the static checks and the parser of Rascal's grammars: any text gives a program, and diagnostics
//! with valid ranges.

#![no_main]

use rascal_light_model::{Dialect, Program};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let text = String::from_utf8_lossy(data);
    let program = Program::from_text(&text, if data.len() % 2 == 0 { Dialect::Light } else { Dialect::Rascal });
    for &function in program.root_functions() {
        program.function(function);
    }
    for &global in program.globals() {
        program.global(global);
    }
    program.shapes();
    program.declarations_fingerprint();
    for diagnostic in program.diagnostics().into_iter().chain(program.static_findings(false)) {
        let span = diagnostic.span;
        assert!(text.get(span.start as usize..span.end as usize).is_some(), "{diagnostic:?}");
    }
});
