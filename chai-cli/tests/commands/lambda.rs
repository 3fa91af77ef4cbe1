//! The lambda calculus at the command line.

use serde_json::json;

use crate::{chai, finish, json, stdout};

#[test]
fn names_and_warnings_go_to_standard_error_and_change_no_exit_code() {
    let args = ["run", "-s", "lambda", "--notation", "textbook", "-e", "(λa b x.b) (λx.xx)"];
    let (code, out, errors) = finish(&mut chai(&args));
    assert_eq!((code, out.as_str()), (0, "λb x.b\n"));
    assert!(errors.starts_with("warning: `xx`") && errors.ends_with("note: this is true\n"));
    let outcome = json(&[&args[..], &["--json"]].concat());
    assert_eq!((&outcome["names"], &outcome["steps"]), (&json!(["true"]), &json!(1)));
    assert_eq!(outcome["warnings"][0]["column"], 16);
}

#[test]
fn a_rewritten_name_keeps_the_bars_round_what_cannot_be_seen() {
    let program = "(with x 1 (with |\u{200b}x| 2 (+ x |\u{200b}x|)))";
    assert_eq!(finish(&mut chai(&["trace", "--model", "substitution", "-e", program])).0, 0);
}

#[test]
fn a_notation_refuses_no_name_that_the_reader_took() {
    for program in ["m|a| m\u{200b}|a|", "(\\x. ë x) a f"] {
        let args = ["run", "-s", "lambda", "--notation", "textbook", "-e", program];
        assert_eq!(finish(&mut chai(&args)).0, 0, "{program}");
    }
}

#[test]
fn a_check_exits_with_its_verdict() {
    let check = |text| {
        let (code, out, _) =
            finish(&mut chai(&["trace", "--check", "--json", "-s", "lambda", "-e", text]));
        let verdict: serde_json::Value = serde_json::from_str(&out).unwrap();
        (code, verdict["ok"].clone(), verdict["line"].as_u64(), verdict["message"].is_string())
    };
    assert_eq!(check("(λx y.x) y\n-> λz.y"), (0, json!(true), None, false));
    assert_eq!(check("(λx y.x) y\n\n-> λy.y"), (1, json!(false), Some(3), true));
    assert_eq!(check("(λx y.x) y\n-> (λz.y"), (1, json!(false), Some(2), true));
    chai(&["trace", "--check", "-s", "rook", "-e", "1"]).assert().code(2);
}

#[test]
fn a_translation_runs_as_it_is_printed() {
    let translation = stdout(&["translate", "-e", "(with x 3 (* x x))"]);
    assert_eq!(finish(chai(&["run"]).write_stdin(translation)).2, "note: this is 9\n");
    chai(&["translate", "-e", "(/ 1 2)"]).assert().code(1);
}

#[test]
fn the_repl_keeps_definitions_from_a_file_through_a_mistake_and_a_change_of_strategy() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("mine.lam");
    std::fs::write(&file, "#use church\r\ndouble = λn.\r\n  + n n\r\n").unwrap();
    let input = format!(":load {}\ndouble = )\n:stage lambda+normal\ndouble 2", file.display());
    let (_, out, errors) = finish(chai(&["repl"]).write_stdin(input));
    assert_eq!(out, "double is defined\nlambda+normal\n(lam f lam x f (f (f (f x))))\n");
    assert!(errors.contains("error[syntax]") && errors.ends_with("note: this is 4\n"), "{errors}");
}

#[test]
fn what_is_likely_meant_otherwise_gets_a_word() {
    for (args, input, word) in [
        (&["run", "-s", "lambda"][..], "#use church\n+ 1 1", "`lambda+normal` would reduce"),
        (&["run"], "(\\x.x) a", "the stage `lambda`"),
        (&["repl", "-s", "lambda"], "a = f\n  b", "ended with its line"),
        (&["repl", "-s", "lambda"], "λa b.\n  a", "this is true"),
    ] {
        let errors = finish(chai(args).write_stdin(input)).2;
        assert!(errors.contains(word), "{input}: {errors}");
    }
}
