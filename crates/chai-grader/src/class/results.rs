//! A class's results: the CSV, each student's feedback, and what is printed.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anstream::StripStream;
use anyhow::Result;
use chai_core::wording::{count, list};
use chai_workbench::text::{one_line, preview, printable};
use serde_json::json;

use super::groups::{Diagnosis, Group};
use super::intake::Submission;
use super::roster::Filled;
use super::{Assignment, Feedback, Roster, Status, Student, page};
use crate::report::{BOLD, Format, Report, wrap, write_json};
use crate::suite::labelled;

const GROUPS_PRINTED: usize = 12;
/// With room to spare in the 255 bytes that a file's name can have.
const LONGEST_LABEL: usize = 160;

pub struct Results<'a> {
    pub(super) assignment: &'a Assignment<'a>,
    pub(super) students: Vec<Student>,
    pub(super) groups: Vec<Group>,
    /// What the teacher should look into.
    pub warnings: Vec<String>,
    /// Where in the roster the grades went.
    pub roster_note: Option<String>,
    pub(super) written: Vec<PathBuf>,
}

impl Results<'_> {
    pub(super) fn write_grades(&mut self, out: &Path, roster: Option<Roster>) -> Result<()> {
        let cut_off: Vec<_> = self.students.iter().filter(|it| it.graded.is_cut_off).collect();
        if !cut_off.is_empty() {
            self.warnings.push(format!(
                "the --deadline cut off {}, so run again to finish; until then these have too few \
                points, and no grade in a roster: {}",
                count(cut_off.len(), "student"),
                one_line(&list(cut_off.iter().map(|student| &student.label), "and"), 200)
            ));
        }
        self.replace(out.join("grades.csv"), &self.csv()?)?;
        if let Some(roster) = roster {
            let path = roster.path_in(out);
            let Filled { csv, column, warnings } = roster.filled_in(&mut self.students)?;
            self.warnings.extend(warnings);
            self.roster_note = Some(column);
            self.replace(path, &csv)?;
        }
        Ok(())
    }

    pub(super) fn write_page(&mut self, out: &Path) -> io::Result<()> {
        self.replace(out.join("class.html"), page::render(self).as_bytes())
    }

    /// Writes `path` whole or not at all.
    fn replace(&mut self, path: PathBuf, content: &[u8]) -> io::Result<()> {
        let unfinished = path.with_added_extension("part");
        fs::write(&unfinished, content)?;
        fs::rename(unfinished, &path)?;
        self.written.push(path);
        Ok(())
    }

    fn csv(&self) -> Result<Vec<u8>> {
        let mut csv = csv::Writer::from_writer(Vec::new());
        csv.write_record([
            "student", "points", "possible", "status", "id", "late", "feedback", "reason",
        ])?;
        for Student { submission, label, graded, tally, .. } in &self.students {
            csv.write_record([
                &as_text(&submission.name),
                &tally.points.to_string(),
                &tally.max_points.to_string(),
                graded.status.name(),
                &as_text(&submission.id),
                &submission.is_late.to_string(),
                &format!("feedback/{label}.txt"),
                &as_text(&graded.reason),
            ])?;
        }
        Ok(csv.into_inner()?)
    }

    pub(super) fn write_feedback(&mut self, out: &Path, extent: &Feedback) -> io::Result<()> {
        let (folder, record) = (out.join("feedback"), out.join(".feedback"));
        fs::create_dir_all(&folder)?;
        // Feedback for someone who has left the class goes, but not a file of the teacher's own.
        for label in fs::read_to_string(&record).unwrap_or_default().lines() {
            let _ = fs::remove_file(folder.join(format!("{}.txt", file_name(label))));
        }
        let labels: Vec<&str> =
            self.students.iter().map(|student| student.label.as_str()).collect();
        fs::write(record, labels.join("\n"))?;
        for student in &self.students {
            let mut text = StripStream::new(Vec::new());
            self.feedback(student, extent, &mut text)?;
            fs::write(folder.join(format!("{}.txt", student.label)), text.into_inner())?;
        }
        self.written.push(folder.join(""));
        Ok(())
    }

    fn feedback(
        &self,
        student: &Student,
        extent: &Feedback,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let (cases, marks) = (self.assignment.cases, &student.graded.marks);
        writeln!(out, "Feedback for {}\n", one_line(&student.submission.name, 200))?;
        if student.graded.status != Status::Graded {
            let reason = student.graded.reason.trim_end_matches('.');
            writeln!(out, "{}\n", wrap(&format!("This earned no points: {reason}.")))?;
        }
        if student.submission.is_missing() {
            return Ok(());
        } else if let Some(stage) = &extent.beyond {
            writeln!(out, "This assignment is about what `{stage}` could not do yet.\n")?;
        }
        // The grade would tell how the hidden cases went.
        let shows_grade = extent.shows_hidden || cases.iter().all(|case| !case.hidden);
        if let Some((grade, worth)) = student.scaled.filter(|_| shows_grade) {
            writeln!(out, "In the gradebook, this is {grade} of {worth}.\n")?;
        }
        if student.submission.is_late {
            writeln!(out, "It came in late. No points have been taken off for that here.\n")?;
        }
        // A diagnosis must not tell of a hidden case, even that one was failed.
        let fails_visibly = (cases.iter().zip(&marks.verdicts))
            .any(|(case, it)| !case.hidden && it.failure().is_some());
        let may_be_shown =
            |it: &&Diagnosis| extent.shows_hidden || (fails_visibly && !it.is_hidden(cases));
        if let Some(diagnosis) =
            student.diagnosis.as_ref().filter(|it| it.is_from_search()).filter(may_be_shown)
        {
            writeln!(out, "Start here. This small program goes wrong:\n")?;
            writeln!(
                out,
                "  {}",
                labelled("program", &printable(&diagnosis.program)).replace('\n', "\n  ")
            )?;
            writeln!(out, "  {}", labelled("expected", &diagnosis.expected).replace('\n', "\n  "))?;
            writeln!(out, "  {}\n", labelled("but got", &diagnosis.actual).replace('\n', "\n  "))?;
            for mistake in &diagnosis.mistakes {
                let (name, summary, advice) = (&mistake.name, &mistake.summary, &mistake.advice);
                writeln!(
                    out,
                    "{}\n",
                    wrap(&format!("This behaves like the mistake `{name}`: {summary}. {advice}"))
                )?;
            }
        }
        let mut report = Report::new(cases, marks);
        (report.shows_all, report.is_for_student) = (extent.shows_all, !extent.shows_hidden);
        report.is_feedback = true;
        report.write(Format::Human, out)
    }

    pub(super) fn full_marks(&self) -> usize {
        self.students.iter().filter(|student| student.tally.failed == 0).count()
    }

    /// What `chai grade` prints. It has styles in it, for `out` to keep or drop.
    pub fn summarize(&self, out: &mut dyn Write) -> io::Result<()> {
        for Group { members, diagnosis } in self.groups.iter().take(GROUPS_PRINTED) {
            let names = diagnosis.title();
            writeln!(out, "{BOLD}{}: {names}{BOLD:#}", count(members.len(), "student"))?;
            writeln!(out, "{}\n", textwrap::indent(&preview(&diagnosis.program, 6, 400), "  "))?;
        }
        if let more @ 1.. = self.groups.len().saturating_sub(GROUPS_PRINTED) {
            writeln!(out, "The page has {}.\n", count(more, "more group"))?;
        }
        let with = |status| self.students.iter().filter(|it| it.graded.status == status).count();
        let statuses = Status::ALL.into_iter().filter(|status| with(*status) > 0);
        let statuses: Vec<_> = statuses.map(|it| format!("{} {}", with(it), it.name())).collect();
        let all = count(self.students.len(), "student");
        writeln!(
            out,
            "{BOLD}{all}{BOLD:#}: {}; {} with full marks.",
            statuses.join(", "),
            self.full_marks()
        )?;
        let written = list(self.written.iter().map(|path| path.display()), "and");
        writeln!(out, "Wrote {}.", printable(&written))?;
        out.flush()
    }

    /// What `chai grade --json` prints.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let student = |student: &Student| {
            json!({
                "name": student.submission.name,
                "id": student.submission.id,
                "late": student.submission.is_late,
                "points": student.tally.points,
                "max_points": student.tally.max_points,
                "status": student.graded.status,
                "reason": student.graded.reason,
                "mistakes": student.diagnosis.as_ref().map(Diagnosis::names).unwrap_or_default(),
            })
        };
        let group = |Group { members, diagnosis }: &Group| {
            let names: Vec<_> =
                members.iter().map(|&at| &self.students[at].submission.name).collect();
            json!({ "students": names, "program": diagnosis.program, "mistakes": diagnosis.names() })
        };
        let students: Vec<_> = self.students.iter().map(student).collect();
        let groups: Vec<_> = self.groups.iter().map(group).collect();
        write_json(&json!({ "students": students, "groups": groups }), out)?;
        out.flush()
    }
}

/// A cell that no spreadsheet takes for a formula.
fn as_text(cell: &str) -> String {
    let cell = printable(cell).replace(['\n', '\t'], " ");
    if cell.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{cell}") } else { cell }
}

/// For each student, a name that is no other's, even where a file system ignores case.
pub(super) fn labels(submissions: &[Submission]) -> Vec<String> {
    let mut namesakes = HashMap::new();
    for submission in submissions {
        *namesakes.entry(file_name(&submission.name).to_lowercase()).or_insert(0) += 1;
    }
    let mut taken = HashSet::new();
    let label = |submission: &Submission| {
        let mut name = file_name(&submission.name);
        if namesakes[&name.to_lowercase()] > 1 && !submission.id.is_empty() {
            name = file_name(&format!("{name} ({})", submission.id));
        }
        let mut numbered =
            [name.clone()].into_iter().chain((2..).map(|it| format!("{name} ({it})")));
        numbered.find(|label| taken.insert(label.to_lowercase())).unwrap_or_default()
    };
    submissions.iter().map(label).collect()
}

/// `name` without what a file system, a terminal or a command line would act on.
fn file_name(name: &str) -> String {
    let is_safe = |c: &char| {
        !c.is_control()
            && !r#"/\:*?"<>|$`"#.contains(*c)
            && printable(&c.to_string()).len() == c.len_utf8()
    };
    let safe: String = name.chars().map(|c| Some(c).filter(is_safe).unwrap_or('_')).collect();
    let safe = safe[..safe.floor_char_boundary(LONGEST_LABEL)].trim();
    let stem =
        safe.split('.').next().unwrap_or_default().trim_end_matches(|c: char| c.is_ascii_digit());
    let is_device =
        ["con", "prn", "aux", "nul", "com", "lpt"].contains(&stem.to_lowercase().as_str());
    if safe.is_empty() || safe.starts_with(['.', '-']) || is_device {
        format!("_{safe}")
    } else {
        safe.to_owned()
    }
}
