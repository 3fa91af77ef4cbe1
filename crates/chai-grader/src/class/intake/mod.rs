//! From a folder or an export to each student's files.

mod entries;
mod exports;
mod unwrap;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use chai_core::wording::list;
use chai_workbench::text::one_line;

use crate::workspace::File;
use entries::{Budget, Content, Entry};
use exports::Export;

/// What one student handed in. Its files are read only when they are needed.
#[derive(Default)]
pub struct Submission {
    pub name: String,
    /// The student's number in the system that exported it, or nothing.
    pub id: String,
    pub is_late: bool,
    /// The student's row in the roster.
    pub(super) row: Option<usize>,
    /// Each with the number of its upload, if it comes from Canvas.
    entries: Vec<(Entry, Option<u64>)>,
}

/// A submission that has been read.
#[derive(Hash)]
pub struct Files {
    pub files: Vec<File>,
    /// What was left out or renamed, for the student.
    pub notes: Vec<String>,
}

/// The submissions in the folder or zip `source`, and warnings on what belongs to no student.
/// `named` are the words of the commands, which tell a student's folder from a wrapper.
pub fn submissions(
    source: &Path,
    secrets: &[PathBuf],
    named: &[String],
) -> Result<(Vec<Submission>, Vec<String>)> {
    let is_zip = !source.is_dir();
    let mut entries =
        if is_zip { entries::of_zip(source)? } else { entries::of_folder(source, secrets)? };
    let mut warnings = Vec::new();
    entries.retain(|entry| match (&entry.path[..], &entry.content) {
        ([], Content::Refused(why)) => {
            warnings.push(format!("{why}, and belongs to no student"));
            false
        }
        (path, _) => path.first().is_some_and(|first| !first.starts_with('.')),
    });
    while is_class_folder(&entries, is_zip, named) {
        let beside = entries.iter().filter(|entry| is_loose_document(entry));
        warnings.extend(beside.map(|it| format!("`{}` belongs to no student", it.path[0])));
        entries.retain(|entry| entry.path.len() > 1 && !entry.path[1].starts_with('.'));
        entries.iter_mut().for_each(|entry| drop(entry.path.remove(0)));
    }

    // A student's number, or else the name of their folder or file, tells them from the others.
    let mut students: BTreeMap<(String, String), Submission> = BTreeMap::new();
    let exported = Export::tops(&entries);
    for mut entry in entries {
        let export = Export::of(&entry).filter(|_| !exported.is_empty());
        if let Some(Export { name, id, is_late, upload, path }) = export {
            // The name counts too, since `ann_2026_1_hw.py` and `bo_2026_1_hw.py` only look
            // exported.
            let key = (id.clone(), name.clone());
            let new = || Submission { name, id, ..Submission::default() };
            let student = students.entry(key).or_insert_with(new);
            student.is_late |= is_late;
            student.entries.push((Entry { path, ..entry }, upload));
        } else if !(exported.contains(&entry.path[0]) && matches!(entry.content, Content::Folder)) {
            let is_lone_file = entry.path.len() == 1 && !matches!(entry.content, Content::Folder);
            let own = if is_lone_file { entry.path[0].clone() } else { entry.path.remove(0) };
            let stem = own.rsplit_once('.').filter(|_| is_lone_file).map(|(stem, _)| stem);
            let name = stem.unwrap_or(&own).to_owned();
            let new = || Submission { name, ..Submission::default() };
            students.entry((String::new(), own)).or_insert_with(new).entries.push((entry, None));
        }
    }
    ensure!(!students.is_empty(), "there is no submission in `{}`", source.display());

    // Without a number, only their whole names tell `ann.py` and `ann.zip` apart.
    let names: Vec<String> = students.values().map(|student| student.name.clone()).collect();
    for ((_, own), student) in students.iter_mut().filter(|((id, _), _)| id.is_empty()) {
        if names.iter().filter(|name| **name == student.name).count() > 1 {
            student.name.clone_from(own);
        }
    }
    Ok((students.into_values().collect(), warnings))
}

/// Whether all the entries are in one folder that is the class's, and not its only student's.
fn is_class_folder(entries: &[Entry], is_zip: bool, named: &[String]) -> bool {
    let entries: Vec<_> = entries.iter().filter(|entry| !is_loose_document(entry)).collect();
    let Some(first) = entries.first() else { return false };
    let inner: Vec<&String> = entries.iter().filter_map(|entry| entry.path.get(1)).collect();
    let holds_export = |entry: &&Entry| {
        entry.path.len() == 2
            && Export::of(&Entry { path: entry.path[1..].into(), ..(*entry).clone() }).is_some()
    };
    let holds_named = |entry: &&&Entry| entry.path.len() == 3 && named.contains(&entry.path[2]);
    let students: BTreeSet<_> = entries.iter().filter(holds_named).map(|it| &it.path[1]).collect();
    entries.iter().all(|entry| entry.path[0] == first.path[0])
        && Export::of(&Entry { path: first.path[..1].into(), content: Content::Folder }).is_none()
        && !inner.is_empty()
        && !inner.iter().any(|name| named.contains(name))
        && (is_zip || students.len() > 1 || entries.iter().any(holds_export))
}

/// Whether `entry` is the likes of a `README.txt`, outside any folder and no student's upload.
fn is_loose_document(entry: &Entry) -> bool {
    let is_document = |name: &String| {
        let extension = name.rsplit_once('.').map(|(_, it)| it.to_lowercase()).unwrap_or_default();
        ["txt", "md", "pdf", "docx", "html", "csv", "xlsx", "toml"].contains(&&*extension)
    };
    matches!(&entry.path[..], [name] if is_document(name)) && Export::of(entry).is_none()
}

impl Submission {
    /// The folder `path` as one submission, without the `secrets`.
    pub fn of_folder(path: &Path, secrets: &[PathBuf]) -> Result<Submission> {
        let entries = entries::of_folder(path, secrets)?.into_iter().map(|entry| (entry, None));
        Ok(Submission { entries: entries.collect(), ..Submission::default() })
    }

    /// Reads the files, at most `most_bytes` of them, and puts them where commands with the words
    /// `named` look for them, beside the `provided` ones. An error says what is wrong with it.
    pub fn read(&self, named: &[String], provided: &[File], most_bytes: usize) -> Result<Files> {
        let mut budget = Budget::new(most_bytes);
        let mut uploads = Vec::new();
        for (entry, upload) in &self.entries {
            uploads.extend(budget.read(entry)?.map(|file| (file, *upload)));
        }
        let is_one_of_several = uploads.len() > 1 && uploads.iter().any(|it| it.1.is_some());
        let mut files = exports::latest(uploads, named);
        if is_one_of_several {
            // Each on its own, so that the newest wins even from inside a zip.
            let opened = files.into_iter().flat_map(|it| unwrap::upload(it, named, &mut budget));
            files = exports::last_of_each(opened.collect());
        }
        files.sort_by(|one, other| one.path.cmp(&other.path));
        unwrap::unwrap(&mut files, named, &mut budget)?;
        let is_own = |file: &File| provided.iter().all(|ours| ours.path[0] != file.path[0]);
        let mut notes: Vec<String> =
            unwrap::rename(&mut files, named, is_own).into_iter().collect();
        if !budget.refused.is_empty() {
            let reasons = list(budget.refused.iter().take(5).map(|why| one_line(why, 200)), "and");
            ensure!(!files.is_empty(), "no file is left: {reasons}");
            notes.push(format!("Not everything was copied: {reasons}."));
        }
        ensure!(files.iter().any(|file| !file.content.is_empty()), "nothing was handed in");
        let empty =
            files.iter().filter(|it| it.content.is_empty() && named.contains(&it.path.join("/")));
        notes.extend(empty.map(|file| format!("`{}` is empty.", file.path[0])));
        files.retain(is_own);
        files.extend(provided.iter().cloned());
        Ok(Files { files, notes })
    }

    pub(super) fn is_missing(&self) -> bool {
        self.entries.is_empty()
    }
}
