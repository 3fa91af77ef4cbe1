//! Runs each case of each suite, under each of its stages, as a named test.

use chai_core::Limits;
use chai_workbench::suite::Suite;
use libtest_mimic::{Arguments, Trial};

fn main() -> anyhow::Result<std::process::ExitCode> {
    let mut trials = Vec::new();
    for (path, text) in chai_suites::SUITES {
        for case in Suite::parse(path, text)?.cases {
            let name = format!("{path}: {} [{}]", case.name, case.stage);
            trials.push(Trial::test(name, move || match case.run(&Limits::default()) {
                None => Ok(()),
                Some(failure) => Err(format!("{}\n{failure}", case.program).into()),
            }));
        }
    }
    Ok(libtest_mimic::run(&Arguments::from_args(), trials).exit_code())
}
