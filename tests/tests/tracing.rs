//! Every program of the suites, traced.

use chai_core::{Kind, Limits, Run, Source};
use chai_workbench::suite::Suite;
use chai_workbench::trace::{Trace, TraceJson};

#[test]
fn a_traced_run_has_the_outcome_of_an_untraced_one_and_can_be_shown() -> anyhow::Result<()> {
    let mut limits = Limits::default();
    (limits.max_steps, limits.max_value) = (Some(300), 10_000);
    let mut compared = 0;
    for (path, text) in chai_suites::SUITES {
        let cases = Suite::parse(path, text)?.cases;
        for case in cases.iter().filter(|case| case.expected.error != Some(Kind::Limit)) {
            let (stage, source) = (&case.stage, Source::new(&case.program));
            let (trace, traced) = Trace::record(stage, &source, &limits, usize::MAX);
            assert_eq!(
                traced,
                stage.run(&source, &mut Run::new(limits.clone())),
                "{}",
                case.program
            );
            let json = serde_json::to_value(TraceJson::new(&trace, stage, &traced, &source))?;
            let numbered = trace.lines(&source).filter(|line| line.step.is_some()).count();
            assert_eq!(json["steps"].as_array().map(Vec::len), Some(numbered));
            compared += 1;
        }
    }
    assert!(compared > 2000);
    Ok(())
}
