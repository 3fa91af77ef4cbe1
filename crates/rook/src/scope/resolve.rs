//! Walks the parser's tree and builds the resolved one. It also finds tail calls and generators,
//! and refuses a `return`, a `yield` or an assignment that is out of place.

use std::rc::Rc;

use chai_core::{Error, Metered, Name, Node, Phase, Result, Run, Span};

use super::Names;
use super::tree::{Block, Builtin, DeclarationId, Expr, ForLoop, Form, Function, Origin};
use crate::syntax::ast;

/// Looking for a near spelling reads every name in scope, so only the first few mistakes get one.
const MAX_SUGGESTIONS: usize = 20;

/// Whether more may follow the statements.
#[derive(Clone, Copy, PartialEq)]
pub enum Setting {
    Program,
    Repl,
}

/// Resolves a top level in a new scope of `names`, and leaves that scope open.
pub fn resolve(
    statements: &[ast::Expr],
    setting: Setting,
    names: &mut Names,
    run: &mut Run,
) -> Result<Rc<Block>> {
    let home = names.open();
    let lasting = if setting == Setting::Repl { home + 1 } else { 0 };
    let function = Enclosing { home, ..Enclosing::default() };
    let mut resolver = Resolver { names, function, lasting, suggestions: 0, run };
    let main = call_of_main(statements).filter(|_| setting == Setting::Program);
    let statements: Vec<_> = statements.iter().cloned().chain(main).collect();
    let span = statements.iter().map(|it| it.span).reduce(Span::to).unwrap_or_default();
    let block = resolver.block_in(Some(home), &statements, span, Position::BODY);
    block.map_err(|error| error.during(Phase::Parse))
}

/// The `main()` that ends a program which only defines things.
fn call_of_main(statements: &[ast::Expr]) -> Option<ast::Expr> {
    let mut main = None;
    for statement in statements {
        match statement.form() {
            ast::Form::Def(name, it) if name.as_str() == "main" && it.parameters.is_empty() => {
                main = Some(Node::new(ast::Form::Name(name.clone()), name.span()));
            }
            ast::Form::Def(..) | ast::Form::Let(..) | ast::Form::Assign(..) => {}
            _ => return None,
        }
    }
    main.map(|main| Node::new(ast::Form::Call(main.clone(), Vec::new()), main.span))
}

/// Where an expression stands in its function.
#[derive(Clone, Copy)]
struct Position {
    /// Its value is the function's.
    is_tail: bool,
    /// It is one of the function's own statements.
    may_yield: bool,
    /// It is the function's body.
    is_body: bool,
}

impl Position {
    const OPERAND: Position = Position { is_tail: false, may_yield: false, is_body: false };
    const BODY: Position = Position { is_body: true, ..Position::OPERAND };

    fn branch(self) -> Position {
        Position { is_body: false, ..self }
    }

    fn followed(self) -> Position {
        Position { is_tail: false, ..self.branch() }
    }
}

/// The function, or the top level, that is being resolved.
#[derive(Default)]
struct Enclosing {
    /// The scope of the variables that it declares by assignment.
    home: usize,
    /// The first of its `yield`s.
    yields: Option<Span>,
}

struct Resolver<'a> {
    names: &'a mut Names,
    function: Enclosing,
    /// How many of the outermost scopes outlive this program.
    lasting: usize,
    suggestions: usize,
    run: &'a mut Run,
}

impl Metered for Resolver<'_> {
    fn run(&mut self) -> &mut Run {
        self.run
    }
}

impl Resolver<'_> {
    fn operand(&mut self, expr: &ast::Expr) -> Result<Expr> {
        self.expr(expr, Position::OPERAND)
    }

    fn operands(&mut self, exprs: &[ast::Expr]) -> Result<Vec<Expr>> {
        exprs.iter().map(|expr| self.operand(expr)).collect()
    }

    fn expr(&mut self, expr: &ast::Expr, at: Position) -> Result<Expr> {
        Ok(Node::new(self.nested(|it| it.form(expr.form(), expr.span, at))?, expr.span))
    }

    fn form(&mut self, form: &ast::Form, span: Span, at: Position) -> Result<Form> {
        Ok(match form {
            ast::Form::Literal(literal) => Form::Literal(literal.clone()),
            ast::Form::Name(name) => self.name(name)?,
            ast::Form::Operator(operator) => Form::Builtin(Builtin::Operator(*operator)),
            ast::Form::List(items) => Form::List(self.operands(items)?),
            ast::Form::Negate(operand) => Form::Negate(self.operand(operand)?),
            ast::Form::Not(operand) => Form::Not(self.operand(operand)?),
            ast::Form::Binary(infix, operator, left, right) => {
                Form::Binary(*infix, *operator, self.operand(left)?, self.operand(right)?)
            }
            ast::Form::Call(callee, arguments) => Form::Call {
                callee: self.operand(callee)?,
                arguments: self.operands(arguments)?,
                is_tail: at.is_tail,
            },
            ast::Form::Fn(function) => Form::Fn(self.function(None, function, span)?),
            ast::Form::If(condition, then, otherwise) => Form::If(
                self.operand(condition)?,
                self.expr(then, at.branch())?,
                otherwise.as_ref().map(|it| self.expr(it, at.branch())).transpose()?,
            ),
            ast::Form::Block(statements) => Form::Block(self.block(statements, span, at)?),
            ast::Form::Def(name, function) => {
                let variable = self.names.declared(name);
                Form::Def(variable, self.function(Some(name), function, span)?)
            }
            ast::Form::Let(name, value) => {
                Form::Let(self.names.declared(name), self.operand(value)?)
            }
            ast::Form::Assign(name, value) => self.assignment(name, value)?,
            ast::Form::While(condition, body) => {
                self.names.loops += 1;
                let form = Form::While(self.operand(condition)?, self.expr(body, at.followed())?);
                self.names.loops -= 1;
                form
            }
            ast::Form::For(name, list, body) => self.for_loop(name, list, body, span, at)?,
            ast::Form::Return(value) => self.return_statement(value.as_ref(), span)?,
            ast::Form::Yield(item) if at.may_yield => Form::Yield(self.operand(item)?),
            ast::Form::Yield(_) => return Err(misplaced_yield(span, self.names.functions > 0)),
        })
    }

    fn name(&mut self, name: &Name) -> Result<Form> {
        Ok(match (self.names.find(name, self.run)?, Builtin::named(name)) {
            (Some(id), _) => Form::Variable(self.names.read(name, id)),
            (None, Some(builtin)) => Form::Builtin(builtin),
            (None, None) if self.suggestions == MAX_SUGGESTIONS => {
                Form::Unbound(name.clone(), None)
            }
            (None, None) => {
                self.suggestions += 1;
                Form::Unbound(name.clone(), self.names.nearest(name, self.run)?)
            }
        })
    }

    fn block(&mut self, statements: &[ast::Expr], span: Span, at: Position) -> Result<Rc<Block>> {
        let scope = statements.iter().find_map(declaration).map(|_| self.names.open());
        let block = self.block_in(scope, statements, span, at)?;
        if scope.is_some() {
            self.names.close();
        }
        Ok(block)
    }

    fn block_in(
        &mut self,
        scope: Option<usize>,
        statements: &[ast::Expr],
        span: Span,
        at: Position,
    ) -> Result<Rc<Block>> {
        for (position, statement) in statements.iter().enumerate() {
            if let Some(((name, origin), scope)) = declaration(statement).zip(scope) {
                self.run.work(1)?;
                self.names.declare(name, origin, scope, Some(position))?;
            }
        }
        let mut resolved = Vec::with_capacity(statements.len());
        for (position, statement) in statements.iter().enumerate() {
            if let Some(scope) = scope {
                let is_def = matches!(statement.form(), ast::Form::Def(..));
                self.names.begin_statement(scope, position, is_def);
            }
            let is_last = position + 1 == statements.len();
            let statement =
                self.expr(statement, if is_last { at.branch() } else { at.followed() })?;
            if let (Form::Assign(variable, _), true) = (statement.form(), at.is_body) {
                self.names.surely_assigned(variable);
            }
            resolved.push(statement);
        }
        let (variables, dependencies) = scope.map(|_| self.names.summary()).unwrap_or_default();
        Ok(Rc::new(Block { span, variables, statements: resolved, dependencies }))
    }

    fn function(
        &mut self,
        name: Option<&Name>,
        ast::Function { parameters, body }: &ast::Function,
        span: Span,
    ) -> Result<Rc<Function>> {
        let may_yield = matches!(body.form(), ast::Form::Block(_));
        let yields = if may_yield { first_yield(body, self.run)? } else { None };
        self.names.functions += 1;
        let home = self.names.open();
        for parameter in parameters {
            self.names.declare(&parameter.name, Origin::Parameter, home, None)?;
        }
        let outer = std::mem::replace(&mut self.function, Enclosing { home, yields });
        let is_generator = yields.is_some();
        let body =
            self.expr(body, Position { is_tail: !is_generator, may_yield, is_body: true })?;
        self.function = outer;
        let (variables, _) = self.names.summary();
        self.names.close();
        self.names.functions -= 1;
        let (name, parameters) = (name.cloned(), parameters.clone());
        Ok(Rc::new(Function { name, span, parameters, variables, body, is_generator }))
    }

    fn for_loop(
        &mut self,
        name: &Name,
        list: &ast::Expr,
        body: &ast::Expr,
        span: Span,
        at: Position,
    ) -> Result<Form> {
        let list = self.operand(list)?;
        if let Form::Variable(variable) = list.form() {
            self.names.loop_over(variable.id, self.lasting);
        }
        self.names.loops += 1;
        let scope = self.names.open();
        self.names.declare(name, Origin::Loop, scope, None)?;
        let body = self.expr(body, at.followed())?;
        let (variables, _) = self.names.summary();
        self.names.close();
        self.names.loops -= 1;
        Ok(Form::For(Rc::new(ForLoop { span, variables, list, body })))
    }

    fn return_statement(&mut self, value: Option<&ast::Expr>, span: Span) -> Result<Form> {
        match (value, self.function.yields) {
            _ if self.names.functions == 0 => {
                Err(Error::syntax(span, "`return` needs a function to return from")
                    .with_help("a program's value is that of its last statement"))
            }
            (Some(_), Some(first)) => Err(Error::syntax(span, "a generator cannot return a value")
                .with_label(first, "this makes the function a generator")
                .with_help("`yield` the value, and end the list with a bare `return;`")),
            _ => {
                let at = Position { is_tail: true, ..Position::OPERAND };
                Ok(Form::Return(value.map(|value| self.expr(value, at)).transpose()?))
            }
        }
    }

    fn assignment(&mut self, name: &Name, value: &ast::Expr) -> Result<Form> {
        // The right side comes first, so `length = length(xs)` calls the built-in. But a function
        // that is given a wholly new name may call itself by it.
        let is_new = self.names.find(name, self.run)?.is_none() && Builtin::named(name).is_none();
        if is_new && matches!(value.form(), ast::Form::Fn(_)) {
            self.target(name)?;
        }
        let value = self.operand(value)?;
        let id = self.target(name)?;
        self.names.declarations[id].assigned.get_or_insert(name.span());
        Ok(Form::Assign(self.names.mention(name, id), value))
    }

    /// The variable that assigning to `name` changes, which is declared now if need be.
    fn target(&mut self, name: &Name) -> Result<DeclarationId> {
        if let Some(id) = self.names.find(name, self.run)? {
            let declaration = &self.names.declarations[id];
            let refuse = |why: &str, help: &str| {
                Err(Error::syntax(name.span(), format!("`{name}` cannot be assigned to {why}"))
                    .with_label(declaration.name.span(), "declared here")
                    .with_help(help))
            };
            match declaration.origin {
                Origin::Def if self.names.is_outside_function(id) => {}
                Origin::Def => {
                    return refuse("since it is a `def`", "a `let` that holds a `fn` can change");
                }
                _ if self.names.is_later_let(id) => {
                    let help = "for a local variable, write `let`; to share one, move its `let` up";
                    return refuse("in a function written before its `let`", help);
                }
                _ => return Ok(id),
            }
        }
        self.names.declare(name, Origin::Assignment, self.function.home, None)
    }
}

fn declaration(statement: &ast::Expr) -> Option<(&Name, Origin)> {
    match statement.form() {
        ast::Form::Def(name, _) => Some((name, Origin::Def)),
        ast::Form::Let(name, _) => Some((name, Origin::Let)),
        _ => None,
    }
}

/// The first `yield` that is `statement` or is reached from it through statements alone.
fn first_yield(statement: &ast::Expr, run: &mut Run) -> Result<Option<Span>> {
    let mut to_visit = vec![statement];
    while let Some(statement) = to_visit.pop() {
        run.work(1)?;
        match statement.form() {
            ast::Form::Yield(_) => return Ok(Some(statement.span)),
            ast::Form::Block(statements) => to_visit.extend(statements.iter().rev()),
            ast::Form::If(_, then, otherwise) => to_visit.extend(otherwise.iter().chain([then])),
            ast::Form::While(_, body) | ast::Form::For(_, _, body) => to_visit.push(body),
            _ => {}
        }
    }
    Ok(None)
}

fn misplaced_yield(span: Span, is_in_function: bool) -> Error {
    match is_in_function {
        true => Error::syntax(span, "`yield` cannot stand inside an expression").with_help(
            "it goes in the function's body block, or in its blocks, branches and loops",
        ),
        false => Error::syntax(span, "`yield` needs a function to make a generator of"),
    }
}
