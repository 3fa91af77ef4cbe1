//! The grammar's rules for programs, functions and statements: one function for each.

use chai_core::{Error, Kind, Metered, Name, Result, Span};

use super::ast::{Annotation, Expr, Form, Function, Parameter, is_capitalised};
use super::cursor::Parser;
use super::habits;
use super::lexer::TokenKind;
use crate::builtins::Builtin;

impl Parser<'_> {
    /// `Classic+ EOF`
    pub fn classic_program(&mut self) -> Result<Vec<Expr>> {
        // A "body" that starts a line and is not indented is more likely the next statement.
        let (first, body) = (self.next(), self.ahead(2 + self.ahead(1).reach));
        let has_body = !self.has_line_break(first, body)
            || body.indent > first.indent
            || self.text(body) == "{";
        let mut functions = vec![self.classic()?];
        while !self.at_end() {
            let (start, is_parted) = (self.position, self.after(";") || self.after("}"));
            match self.classic() {
                Ok(function) => functions.push(function),
                // What follows the functions is a statement, so they were meant to have `def`.
                Err(error)
                    if let Form::Def(name, _) = functions[0].form()
                        && error.kind() == Kind::Syntax
                        && has_body
                        && is_parted
                        && self.is_statement(start) =>
                {
                    return Err(missing_def(name));
                }
                Err(error) => return Err(error),
            }
        }
        Ok(functions)
    }

    /// Whether a statement starts at token `start`.
    fn is_statement(&mut self, start: usize) -> bool {
        let reached = std::mem::replace(&mut self.position, start);
        let is_statement = self.statement().is_ok();
        self.position = reached;
        is_statement
    }

    /// `Classic := name '(' Params ')' Expression ';'?`
    fn classic(&mut self) -> Result<Expr> {
        let name = self.name()?;
        let function = self.function()?;
        let definition = self.node(name.span(), Form::Def(name, function));
        self.take(";");
        Ok(definition)
    }

    /// `Statement* EOF`
    pub fn program(&mut self) -> Result<Vec<Expr>> {
        let statements = self.statements()?;
        match self.at_end() {
            true => Ok(statements),
            false => Err(Error::syntax(self.next().span, "this `}` has nothing to close")),
        }
    }

    /// `Block := '{' Statement* '}'`
    pub fn block(&mut self) -> Result<Expr> {
        let start = self.next().span;
        let statements = self.deeper(|parser| parser.between(["{", "}"], Self::statements))?;
        Ok(self.node(start, Form::Block(statements)))
    }

    fn statements(&mut self) -> Result<Vec<Expr>> {
        let mut statements = Vec::new();
        while !self.at("}") && !self.at_end() {
            statements.push(self.nested(Self::statement)?);
        }
        Ok(statements)
    }

    /// `'(' Params ')' Expression`
    pub fn function(&mut self) -> Result<Function> {
        Ok(Function {
            parameters: self.list(["(", ")"], Self::parameter)?,
            body: self.expression()?,
        })
    }

    /// `Param := name Type / Type name / name`
    fn parameter(&mut self) -> Result<Parameter> {
        if self.at("[") || self.at("(") {
            let cure = if self.at("[") { habits::MARKS } else { habits::UNPACK };
            return Err(self.expected_with("a name", cure));
        }
        let first = self.name()?;
        if self.at("[") || self.at("(") {
            return Err(self.expected_with("`,` or `)`", habits::MARKS));
        }
        if self.at("=") {
            return Err(self.expected("`,` or `)`").with_help("a parameter has no default value"));
        }
        if self.next().kind != TokenKind::Name {
            return Ok(Parameter { name: first, annotation: None });
        }
        let second = self.name()?;
        let (name, annotation) = match (Annotation::named(&first), Annotation::named(&second)) {
            (_, Some(annotation)) => (first, (annotation, second.span())),
            (Some(annotation), None) => (second, (annotation, first.span())),
            (None, None) if is_capitalised(&first) || is_capitalised(&second) => {
                let message = format!("`{first} {second}` is not a parameter");
                let error = Error::syntax(first.span().to(second.span()), message);
                return Err(error.with_help(habits::MARKS));
            }
            (None, None) => {
                let message = format!("neither `{first}` nor `{second}` is a type");
                return Err(Error::syntax(first.span().to(second.span()), message).with_help(
                    "a parameter may be marked `int`, `bool` or `string`; put `,` between two",
                ));
            }
        };
        Ok(Parameter { name, annotation: Some(annotation) })
    }

    fn statement(&mut self) -> Result<Expr> {
        let outer = self.statement_start.replace(self.next());
        let statement = self.statement_rule();
        self.statement_start = outer;
        statement
    }

    /// `Statement`. Its first two tokens choose the rule, so nothing is parsed twice.
    fn statement_rule(&mut self) -> Result<Expr> {
        let (start, first) = (self.next().span, self.peek(0));
        let statement = match first {
            "if" => return self.deeper(Self::if_statement),
            "while" => return self.deeper(Self::while_loop),
            "for" => return self.deeper(Self::for_loop),
            "{" => {
                let block = self.block()?;
                self.take(";");
                return Ok(block);
            }
            "type" if self.at_type() => self.type_definition(start)?,
            "def" => self.def(start)?,
            "let" => self.let_statement(start)?,
            "return" => self.return_statement(start)?,
            "yield" => self.yield_statement(start)?,
            _ if self.peek(1) == "=" => self.assignment(start)?,
            _ => self.expression()?,
        };
        if self.at("=") && matches!(statement.form(), Form::Tuple(_)) {
            let cure = "only a name can be assigned to; to change two, write `let (a, b) = ...; x = a; y = b;`";
            return Err(self.expected_with("`;`", cure));
        }
        self.end().map_err(|error| match first {
            "elif" | "elsif" | "elseif" => error.with_help("write `else if`"),
            "switch" | "when" | "case" if self.at("{") => error.with_help(habits::MATCH),
            _ if error.help().is_empty() && !self.is_at_stray() => {
                header(&statement).map_or(error, missing_def)
            }
            _ => error,
        })?;
        Ok(statement)
    }

    /// Whether the next token could not start a function's body.
    fn is_at_stray(&self) -> bool {
        self.next().kind == TokenKind::End || self.next().kind == TokenKind::Symbol && !self.at("{")
    }

    /// A statement that is a branch, an arm or a loop's body.
    pub fn inner_statement(&mut self) -> Result<Expr> {
        if self.at("def") || self.at("let") || self.at_type() {
            return Err(misplaced_declaration(self.peek(0), self.next().span));
        }
        self.statement()
    }

    /// `'def' name '(' Params ')' Expression`
    fn def(&mut self, start: Span) -> Result<Expr> {
        self.expect("def")?;
        let form = Form::Def(self.name()?, self.function()?);
        Ok(self.node(start, form))
    }

    /// `'let' (name / Pattern) '=' Expression`
    fn let_statement(&mut self, start: Span) -> Result<Expr> {
        self.expect("let")?;
        let is_pattern =
            self.at("(") || self.at("[") || is_capitalised(self.peek(0)) && self.peek(1) == "(";
        let form = match is_pattern {
            true => Form::Unpack(self.pattern()?, self.right_side()?),
            false => Form::Let(self.name()?, self.right_side()?),
        };
        Ok(self.node(start, form))
    }

    /// `name '=' Expression`
    fn assignment(&mut self, start: Span) -> Result<Expr> {
        let form = Form::Assign(self.name()?, self.right_side()?);
        Ok(self.node(start, form))
    }

    fn right_side(&mut self) -> Result<Expr> {
        if self.at(",") {
            let cure = "a tuple's pattern goes in parentheses: `let (a, b) = pair;`";
            return Err(self.expected_with("`=`", cure));
        }
        self.expect("=")?;
        let value = self.expression()?;
        self.refuse_to_go_on_after_brace()?;
        Ok(value)
    }

    /// `'return' Expression?`
    fn return_statement(&mut self, start: Span) -> Result<Expr> {
        self.expect("return")?;
        let mut value = None;
        if !self.at(";") && !self.at_closer() {
            self.notice_joined_lines("so it is what `return` gives");
            value = Some(self.expression()?);
        }
        Ok(self.node(start, Form::Return(value)))
    }

    /// `'yield' Expression`
    fn yield_statement(&mut self, start: Span) -> Result<Expr> {
        self.expect("yield")?;
        let item = self.expression()?;
        Ok(self.node(start, Form::Yield(item)))
    }

    /// `'if' Condition Statement ('else' Statement)?`
    fn if_statement(&mut self) -> Result<Expr> {
        let start = self.advance();
        let (condition, then) = (self.condition()?, self.inner_statement()?);
        let otherwise = match self.take("else") {
            // A chain of `else if` is flat to its writer, so it does not count as nesting.
            true if self.at("if") => Some(self.nested(Self::if_statement)?),
            true => Some(self.inner_statement()?),
            false => None,
        };
        let span = start.to(otherwise.as_ref().unwrap_or(&then).span);
        Ok(self.node(span, Form::If(condition, then, otherwise)))
    }

    /// `'while' '(' Expression ')' Statement`
    fn while_loop(&mut self) -> Result<Expr> {
        let start = self.advance();
        let condition = self.between(["(", ")"], Self::expression)?;
        let body = self.inner_statement()?;
        Ok(self.node(start, Form::While(condition, body)))
    }

    /// `'for' '(' name 'in' Expression ')' Statement`
    fn for_loop(&mut self) -> Result<Expr> {
        let start = self.advance();
        let (name, list) = self.between(["(", ")"], |parser| {
            if parser.at("let") {
                return Err(parser.expected("a name").with_help(habits::FOR));
            }
            if parser.at("(") {
                return Err(parser.expected_with("a name", habits::UNPACK));
            }
            let name = parser.name()?;
            if parser.at(",") {
                return Err(parser.expected_with("`in`", habits::UNPACK));
            }
            parser.expect("in").map_err(|error| error.with_help(habits::FOR))?;
            Ok((name, parser.expression()?))
        })?;
        let body = self.inner_statement()?;
        Ok(self.node(start, Form::For(name, list, body)))
    }

    /// `End := ';'`, which may be left out before `}`, `else` or the end, and after a `}`.
    fn end(&mut self) -> Result<()> {
        if self.take(";") || self.at_closer() || self.after("}") {
            return Ok(());
        }
        let error = self.expected("`;`");
        Err(match self.peek(0) {
            "=>" if self
                .statement_start
                .is_some_and(|start| self.has_line_break(start, self.next())) =>
            {
                self.expected_with("`;`", "end the arm above this one with `;`")
            }
            _ if self.next().kind == TokenKind::End || !error.help().is_empty() => error,
            "=" => error.with_help("only a name can be assigned to; `==` compares"),
            "," => error.with_help(
                "a statement or an arm ends with `;`, and a tuple goes in parentheses: `(a, b)`",
            ),
            _ if self.gap().lines().next().is_some_and(|rest| rest.trim_end().ends_with(';')) => {
                error
                    .with_label(self.previous().span, "the `;` after this is in a comment")
                    .with_help("`//` starts a comment; `/` divides integers")
            }
            _ if self.gap().contains('\n') => error
                .with_label(self.previous().span, "put a `;` after this")
                .with_help("a line break does not end a statement"),
            _ => error.with_label(self.previous().span, "the statement could end after this"),
        })
    }

    fn at_closer(&self) -> bool {
        self.at("}") || self.at("else") || self.at_end()
    }

    /// In `fn(x) { x }(1)`, the `(1)` looks like a call but would start a new statement.
    pub fn refuse_to_go_on_after_brace(&self) -> Result<()> {
        if self.after("}") && (self.at("(") || self.at("-")) && !self.gap().contains('\n') {
            let message =
                format!("this `{}` does not apply to what ends at the `}}`", self.peek(0));
            return Err(Error::syntax(self.next().span, message).with_help(
                "put parentheses round what comes before it, or a `;` to start a new statement",
            ));
        }
        Ok(())
    }
}

/// The error for a `def` or `let` that is a branch or a loop's body, or a `type` in a block.
pub fn misplaced_declaration(keyword: &str, span: Span) -> Error {
    if keyword == "type" {
        return Error::syntax(span, "a `type` is declared only at the top level")
            .with_help("move it there; it is visible throughout the program");
    }
    Error::syntax(span, format!("`{keyword}` stands only directly in a block or at the top level"))
        .with_help("put it in a block, with the statements that use it")
}

/// The `f` of a statement such as `f(x, y)`, which could be the start of a definition.
fn header(statement: &Expr) -> Option<&Name> {
    let Form::Call(callee, arguments) = statement.form() else { return None };
    let Form::Name(name) = callee.form() else { return None };
    let are_names = arguments.iter().all(|it| matches!(it.form(), Form::Name(_)));
    (are_names && Builtin::named(name).is_none()).then_some(name)
}

fn missing_def(name: &Name) -> Error {
    Error::syntax(name.span(), format!("`def` is missing before `{name}`"))
        .with_help("a function needs `def`, unless the program is nothing but functions")
}
