//! Writes a random grammar, and functions on its trees.

use fastrand::Rng;

use crate::modules::RASCAL_MARK;

/// Always in the `rascal` dialect, so that Rascal can run it.
pub fn generate_language(seed: u64) -> String {
    let mut language = Language { rng: Rng::with_seed(seed), productions: Vec::new(), holes: 0 };
    let grammar = language.grammar();
    let mut parts = vec![format!("module Main {RASCAL_MARK}"), IMPORTS.to_owned(), grammar];
    parts.extend([language.outlines(), language.parsing(), language.implosion()]);
    for index in 0..4 {
        parts.extend([language.rewrite(index), language.query(index)]);
    }
    parts.extend([language.dispatch("Stmt"), language.dispatch("Expr")]);
    parts.join("\n") + "\n"
}

const IMPORTS: &str = "import Exception;\nimport Node;\nimport ParseTree;\nimport Set;\nimport String;";

#[derive(Clone, PartialEq)]
enum Part {
    Literal(String),
    One(&'static str),
    Optional(&'static str),
    /// The element, the separator, and `*` or `+`.
    List(&'static str, &'static str, char),
}

impl Part {
    fn symbol(&self) -> String {
        match self {
            Self::Literal(text) => format!("\"{text}\""),
            Self::One(sort) => (*sort).to_owned(),
            Self::Optional(sort) => format!("{sort}?"),
            Self::List(sort, "", mark) => format!("{sort}{mark}"),
            Self::List(sort, separator, mark) => format!("{{{sort} \"{separator}\"}}{mark}"),
        }
    }
}

#[derive(Clone)]
struct Production {
    sort: &'static str,
    label: Option<String>,
    parts: Vec<Part>,
}

impl Production {
    /// Each with its position among the parts, after which it is named.
    fn fields(&self) -> impl Iterator<Item = (usize, &Part)> {
        self.parts.iter().enumerate().filter(|(_, part)| !matches!(part, Part::Literal(_)))
    }

    /// A fragment with this text for each field.
    fn spelt(&self, mut field: impl FnMut(usize, &Part) -> String) -> String {
        let word =
            |(at, part): (usize, &Part)| if let Part::Literal(text) = part { text.clone() } else { field(at, part) };
        self.parts.iter().enumerate().map(word).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
    }

    /// It is an operator, whose place among the others the priorities decide.
    fn is_open(&self) -> bool {
        [self.parts.first(), self.parts.last()].contains(&Some(&Part::One("Expr"))) && self.sort == "Expr"
    }
}

/// The holes that a pattern has bound: each symbol with its name.
type Bound = Vec<(String, String)>;

struct Language {
    rng: Rng,
    /// Those of a sort start with one that needs no other of that sort.
    productions: Vec<Production>,
    holes: usize,
}

impl Language {
    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    fn of_sort(&self, sort: &str) -> Vec<Production> {
        self.productions.iter().filter(|production| production.sort == sort).cloned().collect()
    }

    /// Gives it as the grammar spells it.
    fn add(&mut self, sort: &'static str, label: Option<&str>, parts: Vec<Part>) -> String {
        let label = label.map(|label| format!("{label}{}", self.productions.len()));
        let symbol = |(at, part): (usize, &Part)| match part {
            Part::Literal(_) => part.symbol(),
            _ => format!("{} f{at}", part.symbol()),
        };
        let symbols = parts.iter().enumerate().map(symbol).collect::<Vec<_>>().join(" ");
        let text = label.iter().map(|label| format!("{label}: ")).collect::<String>() + &symbols;
        self.productions.push(Production { sort, label, parts });
        text
    }

    fn grammar(&mut self) -> String {
        let (word, expr) = (|text: &str| Part::Literal(text.to_owned()), || Part::One("Expr"));
        let mut atoms = vec![self.add("Expr", Some("name"), vec![Part::One("Id")])];
        atoms.push(self.add("Expr", Some("number"), vec![Part::One("Nat")]));
        atoms.push(format!("bracket {}", self.add("Expr", None, vec![word("("), expr(), word(")")])));
        let has_paths = self.chance(25);
        atoms.extend(has_paths.then(|| self.add("Expr", Some("path"), vec![Part::One("Path")])));
        let mut levels = vec![atoms.join(" | ")];
        let mut operators = vec!["+", "*", "^", "&", "%", "~"];
        self.rng.shuffle(&mut operators);
        for pair in operators.chunks(2).take(self.rng.usize(1..=3)) {
            let mut members = Vec::new();
            for operator in &pair[..self.rng.usize(1..=2)] {
                let parts = match self.rng.u32(..6) {
                    0 => vec![word(operator), expr()],
                    1 => vec![expr(), word(operator)],
                    _ => vec![expr(), word(operator), expr()],
                };
                members.push(self.add("Expr", Some("op"), parts));
            }
            let side = self.pick(&["left", "left", "right", "right", "non-assoc", "assoc", ""]);
            levels.push(match &members[..] {
                [_, _] if !side.is_empty() && self.chance(80) => format!("{side} ({})", members.join(" | ")),
                _ => members.iter().map(|member| format!("{side} {member}")).collect::<Vec<_>>().join(" | "),
            });
        }
        let mut statements = vec![self.add("Stmt", Some("skip"), vec![word("skip")])];
        for keyword in &["when", "loop", "let", "emit"][..self.rng.usize(2..=4)] {
            let mut parts = vec![word(keyword)];
            for mark in &["=", ":", "!"][..self.rng.usize(1..=3)] {
                let (stmt, many) = (Part::One("Stmt"), self.pick(&['*', '+']));
                let lists = [Part::List("Stmt", ";", many), Part::List("Id", ",", many), Part::List("Stmt", "", many)];
                let others = [
                    expr(),
                    expr(),
                    stmt.clone(),
                    stmt,
                    Part::One("Id"),
                    Part::Optional("Expr"),
                    Part::Optional("Stmt"),
                ];
                parts.extend([self.pick(&[&lists[..], &others].concat()), word(mark)]);
            }
            parts.push(word("."));
            let label = self.chance(85).then_some(*keyword);
            statements.push(self.add("Stmt", label, parts));
        }
        let blank =
            self.pick(&[r"[\ \n]* !>> [\ \n]", r"[\ \n]* !>> [\ \n]", r##"([\ \n] | ("#" Id "#"))* !>> [\ \n#]"##]);
        let number = self.pick(&["[0-9]+ !>> [0-9]", r#""0" | [1-9] [0-9]* !>> [0-9]"#]);
        [
            format!("layout Blank = {blank};"),
            r#"keyword Reserved = "skip" | "when" | "loop" | "let" | "emit";"#.to_owned(),
            r"lexical Id = [a-z] !<< [a-z]+ !>> [a-z] \ Reserved;".to_owned(),
            format!("lexical Nat = {number};"),
            r#"lexical Path = "$" Id first "/" Id second;"#.repeat(usize::from(has_paths)),
            format!("syntax Expr = {};", levels.join(" > ")),
            format!("start syntax Stmt = {};", statements.join(" | ")),
        ]
        .join("\n")
    }

    /// Some text of a sort. Operators nest freely, so it may have no tree, or two.
    fn sentence(&mut self, sort: &str, depth: u32) -> String {
        match sort {
            "Id" => return self.pick(&["a", "a", "b", "ab"]).to_owned(),
            "Nat" => return self.pick(&["0", "1", "1", "12"]).to_owned(),
            "Path" => return "$a/b".to_owned(),
            _ => {}
        }
        let all = self.of_sort(sort);
        let production = self.pick(&all[..if depth > 0 { all.len() } else { 1 }]);
        production.spelt(|_, part| {
            let (sort, separator, count) = match *part {
                Part::List(sort, separator, mark) => (sort, separator, self.rng.usize(usize::from(mark == '+')..3)),
                Part::Optional(sort) => (sort, "", self.rng.usize(..2)),
                Part::One(sort) => (sort, "", 1),
                Part::Literal(_) => ("", "", 0),
            };
            (0..count)
                .map(|_| self.sentence(sort, depth.saturating_sub(1)))
                .collect::<Vec<_>>()
                .join(&format!("{separator} "))
        })
    }

    fn hole(&mut self, symbol: String, bound: &mut Bound) -> String {
        self.holes += 1;
        bound.push((symbol.clone(), format!("h{}", self.holes)));
        format!("<{symbol} h{}>", self.holes)
    }

    /// What stands between the backquotes. Only closed productions nest, so it has one tree.
    fn pattern(&mut self, production: &Production, depth: u32, bound: &mut Bound) -> String {
        production.spelt(|_, part| match *part {
            _ if depth == 0 || self.chance(55) => self.hole(part.symbol(), bound),
            Part::One(sort) => self.inner_pattern(sort, depth - 1, bound),
            Part::Optional(_) | Part::List(_, _, '*') if self.chance(35) => String::new(),
            Part::Optional(sort) => self.inner_pattern(sort, depth - 1, bound),
            Part::List(sort, separator, mark) => {
                let (first, rest) = (self.inner_pattern(sort, depth - 1, bound), Part::List(sort, separator, mark));
                if self.chance(30) { first } else { format!("{first}{separator} {}", self.hole(rest.symbol(), bound)) }
            }
            Part::Literal(_) => String::new(),
        })
    }

    fn inner_pattern(&mut self, sort: &'static str, depth: u32, bound: &mut Bound) -> String {
        let mut closed = self.of_sort(sort);
        closed.retain(|production| !production.is_open());
        match closed.is_empty() {
            _ if self.chance(30) => self.hole(sort.to_owned(), bound),
            true => self.sentence(sort, 0),
            false => {
                let production = self.pick(&closed);
                self.pattern(&production, depth, bound)
            }
        }
    }

    fn any_pattern(&mut self, sort: &str) -> String {
        let (production, depth) = (self.pick(&self.of_sort(sort)), self.rng.u32(..2));
        format!("({sort}) `{}`", self.pattern(&production, depth, &mut Vec::new()))
    }

    /// Each hole is used once at most, so that rewriting ends.
    fn term(&mut self, production: &Production, bound: &mut Bound) -> String {
        production.spelt(|_, part| {
            let known = bound.iter().position(|(symbol, _)| *symbol == part.symbol()).filter(|_| self.chance(85));
            match (known.map(|at| bound.swap_remove(at)), part) {
                (Some((symbol, name)), _) => format!("<{symbol} {name}>"),
                (None, Part::One(sort) | Part::List(sort, _, '+')) => self.sentence(sort, 0),
                (None, _) => String::new(),
            }
        })
    }

    /// Contracts on a function that gives a statement. Most are false.
    fn contracts(&mut self, rewritten: &[String]) -> String {
        let label = self.pick(&self.productions.clone()).label.unwrap_or_else(|| "none".to_owned());
        let sort = self.pick(&["Stmt", "Expr"]);
        let absent = if self.chance(75) { self.pick(rewritten) } else { self.any_pattern(sort) };
        let other = match self.rng.u32(..5) {
            0 => format!("!(result is {label})"),
            1 => format!("all(/{sort} x := result, !(x is {label}))"),
            2 => format!("/{} !:= result", self.pick(&["(Id) `a`", "Id _", "(Nat) `0`", "str _", "[]"])),
            3 => self.pick(&["result == s", "result != s", "\"<result>\" != \"\""]).to_owned(),
            _ => format!("{} !:= result", self.any_pattern("Stmt")),
        };
        format!("@ensures{{/{absent} !:= result}}\n@ensures{{{other}}}\n@safe\n")
    }

    fn rewrite(&mut self, index: usize) -> String {
        let (mut cases, mut patterns) = (String::new(), Vec::new());
        for _ in 0..self.rng.u32(1..=3) {
            let sort = self.pick(&["Stmt", "Stmt", "Expr"]);
            let (all, mut bound, depth) = (self.of_sort(sort), Vec::new(), self.rng.u32(..2));
            let at = self.rng.usize(1..all.len());
            let pattern = format!("({sort}) `{}`", self.pattern(&all[at], depth, &mut bound));
            let (own, lesser) = (bound.iter().find(|(symbol, _)| symbol == sort).cloned(), self.pick(&all[..at]));
            let term = match own.filter(|_| self.chance(30)) {
                Some((_, name)) => name,
                None => format!("({sort}) `{}`", self.term(&lesser, &mut bound)),
            };
            cases += &format!("  case {pattern} => {term}\n");
            patterns.push(pattern);
        }
        if self.chance(15) {
            cases += "  case (Id) `a` => (Id) `b`\n";
            patterns.push("(Id) `a`".to_owned());
        }
        let strategy =
            self.pick(&["bottom-up", "top-down", "bottom-up-break", "top-down-break", "innermost", "outermost"]);
        format!(
            "{}Stmt rewrite{index}(Stmt s) = {strategy} visit (s) {{\n{cases}}};\n\
             list[str] rewritten{index}(Stmt s) = [\"<rewrite{index}(s)>\", outline(rewrite{index}(s))];",
            self.contracts(&patterns)
        )
    }

    fn query(&mut self, index: usize) -> String {
        let (sort, production) = (self.pick(&["Stmt", "Expr"]), self.pick(&self.of_sort("Stmt")));
        let (field, pattern) = (format!("f{}", 1 + 2 * self.rng.u32(..3)), self.any_pattern(sort));
        let sought = self.pick(&[&pattern, &pattern, "Id _", "(Id) `a`", "Nat _", "Stmt _", "Expr _"]).to_owned();
        let test = production.label.as_ref().map_or("true".to_owned(), |label| format!("s is {label}"));
        let list = production.fields().find(|(_, part)| matches!(part, Part::List(..) | Part::Optional(_)));
        let sentence = self.pick(&self.of_sort("Stmt"));
        let sentence = self.term(&sentence, &mut Vec::new()).replace(' ', "  ");
        let body = match (self.rng.u32(..9), list) {
            (0 | 1, _) => format!("int n = 0; visit (s) {{ case {sought}: n += 1; }} return n;"),
            (2, _) => format!("return (0 | it + 1 | /{sought} := s);"),
            (3, _) => format!("return s has {field} ? size(\"<s.{field}>\") : 0;"),
            (4, _) => format!("return {test} ? size(\"<s.{field}>\") : 0;"),
            (5, Some((at, _))) if production.label.is_some() => {
                format!("return {test} ? (0 | it + 1 | _ <- s.f{at}) : 0;")
            }
            (5 | 6, _) => {
                format!("Stmt t = (Stmt) `{}`; return (s == t ? 2 : 0) + size({{s, t}}) - 1;", self.sentence("Stmt", 0))
            }
            (7, _) => format!("return s == parse(#Stmt, \"{sentence}\") ? 1 : 0;"),
            _ => "return (0 | it + toInt(\"<n>\") | /Nat n := s);".to_owned(),
        };
        let claim = self.pick(&["result == 0", "result > 0", "result >= 0", "result <= 1", "result != 3"]);
        format!("@ensures{{{claim}}}\n@safe\nint query{index}(Stmt s) {{ {body} }}")
    }

    fn dispatch(&mut self, sort: &'static str) -> String {
        let mut patterns = Vec::new();
        for production in self.of_sort(sort).iter().filter(|_| self.rng.u32(..12) > 0).collect::<Vec<_>>() {
            let depth = u32::from(self.chance(15));
            patterns.push(match &production.label {
                Some(label) if self.chance(20) => {
                    format!("{label}({})", vec!["_"; production.fields().count()].join(", "))
                }
                _ => format!("({sort}) `{}`", self.pattern(production, depth, &mut Vec::new())),
            });
        }
        let cases: String =
            patterns.iter().zip(1..).map(|(pattern, n)| format!("    case {pattern}: return {n};\n")).collect();
        format!(
            "@safe\nint kindOf{sort}({sort} x) {{\n  switch (x) {{\n{cases}    case ({sort}) `{}`: return 0;\n  }}\n}}",
            self.sentence(sort, 0)
        )
    }

    /// Functions that show the structure of a tree.
    fn outlines(&mut self) -> String {
        let clause = |(index, production): (usize, &Production)| {
            let shown = production.fields().map(|(at, part)| match *part {
                Part::One("Expr" | "Stmt") => format!("<outline(f{at})> "),
                Part::List(sort @ "Stmt", ..) | Part::Optional(sort) => {
                    format!("<(\"\" | it + outline(x) | {sort} x <- f{at})> ")
                }
                _ => format!("<f{at}> "),
            });
            let pattern = production.spelt(|at, part| format!("<{} f{at}>", part.symbol()));
            format!("str outline(({}) `{pattern}`) = \"{index}( {})\";", production.sort, shown.collect::<String>())
        };
        let clauses: Vec<_> = self.productions.iter().enumerate().map(clause).collect();
        clauses.join("\n")
    }

    /// Parses sentences, and texts that are one slip away from one.
    fn parsing(&mut self) -> String {
        let mut functions = Vec::new();
        for (sort, symbol, top) in [("Expr", "Expr", ""), ("Stmt", "start[Stmt]", ".top")] {
            let mut text = || {
                let depth = self.rng.u32(1..=3);
                let mut text = self.sentence(sort, depth);
                let at = self.rng.usize(..text.len());
                match self.rng.u32(..8) {
                    0 => _ = text.remove(at),
                    1 => text.insert_str(at, self.pick(&[" ", "\\n", "a", "8", "#a#", "skip"])),
                    2 => text.retain(|character| character != ' '),
                    _ => {}
                }
                format!("\"{text}\"")
            };
            let texts: Vec<_> = (0..16).map(|_| text()).collect();
            functions.push(format!(
                "private str parsed{sort}(str text) {{\n  try {{\n    tree = parse(#{symbol}, text);\n    \
                 return /amb(_) := tree ? \"ambiguous\" : outline(tree{top});\n  }}\n  \
                 catch ParseError(_): return \"error\";\n  catch Ambiguity(_, _, _): return \"ambiguous\";\n}}"
            ));
            let fours = texts.chunks(4).enumerate();
            functions.extend(fours.map(|(n, texts)| {
                format!("list[str] parse{sort}{n}() = [parsed{sort}(text) | text <- [{}]];", texts.join(", "))
            }));
        }
        functions.join("\n")
    }

    /// Data types that nearly fit the grammar.
    fn implosion(&mut self) -> String {
        let data = |sort: &str| if matches!(sort, "Expr" | "Stmt") { format!("A{sort}") } else { "str".to_owned() };
        let mut declarations = Vec::new();
        for sort in ["Expr", "Stmt"] {
            let mut variants = vec![format!("spare{sort}()")];
            for production in self.of_sort(sort) {
                let field = |(at, part): (usize, &Part)| {
                    let ty = match *part {
                        _ if self.chance(4) => self.pick(&["str", "bool", "AExpr"]).to_owned(),
                        Part::One("Nat") => self.pick(&["int", "str"]).to_owned(),
                        Part::One(sort) => data(sort),
                        Part::Optional(_) if self.chance(30) => "bool".to_owned(),
                        Part::List(sort, ..) if self.chance(20) => format!("set[{}]", data(sort)),
                        Part::Optional(sort) | Part::List(sort, ..) => format!("list[{}]", data(sort)),
                        Part::Literal(_) => String::new(),
                    };
                    format!("{ty} g{}x{at}", variants.len())
                };
                let fields = production.fields().map(field).collect::<Vec<_>>().join(", ");
                variants.extend(production.label.filter(|_| self.chance(96)).map(|label| format!("{label}({fields})")));
            }
            declarations.push(format!("data A{sort} = {};", variants.join(" | ")));
        }
        for sort in ["Expr", "Stmt"] {
            declarations.push(format!(
                "@ensures{{/spare{sort}() !:= result}}\n@safe\nA{sort} load{sort}({sort} x) = implode(#A{sort}, x);\n\
                 value loaded{sort}({sort} x) {{ try return delAnnotationsRec(load{sort}(x)); catch IllegalArgument(_, _): return \"misfit\"; }}"
            ));
        }
        declarations.join("\n")
    }
}
