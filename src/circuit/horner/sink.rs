//! Where the steps of a Horner scheme go: into a count, or into an expression.

use std::hash::{BuildHasher, Hash};

use num_rational::BigRational;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::nest::Magnitude;
use crate::circuit::system::System;
use crate::expr::{Expr, ExprBuilder, NodeId, VarId};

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
pub(super) struct Counter(FxHashSet<u64>);

impl Counter {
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

impl Sink for Counter {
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

pub(super) struct Writer<'a> {
    system: &'a System,
    builder: ExprBuilder,
    /// The node of each variable of the system so far, and at the end that of the result.
    nodes: Vec<NodeId>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(system: &'a System, origin: &Expr) -> Self {
        let mut builder = ExprBuilder::with_names(origin.names());
        let nodes = (0..system.inputs).map(|index| builder.variable(VarId::new(index))).collect();
        Self { system, builder, nodes }
    }

    pub(super) fn finish(self) -> Expr {
        self.builder.finish(self.nodes[self.system.variable_count()])
    }
}

impl Sink for Writer<'_> {
    type Value = NodeId;

    fn one(&mut self) -> NodeId {
        self.builder.integer(1)
    }

    fn times_power(&mut self, value: NodeId, variable: VarId, exponent: u32) -> NodeId {
        let base = self.nodes[variable.index()];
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
        let definition = self.system.definitions.get(self.nodes.len() - self.system.inputs);
        if definition.is_some_and(|definition| definition.inverted) {
            let one = self.one();
            node = self.builder.div(one, node);
        }
        self.nodes.push(node);
    }
}
