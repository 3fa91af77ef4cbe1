//! Help that comes of trying the program under other stages.

use chai_core::{Family, Limits, Run};

use crate::Stage;

/// Names the first later Chai stage whose parser accepts the program, or else another language.
pub(super) fn accepting(stage: &Stage, source: &str, limits: &Limits) -> Option<String> {
    let accepts =
        |other: &Stage| other.language().parse(source, &mut Run::new(limits.clone())).is_ok();
    let later =
        Stage::of_family(Family::Chai).into_iter().skip_while(|other| other != stage).skip(1);
    let with_multi =
        if stage.is_variant() { format!("{stage}+multi") } else { "fun+multi".to_owned() };
    if let Some(other) = later.chain(Stage::named(&with_multi)).find(accepts) {
        return Some(format!("the stage `{other}` accepts this program"));
    }
    // Almost any text is a lambda term, so only one with a `lam` in it was meant as one.
    let other = if source.contains("lam ") || source.contains('λ') { "lambda" } else { "rook" };
    Stage::named(other)
        .ok()
        .filter(accepts)
        .map(|other| format!("this reads as a program of the stage `{other}`"))
}
