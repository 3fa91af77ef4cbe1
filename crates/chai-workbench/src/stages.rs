//! The list of stages, and finding one by name.

use chai_core::wording::{excerpt, list, nearest};
use chai_core::{Family, Source};

use crate::Stage;

impl Stage {
    /// Every stage and every single variant, in the order of the course.
    pub fn all() -> Vec<Stage> {
        vec![
            Stage::new(chai_basic::Basic),
            Stage::new(chai_arith::Arith),
            Stage::new(chai_env::Env),
            Stage::new(chai_fun::Fun),
        ]
    }

    /// The stage called `name`, with or without `chai-` in front.
    pub fn named(name: &str) -> Result<Stage, UnknownStage> {
        let name = name.strip_prefix("chai-").unwrap_or(name);
        let stages = Stage::all();
        if let Some(stage) = stages.iter().find(|stage| stage.name() == name) {
            return Ok(stage.clone());
        }
        Err(UnknownStage::new("stage", name, stages.iter().map(Stage::name).collect()))
    }

    /// The stage that a program asks for: by its `#lang` line, else by its file's extension,
    /// else `fun`.
    pub fn of_program(source: &Source, extension: Option<&str>) -> Result<Stage, UnknownStage> {
        let by_extension = match extension.map(str::to_ascii_lowercase).as_deref() {
            Some("lam") => "lambda",
            Some("rook") => "rook",
            _ => "fun",
        };
        Stage::named(source.lang().unwrap_or(by_extension))
    }

    /// The stages of a family, without the variants of `fun`.
    pub fn of_family(family: Family) -> Vec<Stage> {
        Stage::all()
            .into_iter()
            .filter(|stage| stage.family() == family && !stage.is_variant())
            .collect()
    }

    /// `fun` with each single variant.
    pub fn variants() -> Vec<Stage> {
        Stage::all().into_iter().filter(Stage::is_variant).collect()
    }
}

/// A name that selects no stage.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct UnknownStage(String);

impl UnknownStage {
    fn new(sort: &str, name: &str, known: Vec<&str>) -> UnknownStage {
        let advice = match nearest(name, known.iter().copied()) {
            Some(near) => format!("did you mean `{near}`?"),
            None => format!("the {sort}s are {}", list(known, "and")),
        };
        UnknownStage(format!("there is no {sort} `{}`; {advice}", excerpt(name, 40).escape_debug()))
    }
}
