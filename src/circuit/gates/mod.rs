//! A straight-line program that can be rewritten in place, one gate at a time.
//!
//! Gates are found by their value at a random point, up to sign. So a rewrite that needs `b + c`
//! pays nothing for it if any gate computes that already, in whatever form. Use counts then tell
//! exactly how many operations the rewrite adds or frees.

mod anneal;
mod gate;
mod moves;
mod read;
mod resubstitute;
mod value;
mod write;

use num_rational::BigRational;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

pub(crate) use anneal::Walk;
use gate::{Gate, Op, Signal, Step};
use value::{Matrix, Value};

use crate::equiv::Checker;
use crate::expr::Expr;
use crate::poly::{Residue, add_numbers, mul_numbers};
use crate::random::Rng;

/// Constants are not multiplied beyond this size, since `9^9^9` is short only as it stands.
const MAX_FOLDED_BITS: u64 = 4096;

/// The same program with equal parts merged and its chains sorted. Factors may change places.
pub(super) fn tidied(program: Expr) -> Expr {
    let tidy = Circuit::<Residue>::from_expr(&program).and_then(|it| it.to_expr(&program));
    tidy.filter(|tidy| are_equal(&program, tidy)).unwrap_or(program)
}

/// A test with other primes, for a circuit can be misled by a coefficient that its own prime divides.
fn are_equal(left: &Expr, right: &Expr) -> bool {
    Checker::new().budget(0).check(left, right).is_ok_and(|verdict| verdict.is_equal())
}

#[derive(Clone, Copy)]
struct Slot<V> {
    gate: Gate,
    value: V,
    /// A random weighted degree. Gates with the same leading monomial have the same.
    degree: u32,
    uses: u32,
    /// The position in `live`, if the gate is there.
    place: u32,
}

struct Circuit<V> {
    slots: Vec<Slot<V>>,
    numbers: Vec<BigRational>,
    /// For the lesser of each gate's value and its negation, the signal that has it.
    by_value: FxHashMap<V, Signal>,
    output: Signal,
    /// The steps that the output needs.
    live: Vec<u32>,
    /// Steps made for the rewrite under trial, and not yet in `by_value`.
    drafts: Vec<u32>,
    vacant: Vec<u32>,
    /// Work done so far, in gates visited.
    work: u64,
    stack: Vec<Signal>,
    dropped: Vec<u32>,
    /// For each gate, the value of `work` when a search for a cycle last saw it.
    seen: Vec<u64>,
}

impl<V: Value> Circuit<V> {
    const ONE: Signal = Signal::of(0);
    const ZERO: Signal = Signal::of(1);

    fn new() -> Self {
        let mut circuit = Self {
            slots: Vec::new(),
            numbers: Vec::new(),
            by_value: FxHashMap::default(),
            output: Self::ONE,
            live: Vec::new(),
            drafts: Vec::new(),
            vacant: Vec::new(),
            work: 0,
            stack: Vec::new(),
            dropped: Vec::new(),
            seen: Vec::new(),
        };
        circuit.number(BigRational::one());
        circuit.number(BigRational::zero());
        circuit
    }

    fn operations(&self) -> usize {
        self.live.len()
    }

    fn value(&self, signal: Signal) -> V {
        let value = self.slots[signal.gate()].value;
        if signal.is_negated() { -value } else { value }
    }

    /// The step that gives the signal, sign included.
    fn step(&self, signal: Signal) -> Option<Step> {
        match self.slots[signal.gate()].gate {
            Gate::Step(step) => Some(step.negated_if(signal.is_negated())),
            _ => None,
        }
    }

    /// The number that the signal's gate holds, without the signal's sign.
    fn held_number(&self, signal: Signal) -> Option<&BigRational> {
        match self.slots[signal.gate()].gate {
            Gate::Number(index) => Some(&self.numbers[index as usize]),
            _ => None,
        }
    }

    fn find(&self, value: V) -> Option<Signal> {
        let key = value.min(-value);
        Some(self.by_value.get(&key)?.negated_if(key != value))
    }

    fn allocate(&mut self, gate: Gate, value: V) -> Signal {
        let of = |signal: Signal| self.slots[signal.gate()].degree;
        let degree = match gate {
            Gate::Variable(id) => (Rng::new(id.index() as u64).next_u64() >> 40) as u32,
            Gate::Number(_) => 0,
            Gate::Step(Step(Op::Sum, left, right)) => of(left).max(of(right)),
            Gate::Step(Step(Op::Product, left, right)) => of(left).wrapping_add(of(right)),
            Gate::Step(Step(Op::Quotient, left, right)) => of(left).wrapping_sub(of(right)),
        };
        let slot = Slot { gate, value, degree, uses: 0, place: 0 };
        let Some(index) = self.vacant.pop() else {
            self.slots.push(slot);
            self.seen.push(0);
            return Signal::of(self.slots.len() - 1);
        };
        self.slots[index as usize] = slot;
        Signal::of(index as usize)
    }

    fn register(&mut self, signal: Signal) {
        let value = self.value(signal);
        let key = value.min(-value);
        self.by_value.insert(key, signal.negated_if(key != value));
    }

    fn leaf(&mut self, gate: Gate, value: V) -> Signal {
        let signal = self.allocate(gate, value);
        self.register(signal);
        signal
    }

    fn number(&mut self, number: BigRational) -> Signal {
        let value = Residue::of_number(&number).into();
        self.find(value).unwrap_or_else(|| {
            let gate = self.hold(number);
            self.leaf(gate, value)
        })
    }

    fn hold(&mut self, number: BigRational) -> Gate {
        self.numbers.push(number);
        Gate::Number(self.numbers.len() as u32 - 1)
    }

    /// The result of a step on two numbers.
    fn fold(&self, Step(op, left, right): Step) -> Option<BigRational> {
        let (first, second) = (self.held_number(left)?, self.held_number(right)?);
        let bits = |number: &BigRational| number.numer().bits() + number.denom().bits();
        if bits(first) + bits(second) > MAX_FOLDED_BITS {
            return None;
        }
        let signed = |number: &BigRational, signal: Signal| {
            if signal.is_negated() { -number } else { number.clone() }
        };
        let (first, second) = (signed(first, left), signed(second, right));
        match op {
            Op::Sum => Some(add_numbers(&first, &second)),
            Op::Product => Some(mul_numbers(&first, &second)),
            Op::Quotient => (!second.is_zero()).then(|| first / second),
        }
    }

    /// A signal with the step's value: one that exists, or else a draft. `None` if it cannot divide.
    fn draft(&mut self, step: Step) -> Option<Signal> {
        let (left, right) = (self.value(step.1), self.value(step.2));
        self.work += if step.0 == Op::Quotient { 16 } else { 1 };
        let value = match step.0 {
            Op::Sum => left + right,
            Op::Product => left * right,
            Op::Quotient => left * right.reciprocal()?,
        };
        let drafts = self.drafts.iter().map(|&gate| Signal::of(gate as usize));
        let mut drafted = drafts.flat_map(|signal| [signal, -signal]);
        let found = self.find(value).or_else(|| drafted.find(|&it| self.value(it) == value));
        Some(found.unwrap_or_else(|| match self.fold(step) {
            Some(number) => {
                let gate = self.hold(number);
                self.leaf(gate, value)
            }
            None => {
                let signal = self.allocate(Gate::Step(step), value);
                self.drafts.push(signal.gate() as u32);
                signal
            }
        }))
    }

    /// Counts a use of each signal, and returns how many steps that brings to life.
    fn acquire(&mut self, signals: [Signal; 2]) -> usize {
        let mut revived = 0;
        self.stack.extend(signals);
        while let Some(signal) = self.stack.pop() {
            let slot = &mut self.slots[signal.gate()];
            slot.uses += 1;
            if let (1, Gate::Step(Step(_, left, right))) = (slot.uses, slot.gate) {
                self.stack.extend([left, right]);
                revived += 1;
            }
        }
        revived
    }

    /// Takes back a use of each signal, and lists in `dropped` the steps left with none.
    fn release(&mut self, signals: [Signal; 2]) {
        self.dropped.clear();
        self.stack.extend(signals);
        while let Some(signal) = self.stack.pop() {
            let slot = &mut self.slots[signal.gate()];
            slot.uses -= 1;
            if let (0, Gate::Step(Step(_, left, right))) = (slot.uses, slot.gate) {
                self.stack.extend([left, right]);
                self.dropped.push(signal.gate() as u32);
            }
        }
        self.work += self.dropped.len() as u64;
    }

    /// Computes a live gate by another step of the same value, unless that makes a cycle or adds
    /// more than `allowance` operations.
    fn try_replace(&mut self, gate: usize, new: Step, allowance: usize) {
        let Gate::Step(old) = self.slots[gate].gate else { return };
        let added = self.acquire([new.1, new.2]);
        self.release([old.1, old.2]);
        if added > self.dropped.len() + allowance || self.would_cycle(gate, old, new) {
            self.acquire([old.1, old.2]);
            self.release([new.1, new.2]);
            return;
        }
        self.slots[gate].gate = Gate::Step(new);
        while let Some(dropped) = self.dropped.pop() {
            let value = self.slots[dropped as usize].value;
            self.by_value.remove(&value.min(-value));
            self.unlist(dropped as usize);
            self.vacant.push(dropped);
        }
        if let Some(number) = self.fold(new) {
            self.slots[gate].gate = self.hold(number);
            self.unlist(gate);
        }
    }

    /// Keeps the drafts that came into use and frees the others.
    fn settle_drafts(&mut self) {
        while let Some(gate) = self.drafts.pop() {
            if self.slots[gate as usize].uses == 0 {
                self.vacant.push(gate);
            } else {
                self.register(Signal::of(gate as usize));
                self.list(gate as usize);
            }
        }
    }

    fn list(&mut self, gate: usize) {
        self.slots[gate].place = self.live.len() as u32;
        self.live.push(gate as u32);
    }

    fn unlist(&mut self, gate: usize) {
        let place = self.slots[gate].place;
        self.live.swap_remove(place as usize);
        if let Some(&moved) = self.live.get(place as usize) {
            self.slots[moved as usize].place = place;
        }
    }

    /// Whether `new` needs `gate`, as `(x + y) - y` needs `x` if `x + y` is found above it.
    fn would_cycle(&mut self, gate: usize, old: Step, new: Step) -> bool {
        self.work += 1;
        let mark = self.work;
        // What the gate needs now cannot need the gate. Most rewrites use nothing else.
        for operand in [old.1, old.2] {
            self.seen[operand.gate()] = mark;
            if let Some(Step(_, left, right)) = self.step(operand) {
                self.seen[left.gate()] = mark;
                self.seen[right.gate()] = mark;
            }
        }
        self.stack.extend([new.1, new.2]);
        let mut visits = 0;
        while let Some(signal) = self.stack.pop() {
            if signal.gate() == gate {
                self.stack.clear();
                return true;
            }
            if std::mem::replace(&mut self.seen[signal.gate()], mark) != mark
                && let Gate::Step(Step(_, left, right)) = self.slots[signal.gate()].gate
            {
                self.stack.extend([left, right]);
                visits += 1;
            }
        }
        self.work += visits / 4;
        false
    }
}
