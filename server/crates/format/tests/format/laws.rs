use proptest::prelude::*;
use proptest::sample::{Index, select};
use rascal_light_format::{Refusal, Style, format};

const SAMPLES: [&str; 3] = [
    include_str!("../../../syntax/tests/syntax/Sample.rsc"),
    include_str!("../../../../../examples/core/Calculator.rsc"),
    include_str!("../../../../../examples/features/src/Functions.rsc"),
];

const GAPS: [&str; 7] = ["\n", "\n", "\n\n\t", "   ", " /* c */ ", "  // c\n", "\n/* c\n */"];

fn without_white_space(text: &str) -> String {
    text.split_whitespace().collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn only_white_space_changes_and_only_once(
        sample in select(&SAMPLES[..]),
        changes in prop::collection::vec((any::<Index>(), select(&GAPS[..])), 0..60),
        width in 40..120u16,
        uses_tabs: bool,
    ) {
        let mut text = sample.to_owned();
        for (place, gap) in changes {
            let mut offset = 0;
            let mut places = Vec::new();
            for line in text.split_inclusive('\n') {
                let code = line.split(['"', '`', '/', '\'']).next().unwrap_or_default();
                places.extend(code.match_indices([' ', ',', ')', ';']).map(|(column, _)| offset + column));
                offset += line.len();
            }
            text.insert_str(*place.get(&places), gap);
        }
        let style = Style { width, uses_tabs, ..Style::default() };
        let formatted = format(&text, style);
        prop_assume!(!matches!(formatted, Err(Refusal::Syntax(_))));
        let formatted = formatted.unwrap();
        prop_assert_eq!(without_white_space(&formatted), without_white_space(&text));
        prop_assert_eq!(format(&formatted, style).unwrap(), formatted);
    }
}

#[test]
fn long_chains_and_deep_nesting_are_formatted() {
    let values = [
        ["1"; 10_000].join("+"),
        format!("x{}", ".f".repeat(900)),
        format!("{}1{}", "[".repeat(900), "]".repeat(900)),
        format!("{{{}}}", ["if(a)b;"; 5_000].join("else ")),
    ];
    for value in values {
        let text = format!("value v={value};");
        let run = move || assert!(format(&text, Style::default()).unwrap().starts_with("value v = "));
        std::thread::Builder::new().stack_size(32 << 20).spawn(run).unwrap().join().unwrap();
    }
}
