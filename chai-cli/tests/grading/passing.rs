//! What a command must print and how it must end, to pass.

use crate::Desk;

#[test]
fn replies_are_judged_by_what_the_case_gives() {
    let (value, error) = ("program = '1'\nvalue = 1", "program = 'x'\nerror = 'unbound'");
    let term = "program = 'lam x x'\nvalue = '(lam x x)'";
    let both = "program = 'print(1); 2'\noutput = \"1\\n\"\nvalue = 2";
    let only_value = "program = 'print(1); 2'\nvalue = 2";
    let only_output = "program = 'print(1); 2'\noutput = \"1\\n\"";
    let void = "program = 'print(1)'\noutput = \"1\\n\"";
    let late_error = "program = 'print(1); 1/0'\noutput = \"1\\n\"\nerror = 'zero-division'";
    for (stage, case, script, passes) in [
        ("fun", value, "printf 1", true),
        ("fun", value, r"printf '1  \r\n\n'", true),
        ("fun", value, "echo 1; echo a warning >&2", true),
        ("fun", value, "echo ' 1'", false),
        ("fun", value, "echo 11", false),
        ("fun", value, "echo debugging; echo 1", false),
        ("fun", value, "echo 1; exit 1", false),
        ("fun", value, "true", false),
        ("fun", error, "exit 3", true),
        ("fun", error, "echo oops; exit 1", true),
        ("fun", error, "echo 'error[unbound]: x' >&2; exit 1", true),
        ("fun", error, "echo 'error[type]: x' >&2; exit 1", false),
        ("fun", error, "echo 'error[unbound]: x' >&2", false),
        ("fun", error, "kill -SEGV $$", false),
        ("lambda", term, "echo '(lam y y)'", true),
        ("lambda", term, "echo '(lam y x)'", false),
        ("rook", both, r"printf '1 \r\n2'", true),
        ("rook", both, "echo 2", false),
        ("rook", only_value, "echo 1; echo 2", true),
        ("rook", only_value, "echo 1; echo 3", false),
        ("rook", only_output, "echo 1; echo 2", true),
        ("rook", only_output, "echo 0; echo 2", false),
        ("rook", void, "echo 1", true),
        ("rook", void, "echo 1; echo 1", false),
        ("rook", "program = '{}'\nvalue = 'void'", "true", true),
        ("rook", late_error, "echo 1; exit 1", true),
        ("rook", late_error, "exit 1", false),
    ] {
        let desk = Desk::new(&format!("stages = ['{stage}']\n[[case]]\n{case}"));
        desk.write("student.sh", script);
        let ran = desk.test(&["--command", "sh student.sh"]);
        assert_eq!(ran.code, i32::from(!passes), "{case}\n{script}\n{}{}", ran.stdout, ran.stderr);
    }
}

#[test]
fn always_failing_earns_nothing() {
    let desk = Desk::new(
        "stages = ['env']\ncase = [{ program = '1', value = 1 }, { program = 'x', error = 'unbound' }]",
    );
    assert_eq!(desk.test(&["--command", "false", "--format=json"]).each("status"), ["failed"; 2]);
}

#[test]
fn the_program_is_only_ever_data() {
    let program = "$(touch ran) `touch ran` {} ; touch ran";
    let desk = Desk::new(&format!(
        "stages = ['fun']\n[[case]]\nprogram = \"#lang env\\n{program}\"\nvalue = \"\\n{program}\""
    ));
    for command in ["cat", "cat {}", "sh -c 'cat \"${1#--file=}\"' sh --file={}"] {
        assert_eq!(desk.test(&["--command", command]).code, 0, "{command}");
    }
    assert!(!desk.path("ran").exists());
}
