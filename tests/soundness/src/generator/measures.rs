//! Functions on small numbers and their collections, with contracts on sizes, inclusions and order. They call one
//! another and themselves, so that each may be proved from the other's contracts or by induction.

use super::{Generator, braces};

use super::forms::FORMS;

const BOXES: &str =
    "data Pod = box(int held) | lid() | pack(list[Pod] boxes) | wrap(value content);\ndata Pod(value note = 0);";
const KIN: &str = "data Kin = tip() | tie(int label, Kin rest) | kin(Kin l, Kin r);\n\
    @ensures{result >= 0}\nint weight(tip()) = 0;\nint weight(tie(_, Kin r)) = 1 + weight(r);\nint weight(kin(Kin l, Kin r)) = weight(l) + weight(r) + 2;\n\
    set[int] labels(Kin k) = k is tip ? {} : k is tie ? labels(k.rest) + {k.label} : labels(k.l) + labels(k.r);";
/// With how a call of each starts.
const HELPERS: [(&str, &str); 4] = [
    ("larger(", "int larger(int a, int b) = a < b ? b : a;"),
    ("first(", "list[int] first(list[int] xs, list[int] _, int _) = xs;"),
    ("below(", "bool below(int a, int b) = a < b;"),
    ("kept(", "list[int] kept(list[int] xs, bool(int) passes) = [x | int x <- xs, passes(x)];"),
];

impl Generator {
    pub(super) fn measuring(&mut self) -> String {
        let names = [self.fresh("f"), self.fresh("f")];
        let first = self.measured(&names[0], None);
        format!("{first}\n\n{}", self.measured(&names[1], Some(&names[0])))
    }

    /// A function on trees, with contracts on what they contain.
    pub(super) fn boxing(&mut self) -> String {
        self.helpers.insert(BOXES.to_owned());
        self.imports.insert("Node");
        let mut tags = vec!["@safe", "@safe{all(/box(int e#) := bs, e# in s)}"];
        tags.extend(["@ensures{R}"; 5]);
        let mut lines = vec!["list[Pod] cs = [];\nmap[int, int] m = ();"];
        lines.extend(self.several(0, 2, |_| "U"));
        lines.push("return B;");
        let name = self.fresh("f");
        let body = self.expanded(&lines.join("\n"), 2).replace("self(", &format!("{name}("));
        format!(
            "{}\nlist[Pod] {name}(list[Pod] bs, set[int] s, int n) {}",
            self.expanded(&tags.join("\n"), 1),
            braces(&[body])
        )
    }

    /// A recursion on trees, with contracts that call other recursions.
    pub(super) fn weighing(&mut self) -> String {
        self.helpers.insert(KIN.to_owned());
        let (name, tags) = (self.fresh("f"), self.expanded(&["@ensures{W}"; 6].join("\n"), 1));
        format!("{tags}\nKin {name}(Kin k, int n) = {};", self.expanded("K", 3).replace("self(", &format!("{name}(")))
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
        let text = format!(
            "{}\nlist[int] {name}(list[int] xs, list[int] ys, int n) {}",
            self.expanded(&tags.join("\n"), 1),
            braces(&[body])
        );
        self.helpers
            .extend(HELPERS.iter().filter(|(call, _)| text.contains(call)).map(|(_, helper)| (*helper).to_owned()));
        text
    }

    /// A recursion whose contracts each follow from the next, and fail only on large inputs. The last follows from none.
    pub(super) fn leaning(&mut self) -> String {
        let (name, bound) = (self.fresh("f"), self.rng.u32(3..12));
        let (ty, measure, start, step) =
            self.one_of(&[("int", "result", "0", "1"), ("list[int]", "size(result)", "[]", "[n]")]);
        let mut tags: Vec<_> = (0..3).map(|more| format!("@ensures{{{measure} <= {}}}", bound + more)).collect();
        self.rng.shuffle(&mut tags);
        format!("{}\n{ty} {name}(int n) = n <= 0 || n > 12 ? {start} : {name}(n - 1) + {step};", tags.join("\n"))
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
