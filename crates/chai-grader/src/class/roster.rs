//! A gradebook that Canvas or Moodle has exported, and that goes back with the grades in it.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use chai_core::wording::{count, list};
use chai_workbench::text::{decode, one_line};

use super::Student;
use super::intake::Submission;

/// The column that a gradebook gets if it has none that is plainly this assignment's.
const NEW_COLUMN: &str = "Chai";
/// Canvas's grade for a student who need not hand this in.
const EXCUSED: &str = "EX";

pub struct Roster {
    path: PathBuf,
    /// The header, and then every other row. Each has a cell for each column.
    rows: Vec<Vec<String>>,
    delimiter: u8,
    has_byte_order_mark: bool,
    people: Vec<Person>,
    /// Canvas's row that says what each assignment is worth.
    points_possible: Option<usize>,
    grades: usize,
    /// The titles of the assignments that the grades might have been meant for.
    passed_over: Vec<String>,
    is_column_given: bool,
}

/// A gradebook with the grades in it.
pub(super) struct Filled {
    pub csv: Vec<u8>,
    /// Says which column has them.
    pub column: String,
    pub warnings: Vec<String>,
}

struct Person {
    row: usize,
    name: String,
    /// The number that the names of submissions have, or nothing.
    id: String,
    is_late: bool,
}

impl Roster {
    /// Reads the gradebook in `bytes`. The grades are to go in `column`, or in the likely one.
    pub fn parse(path: &Path, bytes: &[u8], column: Option<&str>) -> Result<Roster> {
        let text = decode(bytes)?;
        let header = text.lines().next().unwrap_or_default();
        let times = |delimiter: &u8| header.bytes().filter(|byte| byte == delimiter).count();
        let delimiter = [b'\t', b';', b','].into_iter().max_by_key(times).unwrap_or(b',');
        let mut reader = csv::ReaderBuilder::new();
        let reader = reader.delimiter(delimiter).has_headers(false).flexible(true);
        let mut rows: Vec<Vec<String>> =
            reader.from_reader(text.as_bytes()).deserialize().collect::<Result<_, _>>()?;
        let width = rows.iter().map(Vec::len).max().context("it is empty")?;
        rows.iter_mut().for_each(|row| row.resize(width, String::new()));
        let mut roster = Roster {
            path: path.to_owned(),
            points_possible: rows.iter().position(|row| row[0].trim() == "Points Possible"),
            rows,
            delimiter,
            has_byte_order_mark: bytes.starts_with("\u{feff}".as_bytes()),
            people: Vec::new(),
            grades: 0,
            passed_over: Vec::new(),
            is_column_given: column.is_some(),
        };
        roster.people = roster.find_people()?;
        roster.grades = roster.find_grades(column)?;
        Ok(roster)
    }

    fn column(&self, titles: &[&str]) -> Option<usize> {
        self.rows[0]
            .iter()
            .position(|cell| titles.iter().any(|it| cell.trim().eq_ignore_ascii_case(it)))
    }

    /// Moodle's grading worksheet begins each row with the likes of "Participant 1234".
    fn is_worksheet(&self) -> bool {
        let is_participant = |row: &Vec<String>| {
            !number_at_end(&row[0]).is_empty() && row[0].starts_with(char::is_alphabetic)
        };
        self.column(&["Identifier"]).is_some()
            || (self.rows.len() > 1 && self.rows[1..].iter().all(is_participant))
    }

    fn find_people(&self) -> Result<Vec<Person>> {
        let canvas = self.column(&["Student"]).zip(self.column(&["ID"]));
        let parts = self.column(&["First name"]).zip(self.column(&["Last name", "Surname"]));
        let mut people = Vec::new();
        for (row, cells) in self.rows.iter().enumerate().skip(1) {
            let cell = |titles| self.column(titles).map_or("", |column| cells[column].trim());
            let (name, id) = match (canvas, parts) {
                // Rows without a number tell of the assignments, and Canvas adds a student itself.
                (Some((_, id)), _)
                    if cells[id].trim().is_empty() || cell(&["Student"]) == "Student, Test" =>
                {
                    continue;
                }
                (Some((name, id)), _) => (cells[name].clone(), cells[id].trim()),
                (_, Some((first, last))) => (format!("{} {}", cells[first], cells[last]), ""),
                _ if self.is_worksheet() => {
                    (cell(&["Full name"]).to_owned(), number_at_end(&cells[0]))
                }
                _ => bail!(
                    "it is no gradebook of Canvas, with the columns `Student` and `ID`, or of \
                    Moodle, with `Identifier` or with `First name` and `Last name`"
                ),
            };
            let is_late = cell(&["Status"]).split([' ', '-']).any(|word| word == "late");
            if !(name.trim().is_empty() && id.is_empty()) {
                people.push(Person {
                    row,
                    name: name.trim().to_owned(),
                    id: id.to_owned(),
                    is_late,
                });
            }
        }
        anyhow::ensure!(!people.is_empty(), "it has no students");
        Ok(people)
    }

    /// A column that has other grades in it is never chosen unasked.
    fn find_grades(&mut self, asked: Option<&str>) -> Result<usize> {
        let header = &self.rows[0];
        let is_assignment = |at: &usize| {
            let brackets = header[*at].trim().strip_suffix(')').and_then(|it| it.rsplit_once('('));
            brackets.is_some_and(|(_, it)| it == "Real" || it.parse::<u64>().is_ok())
                && !header[*at].contains(" total (")
        };
        let is_blank = |at: &usize| {
            self.people.iter().all(|it| ["", "-", EXCUSED].contains(&self.rows[it.row][*at].trim()))
        };
        let is_called = |at: &usize, title: &str| {
            let whole = header[*at].trim().to_lowercase();
            let short = whole.rsplit_once(" (").map_or(&*whole, |(short, _)| short);
            [&*whole, short, short.trim_start_matches("assignment: ")]
                .contains(&&*title.to_lowercase())
        };
        let called = |title| (0..header.len()).find(|at| is_called(at, title));
        let blank: Vec<usize> = (0..header.len()).filter(is_assignment).filter(is_blank).collect();
        let found = match asked {
            Some(title) => called(title).or_else(|| {
                let has_it =
                    |at: &usize| header[*at].to_lowercase().contains(&title.to_lowercase());
                only((0..header.len()).filter(is_assignment).filter(has_it))
            }),
            None => called("Grade").or(called(NEW_COLUMN)).or(only(blank.iter().copied())),
        };
        let titles = |columns: &[usize]| -> Vec<String> {
            columns.iter().map(|&at| one_line(&header[at], 80)).collect()
        };
        let assignments: Vec<usize> = (0..header.len()).filter(is_assignment).collect();
        let choices =
            titles(&if assignments.is_empty() { (0..header.len()).collect() } else { assignments });
        match (found, asked) {
            (Some(column), _) => Ok(column),
            (None, None) if !self.is_worksheet() => {
                self.passed_over = titles(&blank);
                self.rows.iter_mut().for_each(|row| row.push(String::new()));
                let column = self.rows[0].len() - 1;
                NEW_COLUMN.clone_into(&mut self.rows[0][column]);
                Ok(column)
            }
            (None, None) => {
                bail!("give --column the title of one of these: {}", list(choices, "or"))
            }
            (None, Some(title)) => bail!(
                "`{title}` is not the title of one column; there are {}",
                list(choices, "and")
            ),
        }
    }

    /// The person who handed in `submission`: by number, or else by a name that only one has.
    fn author(&self, submission: &Submission) -> Option<&Person> {
        let by_id = self
            .people
            .iter()
            .find(|it| !it.id.is_empty() && [&submission.id, &submission.name].contains(&&it.id));
        let is_namesake = |person: &Person, given: &str| {
            let (last, first) = person.name.split_once(',').unwrap_or((&person.name, ""));
            let is_called =
                |name: &str| !letters(name).is_empty() && letters(name) == letters(given);
            let has_login = self
                .column(&["SIS Login ID", "Username"])
                .is_some_and(|at| is_called(&self.rows[person.row][at]));
            (person.id.is_empty() || submission.id.is_empty())
                && (is_called(&person.name) || is_called(&format!("{first}{last}")) || has_login)
        };
        // Moodle puts a group's name and a hyphen in front.
        let hyphens = submission.name.match_indices('-').filter(|_| !submission.id.is_empty());
        let names = [0].into_iter().chain(hyphens.map(|(at, _)| at + 1));
        let mut namesakes = names.map(|at| -> Vec<_> {
            self.people.iter().filter(|it| is_namesake(it, &submission.name[at..])).collect()
        });
        by_id.or_else(|| only(namesakes.find(|people| !people.is_empty())?.into_iter()))
    }

    /// Gives the submissions their people's names, and adds one for each who handed in nothing.
    /// Returns warnings.
    pub(super) fn enrol(&self, submissions: &mut Vec<Submission>) -> Vec<String> {
        let authors: Vec<_> =
            submissions.iter().map(|it| self.author(it).map(|it| it.row)).collect();
        let mut strangers = Vec::new();
        for (submission, author) in submissions.iter_mut().zip(&authors) {
            let is_only = authors.iter().filter(|other| *other == author).count() == 1;
            match self.people.iter().find(|person| Some(person.row) == *author && is_only) {
                Some(person) => person.claim(submission),
                None => strangers.push(submission.name.clone()),
            }
        }
        for person in self.people.iter().filter(|person| !authors.contains(&Some(person.row))) {
            // If a namesake's submission may be theirs, a zero could be unjust.
            if !person.id.is_empty()
                || !strangers.iter().any(|it| letters(it).ends_with(&letters(&person.name)))
            {
                let mut nothing = Submission::default();
                person.claim(&mut nothing);
                submissions.push(nothing);
            }
        }
        let warn = |name: &String| {
            format!(
                "`{}` is not one person of the roster, so enter that grade by hand",
                one_line(name, 80)
            )
        };
        strangers.iter().map(warn).collect()
    }

    /// Where the filled-in copy goes: under its own name, unless that is taken.
    pub(super) fn path_in(&self, out: &Path) -> PathBuf {
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        let is_itself = out.join(&*name).canonicalize().ok() == self.path.canonicalize().ok();
        out.join(if is_itself || name.eq_ignore_ascii_case("grades.csv") {
            format!("import-{name}")
        } else {
            name.into()
        })
    }

    /// Enters each grade, out of what the gradebook says the assignment is worth.
    pub(super) fn filled_in(mut self, students: &mut [Student]) -> Result<Filled> {
        let (grades, maximum) = (self.grades, self.column(&["Maximum Grade"]));
        let (mut scaled_to, mut notes, mut replaced) = (None, Vec::new(), 0);
        for Student { submission, tally, graded, scaled, .. } in students.iter_mut() {
            let Some(row) = submission.row.filter(|_| !graded.is_cut_off) else { continue };
            let worth = self
                .points_possible
                .map(|row| (row, grades))
                .or(maximum.map(|column| (row, column)));
            let worth = worth.and_then(|(row, column)| {
                self.rows[row][column].trim().replace(',', ".").parse::<f64>().ok()
            });
            let worth = worth.filter(|worth| {
                *worth > 0.0 && tally.max_points > 0.0 && *worth != tally.max_points
            });
            scaled_to = scaled_to.or(worth);
            let grade = worth.map_or(tally.points, |worth| {
                (tally.points / tally.max_points * worth * 100.0).round() / 100.0
            });
            let before = self.rows[row][grades].trim();
            let had_grade = before.contains(|c| ('1'..='9').contains(&c));
            if submission.is_missing() && had_grade {
                let (name, before) = (one_line(&submission.name, 80), one_line(before, 20));
                notes.push(format!("`{name}` handed in nothing, and keeps the roster's {before}"));
            } else if before != EXCUSED {
                replaced += usize::from(had_grade);
                self.rows[row][grades] = self.number(grade);
                *scaled = worth.map(|worth| (grade, worth));
            }
        }
        if let (Some(row), Some(student), None) =
            (self.points_possible, students.first(), scaled_to)
            && self.rows[row][grades].trim().is_empty()
        {
            self.rows[row][grades] = self.number(student.tally.max_points);
        }
        let title = one_line(&self.rows[0][grades], 80);
        let scale =
            scaled_to.map(|worth| format!(", scaled to its {worth} points")).unwrap_or_default();
        let flag = if self.is_column_given { "" } else { "; --column names another" };
        let mut note = format!("the roster's grades are in its column `{title}`{scale}{flag}");
        if !self.passed_over.is_empty() {
            note += &format!(", such as {}", list(&self.passed_over, "or"));
        }

        let mark = if self.has_byte_order_mark { "\u{feff}" } else { "" };
        let mut csv =
            csv::WriterBuilder::new().delimiter(self.delimiter).from_writer(Vec::from(mark));
        self.rows.iter().try_for_each(|row| csv.write_record(row))?;
        if replaced > 0 {
            notes.push(format!("this replaces {} in `{title}`", count(replaced, "earlier grade")));
        }
        Ok(Filled { csv: csv.into_inner()?, column: note, warnings: notes })
    }

    /// Where semicolons part the cells, it is because numbers have commas.
    fn number(&self, number: f64) -> String {
        number.to_string().replace('.', if self.delimiter == b';' { "," } else { "." })
    }
}

impl Person {
    fn claim(&self, submission: &mut Submission) {
        // Anonymous grading leaves a worksheet without names.
        let name = [&self.name, &submission.name, &self.id].into_iter().find(|it| !it.is_empty());
        submission.name = name.cloned().unwrap_or_default();
        if submission.id.is_empty() {
            submission.id.clone_from(&self.id);
        }
        submission.is_late |= self.is_late;
        submission.row = Some(self.row);
    }
}

fn only<T>(mut things: impl Iterator<Item = T>) -> Option<T> {
    things.next().filter(|_| things.next().is_none())
}

fn number_at_end(text: &str) -> &str {
    let text = text.trim_end();
    &text[text.trim_end_matches(|c: char| c.is_ascii_digit()).len()..]
}

/// A name as Canvas puts it in a file's name.
fn letters(name: &str) -> String {
    name.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect()
}
