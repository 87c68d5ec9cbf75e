//! Takes out of a shader the branches that its constants rule out.
//!
//! A driver would drop them too, but Mesa first inlines every call in them, which is most of its time to compile a shader.

use std::collections::HashMap;

use fermibose_core::{Error, Result};
use naga::compact::{KeepUnused, compact};
use naga::{Arena, Block, Constant, Expression, Handle, Literal, LocalVariable, Module, Statement, UnaryOperator};

/// The module of a shader's text, pruned.
pub fn module(source: &str) -> Result<Module> {
    let mut module =
        naga::front::wgsl::parse_str(source).map_err(|error| Error::Device(error.emit_to_string(source)))?;
    let Module { functions, entry_points, constants, global_expressions, .. } = &mut module;
    let entries = entry_points.iter_mut().map(|entry| &mut entry.function);
    for function in functions.iter_mut().map(|(_, function)| function).chain(entries) {
        let expressions = &function.expressions;
        let locals = &function.local_variables;
        Pruner { constants, global_expressions, expressions, locals, settled: HashMap::new() }
            .prune(&mut function.body);
        // A name would keep an expression whose statement is gone.
        function.named_expressions.clear();
    }
    compact(&mut module, KeepUnused::No);
    Ok(module)
}

/// Takes the dead branches out of one function.
struct Pruner<'a> {
    constants: &'a Arena<Constant>,
    global_expressions: &'a Arena<Expression>,
    expressions: &'a Arena<Expression>,
    locals: &'a Arena<LocalVariable>,
    /// naga makes `&&` and `||` a branch that ends by storing to a nameless variable. These are known to be constant.
    settled: HashMap<Handle<LocalVariable>, bool>,
}

impl Pruner<'_> {
    fn nameless_variable(&self, pointer: Handle<Expression>) -> Option<Handle<LocalVariable>> {
        let Expression::LocalVariable(variable) = self.expressions[pointer] else { return None };
        self.locals[variable].name.is_none().then_some(variable)
    }

    /// The value of a condition, if it is constant.
    fn known(&self, condition: &Expression) -> Option<bool> {
        match *condition {
            Expression::Literal(Literal::Bool(truth)) => Some(truth),
            Expression::Constant(constant) => self.known(&self.global_expressions[self.constants[constant].init]),
            Expression::Unary { op: UnaryOperator::LogicalNot, expr } => Some(!self.known(&self.expressions[expr])?),
            Expression::Load { pointer } => self.settled.get(&self.nameless_variable(pointer)?).copied(),
            _ => None,
        }
    }

    /// Takes note of the last store of a branch that is always taken.
    fn settle(&mut self, taken: &Block) {
        if let Some(&Statement::Store { pointer, value }) = taken.last()
            && let (Some(variable), Some(truth)) =
                (self.nameless_variable(pointer), self.known(&self.expressions[value]))
        {
            self.settled.insert(variable, truth);
        }
    }

    /// Returns whether the block always ends its function.
    fn prune(&mut self, block: &mut Block) -> bool {
        for index in 0..block.len() {
            let returns = match &mut block[index] {
                Statement::Return { .. } => true,
                Statement::Block(inner) => self.prune(inner),
                Statement::If { condition, accept, reject } => match self.known(&self.expressions[*condition]) {
                    None => self.prune(accept) & self.prune(reject),
                    Some(truth) => {
                        let mut taken = std::mem::take(if truth { accept } else { reject });
                        let returns = self.prune(&mut taken);
                        self.settle(&taken);
                        block[index] = Statement::Block(taken);
                        returns
                    }
                },
                Statement::Loop { body, .. } => {
                    self.prune(body);
                    false
                }
                _ => false,
            };
            if returns {
                block.cull(index + 1..);
                return true;
            }
        }
        false
    }
}
