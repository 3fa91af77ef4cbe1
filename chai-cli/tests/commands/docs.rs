//! Runs each example in the README and the manual, and compares it with the output shown.
//!
//! An example is a `$ chai` or `$ cat` line in a `console` block. In its output, a line of `...`
//! stands for any lines, and a line with a REPL's prompt is input. With `CHAI_BLESS=1`, outputs
//! that differ are rewritten.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn pages() -> Vec<PathBuf> {
    let files = walkdir::WalkDir::new(root().join("docs"))
        .into_iter()
        .map(|entry| entry.unwrap().into_path());
    files
        .filter(|path| path.extension() == Some("md".as_ref()))
        .chain([root().join("README.md")])
        .collect()
}

fn repl_input(line: &str) -> Option<&str> {
    let (prompt, entry) = line.split_once("> ")?;
    prompt
        .split([' ', ',', '&'])
        .filter(|word| !word.is_empty())
        .map(chai_workbench::Stage::named)
        .next_back()?
        .ok()
        .map(|_| entry)
}

/// Standard output and standard error together, as a terminal shows them.
fn output(words: &[String], input: &str) -> String {
    if let [cat, path] = words
        && cat == "cat"
    {
        return std::fs::read_to_string(root().join(path)).unwrap();
    }
    assert_eq!(words[0], "chai", "put a command that cannot be tested in an `sh` block");
    // An example may use `chai` itself as a student's interpreter.
    let chai = Path::new(env!("CARGO_BIN_EXE_chai"));
    let others = std::env::var_os("PATH").unwrap_or_default();
    let path = chai.parent().map(PathBuf::from).into_iter().chain(std::env::split_paths(&others));
    let (mut reader, writer) = std::io::pipe().unwrap();
    let mut child = Command::new(chai)
        .args(&words[1..])
        .current_dir(root())
        .env("PATH", std::env::join_paths(path).unwrap())
        .envs([("COLUMNS", "80"), ("NO_COLOR", "1")])
        .stdin(Stdio::piped())
        .stdout(writer.try_clone().unwrap())
        .stderr(writer)
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let mut text = String::new();
    reader.read_to_string(&mut text).unwrap();
    child.wait().unwrap();
    text
}

fn matches(shown: &[&str], real: &[&str]) -> bool {
    match (shown, real) {
        (["...", rest @ ..], _) => (0..=real.len()).any(|skipped| matches(rest, &real[skipped..])),
        ([one, shown @ ..], [other, real @ ..]) => {
            one.trim_end() == other.trim_end() && matches(shown, real)
        }
        _ => shown.is_empty() && real.is_empty(),
    }
}

/// The example as it should read, if that is not how it does. It starts after its `$ `.
fn corrected(example: &str) -> Option<String> {
    let line_ends = example.match_indices('\n').map(|(at, _)| at).chain([example.len()]);
    let mut commands = line_ends.filter(|&end| !example[..end].ends_with('\\'));
    let (end, words) =
        commands.find_map(|end| Some((end, shell_words::split(&example[..end]).ok()?))).unwrap();
    let lines = example[end..].trim_end().lines().skip(1);
    let (typed, shown): (Vec<&str>, Vec<&str>) =
        lines.partition(|line| words[1] == "repl" && repl_input(line).is_some());
    let input: String = typed
        .iter()
        .filter_map(|line| repl_input(line))
        .map(|entry| format!("{entry}\n"))
        .collect();
    let real = output(&words, &input);
    let real: Vec<&str> = real.trim_end().lines().map(str::trim_end).collect();
    (!matches(&shown, &real))
        .then(|| [&[&example[..end]], &typed[..], &real[..]].concat().join("\n"))
}

#[test]
fn every_example_gives_the_output_shown() {
    let (mut examples, mut wrong) = (0, Vec::new());
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let mut blessed = text.clone();
        for block in text.split("```console").skip(1).filter_map(|rest| rest.split("\n```").next())
        {
            for example in block.split("\n$ ").skip(1) {
                examples += 1;
                if let Some(real) = corrected(example) {
                    wrong.push(format!(
                        "{} shows\n$ {example}\nbut it gives\n$ {real}",
                        page.display()
                    ));
                    blessed =
                        blessed.replacen(&format!("$ {example}\n"), &format!("$ {real}\n"), 1);
                }
            }
        }
        if blessed != text && std::env::var_os("CHAI_BLESS").is_some() {
            std::fs::write(&page, blessed).unwrap();
        }
    }
    assert!(examples > 0 && wrong.is_empty(), "{}", wrong.join("\n\n"));
}

#[test]
fn every_link_to_a_file_leads_to_one() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        let targets = prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.is_empty() && !target.contains("://")) {
            assert!(page.with_file_name(target).exists(), "{} links to {target}", page.display());
        }
    }
}
