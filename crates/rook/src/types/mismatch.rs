//! What the checker says when two types disagree.

use chai_core::wording::{argument, count, wrong_arity};
use chai_core::{Error, Kind, Span};

use super::Checker;
use super::print::Lettering;
use super::table::{Cause, Head, Known, Type};
use super::unify::Clash;
use crate::builtins::Ty;
use crate::scope::tree::{Builtin, Expr, Form, Infix, Variable};

/// Why two types must be equal.
#[derive(Clone, Copy)]
pub enum Reason<'a> {
    /// The callee, the argument's position, and how many there are.
    Argument(&'a Expr, usize, usize),
    Called(&'a Expr),
    Operand(Builtin),
    Compared(Infix),
    Condition,
    Branch,
    OnlyBranch,
    Arm,
    Pattern,
    /// It is an item of the list at this place.
    Item(Span),
    Looped,
    Defined(&'a Variable),
    Assigned(&'a Variable),
    Body,
    Returned,
    Yielded,
}

impl Reason<'_> {
    /// The rule that asks for it.
    pub fn rule(self) -> String {
        match self {
            Reason::Argument(callee, index, total) => {
                format!("{} takes this as {}", called(callee), argument(index, total))
            }
            Reason::Called(_) => "what is called is a function of these arguments".into(),
            Reason::Operand(operator) => format!("this is an operand of `{}`", operator.name()),
            Reason::Compared(infix) => format!("both sides of `{}` have one type", infix.symbol()),
            Reason::Condition => "a condition is a boolean".into(),
            Reason::Branch => "both branches have one type".into(),
            Reason::OnlyBranch => "an `if` without `else` is void".into(),
            Reason::Arm => "all arms have one type".into(),
            Reason::Pattern => "a pattern has the type of what it takes apart".into(),
            Reason::Item(_) => "a list's items have one type".into(),
            Reason::Looped => "a loop walks a list of what its variable holds".into(),
            Reason::Defined(it) | Reason::Assigned(it) => format!("`{}` holds this", it.name),
            Reason::Body => "the body's value is the function's result".into(),
            Reason::Returned => "what is returned is the function's result".into(),
            Reason::Yielded => "what is yielded is an item of the generator's list".into(),
        }
    }

    /// The sentence for finding `found` in place of `expected`.
    fn complaint(self, found: &str, expected: &str) -> String {
        let (subject, demand) = match self {
            Reason::Argument(callee, ..) => ("this argument", format!("{} takes", called(callee))),
            Reason::Called(_) => ("this", "it is called as".into()),
            Reason::Operand(operator) => ("this operand", format!("`{}` takes", operator.name())),
            Reason::Compared(it) => ("this", format!("the other side of `{}` is", it.symbol())),
            Reason::Condition => ("this", "a condition must be".into()),
            Reason::Branch => ("this branch", "the other is".into()),
            Reason::OnlyBranch => ("this branch", "an `if` without `else` must be".into()),
            Reason::Arm => ("this arm", "the first is".into()),
            Reason::Pattern => ("this pattern", "what it takes apart is".into()),
            Reason::Item(_) => ("this item", "the list's first is".into()),
            Reason::Looped => ("this", "`for` needs a list, such as".into()),
            Reason::Defined(it) => ("this", format!("`{}` is used as", it.name)),
            Reason::Assigned(it) => ("this", format!("`{}` holds", it.name)),
            Reason::Body => ("the function's last value", "elsewhere its result is".into()),
            Reason::Returned => ("what this returns", "elsewhere the function's result is".into()),
            Reason::Yielded => ("this item", "the generator's others are".into()),
        };
        format!("{subject} is `{found}`, but {demand} `{expected}`")
    }
}

fn called(callee: &Expr) -> String {
    if let Form::Variable(variable) = callee.form() {
        format!("`{}`", variable.name)
    } else if let Form::Builtin(builtin) = callee.form() {
        format!("`{}`", builtin.name())
    } else {
        "the function".to_owned()
    }
}

/// An equation that has no solution.
pub struct Mismatch<'a> {
    pub expected: Type,
    pub found: Type,
    /// The expression or pattern whose type is `found`.
    pub span: Span,
    pub reason: Reason<'a>,
    pub clash: Clash,
    /// The list whose items must be alike, if that is why the two must be.
    pub list: Option<Span>,
}

impl Checker<'_, '_> {
    /// The error, which marks where each type came from. There is none for a list that has been
    /// blamed already, since every use of it would give another.
    pub(super) fn mismatch(&mut self, mut mismatch: Mismatch<'_>) -> Option<Error> {
        let is_blamed = matches!(mismatch.reason, Reason::Item(_) | Reason::Argument(..));
        mismatch.list = mismatch.list.filter(|_| is_blamed);
        if mismatch.list.is_some_and(|list| !self.blamed_lists.insert(list)) {
            return None;
        }
        let error = self.disagreement(&mismatch);
        let advice = self.advice(&mismatch).into_iter();
        let news = advice.filter(|advice| self.advice_given.insert(advice.clone()));
        Some(news.fold(error, Error::with_help))
    }

    fn disagreement(&self, mismatch: &Mismatch<'_>) -> Error {
        let Mismatch { expected, found, span, reason, list, .. } = *mismatch;
        let types = Lettering::new(&self.types.table);
        let whole = types.brief(found);
        let message = reason.complaint(&whole, &types.brief(expected));
        let error = match mismatch.clash {
            Clash::Different { .. } => Error::new(Kind::Type, message),
            Clash::Arity { expected: a, found: b } => {
                let [given, takes] =
                    [a, b].map(|ty| self.known(ty).map_or(0, |it| it.parts.len() - 1));
                if let (Reason::Called(callee), Some((call, function))) =
                    (reason, self.known(a).zip(self.known(b)))
                {
                    let (place, text) = label(function, &whole, span);
                    let error = wrong_arity(&called(callee), takes, given).at(call.origin.0);
                    return error.with_label(place, text);
                }
                let help = format!(
                    "one function has {}, and the other has {given}",
                    count(takes, "parameter")
                );
                Error::new(Kind::Arity, message).with_help(help)
            }
            Clash::Occurs { .. } if self.hidden_builtin(mismatch).is_some() => {
                Error::new(Kind::Type, message)
            }
            Clash::Occurs { type_var, within } => {
                let (inner, outer) = (types.brief(type_var), types.brief(within));
                let help =
                    format!("`{inner}` would have to be `{outer}`, and no type can contain itself");
                Error::new(Kind::Type, message).with_help(help)
            }
        };
        let labels =
            mismatch.clash.sides().map(|ty| Some(label(self.known(ty)?, &types.brief(ty), span)));
        // A source that is the expression itself says all that there is to say there.
        let is_own_source = labels[0].as_ref().is_some_and(|(place, _)| *place == span);
        let own = (!is_own_source).then(|| (span, format!("this is `{whole}`")));
        let list = list.filter(|list| !list.contains(span));
        let list = list.map(|list| (list, "the items of this list must have one type".to_owned()));
        let mut labels: Vec<_> =
            own.into_iter().chain(list).chain(labels.into_iter().flatten()).collect();
        labels.sort_by_key(|(place, _)| *place);
        labels.dedup_by_key(|(place, _)| *place);
        labels
            .into_iter()
            .fold(error.at(span), |error, (place, text)| error.with_label(place, text))
    }

    pub(super) fn known(&self, ty: Type) -> Option<&Known> {
        self.types.table.find(ty).1.ok()
    }
}

/// The place that `known` came from, and a few words on why. It prints as `ty`, and the error
/// is at `mistake`.
fn label(known: &Known, ty: &str, mistake: Span) -> (Span, String) {
    let (span, cause) = known.origin;
    let is_whole =
        |builtin: Builtin| known.head == Head::List || !matches!(builtin.gives(), Ty::List(_));
    let text = match cause {
        Cause::Written if span == mistake => format!("this is `{ty}`"),
        Cause::Written => format!("`{ty}` comes from here"),
        Cause::Annotation => format!("marked `{ty}` here"),
        Cause::Field => format!("declared `{ty}` here"),
        Cause::Pattern => format!("this pattern fits `{ty}`"),
        Cause::TakenBy(builtin)
            if known.head != Head::List && matches!(builtin.takes(), [Ty::List(_)]) =>
        {
            format!("`{}` takes items of `{ty}`", builtin.name())
        }
        Cause::TakenBy(builtin) => format!("`{}` takes `{ty}`", builtin.name()),
        Cause::GivenBy(builtin) if is_whole(builtin) => {
            format!("`{}` gives `{ty}`", builtin.name())
        }
        Cause::GivenBy(builtin) => format!("`{}` gives items of `{ty}`", builtin.name()),
        Cause::Condition => format!("a condition must be `{ty}`"),
        Cause::Called(_) => format!("called here as `{ty}`"),
        Cause::Looped => format!("a loop needs `{ty}`"),
        Cause::Generator => format!("this generator gives `{ty}`"),
        Cause::NoValue => format!("this has no value, so it is `{ty}`"),
        Cause::NoElse => format!("this `if` has no `else`, so it is `{ty}`"),
    };
    (span, text)
}
