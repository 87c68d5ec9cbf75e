//! Takes out of a shader the branches that its constants rule out.
//!
//! A driver would drop them too, but Mesa first inlines every call in them, which is most of its time to compile a shader.

use naga::compact::{KeepUnused, compact};
use naga::{Arena, Block, Expression, Handle, Literal, Module, Statement};

use crate::{Error, Result};

/// The module of a shader's text, pruned.
pub fn module(source: &str) -> Result<Module> {
    let mut module =
        naga::front::wgsl::parse_str(source).map_err(|error| Error::Device(error.emit_to_string(source)))?;
    let Module { functions, entry_points, constants, global_expressions, .. } = &mut module;
    let entries = entry_points.iter_mut().map(|entry| &mut entry.function);
    for function in functions.iter_mut().map(|(_, function)| function).chain(entries) {
        let expressions: &Arena<Expression> = &function.expressions;
        let known = |condition: Handle<Expression>| {
            let value = match &expressions[condition] {
                Expression::Constant(constant) => &global_expressions[constants[*constant].init],
                value => value,
            };
            if let Expression::Literal(Literal::Bool(truth)) = value { Some(*truth) } else { None }
        };
        prune(&mut function.body, &known);
        // A name would keep an expression whose statement is gone.
        function.named_expressions.clear();
    }
    compact(&mut module, KeepUnused::No);
    Ok(module)
}

/// `known` gives the value of a condition that is constant. Returns whether the block always ends its function.
fn prune(block: &mut Block, known: &dyn Fn(Handle<Expression>) -> Option<bool>) -> bool {
    for index in 0..block.len() {
        if let Statement::If { condition, accept, reject } = &mut block[index]
            && let Some(truth) = known(*condition)
        {
            block[index] = Statement::Block(std::mem::take(if truth { accept } else { reject }));
        }
        let returns = match &mut block[index] {
            Statement::Return { .. } => true,
            Statement::Block(inner) => prune(inner, known),
            Statement::If { accept, reject, .. } => prune(accept, known) & prune(reject, known),
            Statement::Loop { body, .. } => {
                prune(body, known);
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
