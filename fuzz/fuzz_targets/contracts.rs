//! The bodies of contracts and shapes: whatever is on a tag's line, the function under it stays whole.

#![no_main]

use rascal_light_syntax::ast::DeclarationKind;
use rascal_light_syntax::{parse, parse_expression};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let body = String::from_utf8_lossy(data);
    if let Err(error) = parse_expression(&body) {
        assert!(body.get(error.span.start as usize..error.span.end as usize).is_some(), "{error:?}");
    }

    // In Rascal, an unpaired brace moves the end of the tag, and with it the start of the function.
    let line = body.replace(['\n', '\r', '}'], " ").replace('{', "{}");
    for name in ["ensures", "shape", "allow"] {
        let parsed = parse(&format!("@{name}{{{line} }}\nint f(int x) = x;\n"));
        let last = parsed.module.declarations.last().expect("the function is lost");
        assert!(!last.broken && matches!(last.kind, DeclarationKind::Function(_)), "{parsed:?}");
    }
});
