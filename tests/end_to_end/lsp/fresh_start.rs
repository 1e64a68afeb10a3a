//! After any edits, saves, renames and deletions, the server says what a fresh one would.
//!
//! `FRESH_START_SEEDS=1000` runs more sequences.

use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, Instant};
use std::{fs, thread};

use fastrand::Rng;
use serde_json::{Value, json};

use super::connection::PATIENCE;
use super::editor::Editor;

const MODULES: [&str; 4] = ["A", "B", "deep::C", "D"];
const MANIFEST: &str = "META-INF/RASCAL.MF";
const STEPS: usize = 40;

/// Lines that affect each other across modules.
const LINES: &[&str] = &[
    "data T = leaf(int n) | fork(T l, T r);",
    "data T = mark(str s);",
    "public int limit = 2;",
    "void raise() { limit = 0; }",
    "int share() = 6 / limit; // 😀",
    "int base() = 1;",
    "int base() = 0;",
    "/* 𝒳 é */ int ratio() = 4 / base();",
    "int depth(leaf(_)) = 0;",
    "int depth(fork(l, _)) = 1 + depth(l);",
    "@shape{Flat = T without fork}",
    "@ensures{/fork(_, _) !:= result} T flat(T t) = visit (t) { case fork(l, _) => l };",
    "@ensures{leaf(_) := result} T again(T t) = flat(t);",
    "data T(int weight = base());",
    "int weigh(T t) = 8 / t.weight;",
    "str depth(str s) = s;",
    "private int left(T t) = t.l.n;",
    "int probe(int n) = left(fork(leaf(n), leaf(base()))) + depth(leaf(n));",
    "@ensures{result >= 0} int deep(T t) = depth(t);",
    "@safe str smile() { \"😀\"; }",
];
const KEYSTROKES: &[&str] = &["", " ", ";", "(", "}", "\"", "😀", "é", "\r\n", "\n", "/*", "1", "x"];

#[test]
fn any_history_ends_as_a_fresh_start() {
    let seeds = std::env::var("FRESH_START_SEEDS").map_or(24, |count| count.parse().unwrap());
    for seed in 0..seeds {
        let mut user = User::new(seed, Editor::new(&[]));
        for module in MODULES {
            let text = user.module_text(module);
            user.editor.project.write(&file_of(module), text);
        }
        for step in 1..=STEPS {
            user.act();
            if step % (STEPS / 2) == 0 {
                user.compare_with_a_fresh_start(seed);
            }
        }
        user.editor.quit();
        user.take_publications();
    }
}

fn file_of(module: &str) -> String {
    format!("{}.rsc", module.replace("::", "/"))
}

struct User {
    random: Rng,
    editor: Editor,
    /// Since their last save.
    edited: BTreeSet<String>,
    /// The last publication for each URI.
    published: BTreeMap<String, Value>,
}

impl User {
    fn new(seed: u64, editor: Editor) -> Self {
        Self { random: Rng::with_seed(seed), editor, edited: BTreeSet::new(), published: BTreeMap::new() }
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.random.usize(..choices.len())]
    }

    fn module_text(&mut self, module: &str) -> String {
        let mut lines = vec![format!("module {module}")];
        for _ in 0..self.random.usize(1..3) {
            lines.push(format!("{} {};", self.pick(&["import", "extend"]), self.pick(&MODULES)));
        }
        lines.extend((0..self.random.usize(2..7)).map(|_| self.pick(LINES).to_owned()));
        let ending = self.pick(&["\n", "\r\n"]);
        lines.join(ending) + ending
    }

    /// One action, without waiting for the server.
    fn act(&mut self) {
        let module = self.pick(&MODULES);
        let (file, project) = (file_of(module), self.editor.project.clone());
        let (is_open, exists) = (self.editor.buffers.contains_key(&file), project.path(&file).exists());
        match self.random.u32(..16) {
            0 if exists => {
                fs::remove_file(project.path(&file)).unwrap();
                self.editor.report_on_disk(&file);
            }
            1 if exists => {
                let other = file_of(self.pick(&MODULES));
                self.rename(&file, &other);
            }
            2 | 3 => {
                project.write(&file, self.module_text(module));
                self.editor.report_on_disk(&file);
            }
            4 => {
                if fs::remove_file(project.path(MANIFEST)).is_err() {
                    project.write(MANIFEST, "Source: .\n");
                }
                self.editor.report_on_disk(MANIFEST);
            }
            5 if is_open => self.editor.close(&file),
            6..=8 if is_open => self.save(&file),
            _ if is_open => self.edit(&file),
            _ if exists => self.editor.open(&file),
            _ => {}
        }
    }

    fn save(&mut self, file: &str) {
        self.edited.remove(file);
        self.editor.save(file);
        self.editor.report_on_disk(file);
    }

    fn rename(&mut self, from: &str, to: &str) {
        fs::rename(self.editor.project.path(from), self.editor.project.path(to)).unwrap();
        for file in [from, to] {
            self.editor.report_on_disk(file);
        }
        if self.editor.buffers.contains_key(from) {
            self.editor.close(from);
            self.editor.close(to);
            self.editor.open(to);
        }
    }

    /// Replaces whole lines, or types anywhere.
    fn edit(&mut self, file: &str) {
        let text = self.editor.buffers[file].clone();
        let by_line = self.random.u32(..4) > 0;
        let is_place = |&offset: &usize| {
            text.get(..offset)
                .is_some_and(|before| if by_line { before.ends_with('\n') } else { !before.ends_with('\r') })
        };
        let places: Vec<usize> = (0..text.len()).filter(is_place).chain([text.len()]).collect();
        let start = self.random.usize(..places.len());
        let end = (start + self.random.usize(..2)).min(places.len() - 1);
        let typed = if by_line {
            [self.pick(LINES), self.pick(&["\n", "\r\n"])].concat()
        } else {
            self.pick(KEYSTROKES).into()
        };
        self.edited.insert(file.into());
        self.editor.splice(file, places[start]..places[end], &typed);
    }

    fn take_publications(&mut self) {
        for mut message in self.editor.server.unconsumed.drain(..) {
            assert_eq!(message["method"], "textDocument/publishDiagnostics", "{message}");
            let publication = message["params"].take();
            let earlier = self.published.insert(publication["uri"].as_str().unwrap().into(), publication.clone());
            let versions = earlier.and_then(|earlier| earlier["version"].as_u64()).zip(publication["version"].as_u64());
            assert!(versions.is_none_or(|(earlier, later)| earlier <= later), "versions went back: {versions:?}");
        }
    }

    /// What the editor shows for each open file.
    fn view(&mut self) -> Value {
        let mut view = json!({});
        for (file, text) in self.editor.buffers.clone() {
            let hover = |(offset, _)| {
                self.editor.request("hover", &file, json!({ "position": self.editor.position(&file, offset) }))
            };
            let hovers: Vec<_> = text.match_indices('(').map(hover).collect();
            let (hints, lenses) = (self.editor.hints(&file), self.editor.request("codeLens", &file, json!({})));
            let folds = self.editor.request("foldingRange", &file, json!({}));
            self.take_publications();
            let diagnostics = self.published.get(&self.editor.uri(&file)).map(|last| &last["diagnostics"]);
            view[file] = json!({ "diagnostics": diagnostics, "hovers": hovers, "hints": hints, "lenses": lenses, "folds": folds });
        }
        view
    }

    /// Nothing here prods the old server: it has to get there by itself.
    fn compare_with_a_fresh_start(&mut self, seed: u64) {
        let buffers = self.editor.buffers.clone();
        for (file, text) in &buffers {
            let is_on_disk = fs::read_to_string(self.editor.project.path(file)).is_ok_and(|saved| saved == *text);
            if !is_on_disk || self.edited.contains(file) {
                self.save(file);
            }
        }
        let mut fresh = User::new(seed, Editor::watching(self.editor.project.clone()));
        for file in buffers.keys() {
            fresh.editor.open(file);
            fresh.published.insert(fresh.editor.uri(file), fresh.editor.publication(file));
        }
        let expected = fresh.view();
        fresh.editor.quit();
        fresh.take_publications();

        let deadline = Instant::now() + PATIENCE / 4;
        while self.view() != expected && Instant::now() < deadline {
            thread::sleep(Duration::from_millis(20));
        }
        assert_eq!(self.view(), expected, "seed {seed}, on {buffers:#?}");
    }
}
