//! `chai grade`. These students are the tests' own, so they run unconfined, on any system.

use std::fs;

use serde_json::json;

use crate::{Desk, Ran, chai_run, eventually};

pub const SUITE: &str = "stages = ['basic']
case = [{ program = '1', value = 1 }, { program = '2', value = 2 }, { program = '3', value = 3 }]";
/// Interpreters that earn 3 points and 1.
pub const RIGHT: &str = "cat";
pub const WRONG: &str = "echo 1";

impl Desk {
    fn with_class(suite: &str, students: &[(&str, &str)]) -> Desk {
        let desk = Desk::new(suite);
        for (name, script) in students {
            desk.write(&format!("class/{name}/run.sh"), script);
        }
        desk
    }

    pub fn grade(&self, submissions: &str, args: &[&str]) -> Ran {
        let usual = ["grade", submissions, "suite.toml", "--unconfined", "-c", "sh run.sh"];
        let ran = self.chai(&[&usual, args].concat());
        assert_eq!(fs::read_dir(self.path("tmp")).unwrap().count(), 0, "a copy is left");
        ran
    }

    /// The rows of `grades.csv`, up to the column `feedback`.
    pub fn grades(&self) -> Vec<String> {
        let csv = self.read("grades/grades.csv");
        assert!(csv.starts_with("student,points,possible,status,id,late,"));
        let start = |row: &str| row.split("feedback/").next().unwrap().to_owned();
        csv.lines().skip(1).map(|row| start(row).trim_end_matches([',', '"']).to_owned()).collect()
    }
}

#[test]
fn each_trouble_costs_one_student_and_says_why() {
    let students = [
        ("ann", RIGHT),
        ("bo", WRONG),
        ("cy", "sleep 60"),
        ("di", "echo oops >&2; exit 1"),
        ("ed", "if then"),
        ("flo", ""),
    ];
    let desk = Desk::with_class(SUITE, &students);
    fs::create_dir(desk.path("class/gus")).unwrap();
    let ran = desk.grade("class", &["--build", "sh -n run.sh", "--timeout=0.3"]);
    assert_eq!(ran.code, 0, "{}", ran.stderr);
    let grades = [
        "ann,3,3,graded,,false",
        "bo,1,3,graded,,false",
        "cy,0,3,hangs,,false",
        "di,0,3,did-not-run,,false",
        "ed,0,3,did-not-build,,false",
        "flo,0,3,did-not-run,,false",
        "gus,0,3,did-not-run,,false",
    ];
    assert_eq!(desk.grades(), grades);
    for (name, why) in
        [("cy", "given up"), ("di", "oops"), ("ed", "run.sh"), ("gus", "nothing was")]
    {
        assert!(desk.read(&format!("grades/feedback/{name}.txt")).contains(why), "{name}");
    }
    assert!(
        desk.read("grades/grades.csv")
            .contains("feedback/di.txt,\"no program worked, and the first gave: oops\"\n")
    );
    let feedback = desk.read("grades/feedback/di.txt");
    assert_eq!(feedback.matches("FAIL").count(), 2, "one cause is shown twice at most");
    assert!(feedback.contains("1 more case failed.") && !feedback.contains("--all"));
}

#[test]
fn an_interpreter_that_runs_is_graded_even_if_it_earns_nothing() {
    let desk = Desk::with_class(&SUITE.replace('1', "4"), &[("ann", WRONG), ("bo", "true")]);
    desk.grade("class", &["--no-search"]);
    assert_eq!(desk.grades(), ["ann,0,3,graded,,false", "bo,0,3,did-not-run,,false"]);
}

#[test]
fn a_scratch_file_is_private_and_jobs_change_nothing() {
    let scratch = "cat > scratch; sleep 0.05; cat scratch";
    let desk = Desk::with_class(SUITE, &[("ann", scratch), ("bo", scratch), ("cy", WRONG)]);
    let csv = |jobs| {
        desk.grade("class", &["--jobs", jobs, "--out", jobs]);
        desk.read(&format!("{jobs}/grades.csv"))
    };
    assert_eq!(csv("1"), csv("8"));
    assert!(csv("8").contains("ann,3,3") && !desk.path("class/ann/scratch").exists());
}

#[test]
fn a_case_that_was_unlucky_once_is_run_again() {
    for trouble in ["sleep 60", "exit 1"] {
        let script = format!("read n; if [ $n = 2 ] && mkdir once; then {trouble}; fi; echo $n");
        let desk = Desk::with_class(SUITE, &[("ann", &script)]);
        desk.grade("class", &["--timeout=2"]);
        assert_eq!(
            desk.grades(),
            ["ann,3,3,graded,,false"],
            "{}",
            desk.read("grades/feedback/ann.txt")
        );
    }
}

/// A right student who notes each run in the desk's file `runs`.
fn counted(desk: &Desk, name: &str, first: &str) {
    let script = format!("{first}\necho {name} >> '{}'; cat", desk.path("runs").display());
    desk.write(&format!("class/{name}/run.sh"), &script);
}

fn who_ran(desk: &Desk, args: &[&str]) -> Vec<String> {
    desk.write("runs", "");
    desk.grade("class", &[args, &["-j1"]].concat());
    let mut names: Vec<String> = desk.read("runs").lines().map(String::from).collect();
    names.dedup();
    names
}

#[test]
fn a_second_run_redoes_only_what_changed() {
    let desk = Desk::new(SUITE);
    counted(&desk, "ann", "");
    counted(&desk, "bo", "");
    assert_eq!(who_ran(&desk, &[]), ["ann", "bo"]);
    assert!(who_ran(&desk, &[]).is_empty());
    counted(&desk, "bo", "# mended");
    assert_eq!(who_ran(&desk, &[]), ["bo"]);
    desk.write("suite.toml", &SUITE.replace("value = 3", "value = 3, points = 5"));
    assert_eq!(who_ran(&desk, &[]), ["ann", "bo"]);
    assert_eq!(who_ran(&desk, &["--timeout=9"]), ["ann", "bo"]);
    fs::remove_dir_all(desk.path("class/bo")).unwrap();
    desk.grade("class", &[]);
    assert_eq!(desk.grades(), ["ann,7,7,graded,,false"]);
    assert!(!desk.path("grades/feedback/bo.txt").exists());
}

#[test]
fn a_killed_run_resumes() {
    let desk = Desk::new(SUITE);
    let up = desk.path("up");
    counted(&desk, "ann", "");
    counted(&desk, "bo", &format!("mkdir '{}' && exec sleep 60", up.display()));
    let args = ["grade", "class", "suite.toml", "--unconfined", "-c", "sh run.sh", "-j1"];
    let mut chai = desk.command(&args).env("TMPDIR", desk.path("")).spawn().unwrap();
    assert!(eventually(|| up.exists()));
    chai.kill().and_then(|()| chai.wait()).unwrap();
    assert_eq!(who_ran(&desk, &[]), ["bo"]);
    assert_eq!(desk.grades(), ["ann,3,3,graded,,false", "bo,3,3,graded,,false"]);
}

#[test]
fn a_deadline_still_gives_grades_and_the_next_run_finishes() {
    let desk = Desk::with_class(SUITE, &[("ann", RIGHT)]);
    let roster = "Student,ID,Essay (1),Interpreter (2)\nann,7,,\n";
    desk.write("book.csv", roster);
    let ran = desk.grade("class", &["--deadline=0", "--roster=book.csv", "--column=interp"]);
    assert!(ran.stderr.contains("cut off 1 student") && desk.read("grades/book.csv") == roster);
    assert_eq!(desk.grades(), ["ann,0,3,did-not-run,7,false"]);
    desk.grade("class", &[]);
    assert_eq!(desk.grades(), ["ann,3,3,graded,,false"]);
}

#[test]
fn students_with_one_mistake_are_a_group() {
    let student = |stage| format!("exec {}", chai_run(&format!("--batch -s {stage}")));
    let [right, leaks, oldest] = ["env", "env+with-leaks", "env+oldest-wins"].map(student);
    // The suite cannot tell these two mistakes apart.
    let suite = "stages = ['env']\ncase = [{ program = '1', value = 1 },
        { program = '(with x 1 (* 0 (/ 1 (- (with x 2 x) x))))', value = 0 }]";
    let desk = Desk::with_class(
        suite,
        &[("ann", &leaks), ("bo", &right), ("cy", &oldest), ("di", &leaks)],
    );
    let results = desk.grade("class", &["--batch", "--json"]).json();
    assert_eq!(results["students"][1]["mistakes"], json!([]));
    assert_eq!(results["students"][3]["mistakes"], json!(["with-leaks"]));
    let groups = results["groups"].as_array().unwrap();
    let members: Vec<_> = groups.iter().map(|it| json!([it["students"], it["mistakes"]])).collect();
    assert_eq!(json!(members), json!([[["ann", "di"], ["with-leaks"]], [["cy"], ["oldest-wins"]]]));
    let program = groups[0]["program"].as_str().unwrap();
    let [ours, theirs] =
        ["env", "env+with-leaks"].map(|it| desk.chai(&["run", "-s", it, "-e", program]));
    assert_ne!(ours.stdout, theirs.stdout);
    for file in ["grades/feedback/di.txt", "grades/class.html"] {
        assert!(desk.read(file).contains(program) && desk.read(file).contains("with-leaks"));
    }
}

#[test]
fn a_mistake_is_not_named_if_the_suite_tells_otherwise() {
    let suite = "stages = ['env']\ncase = [{ program = '1', value = 1 }, { program = '(* 317 3)', value = 951 }]";
    let student = format!(
        "while read -r line; do case $line in *317\\ 3*) echo '{{\"program\": \"0\"}}';; *) printf '%s\\n' \"$line\";; esac; done | {}",
        chai_run("--batch -s env+with-leaks")
    );
    let desk = Desk::with_class(suite, &[("ann", &student)]);
    let group = &desk.grade("class", &["--batch", "--json"]).json()["groups"][0];
    assert!(
        group["program"].as_str().unwrap().contains("with") && group["mistakes"] == json!([]),
        "{group}"
    );
}

#[test]
fn feedback_tells_nothing_of_a_hidden_case() {
    let suite =
        "stages = ['basic']\ncase = [{ program = '1', value = 1 }, { program = '2', value = 2 },
        { name = 'sly', program = '4242', value = 4242, points = 70, hidden = true }]";
    // It keeps all that it sees, and shows that when it can.
    let hoarder = "read n; echo $n >> seen; cat seen >&2; [ $n = 1 ] && echo 1";
    let staller = "read n; echo $n >> seen; cat seen >&2; [ $n = 4242 ] || sleep 60";
    let desk = Desk::with_class(suite, &[("ann", RIGHT), ("bo", hoarder), ("cy", staller)]);
    desk.grade("class", &["--all", "--timeout=0.3"]);
    assert_eq!(desk.grades()[..2], ["ann,72,72,graded,,false", "bo,1,72,graded,,false"]);
    for name in ["ann", "bo", "cy"] {
        let feedback = desk.read(&format!("grades/feedback/{name}.txt"));
        assert!(!["4242", "sly", "72"].iter().any(|it| feedback.contains(it)), "{feedback}");
    }
    desk.grade("class", &["--timeout=0.3", "--show-hidden", "--no-search"]);
    let feedback = desk.read("grades/feedback/bo.txt");
    assert!(feedback.contains("sly") && feedback.ends_with("1 of 72 points\n"), "{feedback}");
}

#[test]
fn a_teachers_file_takes_the_place_of_a_students() {
    let desk = Desk::new(SUITE);
    desk.write("ours/run.sh", ". ./interp.sh");
    desk.write("class/ann/interp.sh", RIGHT);
    desk.write("class/bo/interp.sh", WRONG);
    desk.write("class/bo/run.sh", RIGHT);
    desk.grade("class", &["--provide", "ours/run.sh", "--no-search"]);
    assert_eq!(desk.grades(), ["ann,3,3,graded,,false", "bo,1,3,graded,,false"]);
    assert!(desk.read("grades/class.html").contains("the same failures"));
}

#[test]
fn names_and_output_stay_text() {
    let markup = "echo '<script>alert(1)' >&2; printf '\\033[2J'; exit 1";
    let names = ["=1+1", "<img src=x>", "a\"b,\nc", "-rf", "NUL", "$(x)"];
    let desk = Desk::with_class(SUITE, &names.map(|name| (name, markup)));
    assert!(!desk.grade("class", &[]).stdout.contains('\x1b'));
    let cells: Vec<_> =
        desk.grades().iter().map(|row| row.replace(",0,3,did-not-run,,false", "")).collect();
    assert_eq!(cells[..4], ["$(x)", "'-rf", "<img src=x>", "'=1+1"]);
    assert!(cells[4].starts_with(r#""a""b, c""#) && cells.len() == 6);
    let page = desk.read("grades/class.html");
    assert!(page.contains("&lt;script&gt;") && page.contains("&lt;img"));
    assert!(!page.contains("<script") && !page.contains("<img"));
    for file in ["_(x)", "_-rf", "_img src=x_", "=1+1", "a_b,_c", "_NUL"] {
        assert!(!desk.read(&format!("grades/feedback/{file}.txt")).contains('\x1b'));
    }
}

#[test]
fn what_is_the_teachers_slip_grades_nobody() {
    let desk = Desk::with_class(SUITE, &[("ann", RIGHT)]);
    desk.write("notes.zip", "no zip");
    desk.write("other.csv", "a,b\n1,2");
    fs::create_dir(desk.path("empty")).unwrap();
    for (submissions, args, complaint) in [
        ("missing", &[][..], "cannot read `missing`"),
        ("empty", &[], "there is no submission"),
        ("notes.zip", &[], "neither a folder nor a whole zip"),
        ("class", &["--out", "class"], "--out is the folder of the submissions"),
        ("class", &["--build", "no-such-compiler x"], "cannot start `no-such-compiler`"),
        ("class", &["--roster", "other.csv"], "it is no gradebook"),
    ] {
        let ran = desk.grade(submissions, args);
        assert!(ran.code == 2 && ran.stderr.contains(complaint), "{}", ran.stderr);
    }
    assert!(!desk.path("grades/grades.csv").exists());
}
