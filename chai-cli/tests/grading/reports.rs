use serde_json::json;

use crate::{Desk, Ran, chai_run};

const SUITE: &str = r#"stages = ["fun"]
[[case]]
name = "a sum"
program = "(+ 1 2)"
value = 3
points = 0.1
[[case]]
name = "<b>\"a\" & \u001b[31m\uFFFF]]>"
program = "(with x 1\n  (< x y))"
value = true
points = 2
[[case]]
name = "a loop"
program = "((fun (f) (f f)) (fun (f) (f f)))"
max-steps = 10
error = "limit"
[[case]]
name = "a wrong type"
program = "(not 1)"
error = "type"
points = 0.2
"#;

fn graded(format: &str) -> Ran {
    let ran = Desk::new(SUITE).test(&["--command", &chai_run(""), "--format", format]);
    assert_eq!((ran.code, ran.stderr.as_str()), (1, ""));
    ran
}

#[test]
fn human() {
    insta::assert_snapshot!(graded("human").stdout.replace('\u{ffff}', ""));
}

#[test]
fn json_has_counts_points_and_every_case() {
    let ran = graded("json");
    let tally = |name| json!([{"name": name, "passed": 2, "failed": 1, "skipped": 1, "points": 0.3, "max_points": 2.3}]);
    let report = ran.json();
    assert_eq!([&report["passed"], &report["failed"], &report["skipped"]], [2, 1, 1]);
    assert_eq!((&report["stages"], &report["files"]), (&tally("fun"), &tally("suite.toml")));
    assert_eq!(ran.each("status"), ["passed", "failed", "skipped", "passed"]);
    assert_eq!(ran.each("name")[1], "<b>\"a\" & \u{1b}[31m\u{ffff}]]>");
    assert_eq!(ran.each("actual")[1], "error[unbound]");
}

#[test]
fn junit_is_xml_whatever_the_names() {
    let xml = graded("junit").stdout;
    let document = roxmltree::Document::parse(&xml).unwrap();
    let all =
        |tag| document.descendants().filter(|node| node.has_tag_name(tag)).collect::<Vec<_>>();
    for node in [all("testsuites")[0], all("testsuite")[0]] {
        let counts =
            ["tests", "failures", "errors", "skipped"].map(|name| node.attribute(name).unwrap());
        assert_eq!(counts, ["4", "1", "0", "1"]);
    }
    let failed = all("failure")[0].parent().unwrap();
    assert_eq!(failed.attribute("name"), Some("<b>\"a\" & \\u{1b}[31m\u{fffd}]]> [fun]"));
    assert_eq!(
        (failed.attribute("classname"), failed.attribute("line")),
        (Some("suite"), Some("7"))
    );
    assert!(all("failure")[0].text().unwrap().contains("(< x y)"));
    assert_eq!((all("testcase").len(), all("skipped").len()), (4, 1));
}

#[test]
fn gradescope_scores_each_case_as_plain_text() {
    let results = graded("gradescope").json();
    assert_eq!(results["score"], 0.3);
    for format in ["output_format", "test_output_format", "test_name_format"] {
        assert_eq!(results[format], "text");
    }
    let tests = results["tests"].as_array().unwrap();
    let scores: Vec<_> =
        tests.iter().map(|it| json!([it["score"], it["max_score"], it["status"]])).collect();
    assert_eq!(
        json!(scores),
        json!([[0.1, 0.1, "passed"], [0.0, 2.0, "failed"], [0.2, 0.2, "passed"]])
    );
    assert!(tests[1]["output"].as_str().unwrap().contains("expected true"));
}

#[test]
fn junit_names_suit_jenkins_and_gitlab() {
    let desk = Desk::new("");
    std::fs::create_dir(desk.path("week")).unwrap();
    let case = |value| format!("[[case]]\nname = 'same'\nprogram = '1'\nvalue = {value}\n");
    desk.write("week/hw.1.toml", &format!("stages = ['fun']\n{}{}", case(2), case(1)));
    let xml = desk.chai(&["test", "./week", "--format=junit"]).stdout;
    let document = roxmltree::Document::parse(&xml).unwrap();
    let names: Vec<_> = (document.descendants())
        .filter_map(|node| node.attribute("classname").zip(node.attribute("name")))
        .collect();
    assert_eq!(names, [("week.hw_1", "same [fun]"), ("week.hw_1", "same [fun] #2")]);
}

#[test]
fn only_the_simplest_failures_are_shown_unless_all_are_asked_for() {
    let case = |n| format!("[[case]]\nprogram = '{}'\nvalue = 0\n", "7".repeat(n));
    let cases: String = (1..=13).rev().map(case).collect();
    let desk = Desk::new(&format!("stages = ['fun']\n{cases}"));
    let report = desk.test(&[]).stdout;
    assert_eq!(report.matches("FAIL").count(), 10);
    assert!(report.contains("3 more cases failed") && !report.contains(&"7".repeat(11)));
    assert_eq!(desk.test(&["--all"]).stdout.matches("FAIL").count(), 13);
}

#[test]
fn a_student_sees_nothing_of_a_hidden_case() {
    let desk = Desk::new(
        "stages = ['fun']\ncase = [{ program = '1', value = 1 },
        { name = 'secret', program = '77', value = 78, hidden = true, points = 40 },
        { name = 'secret', program = '77', value = 77, hidden = true, points = 50 }]",
    );
    let report = |format| desk.test(&["--command", &chai_run(""), "--format", format]);
    let results = report("gradescope").json();
    for shown in [report("human").stdout, report("junit").stdout, results["output"].to_string()] {
        assert!(!["secret", "77", "51", "91"].iter().any(|it| shown.contains(it)), "{shown}");
    }
    assert_eq!(results["score"], 51.0);
    let visibility = [0, 1, 2].map(|at| results["tests"][at]["visibility"].as_str());
    assert_eq!(visibility, [None, Some("after_published"), Some("after_published")]);
    assert_eq!(report("json").json()["max_points"], 91.0);
    // Without a command, it is the teacher who checks the suite.
    assert!(desk.test(&[]).stdout.contains("secret"));
}

#[test]
fn a_pass_on_our_own_interpreter_says_so() {
    let desk = Desk::new(SUITE);
    assert!(desk.test(&["--filter", "sum"]).stderr.contains("Chai's own interpreters"));
    assert_eq!(desk.test(&["--filter", "sum", "--command", &chai_run("")]).stderr, "");
}

#[test]
fn a_hole_does_not_give_its_answer_away() {
    let suite = "stages = ['rook']
    case = [{ program = '6 * 7', value = 'TODO' }, { program = '6 * 7', type = 'TODO' },
        { program = 'print(6 * 7)', output = \"TODO\\n\" }]";
    let ran = Desk::new(suite).test(&[]);
    assert!(ran.code == 1 && !ran.stdout.contains("42") && !ran.stdout.contains("of type int"));
    assert_eq!(ran.stdout.matches("once you have replaced").count(), 3);
}

#[test]
fn last_week_s_interpreter_earns_nothing_beyond_its_stage() {
    let points = |stage: &str| {
        let command = chai_run(&format!("--batch -s {stage}"));
        let flags = ["--built-in", "-s", "fun+lazy", "--beyond", "fun", "--json", "--batch", "-c"];
        let report = Desk::new("").chai(&[&["test"], &flags[..], &[&command]].concat()).json();
        ["points", "max_points"].map(|field| report[field].as_f64().unwrap())
    };
    let [full, possible] = points("fun+lazy");
    assert!(full > 0.0 && full == possible);
    assert_eq!(points("fun"), [0.0, possible]);
    assert!(
        Desk::new(SUITE)
            .test(&["--filter", "sum", "--beyond", "basic"])
            .stderr
            .contains("passes them all")
    );
}

#[test]
fn a_source_file_as_the_command_is_told_its_language() {
    let desk = Desk::new(SUITE);
    desk.write("interp.py", "print(3)");
    for command in ["interp.py", "./interp.py"] {
        assert!(desk.test(&["-c", command]).stderr.contains(&format!("`python3 {command}`")));
    }
}

#[test]
fn a_teacher_s_own_cases_are_kept_beside_the_built_in_ones() {
    let ran = Desk::new(SUITE).test(&["--built-in", "-s", "fun", "--beyond", "env", "--json"]);
    assert!(ran.each("name").contains(&"a wrong type".to_owned()));
    assert!(!ran.each("file").iter().any(|file| file.starts_with("basic/")));
    assert!(ran.each("file").iter().any(|file| file.starts_with("fun/")));
}

#[cfg(unix)]
#[test]
fn a_forgotten_folder_or_flag_gets_a_note() {
    let desk = Desk::new(SUITE);
    assert!(desk.test(&["-c", "cat interp.py"]).stderr.contains("no file `interp.py`"));
    assert!(!desk.test(&["-c", "cat"]).stderr.contains("--portable"));
    let suite =
        "stages = ['basic']\ncase = [{ program = '1e0', value = '1.0', tags = ['floats'] }]";
    desk.write("suite.toml", suite);
    assert!(desk.test(&["-c", "cat"]).stderr.contains("--portable leaves out"));
}

#[test]
fn a_failure_shows_the_labels_of_its_error() {
    let suite = r#"stages = ["fun"]
    case = [{ program = "(with f\n  (fun (x) x\n  (f 1))", value = 1 }]"#;
    let ran = Desk::new(suite).test(&[]);
    assert!(ran.stdout.contains("at 2:3: by the indentation"), "{}", ran.stdout);
}
