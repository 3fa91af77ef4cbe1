//! Programs that would crash a naive interpreter. Each runs on a test thread's small stack.

use chai_core::{Kind, Limits, allocated_bytes};

fn ending(stage: &str, program: &str) -> Result<String, Kind> {
    let mut limits = Limits::default();
    (limits.timeout, limits.max_value, limits.max_digits) = (None, 1 << 20, 100_000);
    let result = crate::run(stage, program, &limits).result;
    result.map(|answer| answer.value).map_err(|error| error.kind())
}

/// A program that applies `step` to `x`, starting from `start`, and then gives `result`.
fn iterate(times: usize, start: &str, step: &str, result: &str) -> String {
    format!(
        "(with go (fun (go n x) (if (= n 0) {result} (go go (- n 1) {step}))) (go go {times} {start}))"
    )
}

#[test]
fn source_may_nest_up_to_the_limit() {
    let sums = |depth| format!("{}0{}", "(+ 1 ".repeat(depth), ")".repeat(depth));
    for stage in ["basic", "arith", "env", "fun", "fun+lazy"] {
        assert_eq!(ending(stage, &sums(10_000)), Ok("10000".into()));
        assert_eq!(ending(stage, &sums(10_001)), Err(Kind::Limit));
    }
    assert_eq!(ending("fun", &"(".repeat(1_000_000)), Err(Kind::Limit));
    assert_eq!(ending("fun", &"'".repeat(1_000_000)), Err(Kind::Limit));
}

#[test]
fn long_chains_are_freed() {
    for step in ["(pair n x)", "(pair x n)", "(fun () x)"] {
        let program = iterate(300_000, "end", step, "0");
        assert_eq!(ending("fun", &program), Ok("0".into()));
        let before = allocated_bytes();
        assert_eq!(ending("fun", &program), Ok("0".into()));
        assert_eq!(allocated_bytes(), before);
    }
}

#[test]
fn a_value_that_nests_deeply_prints() {
    let printed = ending("fun", &iterate(100_000, "0", "(pair x 0)", "x"));
    assert_eq!(printed, Ok(format!("{}0{}", "(pair ".repeat(100_000), " 0)".repeat(100_000))));
}

#[test]
fn values_that_double_are_stopped() {
    assert_eq!(ending("fun", &iterate(60, "3", "(* x x)", "0")), Err(Kind::Limit));
    assert_eq!(ending("fun", &iterate(60, "2/3", "(* x x)", "0")), Err(Kind::Limit));
    assert_eq!(ending("fun", &iterate(60, "1+2i", "(* x x)", "0")), Err(Kind::Limit));
    assert_eq!(ending("fun", &iterate(60, "1", "(pair x x)", "x")), Err(Kind::Limit));
    assert_eq!(ending("fun", &iterate(60, "1", "(pair x x)", "(+ x 1)")), Err(Kind::Type));
}
