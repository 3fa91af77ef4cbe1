//! The text of a command.

use std::env;
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

/// What runs a source file, by its extension.
const RUNNERS: [(&str, &str); 5] =
    [("py", "python3"), ("rkt", "racket"), ("java", "java"), ("js", "node"), ("ml", "ocaml")];

pub(super) fn runner_of(file: &str) -> Option<&'static str> {
    let extension = Path::new(file).extension()?;
    RUNNERS.iter().find(|(known, _)| extension == *known).map(|(_, runner)| *runner)
}

/// A command, split into words as a shell would split it.
#[derive(Clone, Debug, Hash)]
pub struct CommandLine {
    pub(super) program: String,
    pub(super) arguments: Vec<String>,
}

impl CommandLine {
    /// Reads `line`, which is the value of `flag`.
    pub fn parse(line: &str, flag: &str) -> Result<CommandLine> {
        // On Windows a backslash is part of a path, and escapes nothing.
        let escaped = if cfg!(windows) { line.replace('\\', r"\\") } else { line.to_owned() };
        let mut words = shell_words::split(&escaped)
            .with_context(|| format!("cannot split {flag} into words"))?;
        ensure!(!words.is_empty(), "{flag} is empty");
        let is_bare = |sign: &&str| line.split_whitespace().any(|word| word == *sign);
        let mut signs = ["|", "<", ">", "&&", "||", "2>&1"].into_iter().filter(is_bare);
        if let Some(sign) = signs.find(|sign| words.iter().any(|word| word == sign)) {
            bail!("{flag} runs without a shell, so `{sign}` means nothing; put it in a script");
        }
        Ok(CommandLine { program: words.remove(0), arguments: words })
    }

    /// Reads the value of `--command`.
    pub fn of_interpreter(line: &str, is_batch: bool) -> Result<CommandLine> {
        let line = CommandLine::parse(line, "--command")?;
        ensure!(
            !(is_batch && line.takes_file()),
            "under --batch the programs come on standard input, so leave `{{}}` out of the command"
        );
        Ok(line)
    }

    /// The names in it that may be those of a submission's files or folders.
    pub(crate) fn names(&self) -> impl Iterator<Item = String> {
        let program = Some(&self.program).filter(|_| self.is_path());
        // A word may be a script for `sh -c`.
        let words = program.into_iter().chain(&self.arguments);
        let words = words.flat_map(|word| word.split_whitespace().chain([word.as_str()]));
        words.filter_map(|word| {
            match Path::new(word.trim_start_matches("./")).components().next() {
                Some(Component::Normal(name)) => Some(name.to_string_lossy().into_owned()),
                _ => None,
            }
        })
    }

    /// The files that it names by their whole path, such as a teacher's driver.
    pub(crate) fn outside_files(&self) -> impl Iterator<Item = &Path> {
        let words = [&self.program].into_iter().chain(&self.arguments);
        words.map(Path::new).filter(|path| path.is_absolute() && path.is_file())
    }

    /// Whether the program is one of the submission's, as `./interp` is.
    pub(crate) fn starts_inside(&self) -> bool {
        let program = Path::new(&self.program);
        self.is_path() && program.is_relative() && !program.starts_with("..")
    }

    /// Where the program is, unless it is missing or one of the submission's.
    pub(crate) fn outside_program(&self) -> Option<PathBuf> {
        let names = [self.program.clone(), format!("{}{}", self.program, env::consts::EXE_SUFFIX)];
        if self.is_path() {
            let mut paths = names.iter().filter_map(|name| std::path::absolute(name).ok());
            return paths.find(|path| !self.starts_inside() && path.is_file());
        }
        let folders = env::var_os("PATH")?;
        let paths =
            env::split_paths(&folders).flat_map(|it| names.clone().map(|name| it.join(name)));
        paths.into_iter().find(|path| path.is_file())
    }

    /// Fails if no submission could supply the program.
    pub(crate) fn check_installed(&self) -> Result<()> {
        let name = &self.program;
        let hint = if self.is_path() {
            String::new()
        } else {
            format!(" (for a student's file, write `./{name}`)")
        };
        ensure!(
            self.starts_inside() || self.outside_program().is_some(),
            "cannot start `{name}`{hint}: there is no such program"
        );
        Ok(())
    }

    pub(super) fn is_path(&self) -> bool {
        self.program.contains(std::path::is_separator)
    }

    pub(super) fn takes_file(&self) -> bool {
        self.arguments.iter().any(|word| word.contains("{}"))
    }
}
