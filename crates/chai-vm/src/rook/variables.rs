//! Where Rook's variables live.
//!
//! Most are simply registers. A closure holds copies, so a variable that it captures and that may
//! change afterwards goes in a box, which the copies share. Those of the top level need no box,
//! since their registers outlast every closure.

use chai_core::{Metered, Result};
use rook::internals::tree::{self, Annotation, Block, DeclarationId, Expr, Form, Origin, Variable};

use super::Rule;
use super::lower::Lowering;
use crate::compiler::{Destination, Location, Register};
use crate::instruction::Op;
use crate::program::{self, Function, Meaning, Operand};
use crate::value::{Tag, Value};

/// What the compiler knows of each variable, beyond what the resolver found.
pub struct Facts {
    is_global: Vec<bool>,
    /// Whether it is a constant that has its value before anything in its block runs.
    is_early_constant: Vec<bool>,
    /// Whether it surely has a value at the point that has been reached.
    is_set: Vec<bool>,
    /// The variables that were found to be set, in order, so that this can be forgotten.
    learned: Vec<usize>,
}

impl Facts {
    pub fn new(program: &tree::Program) -> Facts {
        let declarations = &program.declarations.0;
        let mut is_global = vec![false; declarations.len()];
        program.body.variables.iter().for_each(|(_, id)| is_global[id.0] = true);
        let is_set = declarations.iter().map(|it| !starts_unset(it)).collect();
        Facts {
            is_early_constant: vec![false; declarations.len()],
            is_global,
            is_set,
            learned: Vec::new(),
        }
    }

    /// Notes that `id` has a value from here on, and says whether that is news.
    fn learn_set(&mut self, id: DeclarationId) -> bool {
        let is_news = !std::mem::replace(&mut self.is_set[id.0], true);
        self.learned.extend(is_news.then_some(id.0));
        is_news
    }
}

/// Whether a variable needs its place from the start of its scope, before it has a value.
fn starts_unset(declaration: &tree::Declaration) -> bool {
    declaration.origin == Origin::Assignment || declaration.may_be_unset
}

impl<'t> Lowering<'t, '_> {
    /// Compiles code that may not run, and so tells nothing about what is set after it.
    pub fn perhaps(&mut self, compile: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let known = self.facts.learned.len();
        compile(self)?;
        self.facts.learned.drain(known..).for_each(|id| self.facts.is_set[id] = false);
        Ok(())
    }

    /// Whether one function may change it while another holds it.
    fn is_shared(&self, id: DeclarationId) -> bool {
        let declaration = &self.declarations[id];
        let may_be_unset = declaration.may_be_unset && !self.facts.is_early_constant[id.0];
        declaration.is_captured && (declaration.assigned.is_some() || may_be_unset)
    }

    fn is_boxed(&self, id: DeclarationId) -> bool {
        self.is_shared(id) && !self.facts.is_global[id.0]
    }

    /// Makes `register`, which holds a value, the home of a new variable.
    pub fn adopt(&mut self, id: DeclarationId, register: Register) {
        let home = if self.facts.is_global[id.0] { Location::Global } else { Location::Register };
        self.code.declare(id.0, home(register));
        self.box_if_shared(id, register);
    }

    fn box_if_shared(&mut self, id: DeclarationId, register: Register) {
        if self.is_boxed(id) {
            let span = self.declarations[id].name.span();
            self.code.emit(Op::NewBox { to: register, from: register }, span);
        }
    }

    fn declare_unset(&mut self, variables: &tree::Layout) {
        for (name, id) in variables.iter() {
            if starts_unset(&self.declarations[*id]) && !self.facts.is_early_constant[id.0] {
                let register = self.code.push_constant(Value::UNSET, name.span());
                self.adopt(*id, register);
            }
        }
    }

    /// No `def` can be called before the `let`s of constants that its block starts with, so it can
    /// have their values in its code.
    fn declare_early_constants(&mut self, block: &Block) {
        for statement in &block.statements {
            if let Form::Let(Variable { id, .. }, value) = statement.form()
                && let Some(constant) = self.constant(value)
            {
                if self.declarations[*id].assigned.is_none() {
                    self.code.declare(id.0, Location::Constant(constant));
                    (self.facts.is_early_constant[id.0], self.facts.is_set[id.0]) = (true, true);
                }
            } else if !matches!(statement.form(), Form::Type(_) | Form::Def(..)) {
                return;
            }
        }
    }

    /// Starts a block, in which every `def` can be called at once.
    pub fn enter(&mut self, block: &'t Block) -> Result<()> {
        self.declare_early_constants(block);
        self.declare_unset(&block.variables);
        let mut defs = Vec::new();
        for statement in &block.statements {
            if let Form::Type(constructors) = statement.form() {
                for (variable, constructor) in constructors {
                    let tag = if constructor.arity() == 0 { Tag::Data } else { Tag::Constructor };
                    let value = Value::of_function(tag, self.code.constructor(constructor), 0);
                    self.code.declare(variable.id.0, Location::Constant(value));
                }
            }
            let Form::Def(Variable { id, .. }, function) = statement.form() else { continue };
            let number = self.announce(function);
            // A `def` of the top level has only globals round it, so it captures nothing.
            let register = (!self.facts.is_global[id.0])
                .then(|| self.code.push_constant(Value::VOID, function.span));
            let constant = Location::Constant(Value::of_function(Tag::Function, number, 0));
            self.code.declare(id.0, register.map_or(constant, Location::Register));
            defs.push((*id, number, &**function, register));
        }
        let mut knots = Vec::new();
        for &(id, number, function, register) in &defs {
            let captured = self.nested(|it| it.function(number, function, Some(id)))?;
            let Some(closure) = register else { continue };
            self.code.closure(number, Destination::Register(closure), function.span);
            for (index, other) in captured.into_iter().enumerate() {
                // The block's later `def`s, which are not made yet, have the later registers.
                if let Location::Register(from) = self.code.locate(other)
                    && from.index() > closure.index()
                {
                    let knot = Op::SetCaptured { closure, index: index as u32, from };
                    knots.push((knot, function.span));
                }
            }
        }
        knots.into_iter().for_each(|(knot, span)| self.code.emit(knot, span));
        Ok(())
    }

    pub fn announce(&mut self, function: &'t tree::Function) -> u32 {
        self.code.announce(Function {
            arity: function.parameters.len(),
            marks: self.marks(function),
            origin: program::Origin::Rook(function),
            ..Function::default()
        })
    }

    /// The marked parameters whose arguments must be checked at each call.
    pub fn marks(&self, function: &tree::Function) -> Vec<(usize, Annotation)> {
        let parameters = function.parameters.iter().enumerate().filter(|_| !self.is_checked);
        parameters.filter_map(|(at, it)| Some((at, it.annotation?.0))).collect()
    }

    /// Compiles a function that has been announced, and gives the variables that it captures.
    pub fn function(
        &mut self,
        number: u32,
        function: &'t tree::Function,
        name: Option<DeclarationId>,
    ) -> Result<Vec<usize>> {
        let parameters = || function.variables.iter().take(function.parameters.len());
        let itself = name.map(|id| id.0).filter(|&id| !self.facts.is_global[id]);
        let outer_def = std::mem::replace(&mut self.current_def, name.map(|id| (id, function)));
        self.code.begin_function(parameters().map(|(_, id)| id.0), itself);
        let was_generator = std::mem::replace(&mut self.is_generator, function.is_generator);
        if function.is_generator {
            self.code.emit(Op::Generate { function: number, kept: self.code.top() }, function.span);
        }
        for &(_, id) in parameters() {
            if let Location::Register(register) = self.code.locate(id.0) {
                self.box_if_shared(id, register);
            }
        }
        self.declare_unset(&function.variables);
        if function.is_generator {
            self.perhaps(|it| it.expr(&function.body, Destination::Nowhere))?;
            self.code.emit(Op::Finish, function.span);
        } else {
            self.perhaps(|it| it.expr(&function.body, Destination::Return))?;
        }
        (self.is_generator, self.current_def) = (was_generator, outer_def);
        Ok(self.code.end_function(number))
    }

    /// Where `variable` is, if an instruction may use it there: if no call can change it.
    pub fn in_place(&mut self, variable: &'t Variable) -> Option<Location> {
        let (id, declaration) = (variable.id, &self.declarations[variable.id]);
        match self.code.locate(id.0) {
            Location::Global(_) => None,
            _ if self.is_boxed(id) => None,
            _ if self.is_shared(id) && declaration.assigned.is_some() => None,
            location @ (Location::Register(_) | Location::Captured(_) | Location::Constant(_)) => {
                self.require(variable, location);
                Some(location)
            }
        }
    }

    fn require(&mut self, Variable { name, id, .. }: &'t Variable, location: Location) {
        if let (true, Location::Register(variable)) = (self.facts.learn_set(*id), location) {
            let meaning = Meaning::fault(Rule::Unset(name, &self.declarations[*id]), Operand::NONE);
            self.code.emit_at(
                Op::Require { variable },
                name.span(),
                self.code.top(),
                Some(meaning),
            );
        }
    }

    pub fn read(&mut self, variable: &'t Variable, destination: Destination) {
        let rule = Rule::Unset(&variable.name, &self.declarations[variable.id]);
        self.read_or(variable, destination, rule);
    }

    /// Reads `variable`. If it has no value, `rule` says so.
    fn read_or(&mut self, variable: &'t Variable, destination: Destination, rule: Rule<'t>) {
        let (id, span, mark) = (variable.id, variable.name.span(), self.code.top());
        let (to, closure) = (self.code.register_for(destination, mark), self.code.own_closure());
        let op = match (self.code.locate(id.0), self.is_boxed(id)) {
            (Location::Global(global), _) => Op::Global { to, global },
            (Location::Register(cell), true) => Op::Unbox { to, cell },
            (Location::Captured(index), true) => Op::UnboxCaptured { to, closure, index },
            (location, _) => {
                self.require(variable, location);
                return self.code.fetch(location, destination, span);
            }
        };
        self.facts.learn_set(id);
        self.code.emit_at(op, span, mark, Some(Meaning::fault(rule, Operand::NONE)));
        self.code.deliver(to, destination, span);
    }

    /// Compiles a `let`. Its register is taken until the end of the block.
    pub fn define(&mut self, variable: &'t Variable, value: &'t Expr) -> Result<()> {
        let declaration = &self.declarations[variable.id];
        if self.facts.is_early_constant[variable.id.0] {
            return Ok(());
        } else if starts_unset(declaration) {
            self.store(variable, value, false)?;
        } else if let (None, Some(constant)) = (declaration.assigned, self.constant(value)) {
            self.code.declare(variable.id.0, Location::Constant(constant));
        } else {
            let register = self.push(value)?;
            self.adopt(variable.id, register);
        }
        Ok(())
    }

    /// Gives a variable of a `let` the value in `register`, which is taken until the block ends.
    pub fn define_as(&mut self, variable: &Variable, register: Register) {
        if starts_unset(&self.declarations[variable.id]) {
            self.write(variable, register, self.code.top());
            self.facts.learn_set(variable.id);
        } else {
            self.adopt(variable.id, register);
        }
    }

    pub fn assign(&mut self, variable: &'t Variable, value: &'t Expr) -> Result<()> {
        self.store(variable, value, self.declarations[variable.id].origin == Origin::Let)
    }

    fn store(&mut self, variable: &'t Variable, value: &'t Expr, must_be_set: bool) -> Result<()> {
        let (id, mark) = (variable.id, self.code.top());
        if let (Location::Register(to), false) = (self.code.locate(id.0), self.is_boxed(id)) {
            self.expr(value, Destination::Register(to))?;
        } else {
            let from = self.register(value)?;
            if must_be_set && !self.facts.is_set[id.0] {
                let rule = Rule::AssignedTooEarly(&variable.name, &self.declarations[id]);
                self.read_or(variable, Destination::Nowhere, rule);
            }
            self.write(variable, from, mark);
        }
        self.facts.learn_set(id);
        Ok(())
    }

    fn write(&mut self, variable: &Variable, from: Register, mark: Register) {
        let closure = self.code.own_closure();
        let op = match self.code.locate(variable.id.0) {
            Location::Global(global) => Op::SetGlobal { global, from },
            Location::Register(cell) if self.is_boxed(variable.id) => Op::SetBox { cell, from },
            Location::Register(to) => Op::Move { to, from },
            Location::Captured(index) => Op::SetCapturedBox { closure, index, from },
            Location::Constant(_) => return self.code.release(mark),
        };
        self.code.emit_at(op, variable.name.span(), mark, None);
    }

    /// A variable that will never be read again must not keep the items that its loop has passed.
    pub fn let_go_of(&mut self, list: &Expr) {
        if let Form::Variable(variable) = list.form()
            && self.declarations[variable.id].is_only_looped_over
        {
            let void = self.code.push_constant(Value::VOID, list.span);
            self.write(variable, void, void);
        }
    }
}
