//! The grammar's rules for expressions: one function for each.

use std::rc::Rc;

use chai_core::{Error, Metered, Node, Result, Span};

use super::ast::{ESCAPES, Expr, Form, Infix, Literal, Operator};
use super::cursor::Parser;
use super::lexer::TokenKind;

impl Parser<'_> {
    /// `Expression := If / Fn / Match / Block / Binary`
    pub fn expression(&mut self) -> Result<Expr> {
        match self.peek(0) {
            "if" => self.deeper(Self::if_expression),
            "fn" => self.deeper(Self::fn_expression),
            "{" => self.block(),
            "match" if self.at_match() => self.deeper(Self::match_expression),
            _ => {
                let start = self.next().span;
                let first = self.unary()?;
                self.binary(start, first, 0)
            }
        }
    }

    /// `'if' Condition Expression (';'? 'else' Expression)?`
    fn if_expression(&mut self) -> Result<Expr> {
        let start = self.advance();
        let (condition, then) = (self.condition()?, self.expression()?);
        if self.peek(1) == "else" {
            self.take(";");
        }
        let otherwise = match self.take("else") {
            true if self.at("if") => Some(self.nested(Self::if_expression)?),
            true => Some(self.expression()?),
            false => None,
        };
        Ok(self.node(start, Form::If(condition, then, otherwise)))
    }

    /// `Condition := '(' Expression ')' / Expression`
    pub fn condition(&mut self) -> Result<Expr> {
        if !self.at("(") || self.operator_value().is_some() {
            return self.bare(true, Self::expression);
        }
        let start = self.next().span;
        let inside = self.group()?;
        // `if (a) && (b) ...` goes on, but in `if (a) -1 else 1` the `-` starts the branch.
        if self.at("-") { Ok(inside) } else { self.bare(true, |it| it.binary(start, inside, 0)) }
    }

    /// `'fn' '(' Params ')' Expression`
    fn fn_expression(&mut self) -> Result<Expr> {
        let start = self.advance();
        let function = self.function()?;
        self.refuse_to_go_on_after_brace()?;
        Ok(self.node(start, Form::Fn(function)))
    }

    /// `Binary`: joins `left` to what follows, by operators that bind tighter than `above`.
    /// This is precedence climbing.
    fn binary(&mut self, start: Span, mut left: Expr, above: u8) -> Result<Expr> {
        while let Some(infix) = Infix::spelt(self.peek(0)).filter(|it| it.precedence() > above) {
            if infix == Infix::Subtract {
                self.notice_joined_lines("so this `-` subtracts");
            }
            let (operator, right_start) = (self.advance(), self.next().span);
            let operand = match self.peek(0) {
                "if" | "fn" | "{" => self.expression()?,
                "match" if self.at_match() => self.expression()?,
                _ => self.unary()?,
            };
            let right = self.nested(|it| it.binary(right_start, operand, infix.precedence()))?;
            left = self.node(start, Form::Binary(infix, operator, left, right));
        }
        Ok(left)
    }

    /// `Unary := ('-' / '!') Unary / Call`
    fn unary(&mut self) -> Result<Expr> {
        let form = match self.peek(0) {
            "-" => Form::Negate,
            "!" => Form::Not,
            _ => return self.call(),
        };
        let start = self.advance();
        let operand = self.deeper(Self::unary)?;
        Ok(self.node(start, form(operand)))
    }

    /// `Call := Atom ('(' (Expression (',' Expression)*)? ')')*`
    fn call(&mut self) -> Result<Expr> {
        let start = self.next().span;
        let mut callee = self.atom()?;
        while self.at("(") && (!self.in_bare_condition || self.gap().is_empty()) {
            self.notice_joined_lines("so this `(` starts a call");
            let arguments = self.deeper(|parser| parser.list(["(", ")"], Self::expression))?;
            callee = self.node(start, Form::Call(callee, arguments));
        }
        Ok(callee)
    }

    /// `Atom := literal / name / '(' operator ')' / Group / List`
    fn atom(&mut self) -> Result<Expr> {
        let start = self.next().span;
        if let Some(operator) = self.operator_value() {
            let [_, _, end] = [(); 3].map(|()| self.advance());
            return Ok(Node::new(Form::Operator(operator), start.to(end)));
        }
        let form = match self.peek(0) {
            "(" => return self.deeper(Self::group),
            "[" => Form::List(self.deeper(|it| it.list(["[", "]"], Self::expression))?),
            "match" if self.at_match() => return Err(self.no_expression()),
            _ if self.next().kind == TokenKind::Name => Form::Name(self.name()?),
            _ => Form::Literal(self.literal()?.ok_or_else(|| self.no_expression())?),
        };
        Ok(self.node(start, form))
    }

    /// `Group := '(' Expression (',' Expression)* ')'`. Two or more make a tuple.
    pub fn group(&mut self) -> Result<Expr> {
        let start = self.next().span;
        let parts = self.between(["(", ")"], |parser| {
            let mut parts = vec![parser.expression()?];
            while parser.take(",") {
                parts.push(parser.nested(Self::expression)?);
            }
            Ok(parts)
        })?;
        Ok(self.one_or_tuple(start, parts, Form::Tuple))
    }

    /// What `parts` are, between parentheses that opened at `start` and have just closed.
    pub fn one_or_tuple<F>(
        &self,
        start: Span,
        parts: Vec<Node<F>>,
        tuple: fn(Vec<Node<F>>) -> F,
    ) -> Node<F> {
        match <[_; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) => self.node(start, tuple(parts)),
        }
    }

    /// `literal := integer / string / 'true' / 'false'`, if one comes next.
    pub fn literal(&mut self) -> Result<Option<Literal>> {
        Ok(Some(match self.next().kind {
            TokenKind::Integer => self.integer()?,
            TokenKind::String => self.string()?,
            TokenKind::Keyword if self.take("true") => Literal::Boolean(true),
            TokenKind::Keyword if self.take("false") => Literal::Boolean(false),
            TokenKind::Keyword | TokenKind::Name | TokenKind::Symbol | TokenKind::End => {
                return Ok(None);
            }
        }))
    }

    /// The operator of a `(+)` that comes next.
    fn operator_value(&self) -> Option<Operator> {
        if self.at("(") && self.peek(2) == ")" { Operator::spelt(self.peek(1)) } else { None }
    }

    fn integer(&mut self) -> Result<Literal> {
        let (digits, span) = (self.peek(0), self.advance());
        self.run().admit_digits(digits.len()).map_err(|error| error.at(span))?;
        let number = chai_number::read(digits, usize::MAX);
        number.map(Literal::Integer).map_err(|why| Error::syntax(span, format!("this {why}")))
    }

    fn string(&mut self) -> Result<Literal> {
        let (quoted, span) = (self.peek(0), self.advance());
        let mut text = String::new();
        let mut characters = quoted[..quoted.len() - 1].char_indices().skip(1);
        while let Some((at, character)) = characters.next() {
            if character != '\\' {
                text.push(character);
            } else if let Some((_, letter)) = characters.next() {
                let escape = ESCAPES.iter().find(|(known, _)| *known == letter);
                text.push(escape.ok_or_else(|| unknown_escape(span.start() + at, letter))?.1);
            }
        }
        Ok(Literal::String(Rc::new(text)))
    }

    fn no_expression(&self) -> Error {
        let error = self.expected("an expression");
        match self.peek(0) {
            word @ ("def" | "let" | "while" | "for" | "return" | "yield") => {
                error.with_help(format!("`{word}` starts a statement, so put it in `{{ }}`"))
            }
            ")" if self.after("(") => {
                error.with_help("a tuple has two or more parts; `{}` is void")
            }
            "if" | "fn" | "match" | "{" => error.with_help("put parentheses round it"),
            "else" => error.with_help("`else` comes straight after the first branch of an `if`"),
            symbol if Infix::spelt(symbol).is_some() && self.after("}") => {
                error.with_help("to go on from a `}`, put parentheses round what it ends")
            }
            symbol if Infix::spelt(symbol).is_some() && matches!(self.peek(1), "," | ")" | ";") => {
                error.with_help(format!("the operator as a function is written `({symbol})`"))
            }
            _ => error,
        }
    }
}

fn unknown_escape(backslash: usize, letter: char) -> Error {
    let span = Span::new(backslash, backslash + 1 + letter.len_utf8());
    Error::syntax(span, format!("`\\{letter}` is not an escape"))
        .with_help(r#"the escapes are `\n`, `\t`, `\r`, `\"` and `\\`"#)
}
