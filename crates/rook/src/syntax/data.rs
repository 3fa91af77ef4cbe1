//! The grammar's rules for declared types, `match` and patterns: one function for each.

use chai_core::{Error, Metered, Name, Node, Result, Span};

use super::ast::{Expr, Form, Literal, Pattern, PatternForm};
use super::ast::{TypeDefinition, TypeExpr, TypeForm, is_capitalised};
use super::cursor::Parser;
use super::habits;
use super::lexer::TokenKind;

impl Parser<'_> {
    /// Whether a `type` statement starts here, and not a use of a variable that has that name.
    pub fn at_type(&self) -> bool {
        self.at("type") && self.ahead(1).kind == TokenKind::Name
    }

    /// `'type' Name Parameters? '=' Constructor ('|' Constructor)*`
    pub fn type_definition(&mut self, start: Span) -> Result<Expr> {
        self.expect("type")?;
        let name = capitalised(self.name()?, "type")?;
        let parameters = self.fields(|parser| type_parameter(parser.name()?))?;
        if !self.take("=") {
            return Err(self.expected_with("`=`", habits::TYPE));
        }
        self.take("|");
        let mut constructors = vec![self.constructor()?];
        while self.take("|") {
            constructors.push(self.nested(Self::constructor)?);
        }
        if !self.at(";") && self.next().kind != TokenKind::End && !self.gap().contains('\n') {
            return Err(self.expected_with("`|` or `;`", habits::TYPE));
        }
        Ok(self.node(start, Form::Type(TypeDefinition { name, parameters, constructors })))
    }

    /// `Constructor := Name ('(' Type (',' Type)* ')')?`
    fn constructor(&mut self) -> Result<(Name, Vec<TypeExpr>)> {
        if self.after("=") && matches!(self.peek(0), "(" | "[" | "int" | "bool" | "string") {
            return Err(self.expected_with("a constructor", habits::ALIAS));
        } else if self.next().kind != TokenKind::Name {
            return Err(self.expected_with("a constructor", habits::TYPE));
        }
        Ok((capitalised(self.name()?, "constructor")?, self.fields(Self::type_expr)?))
    }

    /// `Type := '(' Types ')' '->' Type / '(' Types ')' / '[' Type ']' / name ('(' Types ')')?`
    fn type_expr(&mut self) -> Result<TypeExpr> {
        let start = self.next().span;
        let ty = self.deeper(|it| {
            let form = match it.peek(0) {
                "[" => TypeForm::List(it.between(["[", "]"], Self::type_expr)?),
                "(" => {
                    let parts = it.list(["(", ")"], Self::type_expr)?;
                    if !parts.is_empty() && !it.at("->") {
                        return Ok(it.one_or_tuple(start, parts, TypeForm::Tuple));
                    }
                    it.expect("->")?;
                    TypeForm::Function(parts, it.type_expr()?)
                }
                _ if it.next().kind == TokenKind::Name => {
                    TypeForm::Named(it.name()?, it.fields(Self::type_expr)?)
                }
                _ => return Err(it.expected_with("a type", habits::TYPE)),
            };
            Ok(it.node(start, form))
        })?;
        let cure = match self.peek(0) {
            "->" => "a function's parameters go in parentheses: `(a) -> b`",
            "<" | "[" => "a type's arguments go in parentheses, as in `Tree(a)`; a list is `[a]`",
            _ if self.next().kind == TokenKind::Name => habits::FIELD,
            _ => return Ok(ty),
        };
        Err(self.expected_with("`,` or `)`", cure))
    }

    /// `('(' rule (',' rule)* ')')?`
    fn fields<T>(&mut self, rule: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        if self.at("(") && self.peek(1) == ")" {
            let span = self.next().span.to(self.ahead(1).span);
            return Err(Error::syntax(span, "there is nothing in these parentheses")
                .with_help(format!("write `{}` without them", self.text(self.previous()))));
        }
        if self.at("(") { self.list(["(", ")"], rule) } else { Ok(Vec::new()) }
    }

    /// Whether a `match` starts here, and not a call of a function that has that name.
    pub fn at_match(&self) -> bool {
        let brace = 2 + self.ahead(1).reach;
        if self.peek(1) != "(" || self.peek(brace) != "{" {
            return false;
        }
        // In `if match(x) { ... }` the braces may be the branch, and only an arm's `=>` tells.
        let mut inside = (brace + 1..).map(|distance| self.peek(distance));
        !self.in_bare_condition
            || inside.find(|text| matches!(*text, "=>" | ";" | "{" | "}" | "")) == Some("=>")
    }

    /// `'match' Group '{' Arm+ '}'`
    pub fn match_expression(&mut self) -> Result<Expr> {
        let start = self.advance();
        let subject = self.group()?;
        let arms = self.between(["{", "}"], |parser| {
            let mut arms = vec![parser.arm()?];
            while !parser.at("}") && !parser.at_end() {
                arms.push(parser.nested(Self::arm)?);
            }
            Ok(arms)
        })?;
        Ok(self.node(start, Form::Match(subject, arms)))
    }

    /// `Arm := Pattern '=>' Statement`
    fn arm(&mut self) -> Result<(Pattern, Expr)> {
        let pattern = self.pattern()?;
        if !self.take("=>") {
            let cure = habits::after_pattern(self.text(self.previous()), self.peek(0));
            return Err(self.expected_with("`=>`", cure));
        }
        let body = self.inner_statement()?;
        // An arm may end in `;` even where its statement needs none.
        self.take(";");
        Ok((pattern, body))
    }

    /// `Pattern := name / Name ('(' Patterns ')')? / '-'? literal / '(' Patterns ')' / ListPattern`
    pub fn pattern(&mut self) -> Result<Pattern> {
        let start = self.next().span;
        self.deeper(|it| {
            let form = match it.peek(0) {
                "[" => it.list_pattern()?,
                "(" if it.peek(1) != ")" => {
                    let parts = it.list(["(", ")"], Self::pattern)?;
                    return Ok(it.one_or_tuple(start, parts, PatternForm::Tuple));
                }
                word if is_capitalised(word) => {
                    PatternForm::Constructor(it.name()?, it.fields(Self::pattern)?)
                }
                _ if it.next().kind == TokenKind::Name => PatternForm::named(it.name()?),
                _ => PatternForm::Literal(it.literal_pattern()?),
            };
            Ok(it.node(start, form))
        })
    }

    fn literal_pattern(&mut self) -> Result<Literal> {
        let is_negative = self.ahead(1).kind == TokenKind::Integer && self.take("-");
        let cure = match self.peek(0) {
            "else" => "the pattern that fits anything is `_`",
            "," => "an arm ends with `;`",
            _ => habits::MATCH,
        };
        match self.literal()? {
            Some(Literal::Integer(number)) if is_negative => Ok(Literal::Integer(-&number)),
            literal => literal.ok_or_else(|| self.expected_with("a pattern", cure)),
        }
    }

    /// `ListPattern := '[' (Patterns (',' '..' name?)? / '..' name?)? ']'`
    fn list_pattern(&mut self) -> Result<PatternForm> {
        let mut rest = None;
        let items = self.list(["[", "]"], |it| {
            if !it.take("..") {
                return it.pattern().map(Some);
            }
            rest = Some(match it.next().kind == TokenKind::Name && !is_capitalised(it.peek(0)) {
                true => it.pattern()?,
                false => Node::new(PatternForm::Any, it.previous().span),
            });
            let cure = "`..` and a name come last, and stand for all the rest of the list";
            if it.at("]") { Ok(None) } else { Err(it.expected_with("`]`", cure)) }
        })?;
        Ok(PatternForm::List(items.into_iter().flatten().collect(), rest))
    }
}

/// Checks the name of a type or of a constructor.
pub fn capitalised(name: Name, sort: &str) -> Result<Name> {
    if is_capitalised(&name) {
        return Ok(name);
    }
    let message =
        format!("the name of a {sort} starts with a capital letter, but `{name}` does not");
    Err(Error::syntax(name.span(), message).with_help(habits::TYPE))
}

/// Checks the `a` of `type Tree(a)`.
pub fn type_parameter(name: Name) -> Result<Name> {
    if is_capitalised(&name) || matches!(name.as_str(), "int" | "bool" | "string" | "void") {
        let message = format!("`{name}` cannot be a type's parameter");
        return Err(Error::syntax(name.span(), message)
            .with_help("a parameter stands for any type, and is a small letter such as `a`"));
    }
    Ok(name)
}
