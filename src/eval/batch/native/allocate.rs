//! Register allocation for straight-line code, by Belady's rule.
//!
//! When no register is free, the value that is needed last gives up its own. A value that is
//! already in memory goes sooner, since it needs no store. Most instructions can read one operand
//! from memory, so a value is loaded only if it is worth keeping. One pass does it all.

use super::instruction::{CALL_SLOTS, Form, Instruction, Operand, Place, Register};
use super::select::{Kind, Operation, Value};
use super::users::Users;
use crate::eval::math::{Binary, Signs};

pub(super) fn allocate(
    operations: &[Operation],
    order: &[Value],
    registers: usize,
) -> Vec<Instruction> {
    let users = Users::new(operations, order);
    let state = |(value, operation): (Value, &Operation)| State {
        register: None,
        home: if let Kind::Leaf(place) = operation.kind { Some(place) } else { None },
        uses_done: 0,
        next_use: users.of(value).first().copied(),
    };
    let mut allocator = Allocator {
        states: operations.iter().enumerate().map(state).collect(),
        users,
        holders: vec![None; registers],
        free_slots: Vec::new(),
        slot_count: CALL_SLOTS,
        now: 0,
        code: Vec::with_capacity(order.len() * 3 / 2),
    };
    for &value in order {
        allocator.compute(value, &operations[value]);
        allocator.now += 1;
    }
    allocator.code
}

#[derive(Clone, Copy)]
struct State {
    register: Option<Register>,
    /// Where in memory the value is.
    home: Option<Place>,
    uses_done: u32,
    /// A position in the order.
    next_use: Option<u32>,
}

struct Allocator {
    users: Users,
    states: Vec<State>,
    /// By register.
    holders: Vec<Option<Value>>,
    free_slots: Vec<u32>,
    slot_count: u32,
    /// The position in the order.
    now: u32,
    code: Vec<Instruction>,
}

fn commutes(operation: Binary) -> bool {
    use Binary::{Add, AddBits, And, Multiply, Or, Xor};
    matches!(operation, Add | Multiply | And | Or | Xor | AddBits)
}

impl Allocator {
    fn compute(&mut self, value: Value, operation: &Operation) {
        for operand in operation.distinct_operands() {
            let state = &mut self.states[operand];
            state.uses_done += 1;
            state.next_use = self.users.of(operand).get(state.uses_done as usize).copied();
        }
        let [a, b, c] = operation.operands();
        let instruction = match operation.kind {
            Kind::Leaf(_) => return,
            Kind::Binary(binary) => {
                let swaps =
                    commutes(binary) && self.claim_to_register(b) < self.claim_to_register(a);
                let (left, right) = self.pair(if swaps { [b, a] } else { [a, b] });
                Instruction::Binary {
                    operation: binary,
                    to: self.result(value, operation),
                    left,
                    right,
                }
            }
            Kind::Compare(comparison) => {
                let (left, right) = self.pair([a, b]);
                Instruction::Compare { comparison, to: self.result(value, operation), left, right }
            }
            Kind::Guard(comparison) => {
                let (left, right) = self.pair([a, b]);
                Instruction::Guard {
                    comparison,
                    scratch: self.result(value, operation),
                    left,
                    right,
                }
            }
            Kind::SquareRoot => {
                let from = self.operand(a, &[]);
                Instruction::SquareRoot { to: self.result(value, operation), from }
            }
            Kind::Shift(shift) => {
                let from = self.load(a, &[]);
                Instruction::Shift { shift, to: self.result(value, operation), from }
            }
            Kind::Select => {
                let [condition, set, clear] = [a, b, c].map(|it| self.load(it, &[a, b, c]));
                Instruction::Select { to: self.result(value, operation), condition, set, clear }
            }
            Kind::Fused(signs) => self.fused(value, signs, [a, b, c]),
            Kind::Store(output) => {
                let from = self.load(a, &[]);
                self.states[a].home.get_or_insert(Place::Output(output));
                Instruction::Store { output, from }
            }
            Kind::Call(function) => {
                for (slot, argument) in (0..).zip([a, b]) {
                    let from = self.load(argument, &[a, b]);
                    self.code.push(Instruction::Spill { slot, from });
                }
                (0..self.holders.len() as Register).for_each(|register| self.vacate(register));
                self.code.push(Instruction::Call { function });
                let from = Operand::Memory(Place::Frame(0));
                Instruction::Load { to: self.result(value, operation), from }
            }
        };
        self.code.push(instruction);
        operation.distinct_operands().chain([value]).for_each(|it| self.release_if_dead(it));
    }

    /// A fused instruction overwrites one of its operands, so it takes one that is not needed
    /// again, or else a copy.
    fn fused(&mut self, value: Value, signs: Signs, operands: [Value; 3]) -> Instruction {
        let price = |index: usize| match (
            self.states[operands[index]].register,
            self.wait(operands[index]),
        ) {
            (Some(_), None) => 0,
            (None, _) => 1,
            (Some(_), Some(_)) => 2,
        };
        let overwritten = (0..3).rev().min_by_key(|&index| price(index)).unwrap_or(2);
        let mut others = [[1, 2], [0, 2], [0, 1]][overwritten];
        others.sort_by_key(|&index| self.claim_to_register(operands[index]));
        let form = match (overwritten, others[1]) {
            (2, _) => Form::F231,
            (_, 2) => Form::F213,
            _ => Form::F132,
        };
        let second = self.load(operands[others[0]], &operands);
        let third = self.operand(operands[others[1]], &operands);
        let source = operands[overwritten];
        let first = match self.states[source].register {
            Some(register) if self.wait(source).is_none() => {
                self.vacate(register);
                register
            }
            _ => {
                let (from, to) = (self.location(source), self.take_register(&operands));
                self.code.push(Instruction::Load { to, from });
                to
            }
        };
        self.hold(first, value);
        Instruction::Fused { signs, form, first, second, third }
    }

    /// The operations from now to the next use of a value, if it has one.
    fn wait(&self, value: Value) -> Option<u32> {
        Some(self.states[value].next_use? - self.now)
    }

    /// Of two operands, the lesser had better be the one in a register.
    fn claim_to_register(&self, value: Value) -> u32 {
        if self.states[value].register.is_some() { 0 } else { self.wait(value).unwrap_or(u32::MAX) }
    }

    /// The greater, the sooner a value should give up its register.
    fn idleness(&self, value: Value) -> u32 {
        /// A store and a load cost about this many loads.
        const SPILL_COST: u32 = 3;
        let weight = if self.states[value].home.is_some() { SPILL_COST } else { 1 };
        self.wait(value).map_or(u32::MAX, |wait| wait.saturating_mul(weight).min(u32::MAX - 1))
    }

    /// The register that is best taken, other than those of `kept`, and its holder's idleness.
    fn idlest(&self, kept: &[Value]) -> (u32, Register) {
        if let Some(free) = self.holders.iter().position(Option::is_none) {
            return (u32::MAX, free as Register);
        }
        let held = self.holders.iter().flatten().zip(0..).filter(|(it, _)| !kept.contains(it));
        held.map(|(&holder, register)| (self.idleness(holder), register)).max().unwrap_or_default()
    }

    fn take_register(&mut self, kept: &[Value]) -> Register {
        let (_, register) = self.idlest(kept);
        self.vacate(register);
        register
    }

    fn vacate(&mut self, register: Register) {
        let Some(holder) = self.holders[usize::from(register)].take() else { return };
        self.states[holder].register = None;
        if self.states[holder].home.is_none() && self.wait(holder).is_some() {
            let slot = self.free_slots.pop().unwrap_or(self.slot_count);
            self.slot_count = self.slot_count.max(slot + 1);
            self.states[holder].home = Some(Place::Frame(slot));
            self.code.push(Instruction::Spill { slot, from: register });
        }
    }

    fn hold(&mut self, register: Register, value: Value) {
        self.holders[usize::from(register)] = Some(value);
        self.states[value].register = Some(register);
    }

    fn location(&self, value: Value) -> Operand {
        match self.states[value] {
            State { register: Some(register), .. } => Operand::Register(register),
            State { home, .. } => Operand::Memory(home.expect("a live value is somewhere")),
        }
    }

    fn load(&mut self, value: Value, kept: &[Value]) -> Register {
        self.states[value].register.unwrap_or_else(|| {
            let (from, to) = (self.location(value), self.take_register(kept));
            self.code.push(Instruction::Load { to, from });
            self.hold(to, value);
            to
        })
    }

    /// A value that may stay in memory. It is loaded if it is needed again before another is.
    fn operand(&mut self, value: Value, kept: &[Value]) -> Operand {
        let is_in_memory = self.states[value].register.is_none();
        if is_in_memory && self.idleness(value) < self.idlest(kept).0 {
            self.load(value, kept);
        }
        self.location(value)
    }

    fn pair(&mut self, operands: [Value; 2]) -> (Register, Operand) {
        (self.load(operands[0], &operands), self.operand(operands[1], &operands))
    }

    /// An instruction reads before it writes, so its result may take an operand's register.
    fn result(&mut self, value: Value, operation: &Operation) -> Register {
        let is_dead = |&operand: &Value| self.wait(operand).is_none();
        let dead =
            operation.distinct_operands().filter(is_dead).find_map(|it| self.states[it].register);
        let register = dead.unwrap_or_else(|| self.idlest(&[]).1);
        self.vacate(register);
        self.hold(register, value);
        register
    }

    fn release_if_dead(&mut self, value: Value) {
        if self.wait(value).is_some() {
            return;
        }
        self.states[value].register.into_iter().for_each(|register| self.vacate(register));
        if let Some(Place::Frame(slot)) = self.states[value].home.take() {
            self.free_slots.push(slot);
        }
    }
}
