//! Functions on small numbers and their collections, with contracts on sizes, inclusions and order. They call one
//! another and themselves, so that each may be proved from the other's contracts or by induction.

use super::{Generator, braces};

/// What each letter of a form stands for. `@` is the function that may be called.
const FORMS: &[(char, &[&str], &[&str])] = &[
    (
        'B',
        &["bs", "bs", "cs", "[box(n)]", "[lid()]"],
        &[
            "(B + B)",
            "[pack(B)]",
            "[box(e#) | int e# <- s]",
            "[b# | Box b# <- B, b# != lid()]",
            "[b# | Box b#: box(_) <- B]",
            "tail(B)",
            "[*(pack(r#) := b# ? self(r#, s, n) : [b#]) | Box b# <- bs]",
            "[b# | /Box b#: box(_) := B]",
            "visit (B) { case box(0) => lid() }",
            "visit (B) { case box(e#) => box(m[e#]) }",
            "visit (B) { case pack([b#]) => b# }",
            "top-down visit (B) { case pack([_, *r#]) => pack(r#) }",
            "visit (B) { case int e# => e# + 1 case box(e#) => box(m[e#]) }",
            "visit (B) { case lid() => box(n) }",
            "visit (B) { case [*r#, pack(q#)] => r# + q# }",
        ],
    ),
    (
        'U',
        &["cs = B;", "cs += B;", "m[n] = 0;", "for (int e# <- s) m[e#] = e#;", "for (/box(int e#) := bs) m[e#] = e#;"],
        &[
            "cs = B;",
            "for (/box(int e#) := B) m[e#] = e#;",
            "for (/box(int e#) := bs, e# notin m) { m[e#] = n; if (e# == n) break; }",
            "for (/box(int e#) := B, e# > 0) m[e#] = 0;",
            "for (Box b# <- B) if (b# is box) cs += b#;",
            "for (box(int e#) <- B) m[e#] = 0;",
            "if (/box(_) := B) { U }",
            "m = delete(m, n);",
            "visit (B) { case box(e#): cs += box(m[e#]); }",
        ],
    ),
    (
        'R',
        &[
            "/box(_) := bs ==> /box(_) := result",
            "/box(_) := bs ==> /box(_) := result",
            "/lid() := bs ==> /lid() := result",
            "/pack(_) := result ==> /pack(_) := bs",
            "all(/box(int e#) := result, e# in s)",
            "/box(_) := result",
            "all(/box(int e#) := bs, e# in s) ==> all(/box(int r#) := result, r# in s)",
            "all(/box(int e#) := result, e# in s + {n})",
        ],
        &[],
    ),
    (
        'L',
        &["xs", "xs", "ys", "out", "out", "[0]", "[1, 0]"],
        &[
            "(out + [I])",
            "(L + L)",
            "([I] + L)",
            "[*L, I]",
            "[I, *L, *L]",
            "tail(L)",
            "prefix(L)",
            "xs[1..]",
            "reverse(L)",
            "dup(L)",
            "sort(L)",
            "toList(S)",
            "(L - L)",
            "(L - [I])",
            "(L & L)",
            "index(L)",
            "[0..size(L)]",
            "[e# | int e# <- L, e# in S]",
            "[e# | int e# <- L, C]",
            "[e#, I | int e# <- L]",
            "[e# % 2 | int e# <- L]",
            "(C ? L : L)",
            "visit (L) { case 0 => 1 }",
            "top-down visit (L) { case [0, *r#] => r# }",
            "(out | it + [e#] | int e# <- L)",
            "@(L, L, I)",
            "@(L, L, I)",
        ],
    ),
    (
        'I',
        &["n", "n", "i", "0", "0", "1", "2", "size(xs)", "size(out)"],
        &[
            "size(L)",
            "size(S)",
            "size(m)",
            "(I + I)",
            "(I - I)",
            "(I + 1)",
            "(I - 1)",
            "(2 * I)",
            "(I / 2)",
            "(I / -2)",
            "(I % 2)",
            "(I mod 3)",
            "(I % I)",
            "head(L)",
            "last(L)",
            "out[I]",
            "xs[I]",
            "m[I]",
            "(C ? I : I)",
        ],
    ),
    (
        'S',
        &["s", "s", "toSet(xs)", "toSet(ys)", "{n}", "domain(m)"],
        &[
            "toSet(L)",
            "(S + S)",
            "(S - S)",
            "(S & S)",
            "(S + {I})",
            "{*L, I}",
            "{e# | int e# <- L, C}",
            "{e# / 2 | int e# <- S}",
        ],
    ),
    (
        'C',
        &["(n > 0)", "(i < size(xs))", "(n in xs)", "(xs == [])"],
        &[
            "(I < I)",
            "(I <= I)",
            "(I == I)",
            "(I != I)",
            "(I in L)",
            "(I notin S)",
            "(I in m)",
            "(S <= S)",
            "(S == S)",
            "(L == L)",
            "([*_, 0] := L)",
            "([_, 1, *_] := L)",
            "(C && C)",
            "(!C)",
        ],
    ),
    (
        'T',
        &[
            "out += [n];",
            "i += 1;",
            "out = L;",
            "out = L;",
            "i = I;",
            "s = S;",
            "m[I] = I;",
            "m = delete(m, I);",
            "xs = L;",
        ],
        &[
            "if (C) { T }",
            "if (C) { T } else { T }",
            "if (C) return L;",
            "for (int e# <- L) { out += [e#]; T }",
            "for (int e# <- L) { if (C) continue; out += [e#]; }",
            "for (int e# <- L) { m[e#] = I; if (C) break; }",
            "for (int e# <- S) { s += {e#}; T }",
            "for (int e# <- L, int _ <- L) { T }",
            "for (int e# <- xs) m[e#] = 0;",
            "for (int e# <- L) out = [m[e#]] + out;",
            "while (i < size(xs)) { out += [xs[i]]; i += 1; }",
            "while (0 <= i && i < n) { T i += 2; }",
            "if ([int e#, *int r#] := L) { out = r# + [e#]; T }",
            "if ([*int r#, int e#] := L) { out = [e#] + r#; }",
            "try { T T } catch: { T }",
            "solve (s) { s = s & S; }",
            "if ([int e#, *int r#] := xs) return [e#] + self(r#, L, I);",
            "if (n > 0) return self(L, L, n - 1) + L;",
        ],
    ),
    (
        'M',
        &[
            "size(xs)",
            "size(xs)",
            "size(ys)",
            "n",
            "0",
            "1",
            "2",
            "size(xs) + size(ys)",
            "size(xs) + 1",
            "2 * size(xs)",
            "size(xs) - 1",
        ],
        &[],
    ),
    (
        'P',
        &[
            "xs != []",
            "n >= 0",
            "n < size(xs)",
            "size(xs) == size(ys)",
            "n in xs",
            "toSet(ys) <= toSet(xs)",
            "[*_, 0] := xs",
            "[0*, 1*] _ := xs",
        ],
        &[],
    ),
    (
        'Q',
        &[
            "size(result) == M",
            "size(result) == M",
            "size(result) <= M",
            "size(result) >= M",
            "size(result) > M",
            "size(result) != M",
            "size(result) % 2 == 0",
            "n in result",
            "0 in result",
            "n notin result",
            "all(int e# <- result, e# in xs)",
            "all(int e# <- xs, e# in result)",
            "toSet(result) <= toSet(xs) + toSet(ys)",
            "toSet(result) == toSet(xs)",
            "toSet(ys) <= toSet(result)",
            "last(result) == 0",
            "last(result) == n",
            "result[0] == 1",
            "result[1] == 0",
            "[*_, 0] := result",
            "[*_, 0, _, *_] !:= result",
            "[*_, 1, 0, *_] !:= result",
            "/0 := result",
            "[0*, 1*] _ := result",
            "[_*, 1, 0?] _ := result",
            "list[int]{..2} _ := result",
            "all(int e# <- result, e# <= M)",
            "all(int e# <- result, e# >= n)",
            "all([*_, int e#, int r#, *_] := result, e# <= r#)",
        ],
        &[],
    ),
];

impl Generator {
    pub(super) fn measuring(&mut self) -> String {
        let names = [self.fresh("f"), self.fresh("f")];
        let first = self.measured(&names[0], None);
        format!("{first}\n\n{}", self.measured(&names[1], Some(&names[0])))
    }

    /// A function on trees, with contracts on what they contain.
    pub(super) fn boxing(&mut self) -> String {
        self.helpers.insert("data Box = box(int held) | lid() | pack(list[Box] boxes);".to_owned());
        let mut tags = vec!["@safe", "@safe{all(/box(int e#) := bs, e# in s)}"];
        tags.extend(["@ensures{R}"; 5]);
        let mut lines = vec!["list[Box] cs = [];\nmap[int, int] m = ();"];
        lines.extend(self.several(0, 2, |_| "U"));
        lines.push("return B;");
        let name = self.fresh("f");
        let body = self.expanded(&lines.join("\n"), 2).replace("self(", &format!("{name}("));
        format!(
            "{}\nlist[Box] {name}(list[Box] bs, set[int] s, int n) {}",
            self.expanded(&tags.join("\n"), 1),
            braces(&[body])
        )
    }

    fn measured(&mut self, name: &str, callee: Option<&str>) -> String {
        let mut tags = self.several(0, 1, |g| g.one_of(&["@requires{P}", "@safe{P}"]));
        tags.push("@safe");
        tags.extend(self.several(14, 14, |g| if g.chance(30) { "@ensures{(P) ==> (Q)}" } else { "@ensures{Q}" }));
        let mut lines = vec!["list[int] out = [];\nint i = 0;\nset[int] s = {};\nmap[int, int] m = ();"];
        lines.extend(self.several(0, 2, |_| "T"));
        lines.push(self.one_of(&["return out;", "return L;"]));
        let body = self.expanded(&lines.join("\n"), 2).replace("self(", &format!("{name}("));
        let body = body.replace("@(", &callee.map_or("first(".to_owned(), |callee| format!("{callee}(")));
        self.helpers.extend(
            body.contains("first(").then(|| "list[int] first(list[int] xs, list[int] _, int _) = xs;".to_owned()),
        );
        format!(
            "{}\nlist[int] {name}(list[int] xs, list[int] ys, int n) {}",
            self.expanded(&tags.join("\n"), 1),
            braces(&[body])
        )
    }

    /// Replaces each capital that stands alone by one of its forms, and each `#` by one new number.
    fn expanded(&mut self, form: &str, depth: u32) -> String {
        let form: Vec<char> = form.replace('#', &self.fresh("")).chars().collect();
        let mut text = String::new();
        for (at, &letter) in form.iter().enumerate() {
            let is_alone = form.get(at + 1).is_none_or(|next| !next.is_alphabetic());
            match FORMS.iter().find(|(other, ..)| *other == letter && is_alone) {
                Some((_, leaves, others)) => {
                    let is_leaf = depth == 0 || others.is_empty() || self.chance(25);
                    let inner = self.one_of(if is_leaf { leaves } else { others });
                    text += &self.expanded(inner, depth.saturating_sub(u32::from(!is_leaf)));
                }
                None => text.push(letter),
            }
        }
        text
    }
}
