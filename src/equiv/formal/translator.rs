//! The pass over the nodes, and the calls that need no module of their own.

use num_traits::Signed;
use rustc_hash::FxHashMap;

use super::angles::Angles;
use super::exponentials::Logarithms;
use super::lattice::{Lattice, Units};
use super::linear::Splitter;
use super::tower::{Guessing, INVERSE, Surd, Tower};
use super::{Stop, Theory};
use crate::equiv::algebra::{Algebra, Budget, Halt, apply};
use crate::equiv::fingerprint::Arena;
use crate::equiv::outputs::Rule;
use crate::expr::{Callee, Expr, Function, Node, NodeId};

/// The steps that a translation may take: a second or two's worth unless it is brief, and more for each
/// node. A node without roots takes a few.
const BASE_STEPS: u64 = 3_000_000;
const BRIEF_STEPS: u64 = BASE_STEPS / 100;
const STEPS_PER_NODE: u64 = 40;

pub(super) struct Translator<'a> {
    pub(super) source: &'a Expr,
    theory: Theory<'a>,
    pub(super) tower: Tower,
    /// By node of the source, as far as the pass has come.
    pub(super) values: Vec<Surd>,
    pub(super) splitter: Splitter,
    pub(super) lattice: Lattice,
    pub(super) angles: Angles,
    pub(super) logarithms: Logarithms,
}

impl<'a> Translator<'a> {
    pub(super) fn new(source: &'a Expr, theory: Theory<'a>, units: Units, seed: u64) -> Self {
        let guessing = match theory {
            Theory::Words => Guessing::Nothing,
            Theory::WordsByValue | Theory::Congruence => Guessing::EqualOperands,
            Theory::Identities { .. } => Guessing::Constants,
        };
        let is_brief = matches!(theory, Theory::Identities { is_brief: true, .. });
        let base = if is_brief { BRIEF_STEPS } else { BASE_STEPS };
        let budget = Budget(base + STEPS_PER_NODE * source.nodes().len() as u64);
        Self {
            source,
            theory,
            tower: Tower::new(Arena::new(source, seed), guessing, budget),
            values: Vec::with_capacity(source.nodes().len()),
            splitter: Splitter::new(),
            lattice: Lattice::new(units),
            angles: Angles::default(),
            logarithms: Logarithms::new(source),
        }
    }

    pub(super) fn is_real(&self) -> bool {
        matches!(self.theory, Theory::Identities { is_real: true, .. })
    }

    pub(super) fn translate(&mut self) -> Result<(), Stop> {
        let rules: FxHashMap<NodeId, &Rule> = match self.theory {
            Theory::Identities { rules, .. } => {
                rules.iter().map(|rule| (rule.variable, rule)).collect()
            }
            _ => FxHashMap::default(),
        };
        for (id, node) in self.source.numbered_nodes() {
            let value = match rules.get(&id) {
                Some(rule) => Ok(self.solve(rule)),
                None => self.value(id, node),
            };
            self.values.push(value.map_err(|halt| Stop(halt, id))?);
        }
        Ok(())
    }

    pub(super) fn equation(&self, [left, right]: [NodeId; 2]) -> Vec<[NodeId; 2]> {
        self.tower.equation(&self.values[left.index()], &self.values[right.index()])
    }

    fn solve(&mut self, rule: &Rule) -> Surd {
        let coefficients = rule.coefficients.iter().map(|id| self.values[id.index()].clone());
        match &Vec::from_iter((0..).zip(coefficients))[..] {
            [(_, value)] => value.clone(),
            lower => self.tower.adjoin(lower.len() as u32, lower),
        }
    }

    fn value(&mut self, id: NodeId, node: Node) -> Result<Surd, Halt> {
        let is_words = matches!(self.theory, Theory::Words | Theory::WordsByValue);
        let (tower, values) = (&mut self.tower, &self.values);
        match node {
            Node::Comma(..) => Ok(Surd::default()),
            Node::Call(callee, list) => self.call(id, callee, &self.source.items(list)),
            Node::Div(dividend, divisor) if is_words => {
                let inverse = inverse_letter(tower, &values[divisor.index()])?;
                tower.mul(&values[dividend.index()], &inverse)
            }
            Node::Pow(base, exponent @ ..0) if is_words => {
                let inverse = inverse_letter(tower, &values[base.index()])?;
                tower.power(&inverse, exponent.unsigned_abs())
            }
            _ => apply(
                tower,
                self.source,
                node,
                |id| Ok(&values[id.index()]),
                |tower, variable| {
                    let variable = tower.arena.variable(variable)?;
                    tower.rational(variable)
                },
            ),
        }
    }

    fn call(&mut self, id: NodeId, callee: Callee, operands: &[NodeId]) -> Result<Surd, Halt> {
        let arguments: Vec<Surd> =
            operands.iter().map(|it| self.values[it.index()].clone()).collect();
        let (Callee::Known(function), Theory::Identities { .. }) = (callee, self.theory) else {
            return self.opaque(self.source.callee_name(callee), &arguments);
        };
        self.lattice.enter(id);
        let (first, last) = (&arguments[0], &arguments[arguments.len() - 1]);
        match function {
            Function::Sin | Function::Cos | Function::Tan => self.trigonometric(function, first),
            Function::Asin | Function::Acos | Function::Atan => self.arc(function, first),
            Function::Atan2 => self.angle_of_point(last, first),
            Function::Sinh | Function::Cosh | Function::Tanh => self.hyperbolic(function, first),
            Function::Exp => self.exponential_call(id, first),
            Function::Log => self.logarithm_of_node(operands[0]),
            Function::Sqrt => {
                let half = self.tower.fraction(1, 2)?;
                self.power_call(id, operands[0], &half)
            }
            Function::Pow => self.power_call(id, operands[0], last),
            Function::Abs if self.is_real() => self.absolute_call(id, operands[0]),
            Function::Min | Function::Max if self.is_real() => self.extreme(function, first, last),
            Function::Sign => match self.tower.number(first) {
                Some(number) => self.tower.constant(&number.signum()),
                None => self.odd(function, first),
            },
            Function::Erf => self.odd(function, first),
            Function::Abs | Function::Min | Function::Max => {
                self.opaque(function.name(), &arguments)
            }
        }
    }

    pub(super) fn opaque(&mut self, function: &str, arguments: &[Surd]) -> Result<Surd, Halt> {
        self.tower.letter_for(&format!("call {function}"), arguments)
    }

    /// The value of an odd function, if it is zero or has been given a letter before, under either sign.
    pub(super) fn known_odd(
        &mut self,
        function: Function,
        argument: &Surd,
    ) -> Result<Option<Surd>, Halt> {
        let name = format!("call {function}");
        let negated = self.tower.neg(argument)?;
        if argument.0.is_empty() {
            return Ok(Some(Surd::default()));
        }
        match self.tower.known_letter(&name, &[negated]) {
            Some(letter) => self.tower.neg(&letter).map(Some),
            None => Ok(self.tower.known_letter(&name, std::slice::from_ref(argument))),
        }
    }

    fn odd(&mut self, function: Function, argument: &Surd) -> Result<Surd, Halt> {
        match self.known_odd(function, argument)? {
            Some(value) => Ok(value),
            None => self.opaque(function.name(), std::slice::from_ref(argument)),
        }
    }

    /// (a + b ± |a − b|)/2.
    fn extreme(&mut self, function: Function, a: &Surd, b: &Surd) -> Result<Surd, Halt> {
        let (sum, gap) = (self.tower.add(a, b)?, self.tower.sub(a, b)?);
        let square = self.tower.power(&gap, 2)?;
        let distance = self.square_root(&square)?;
        let twice = match function {
            Function::Max => self.tower.add(&sum, &distance)?,
            _ => self.tower.sub(&sum, &distance)?,
        };
        let half = self.tower.fraction(1, 2)?;
        self.tower.mul(&half, &twice)
    }
}

/// Where variables do not commute, only numbers are inverted.
fn inverse_letter(tower: &mut Tower, divisor: &Surd) -> Result<Surd, Halt> {
    let inverse = tower.invert(divisor)?;
    match tower.number(divisor) {
        Some(_) => Ok(inverse),
        None => tower.letter_for(INVERSE, std::slice::from_ref(divisor)),
    }
}
