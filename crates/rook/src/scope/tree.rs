//! The resolved tree: the parser's tree, with each name tied to its declaration.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use chai_core::{Error, Name, Node, Span};

pub use super::data_types::{Constructor, DataType, FieldForm, FieldType, TypeName};
pub use crate::builtins::Builtin;
pub use crate::syntax::ast::{Annotation, Infix, Literal, Parameter};
use crate::undoable::Undoable;

/// A whole program, or one entry of a REPL.
pub struct Program {
    /// The top level. If the program's value is `main()`, that call is its last statement.
    pub body: Rc<Block>,
    /// Every variable that is declared anywhere in it.
    pub declarations: Declarations,
}

/// An expression or a statement.
pub type Expr = Node<Form>;

/// What an [`Expr`] is.
pub enum Form {
    /// `1`, `true`, `"text"`
    Literal(Literal),
    /// A name that the program declares.
    Variable(Variable),
    /// A built-in's name, or an operator in parentheses.
    Builtin(Builtin),
    /// A name that nothing visible declares, and the error that it is.
    Unbound(Name, Error),
    /// `[a, b]`
    List(Vec<Expr>),
    /// `(a, b)`
    Tuple(Vec<Expr>),
    /// `-a`
    Negate(Expr),
    /// `!a`
    Not(Expr),
    /// `a + b`, `a && b` and the rest. The span is the operator's own.
    Binary(Infix, Span, Expr, Expr),
    /// `f(a, b)`
    Call {
        /// `f`
        callee: Expr,
        /// `a, b`
        arguments: Vec<Expr>,
        /// Whether its value is that of the enclosing function, which is not a generator.
        is_tail: bool,
    },
    /// `fn(x) body`
    Fn(Rc<Function>),
    /// The condition and the branches.
    If(Expr, Expr, Option<Expr>),
    /// `match (a) { ... }`
    Match(Rc<Match>),
    /// `{ a; b }`
    Block(Rc<Block>),
    /// `type T = A | B`. Its constructors are variables, which are set as a `def`'s is.
    Type(Vec<(Variable, Constructor)>),
    /// The closure is made when its block is entered, so the statement itself does nothing.
    Def(Variable, Rc<Function>),
    /// `let x = a`
    Let(Variable, Expr),
    /// `let (x, y) = a`
    Unpack(Pattern, Expr),
    /// `x = a`
    Assign(Variable, Expr),
    /// `while (condition) body`
    While {
        /// `condition`
        condition: Expr,
        /// `body`
        body: Expr,
        /// Whether it has a `break` of its own.
        can_break: bool,
    },
    /// `for (x in list) body`
    For(Rc<ForLoop>),
    /// `break`. It is in the body of a loop of its own function.
    Break,
    /// `continue`, likewise.
    Continue,
    /// `return a`. In a generator it has no operand.
    Return(Option<Expr>),
    /// `yield a`. Only blocks, branches, arms and loops lie between it and its function.
    Yield(Expr),
}

/// One mention of a variable.
pub struct Variable {
    /// The name, placed at this mention.
    pub name: Name,
    /// The declaration that it means.
    pub id: DeclarationId,
    /// How many scopes up the spaghetti stack it lives.
    pub hops: usize,
    /// Its position in that scope.
    pub index: usize,
}

/// The variables of one scope, in order.
pub type Layout = Rc<[(Name, DeclarationId)]>;

/// A block, or the top level.
pub struct Block {
    /// Where it was written.
    pub span: Span,
    /// What it declares. A block that declares nothing has no scope of its own at run time; the
    /// top level always has, and its variables include those declared by assignment.
    pub variables: Layout,
    /// Its statements. The last gives its value.
    pub statements: Vec<Expr>,
    /// Pairs of statements, by position: the first mentions what the second declares.
    pub dependencies: Vec<(u32, u32)>,
}

impl Block {
    /// The place of its value, and of an error in printing that: its last statement.
    pub fn value_span(&self) -> Span {
        self.statements.last().map_or(self.span, |last| last.span)
    }
}

/// A `def` or a `fn`.
pub struct Function {
    /// A `def`'s name.
    pub name: Option<Name>,
    /// Where it was written.
    pub span: Span,
    /// The parameters as written.
    pub parameters: Vec<Parameter>,
    /// The scope of a call: the parameters, then the variables declared by assignment.
    pub variables: Layout,
    /// Its body.
    pub body: Expr,
    /// Whether its own body has a `yield`.
    pub is_generator: bool,
}

/// A `for` loop.
pub struct ForLoop {
    /// Where it was written.
    pub span: Span,
    /// The scope of each iteration, which holds the one loop variable.
    pub variables: Layout,
    /// What it walks. It is evaluated outside the scope of an iteration.
    pub list: Expr,
    /// Its body.
    pub body: Expr,
}

/// A `match`.
pub struct Match {
    /// What it takes apart.
    pub subject: Expr,
    /// There is at least one.
    pub arms: Vec<Arm>,
}

/// `pattern => body`
pub struct Arm {
    /// What the subject must fit.
    pub pattern: Pattern,
    /// Those of the pattern. An arm that has none has no scope of its own at run time.
    pub variables: Layout,
    /// Its value.
    pub body: Expr,
}

/// A shape that a value may fit.
pub type Pattern = Node<PatternForm>;

/// What a [`Pattern`] is.
pub enum PatternForm {
    /// `_`
    Any,
    /// It fits anything, and names it.
    Variable(Variable),
    /// `1`, `-1`, `true`, `"text"`
    Literal(Literal),
    /// `Leaf`, `Some(p)` or `(p, q)`, with a pattern for each field.
    Data(Constructor, Vec<Pattern>),
    /// `[p, q]`, or `[p, q, ..rest]`.
    List(Vec<Pattern>, Option<Pattern>),
}

impl PatternForm {
    /// Its variables, from left to right.
    pub fn variables(&self) -> Vec<&Variable> {
        let (mut variables, mut to_visit) = (Vec::new(), vec![self]);
        while let Some(pattern) = to_visit.pop() {
            match pattern {
                PatternForm::Any | PatternForm::Literal(_) => {}
                PatternForm::Variable(variable) => variables.push(variable),
                PatternForm::Data(_, fields) => {
                    to_visit.extend(fields.iter().rev().map(Node::form))
                }
                PatternForm::List(items, rest) => {
                    to_visit.extend(items.iter().chain(rest).rev().map(Node::form));
                }
            }
        }
        variables
    }
}

/// How a variable was declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// By `type`.
    Constructor,
    /// By `def`.
    Def,
    /// By `let`.
    Let,
    /// As a function's parameter.
    Parameter,
    /// As the variable of a `for` loop.
    Loop,
    /// In the pattern of an arm.
    Pattern,
    /// By assigning to a name that was not a variable yet.
    Assignment,
}

/// What is known about one variable.
#[derive(Clone, Debug)]
pub struct Declaration {
    /// The name, placed where it is declared.
    pub name: Name,
    /// How it was declared.
    pub origin: Origin,
    /// The first assignment to it, if there is one. One that declares it counts.
    pub assigned: Option<Span>,
    /// Whether a function other than the one that declares it mentions it.
    pub is_captured: bool,
    /// False if it surely has a value whenever it is read and, for a `let`, assigned to.
    pub may_be_unset: bool,
    /// Whether its one read is as the list of a `for`, and happens at most once in its life.
    /// That loop takes the list out of it, so that the items already passed can be freed. The
    /// variable still counts as set, since it may be assigned to.
    pub is_only_looped_over: bool,
}

/// Names a [`Declaration`]. They count up from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DeclarationId(pub usize);

/// Each declaration, by its [`DeclarationId`].
#[derive(Debug, Default)]
pub struct Declarations(pub Undoable<Declaration>);

impl Index<DeclarationId> for Declarations {
    type Output = Declaration;

    fn index(&self, id: DeclarationId) -> &Declaration {
        &self.0[id.0]
    }
}

impl IndexMut<DeclarationId> for Declarations {
    fn index_mut(&mut self, id: DeclarationId) -> &mut Declaration {
        &mut self.0[id.0]
    }
}
