//! Where the steps of a Horner scheme go: into a count, or into an expression.

use std::hash::{BuildHasher, Hash};

use num_integer::Integer;
use num_rational::BigRational;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::circuit::system::System;
use crate::expr::{Expr, ExprBuilder, NodeId, VarId};

/// The size of a coefficient.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Magnitude {
    Integer(u64),
    /// A fraction or a long integer: a position in the table's list of them.
    Other(usize),
}

impl Magnitude {
    pub(super) const ONE: Self = Self::Integer(1);

    /// A common factor and the two cofactors.
    pub(super) fn split(self, other: Self, takes_gcds: bool) -> [Self; 3] {
        match (self, other) {
            _ if self == other => [self, Self::ONE, Self::ONE],
            (Self::Integer(a @ 2..), Self::Integer(b @ 2..)) => {
                let gcd = a.gcd(&b);
                let common = if takes_gcds || gcd == a.min(b) { gcd } else { 1 };
                [common, a / common, b / common].map(Self::Integer)
            }
            _ => [Self::ONE, self, other],
        }
    }
}

/// Receives the steps of a nesting, innermost first.
pub(super) trait Sink {
    type Value: Copy;

    fn one(&mut self) -> Self::Value;

    fn times_power(&mut self, value: Self::Value, variable: VarId, exponent: u32) -> Self::Value;

    /// `numbers` is the list that [`Magnitude::Other`] points into.
    fn times_number(
        &mut self,
        value: Self::Value,
        factor: Magnitude,
        numbers: &[BigRational],
    ) -> Self::Value;

    fn sum(&mut self, left: Self::Value, right: Self::Value, subtract: bool) -> Self::Value;

    /// Takes the polynomial's value and whether to negate it, or `None` for zero.
    fn finish_polynomial(&mut self, whole: Option<(Self::Value, bool)>);
}

/// Counts distinct steps by their hashes. Each distinct power counts as one step.
#[derive(Default)]
pub(super) struct StepCounter(FxHashSet<u64>);

impl StepCounter {
    const ONE: u64 = 1;

    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    pub(super) fn operations(&self) -> u64 {
        self.0.len() as u64
    }

    fn step(&mut self, hash: u64) -> u64 {
        self.0.insert(hash);
        hash
    }

    fn product(&mut self, value: u64, factor: u64) -> u64 {
        if value == Self::ONE {
            factor
        } else {
            self.step(mix((value.min(factor), value.max(factor))))
        }
    }
}

/// The hasher alone is nearly linear, and nested hashes would cancel.
fn mix(parts: impl Hash) -> u64 {
    let hash = FxBuildHasher.hash_one(parts);
    (hash ^ hash >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl Sink for StepCounter {
    type Value = u64;

    fn one(&mut self) -> u64 {
        Self::ONE
    }

    fn times_power(&mut self, value: u64, variable: VarId, exponent: u32) -> u64 {
        let power = mix((u8::MAX, variable, exponent));
        if exponent > 1 {
            self.step(power);
        }
        self.product(value, power)
    }

    fn times_number(&mut self, value: u64, factor: Magnitude, _: &[BigRational]) -> u64 {
        self.product(value, mix(factor))
    }

    fn sum(&mut self, left: u64, right: u64, subtract: bool) -> u64 {
        self.step(mix((left, right, subtract)))
    }

    fn finish_polynomial(&mut self, _: Option<(u64, bool)>) {}
}

/// Writes the steps as a program.
pub(super) struct SchemeWriter<'a> {
    system: &'a System,
    builder: ExprBuilder,
    /// The node of each variable of the system, once it is defined.
    variables: Vec<NodeId>,
    /// The node of each polynomial so far.
    finished: Vec<NodeId>,
}

impl<'a> SchemeWriter<'a> {
    pub(super) fn new(system: &'a System) -> Self {
        let mut builder = ExprBuilder::with_names(system.source.body().names());
        let mut variables = vec![builder.integer(0); system.variable_count()];
        for (index, node) in variables[..system.inputs()].iter_mut().enumerate() {
            *node = builder.variable(VarId::new(index));
        }
        Self { system, builder, variables, finished: Vec::new() }
    }

    /// `None` if the argument of a call has come to depend on that call.
    pub(super) fn finish(mut self) -> Option<Expr> {
        let results = self.builder.list(self.finished.drain(self.system.definitions.len()..))?;
        self.system.source.restore(&self.builder.finish(results))
    }
}

impl Sink for SchemeWriter<'_> {
    type Value = NodeId;

    fn one(&mut self) -> NodeId {
        self.builder.integer(1)
    }

    fn times_power(&mut self, value: NodeId, variable: VarId, exponent: u32) -> NodeId {
        let base = self.variables[variable.index()];
        let power = if exponent == 1 { base } else { self.builder.pow(base, exponent.into()) };
        self.builder.times(value, power)
    }

    fn times_number(
        &mut self,
        value: NodeId,
        factor: Magnitude,
        numbers: &[BigRational],
    ) -> NodeId {
        let factor = match factor {
            Magnitude::Integer(integer) => self.builder.integer(integer),
            Magnitude::Other(index) => self.builder.constant(&numbers[index]),
        };
        self.builder.times(factor, value)
    }

    fn sum(&mut self, left: NodeId, right: NodeId, subtract: bool) -> NodeId {
        if subtract { self.builder.sub(left, right) } else { self.builder.add(left, right) }
    }

    fn finish_polynomial(&mut self, whole: Option<(NodeId, bool)>) {
        let mut node = match whole {
            Some((node, true)) => self.builder.neg(node),
            Some((node, false)) => node,
            None => self.builder.integer(0),
        };
        if let Some((variable, definition)) = self.system.definitions.get(self.finished.len()) {
            if definition.inverted {
                let one = self.one();
                node = self.builder.div(one, node);
            }
            self.variables[variable.index()] = node;
        }
        self.finished.push(node);
    }
}
