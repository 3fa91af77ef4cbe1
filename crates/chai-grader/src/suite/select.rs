//! Which cases of some suites to run.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use chai_core::Limits;
use chai_core::wording::{list, nearest};
use chai_workbench::Stage;

use super::{Case, Suite};

/// The tags of what a host language other than Racket makes a large job.
pub const PORTABLE_LEAVES_OUT: [&str; 2] = ["floats", "spellings"];

#[derive(Default)]
pub struct Selection {
    /// Only the runs under these, if there are any.
    pub stages: Vec<Stage>,
    /// Only the cases that have this in their name.
    pub filter: Option<String>,
    /// No case that has one of these tags.
    pub without: Vec<String>,
    /// No case that this stage passes.
    pub beyond: Option<Stage>,
    /// The suites, or their folders, from which `beyond` takes nothing.
    pub kept_whole: Vec<PathBuf>,
    /// Why the cases must all be of one stage, if they must.
    pub one_stage_because: Option<&'static str>,
}

impl Selection {
    /// The cases to run. There is at least one.
    pub fn of<'a>(&self, suites: &'a [Suite]) -> Result<Vec<&'a Case>> {
        let mut cases: Vec<&Case> = suites.iter().flat_map(|suite| &suite.cases).collect();
        let nothing =
            format!("{}:1: no case is selected", suites.first().map_or("", |it| &it.path));
        self.check_tags(&cases)?;
        let known = stages_of(&cases);
        let all_need_command = cases.iter().all(|case| case.needs_command());
        cases.retain(|case| self.stages.is_empty() || self.stages.contains(&case.stage));
        match &stages_of(&cases)[..] {
            [] if known.is_empty() => bail!("{nothing}; a case begins with `[[case]]`"),
            [] if all_need_command => bail!("{nothing}; with `stages = []`, leave out -s"),
            [] => bail!("{nothing}; the cases run under {}", list(known, "and")),
            [first, _, ..] if let Some(reason) = self.one_stage_because => {
                bail!("{reason}; name it, as in `-s {first}`")
            }
            _ => {}
        }
        if let Some(filter) = &self.filter {
            let wanted = filter.to_lowercase();
            cases.retain(|case| case.name.to_lowercase().contains(&wanted));
            ensure!(!cases.is_empty(), "{nothing}; none has `{filter}` in its name");
        }
        cases.retain(|case| !case.tags.iter().any(|tag| self.without.contains(tag)));
        ensure!(!cases.is_empty(), "{nothing}; each has a tag that is left out");
        if let Some(earlier) = &self.beyond {
            cases.retain(|case| {
                // Only a case that expects a limit is slow to pass, and a command skips those.
                let under_earlier = Case { stage: earlier.clone(), ..(*case).clone() };
                self.kept_whole.iter().any(|path| Path::new(&*case.file).starts_with(path))
                    || !case.expects_limit() && under_earlier.run(&Limits::default()).is_some()
            });
            ensure!(!cases.is_empty(), "{nothing}; `{earlier}` passes them all");
        }
        Ok(cases)
    }

    /// A misspelled tag would leave in what the course never asked for.
    fn check_tags(&self, cases: &[&Case]) -> Result<()> {
        let ours = PORTABLE_LEAVES_OUT.into_iter().chain(["deep"]);
        let tags: Vec<&str> =
            cases.iter().flat_map(|case| &case.tags).map(String::as_str).chain(ours).collect();
        for unknown in self.without.iter().filter(|tag| !tags.contains(&tag.as_str())) {
            if let Some(meant) = nearest(unknown, tags.iter().copied()) {
                bail!("no case has the tag `{unknown}`; did you mean `{meant}`?");
            }
        }
        Ok(())
    }
}

fn stages_of<'a>(cases: &[&'a Case]) -> Vec<&'a Stage> {
    let mut stages = Vec::new();
    for case in cases {
        if !stages.contains(&&case.stage) {
            stages.push(&case.stage);
        }
    }
    stages
}
