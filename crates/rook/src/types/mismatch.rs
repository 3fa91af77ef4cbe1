//! What the checker says when two types disagree.

use chai_core::wording::{argument, count, wrong_arity};
use chai_core::{Error, Kind, Span};

use super::Checker;
use super::print::Lettering;
use super::store::{Cause, Head, Known, Type};
use super::unify::Clash;
use crate::eval::errors::{JOIN_STRINGS, MAKE_A_STRING};
use crate::scope::tree::{Builtin, Expr, Form, Infix, Origin, Variable};

/// Why two types must be equal.
#[derive(Clone, Copy)]
pub enum Need<'a> {
    /// The callee, the argument's position, and how many there are.
    Argument(&'a Expr, usize, usize),
    Called(&'a Expr),
    Operand(Builtin),
    Compared(Infix),
    Condition,
    Branch,
    OnlyBranch,
    Item,
    Looped,
    Defined(&'a Variable),
    Assigned(&'a Variable),
    Body,
    Returned,
    Yielded,
}

impl Need<'_> {
    /// The rule that asks for it.
    pub fn rule(self) -> String {
        match self {
            Need::Argument(callee, index, total) => {
                format!("{} takes this as {}", called(callee), argument(index, total))
            }
            Need::Called(_) => "what is called is a function of these arguments".into(),
            Need::Operand(operator) => format!("this is an operand of `{}`", operator.name()),
            Need::Compared(infix) => format!("both sides of `{}` have one type", infix.symbol()),
            Need::Condition => "a condition is a boolean".into(),
            Need::Branch => "both branches have one type".into(),
            Need::OnlyBranch => "an `if` without `else` is void".into(),
            Need::Item => "a list's items have one type".into(),
            Need::Looped => "a loop walks a list of what its variable holds".into(),
            Need::Defined(it) | Need::Assigned(it) => format!("`{}` holds this", it.name),
            Need::Body => "the body's value is the function's result".into(),
            Need::Returned => "what is returned is the function's result".into(),
            Need::Yielded => "what is yielded is an item of the generator's list".into(),
        }
    }

    /// The sentence for finding `found` in place of `expected`.
    fn complaint(self, found: &str, expected: &str) -> String {
        let (subject, demand) = match self {
            Need::Argument(callee, ..) => ("this argument", format!("{} takes", called(callee))),
            Need::Called(_) => ("this", "it is called as".into()),
            Need::Operand(operator) => ("this operand", format!("`{}` takes", operator.name())),
            Need::Compared(it) => ("this", format!("the other side of `{}` is", it.symbol())),
            Need::Condition => ("this", "a condition must be".into()),
            Need::Branch => ("this branch", "the other is".into()),
            Need::OnlyBranch => ("this branch", "an `if` without `else` must be".into()),
            Need::Item => ("this item", "the list's first is".into()),
            Need::Looped => ("this", "`for` needs a list, such as".into()),
            Need::Defined(it) => ("this", format!("`{}` is used as", it.name)),
            Need::Assigned(it) => ("this", format!("`{}` holds", it.name)),
            Need::Body => ("the function's last value", "elsewhere its result is".into()),
            Need::Returned => ("what this returns", "elsewhere the function's result is".into()),
            Need::Yielded => ("this item", "the generator's others are".into()),
        };
        format!("{subject} is `{found}`, but {demand} `{expected}`")
    }
}

fn called(callee: &Expr) -> String {
    match callee.form() {
        Form::Variable(variable) => format!("`{}`", variable.name),
        Form::Builtin(builtin) => format!("`{}`", builtin.name()),
        _ => "the function".to_owned(),
    }
}

impl Checker<'_, '_> {
    /// The error for the expression at `span`, which marks where each type came from.
    pub(super) fn mismatch(
        &self,
        expected: Type,
        found: Type,
        span: Span,
        need: Need<'_>,
        clash: &Clash,
    ) -> Error {
        let types = Lettering::new(&self.types.store);
        let whole = types.brief(found);
        let message = need.complaint(&whole, &types.brief(expected));
        let (error, sources) = match *clash {
            Clash::Different { expected, found } => {
                (Error::new(Kind::Type, message), [found, expected])
            }
            Clash::Arity { expected: a, found: b } => {
                let [given, takes] =
                    [a, b].map(|ty| self.known(ty).map_or(0, |it| it.parts.len() - 1));
                if let (Need::Called(callee), Some((call, function))) =
                    (need, self.known(a).zip(self.known(b)))
                {
                    let (place, text) = label(function, &whole, span);
                    let error = wrong_arity(&called(callee), takes, given).at(call.origin.0);
                    return error.with_label(place, text);
                }
                let help = format!(
                    "one function has {}, and the other has {given}",
                    count(takes, "parameter")
                );
                (Error::new(Kind::Arity, message).with_help(help), [b, a])
            }
            Clash::Occurs { unknown, within } => {
                let (inner, outer) = (types.brief(unknown), types.brief(within));
                let help =
                    format!("`{inner}` would have to be `{outer}`, and no type can contain itself");
                (Error::new(Kind::Type, message).with_help(help), [within, unknown])
            }
        };
        let labels = sources.map(|ty| Some(label(self.known(ty)?, &types.brief(ty), span)));
        // A source that is the expression itself says all that there is to say there.
        let is_own_source = labels[0].as_ref().is_some_and(|(place, _)| *place == span);
        let own = (!is_own_source).then(|| (span, format!("this is `{whole}`")));
        let mut labels: Vec<_> = own.into_iter().chain(labels.into_iter().flatten()).collect();
        labels.sort_by_key(|(place, _)| *place);
        labels.dedup_by_key(|(place, _)| *place);
        let labels = labels.into_iter();
        let error =
            labels.fold(error.at(span), |error, (place, text)| error.with_label(place, text));
        self.advice(need, sources).into_iter().fold(error, Error::with_help)
    }

    fn known(&self, ty: Type) -> Option<&Known> {
        self.types.store.find(ty).1.ok()
    }

    /// Help for the mistakes that newcomers to inference make most.
    fn advice(&self, need: Need<'_>, [found, expected]: [Type; 2]) -> Option<String> {
        let (found, expected) = (self.known(found)?, self.known(expected)?);
        let help = match (need, found.head) {
            (Need::Operand(it), Head::String) if it == Infix::Add.into() => JOIN_STRINGS,
            (Need::OnlyBranch, _) => "the value of this `if` is used, so give it an `else`",
            (Need::Body, Head::Void) => "give the function a value on every path through it",
            (Need::Item, _) => "all the items of a list have one type",
            (Need::Assigned(_), _) => "a variable keeps one type; a new `let` can have another",
            _ if expected.origin.1 == Cause::TakenBy(Builtin::Concat) => MAKE_A_STRING,
            (Need::Argument(callee, ..), _) => return self.why_not_generic(callee, expected),
            _ => return None,
        };
        Some(help.to_owned())
    }

    /// If another call gave `callee` the parameter `expected`, why it cannot take both types.
    fn why_not_generic(&self, callee: &Expr, expected: &Known) -> Option<String> {
        let Form::Variable(Variable { id, name, .. }) = callee.form() else { return None };
        let (declaration, scheme) = (&self.declarations[*id], self.types.schemes[id.0]);
        let (place, cause) = expected.origin;
        let (written, how) = self.known(scheme.ty)?.origin;
        let is_inferred_from_use =
            how == Cause::Called || cause == Cause::Written && !written.contains(place);
        let why = match declaration.origin {
            _ if scheme.is_generic || !is_inferred_from_use => return None,
            Origin::Def => return None,
            Origin::Parameter => "a parameter",
            Origin::Loop => "a loop's variable",
            _ if declaration.assigned.is_some() => "assigned to",
            Origin::Let | Origin::Assignment => "not a `def` or a plain `fn`",
        };
        Some(format!("`{name}` is {why}, so it is not generic: every use must agree on one type"))
    }
}

/// The place that `known` came from, and a few words on why. It prints as `ty`, and the error
/// is at `mistake`.
fn label(known: &Known, ty: &str, mistake: Span) -> (Span, String) {
    let (span, cause) = known.origin;
    let is_whole = |builtin| known.head == Head::List || builtin != Builtin::Range;
    let text = match cause {
        Cause::Written if span == mistake => format!("this is `{ty}`"),
        Cause::Written => format!("`{ty}` comes from here"),
        Cause::Annotation => format!("marked `{ty}` here"),
        Cause::TakenBy(builtin) => format!("`{}` takes `{ty}`", builtin.name()),
        Cause::GivenBy(builtin) if is_whole(builtin) => {
            format!("`{}` gives `{ty}`", builtin.name())
        }
        Cause::GivenBy(builtin) => format!("`{}` gives items of `{ty}`", builtin.name()),
        Cause::Condition => format!("a condition must be `{ty}`"),
        Cause::Called => format!("called here as `{ty}`"),
        Cause::Looped => format!("a loop needs `{ty}`"),
        Cause::Generator => format!("this generator gives `{ty}`"),
        Cause::NoValue => format!("this has no value, so it is `{ty}`"),
        Cause::NoElse => format!("this `if` has no `else`, so it is `{ty}`"),
    };
    (span, text)
}
