//! Parses the files named on the command line, and prints their syntax errors and the time that parsing took.

#![allow(clippy::disallowed_methods, reason = "a benchmark reads files and the clock")]

use std::time::{Duration, Instant};

use rascal_light_syntax::parse;

fn main() -> std::io::Result<()> {
    let (mut files, mut invalid, mut lines, mut time) = (0, 0, 0, Duration::ZERO);
    for path in std::env::args().skip(1) {
        let text = String::from_utf8_lossy(&std::fs::read(&path)?).into_owned();
        let start = Instant::now();
        let errors = parse(&text).errors;
        time += start.elapsed();
        files += 1;
        invalid += usize::from(!errors.is_empty());
        lines += text.lines().count();
        for error in errors {
            let line = text.bytes().take(error.span.start as usize).filter(|&byte| byte == b'\n').count() + 1;
            println!("{path}:{line}: {}", error.message);
        }
    }
    println!("{files} files, {invalid} with errors, {lines} lines, {time:.2?}");
    Ok(())
}
