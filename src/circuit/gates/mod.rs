//! A straight-line program that can be rewritten in place, one gate at a time.
//!
//! Gates are found by their value at a random point, up to sign. So a rewrite that needs `b + c` pays
//! nothing for it if any gate computes that already, in whatever form. A rewrite *drafts* the gates that
//! it lacks, and use counts then tell exactly what it would add and free. A gate keeps its value through
//! every rewrite, so its users never need to be found. A trial takes constant time on average.
//!
//! Equal fingerprints are no proof, and whoever keeps a result must check it.

mod anneal;
mod constant;
mod fingerprint;
mod gate;
mod moves;
mod read;
mod replace;
mod transcendental;
mod variety;
mod write;

use num_rational::BigRational;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

pub(super) use anneal::{Temperature, anneal};
use constant::{Constant, ConstantId};
use fingerprint::{Fingerprint, Ring};
use gate::{Binary, Gate, Op, Signal};

use super::{Objective, OperationCosts};
use crate::expr::{Expr, ExprBuilder};
use crate::poly::Residue;
use crate::random::Rng;

/// The energy of an operation that costs 1. What is less than that breaks ties.
const ENERGY_PER_COST: u32 = 256;

/// A fraction is recognised from its fingerprint if both parts are below this. One residue in 2³⁰ looks
/// like such a fraction by chance.
const FRACTION_BOUND: i64 = 1 << 16;

/// Work for inverting a residue, and for exact arithmetic on two constants, from their measured times.
const INVERSION_WORK: u64 = 24;
const FOLDING_WORK: u64 = 60;

/// The same program with equal parts merged, constants folded and chains sorted. It is not checked.
pub(super) fn tidy(program: &Expr, objective: &Objective) -> Option<Expr> {
    Circuit::read(program, objective)?.write()
}

/// A gate and what is known of it.
#[derive(Clone, Copy)]
struct Slot {
    gate: Gate,
    value: Fingerprint,
    /// A random weighted degree. Gates with the same leading monomial have the same.
    degree: u32,
    /// What the gate adds to the circuit's energy while it is in use.
    energy: u32,
    uses: u32,
    /// No less than the levels of its operands, so nothing of a lower level depends on this gate.
    level: u32,
    /// The position in `live`, if the gate is there.
    place: u32,
}

struct Circuit<'a> {
    /// The program that was read, whose variables and functions the gates name.
    source: &'a Expr,
    ring: Ring,
    costs: OperationCosts,
    slots: Vec<Slot>,
    /// The reciprocal of each gate's value, once it has been needed.
    reciprocals: Vec<Option<Fingerprint>>,
    constants: Vec<Constant>,
    /// Holds the atoms of the constants.
    atoms: ExprBuilder,
    variables: Vec<Signal>,
    /// For the lesser of each gate's key and its negation, the signal that has it.
    by_key: FxHashMap<Residue, Signal>,
    outputs: Vec<Signal>,
    /// The gates that the outputs need, but for the leaves.
    live: Vec<u32>,
    /// The total cost of those.
    cost: u64,
    /// Gates made for the rewrite under trial, and not yet in `by_key`.
    drafts: Vec<u32>,
    vacant: Vec<u32>,
    /// Work done so far.
    work: u64,
    scratch: replace::Scratch,
}

impl<'a> Circuit<'a> {
    const ONE: Signal = Signal::of(0);
    const ZERO: Signal = Signal::of(1);

    fn empty(source: &'a Expr, objective: &Objective) -> Self {
        let mut circuit = Self {
            source,
            ring: if objective.keeps_order { Ring::Matrices } else { Ring::Points },
            costs: objective.costs,
            slots: Vec::new(),
            reciprocals: Vec::new(),
            constants: Vec::new(),
            atoms: ExprBuilder::with_names(source.names()),
            variables: Vec::new(),
            by_key: FxHashMap::default(),
            outputs: Vec::new(),
            live: Vec::new(),
            cost: 0,
            drafts: Vec::new(),
            vacant: Vec::new(),
            work: 0,
            scratch: replace::Scratch::default(),
        };
        circuit.number(&BigRational::one());
        circuit.number(&BigRational::zero());
        circuit
    }

    fn slot(&self, signal: Signal) -> &Slot {
        &self.slots[signal.gate()]
    }

    fn value(&self, signal: Signal) -> Fingerprint {
        let value = self.slot(signal).value;
        if signal.is_negated() { -value } else { value }
    }

    fn key(&self, signal: Signal) -> Residue {
        let key = self.slot(signal).value.key();
        if signal.is_negated() { -key } else { key }
    }

    /// The arithmetic that gives the signal, sign included.
    fn binary(&self, signal: Signal) -> Option<Binary> {
        match self.slot(signal).gate {
            Gate::Binary(binary) => Some(binary.negated_if(signal.is_negated())),
            _ => None,
        }
    }

    /// The constant that the signal's gate holds, without the signal's sign.
    fn held_constant(&self, signal: Signal) -> Option<&Constant> {
        match self.slot(signal).gate {
            Gate::Constant(id) => Some(&self.constants[id.0 as usize]),
            _ => None,
        }
    }

    fn is_constant(&self, signal: Signal) -> bool {
        matches!(self.slot(signal).gate, Gate::Constant(_))
    }

    #[inline]
    fn find(&self, key: Residue) -> Option<Signal> {
        let least = key.min(-key);
        Some(self.by_key.get(&least)?.negated_if(least != key))
    }

    fn register(&mut self, signal: Signal) {
        let key = self.key(signal);
        let least = key.min(-key);
        self.by_key.insert(least, signal.negated_if(least != key));
    }

    fn unregister(&mut self, gate: usize) {
        let key = self.slots[gate].value.key();
        self.by_key.remove(&key.min(-key));
    }

    fn energy(&self, gate: Gate) -> u32 {
        let cost = match gate {
            Gate::Variable(_) | Gate::Comma(..) => 0,
            // Short constants are preferred, and the longest is worth no more than an operation.
            Gate::Constant(id) => {
                return ENERGY_PER_COST
                    .min(4 * self.constants[id.0 as usize].length().isqrt() as u32);
            }
            Gate::Binary(Binary(Op::Sum, ..)) => self.costs.add,
            Gate::Binary(Binary(Op::Product, a, b)) => {
                let has_constant = self.is_constant(a) || self.is_constant(b);
                self.costs.of_product(has_constant, a.gate() == b.gate())
            }
            Gate::Binary(Binary(Op::Quotient, ..)) => self.costs.div,
            Gate::Call { .. } => self.costs.call,
        };
        u32::from(cost) * ENERGY_PER_COST
    }

    fn allocate(&mut self, gate: Gate, value: Fingerprint) -> Signal {
        let of = |signal: Signal| self.slot(signal).degree;
        let degree = match gate {
            Gate::Constant(_) => 0,
            Gate::Binary(Binary(Op::Sum, left, right)) => of(left).max(of(right)),
            Gate::Binary(Binary(Op::Product, left, right)) => of(left).wrapping_add(of(right)),
            Gate::Binary(Binary(Op::Quotient, left, right)) => of(left).wrapping_sub(of(right)),
            _ => (Rng::new(self.slots.len() as u64).next_u64() >> 40) as u32,
        };
        let level = self.level_above(gate);
        let slot =
            Slot { gate, value, degree, energy: self.energy(gate), uses: 0, level, place: 0 };
        let Some(index) = self.vacant.pop() else {
            self.slots.push(slot);
            self.reciprocals.push(None);
            return Signal::of(self.slots.len() - 1);
        };
        (self.slots[index as usize], self.reciprocals[index as usize]) = (slot, None);
        Signal::of(index as usize)
    }

    /// The gate with this value, which is added for good if there is none.
    fn intern(&mut self, gate: Gate, value: Fingerprint) -> Signal {
        self.find(value.key()).unwrap_or_else(|| {
            let signal = self.allocate(gate, value);
            self.register(signal);
            signal
        })
    }

    fn constant(&mut self, constant: Constant, key: Residue) -> Signal {
        self.find(key).unwrap_or_else(|| {
            let id = ConstantId(self.constants.len() as u32);
            self.constants.push(constant);
            self.intern(Gate::Constant(id), self.ring.scalar(key))
        })
    }

    fn number(&mut self, number: &BigRational) -> Signal {
        self.constant(number.clone().into(), Residue::of_number(number))
    }

    /// The constant with this key, if the circuit has it or it is a short fraction.
    fn recognise(&mut self, key: Residue) -> Option<Signal> {
        self.find(key).or_else(|| {
            self.work += INVERSION_WORK;
            let (above, below) = key.as_fraction(FRACTION_BOUND)?;
            Some(self.constant(BigRational::new_raw(above.into(), below.into()).into(), key))
        })
    }

    /// The constant that an operation on two constants gives, where `key` is its key.
    fn fold(&mut self, Binary(op, left, right): Binary, key: Residue) -> Option<Signal> {
        let signed = |it: Signal| Some(self.held_constant(it)?.clone().negated_if(it.is_negated()));
        let (left, right) = (signed(left)?, signed(right)?);
        self.work += FOLDING_WORK;
        let folded = left.fold(op, right, &mut self.atoms)?;
        Some(self.constant(folded, key))
    }

    fn reciprocal(&mut self, signal: Signal) -> Option<Fingerprint> {
        if self.reciprocals[signal.gate()].is_none() {
            self.reciprocals[signal.gate()] =
                self.reciprocal_of_product(signal.gate()).or_else(|| {
                    self.work += INVERSION_WORK;
                    self.ring.reciprocal(self.slot(signal).value)
                });
        }
        self.reciprocals[signal.gate()].map(|it| if signal.is_negated() { -it } else { it })
    }

    /// Saves an inversion where the reciprocals of both factors are known.
    fn reciprocal_of_product(&self, gate: usize) -> Option<Fingerprint> {
        let Gate::Binary(Binary(Op::Product, a, b)) = self.slots[gate].gate else { return None };
        let product = self.ring.product(self.reciprocals[b.gate()]?, self.reciprocals[a.gate()]?);
        Some(if a.is_negated() == b.is_negated() { product } else { -product })
    }

    /// A signal with the operation's value: one that exists, or else a draft. `None` if it cannot divide.
    fn draft(&mut self, binary: Binary) -> Option<Signal> {
        let Binary(op, left, right) = binary;
        self.work += 2;
        let value = match op {
            Op::Sum => self.value(left) + self.value(right),
            Op::Product => self.ring.product(self.value(left), self.value(right)),
            Op::Quotient => {
                let reciprocal = self.reciprocal(right)?;
                self.ring.product(self.value(left), reciprocal)
            }
        };
        let key = value.key();
        let drafted = self.drafts.iter().map(|&gate| Signal::of(gate as usize));
        let mut drafted = drafted.flat_map(|signal| [signal, -signal]);
        let mut found = self.find(key).or_else(|| drafted.find(|&it| self.key(it) == key));
        if found.is_none() && value == self.ring.scalar(key) {
            found = match self.is_constant(left) && self.is_constant(right) {
                true => self.fold(binary, key),
                false => self.recognise(key),
            };
        }
        Some(found.unwrap_or_else(|| {
            let signal = self.allocate(Gate::Binary(binary), value);
            self.drafts.push(signal.gate() as u32);
            signal
        }))
    }
}
