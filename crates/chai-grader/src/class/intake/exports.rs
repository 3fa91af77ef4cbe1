//! The names that Canvas and Moodle give to what students upload.

use std::collections::BTreeSet;

use super::entries::{Content, Entry};
use crate::workspace::File;

/// What the name of an exported file tells.
#[derive(Debug, PartialEq)]
pub struct Export {
    pub name: String,
    pub id: String,
    pub is_late: bool,
    /// Canvas numbers its uploads in the order in which they come.
    pub upload: Option<u64>,
    /// The file's place in the submission.
    pub path: Vec<String>,
}

impl Export {
    pub fn of(entry: &Entry) -> Option<Export> {
        match (&entry.path[..], &entry.content) {
            // A student chooses the end of the name, so the system is told by its start.
            ([name], Content::OnDisk(_) | Content::InZip(..)) => match canvas(name) {
                Some(export) if !export.name.contains(|c: char| c == ' ' || c.is_uppercase()) => {
                    Some(export)
                }
                export => moodle(&entry.path).or(export),
            },
            (path, _) => moodle(path),
        }
    }

    /// The names at the top of a class's `entries` under which something was exported. Unless
    /// most look so, there are none: such a name is then one that a student chose.
    pub fn tops(entries: &[Entry]) -> BTreeSet<String> {
        let top = |entry: &Entry| entry.path[0].clone();
        let all: BTreeSet<_> = entries.iter().map(top).collect();
        let exported: BTreeSet<_> =
            entries.iter().filter(|it| Export::of(it).is_some()).map(top).collect();
        if 2 * exported.len() >= all.len() { exported } else { BTreeSet::new() }
    }
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// `lastfirst[_LATE]_USERID_FILEID_name`, with no name under anonymous grading.
fn canvas(file: &str) -> Option<Export> {
    let words: Vec<&str> = file.split('_').collect();
    let at = words.windows(3).position(|words| is_number(words[0]) && is_number(words[1]))?;
    let (before, id) = (&words[..at], words[at].to_owned());
    let is_late = before
        .last()
        .is_some_and(|word| word.eq_ignore_ascii_case("late") && (at > 1 || *word == "LATE"));
    let name = before[..at - usize::from(is_late)].join("_");
    let name = if name.is_empty() { id.clone() } else { name };
    let path = vec![own_name(&words[at + 2..].join("_"))?];
    Some(Export { name, id, is_late, upload: words[at + 1].parse().ok(), path })
}

/// `[Group-]Full Name_ID_assignsubmission_file[_]`, as a folder or in front of a file's name.
fn moodle(path: &[String]) -> Option<Export> {
    let split = |(at, part): (usize, &'_ String)| Some((at, part.find("_assignsubmission_")?));
    let (at, mark) = path.iter().enumerate().find_map(split)?;
    let (name, id) = path[at][..mark].rsplit_once('_').filter(|(_, id)| is_number(id))?;
    let file = path[at][mark..].splitn(4, '_').nth(3).and_then(own_name);
    let path = file.into_iter().chain(path[at + 1..].iter().cloned()).collect();
    Some(Export {
        name: without_group(name).to_owned(),
        id: id.to_owned(),
        is_late: false,
        upload: None,
        path,
    })
}

/// What is left of an exported name, unless that could lead out of a folder.
fn own_name(name: &str) -> Option<String> {
    (!["", ".", ".."].contains(&name)).then(|| name.to_owned())
}

/// Moodle leaves no underscore in a person's name. A hyphen may be part of one, though.
fn without_group(name: &str) -> &str {
    let name = name.rsplit('_').next().unwrap_or(name);
    let is_group = |words: &str| {
        words.contains(|c: char| c.is_ascii_digit())
            || words
                .split(' ')
                .any(|word| ["group", "team"].contains(&word.to_lowercase().as_str()))
    };
    name.split_once('-').filter(|(group, _)| is_group(group)).map_or(name, |(_, name)| name.trim())
}

/// The files under the names that the student gave them, and of each name only the last upload.
/// The newest come last.
pub fn latest(mut uploads: Vec<(File, Option<u64>)>, named: &[String]) -> Vec<File> {
    uploads.sort_by_key(|(_, upload)| *upload);
    // `part-1.rkt` may be its real name, if anything asks for it by that.
    let is_asked_for = |name: &String| {
        let mentions =
            |file: &File| file.content.windows(name.len()).any(|it| it == name.as_bytes());
        named.contains(name)
            || uploads.iter().any(|(file, _)| file.path[0] != *name && mentions(file))
    };
    let original = |(file, upload): &(File, Option<u64>)| {
        let plain =
            upload.and(without_repeat(&file.path[0])).filter(|_| !is_asked_for(&file.path[0]));
        plain.map_or_else(|| file.path.clone(), |name| vec![name])
    };
    let paths: Vec<_> = uploads.iter().map(original).collect();
    let contents = uploads.into_iter().map(|(file, _)| file.content);
    last_of_each(
        paths.into_iter().zip(contents).map(|(path, content)| File { path, content }).collect(),
    )
}

pub fn last_of_each(mut files: Vec<File>) -> Vec<File> {
    let mut seen = BTreeSet::new();
    files.reverse();
    files.retain(|file| seen.insert(file.path.clone()));
    files.reverse();
    files
}

/// Canvas puts `-1`, `-2` or a UUID before the extension of a name that it has seen before.
fn without_repeat(name: &str) -> Option<String> {
    let (stem, extension) = name.split_at(name.rfind('.').unwrap_or(name.len()));
    let words: Vec<&str> = stem.split('-').collect();
    let is_hex = |(word, length): (&&str, usize)| {
        word.len() == length && word.bytes().all(|it| it.is_ascii_hexdigit())
    };
    let added = if words.len() > 5 && words.iter().rev().zip([12, 4, 4, 4, 8]).all(is_hex) {
        5
    } else {
        usize::from(words.len() > 1 && words.last().is_some_and(|it| is_number(it) && it.len() < 3))
    };
    own_name(&(words[..words.len() - added].join("-") + extension)).filter(|_| added > 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(path: &str) -> Option<String> {
        let path = path.split('/').map(String::from).collect();
        let export = Export::of(&Entry { path, content: Content::OnDisk("".into()) })?;
        Some(format!("{}|{}|{}|{}", export.name, export.id, export.is_late, export.path.join("/")))
    }

    #[test]
    fn exported_names_are_read() {
        for (path, meaning) in [
            ("leeann_12_345_my_hw_1_2_3.py", "leeann|12|false|my_hw_1_2_3.py"),
            ("leeann_LATE_12_345_a.py", "leeann|12|true|a.py"),
            ("mal_8_9_Bo_7_assignsubmission_file_a", "mal|8|false|Bo_7_assignsubmission_file_a"),
            ("late_12_345_a.py", "late|12|false|a.py"),
            ("LATE_12_345_a.py", "12|12|true|a.py"),
            ("12_345_a.py", "12|12|false|a.py"),
            ("Ann Lee_7_assignsubmission_file_/src/a.py", "Ann Lee|7|false|src/a.py"),
            ("Ann Lee_7_assignsubmission_file/a.py", "Ann Lee|7|false|a.py"),
            ("Mary-Jo Lee_7_assignsubmission_file_a_1_2_b.py", "Mary-Jo Lee|7|false|a_1_2_b.py"),
            ("Group A-Mary-Jo Lee_7_assignsubmission_file_/a.py", "Mary-Jo Lee|7|false|a.py"),
            ("Owls_Ann Lee_7_assignsubmission_file/a.py", "Ann Lee|7|false|a.py"),
            ("Owls/Ann Lee_7_assignsubmission_file_../a.py", "Ann Lee|7|false|a.py"),
        ] {
            assert_eq!(read(path).as_deref(), Some(meaning));
        }
        assert_eq!(
            [read("ann_2.py"), read("ann_1_2_x/a.py"), read("a_1_2_..")],
            [None, None, None]
        );
    }

    #[test]
    fn a_repeated_upload_loses_its_mark() {
        for name in ["my-hw-1.py", "my-hw-12.py", "my-hw-0a1b2c3d-0a1b-4c3d-8e9f-0a1b2c3d4e5f.py"] {
            assert_eq!(without_repeat(name).as_deref(), Some("my-hw.py"));
        }
        assert_eq!([without_repeat("my-hw.py"), without_repeat("hw-2026.py")], [None, None]);
    }
}
