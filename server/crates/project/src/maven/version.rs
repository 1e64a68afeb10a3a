//! The order of versions, and their ranges: <https://maven.apache.org/pom.html#version-order-specification>.

/// The words that may follow a version's numbers, from the earliest to the release itself. Any other counts as the first.
const STAGES: [&str; 7] = ["", "alpha", "beta", "milestone", "rc", "snapshot", "release"];

/// Sorts `0.9` before `0.10-RC2`, that before `0.10-RC10`, and that before `0.10`.
pub(crate) fn order_of_version(version: &str) -> (Vec<u64>, usize, Vec<u64>) {
    let numbers = |text: &str| {
        let mut numbers: Vec<u64> =
            text.split(|c: char| !c.is_ascii_digit()).filter_map(|it| it.parse().ok()).collect();
        numbers.truncate(numbers.iter().rposition(|&number| number != 0).map_or(0, |last| last + 1));
        numbers
    };
    let (release, rest) = version.split_at(version.find(char::is_alphabetic).unwrap_or(version.len()));
    let word = rest.split(|c: char| !c.is_alphabetic()).next().filter(|word| !word.is_empty()).unwrap_or("release");
    (numbers(release), STAGES.iter().position(|stage| stage.eq_ignore_ascii_case(word)).unwrap_or(0), numbers(rest))
}

pub(super) fn is_range(version: &str) -> bool {
    matches!(version, "" | "LATEST" | "RELEASE") || version.starts_with(['[', '('])
}

/// For ranges such as `[1.0,2.0)`, `[1.5]` and `(,1.0],[1.2,)`.
pub(super) fn is_in_range(version: &str, ranges: &str) -> bool {
    let version = order_of_version(version);
    let holds = |range: &str| {
        let range = range.trim_start_matches([',', ' ']);
        let bounds = range.trim_matches(['[', '(', ']', ')']);
        let (low, high) = bounds.split_once(',').unwrap_or((bounds, bounds));
        let [low, high] = [low, high].map(|bound| Some(bound.trim()).filter(|it| !it.is_empty()).map(order_of_version));
        low.is_none_or(|low| low < version || (low == version && range.starts_with('[')))
            && high.is_none_or(|high| version < high || (version == high && range.ends_with(']')))
    };
    !ranges.starts_with(['[', '(']) || ranges.split_inclusive([']', ')']).any(holds)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn versions_sort_by_number_and_then_by_stage() {
        let sorted = ["0.9", "0.10-beta", "0.10.0-RC2", "0.10-RC10", "0.10-SNAPSHOT", "0.10", "0.10.1", "1"];
        assert!(sorted.map(order_of_version).is_sorted_by(|a, b| a < b));
    }

    #[test]
    fn a_square_bracket_includes_its_bound() {
        let among = |range| ["1", "1.5", "2.0", "3"].map(|version| u8::from(is_in_range(version, range)));
        assert_eq!(among("[1.0,2)"), [1, 1, 0, 0]);
        assert_eq!(among("(1,2]"), [0, 1, 1, 0]);
        assert_eq!(among("[1.5]"), [0, 1, 0, 0]);
        assert_eq!(among("(,1], [3,)"), [1, 0, 0, 1]);
        assert_eq!(among("LATEST"), [1, 1, 1, 1]);
    }
}
