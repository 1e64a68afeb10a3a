//! A scratch folder of Rascal files, and the program run in it.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use flate2::Compression;
use flate2::write::DeflateEncoder;
use rawzip::{CompressionMethod, ZipArchiveWriter};
use serde_json::Value;
use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_rascal-light");

pub struct Project(TempDir);

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Project {
    /// Its folder has a space in its name, as users' folders do.
    pub fn new(files: &[(&str, &str)]) -> Self {
        let project = Self(TempDir::with_prefix("rascal light ").unwrap());
        for (name, text) in files {
            project.write(name, text);
        }
        project
    }

    /// A copy of a folder of the repository, and the names of its modules.
    pub fn example(name: &str) -> (Self, Vec<String>) {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name);
        let (project, mut modules) = (Self::new(&[]), Vec::new());
        for entry in ignore::Walk::new(&root).map(Result::unwrap).filter(|entry| entry.path().is_file()) {
            let name = entry.path().strip_prefix(&root).unwrap().to_str().unwrap();
            project.write(name, fs::read(entry.path()).unwrap());
            modules.extend(name.ends_with(".rsc").then(|| name.to_owned()));
        }
        modules.sort();
        (project, modules)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(PROGRAM);
        command.args(arguments).current_dir(self.0.path()).env("NO_COLOR", "1");
        // No test sees the Maven repository of whoever runs it.
        command.env("HOME", self.path("home")).env("USERPROFILE", self.path("home"));
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.command(arguments))
    }

    /// The JSON reports of `check`, one for each file.
    pub fn check(&self, arguments: &[&str]) -> Vec<Value> {
        items(&self.run(&[&["check", "--format", "json"], arguments].concat()).json()["files"]).to_vec()
    }

    pub fn report(&self, name: &str) -> Value {
        self.check(&[name]).remove(0)
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let (stdout, stderr) = (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap());
        assert!(!stderr.contains("panicked"), "{stderr}");
        Self { status: output.status.code().expect("no signal ends it"), stdout, stderr }
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("not JSON: {}{}", self.stdout, self.stderr))
    }
}

/// Modules that are too large, each with the limit that its error names.
pub fn texts_past_limits() -> [(&'static str, String); 5] {
    let nested = |open: &str, close: &str| format!("{}1{}", open.repeat(100_000), close.repeat(100_000));
    let values = [
        ("1000 levels", nested("[", "]")),
        ("1000 levels", nested("(", ")")),
        ("1000 levels", nested("-", "")),
        ("the limit is 1000000", format!("[{}1]", "1,".repeat(500_000))),
        ("4 MiB", format!("\"{}\"", "x".repeat(4 << 20))),
    ];
    values.map(|(limit, value)| (limit, format!("module M\nvalue f() = {value};\n")))
}

pub fn jar(entries: &[(&str, &str)]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut archive = ZipArchiveWriter::new(&mut bytes);
    for (name, text) in entries {
        let (mut entry, config) =
            archive.new_file(*name).compression_method(CompressionMethod::DEFLATE).start().unwrap();
        let mut writer = config.wrap(DeflateEncoder::new(&mut entry, Compression::fast()));
        writer.write_all(text.as_bytes()).unwrap();
        let (encoder, descriptor) = writer.finish().unwrap();
        encoder.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap();
    bytes
}

/// The elements for `group:name:version`. An empty part is left out.
pub fn coordinates(artifact: &str) -> String {
    let parts = ["groupId", "artifactId", "version"].into_iter().zip(artifact.split(':'));
    parts.filter(|(_, text)| !text.is_empty()).map(|(name, text)| format!("<{name}>{text}</{name}>")).collect()
}

/// A dependency is `group:name:version`, and perhaps a space and further elements.
pub fn dependencies(dependencies: &[&str]) -> String {
    let element = |dependency: &&str| {
        let (artifact, more) = dependency.split_once(' ').unwrap_or((dependency, ""));
        format!("<dependency>{}{more}</dependency>", coordinates(artifact))
    };
    format!("<dependencies>{}</dependencies>", dependencies.iter().map(element).collect::<String>())
}

pub fn pom(artifact: &str, wanted: &[&str], more: &str) -> String {
    let (artifact, wanted) = (coordinates(artifact), dependencies(wanted));
    format!(
        "<?xml version=\"1.0\"?>\n<project xmlns=\"http://maven.apache.org/POM/4.0.0\">{artifact}{wanted}{more}</project>\n"
    )
}

/// Where the local repository has a file of `group:name:version`.
pub fn installed(artifact: &str, extension: &str) -> String {
    let [group, name, version] = artifact.split(':').collect::<Vec<_>>()[..] else { panic!("{artifact}") };
    format!("home/.m2/repository/{}/{name}/{version}/{name}-{version}.{extension}", group.replace('.', "/"))
}

/// Splits a command line at its spaces, except between single quotes.
pub fn arguments(line: &str) -> Vec<&str> {
    let parts = line.split('\'').enumerate();
    parts
        .flat_map(|(index, part)| if index % 2 == 0 { part.split_whitespace().collect() } else { vec![part] })
        .collect()
}

pub fn items(array: &Value) -> &[Value] {
    array.as_array().unwrap_or_else(|| panic!("not an array: {array}"))
}

/// One text field of each item.
pub fn each<'a>(array: &'a Value, field: &str) -> Vec<&'a str> {
    items(array).iter().map(|item| item[field].as_str().unwrap()).collect()
}

#[track_caller]
pub fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}
