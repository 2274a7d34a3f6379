//! What a text comes to: outputs, or the two sides of an equation.

use rustc_hash::FxHashMap;

use super::assembler::{Assembler, Form, Operand};
use super::guesses::listed;
use crate::Limit;
use crate::expr::{NodeId, Program};
use crate::io::ReadError;
use crate::io::error::abridged;

/// What a text is read for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    Program,
    /// The last `=` is an equation, if it can be.
    Equation,
    /// Only to learn what it calls, so either will do.
    Trial,
}

/// What a text comes to.
pub(super) enum Ending {
    Outputs(Vec<(String, Operand)>),
    Equation([Operand; 2]),
}

impl Ending {
    pub(super) fn formula(value: Operand) -> Self {
        Self::Outputs(vec![(Program::UNNAMED.to_owned(), value)])
    }

    /// With the outputs that the reader was told to choose, unless the text is a lone formula.
    pub(super) fn program(self, assembler: &mut Assembler<'_>) -> Result<Program, ReadError> {
        let Self::Outputs(outputs) = self else {
            let error = ReadError::new("this is an equation, and a formula is needed");
            return Err(error.with_hint("`pathsum check` takes one equation"));
        };
        let (mut roots, chosen) = (roots(assembler, &outputs)?, &assembler.source.options.outputs);
        let is_formula = matches!(roots.as_slice(), [(name, _)] if name == Program::UNNAMED);
        if !chosen.is_empty() && !is_formula && !outputs.iter().map(|(name, _)| name).eq(chosen) {
            roots = choose(&roots, chosen)?;
        }
        program(assembler, roots)
    }

    pub(super) fn sides(
        self,
        assembler: &mut Assembler<'_>,
    ) -> Result<Option<[Program; 2]>, ReadError> {
        let Self::Equation([left, right]) = self else { return Ok(None) };
        let mut side = |value| {
            let roots = roots(assembler, &[(Program::UNNAMED.to_owned(), value)])?;
            program(assembler, roots)
        };
        Ok(Some([side(left)?, side(right)?]))
    }
}

/// A list gives an output for each item, with its position after the name.
fn roots(
    assembler: &Assembler<'_>,
    outputs: &[(String, Operand)],
) -> Result<Vec<(String, NodeId)>, ReadError> {
    let mut roots = Vec::with_capacity(outputs.len());
    for (name, output) in outputs {
        if output.form == Form::List {
            let joint = if name.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
            let items = assembler.builder.items(output.node).into_iter().zip(1usize..);
            roots.extend(items.map(|(item, place)| (format!("{name}{joint}{place}"), item)));
        } else {
            roots.push((name.clone(), output.node));
        }
        let size = assembler.builder.len().max(roots.len());
        assembler.source.limits.check(Limit::Subexpressions, size as u64)?;
    }
    Ok(roots)
}

fn choose(
    roots: &[(String, NodeId)],
    chosen: &[String],
) -> Result<Vec<(String, NodeId)>, ReadError> {
    let by_name: FxHashMap<_, _> = roots.iter().map(|(name, root)| (name, *root)).collect();
    let find = |name: &String| {
        let root = by_name.get(name).ok_or_else(|| {
            let names = listed(roots.iter().rev().map(|(name, _)| name.as_str()));
            ReadError::new(format!("no line defines the output `{}`", abridged(name)))
                .with_hint(format!("from the end, the names are {names}"))
        })?;
        Ok((name.clone(), *root))
    };
    chosen.iter().map(find).collect()
}

fn program(
    assembler: &mut Assembler<'_>,
    roots: Vec<(String, NodeId)>,
) -> Result<Program, ReadError> {
    Program::from_builder(&mut assembler.builder, roots)
        .map_err(|error| ReadError::new(error).with_hint("give each output its own name"))
}
