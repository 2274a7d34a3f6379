//! Computing a gate in another way, if that is cheap enough and makes no cycle.

use super::{Circuit, ENERGY_PER_COST, Gate, Signal};

/// Buffers that trials reuse.
#[derive(Default)]
pub(super) struct Scratch {
    stack: Vec<Signal>,
    /// The gates that the last release left unused.
    dropped: Vec<u32>,
    /// The gates that a search for a cycle has seen, with the levels that they had.
    seen: Vec<(u32, u32)>,
}

impl Circuit<'_> {
    /// Counts a use of each signal, and returns the energy of the gates that this brings into use.
    pub(super) fn acquire(&mut self, signals: [Signal; 2]) -> u64 {
        let (stack, mut energy) = (&mut self.scratch.stack, 0);
        stack.extend(signals);
        while let Some(signal) = stack.pop() {
            let slot = &mut self.slots[signal.gate()];
            slot.uses += 1;
            if slot.uses == 1 {
                energy += u64::from(slot.energy);
                if let Some(operands) = slot.gate.operands() {
                    stack.extend(operands);
                }
            }
        }
        energy
    }

    /// Takes back a use of each signal, and returns the energy of the gates left with none.
    fn release(&mut self, signals: [Signal; 2]) -> u64 {
        let (Scratch { stack, dropped, .. }, mut energy) = (&mut self.scratch, 0);
        dropped.clear();
        stack.extend(signals);
        while let Some(signal) = stack.pop() {
            let slot = &mut self.slots[signal.gate()];
            slot.uses -= 1;
            if slot.uses == 0 {
                energy += u64::from(slot.energy);
                if let Some(operands) = slot.gate.operands() {
                    stack.extend(operands);
                    dropped.push(signal.gate() as u32);
                }
            }
        }
        self.work += 1 + dropped.len() as u64;
        energy
    }

    /// Replaces a live gate by another of the same value, unless that makes a cycle or raises the
    /// energy by more than `allowance`. `before` sees the circuit's old state if the cost is to rise.
    pub(super) fn try_replace(
        &mut self,
        gate: usize,
        new: Gate,
        allowance: u64,
        before_rise: impl FnOnce(&mut Self),
    ) {
        let (old, new_energy) = (self.slots[gate], self.energy(new));
        let Some((old_operands, new_operands)) = old.gate.operands().zip(new.operands()) else {
            return;
        };
        let added = self.acquire(new_operands) + u64::from(new_energy);
        let freed = self.release(old_operands) + u64::from(old.energy);
        let is_refused = added > freed + allowance || !self.place_below(new_operands, gate);
        if is_refused || added >= freed + u64::from(ENERGY_PER_COST / 2) {
            self.acquire(old_operands);
            self.release(new_operands);
            if is_refused {
                return;
            }
            before_rise(self);
            self.acquire(new_operands);
            self.release(old_operands);
        }
        (self.slots[gate].gate, self.slots[gate].energy) = (new, new_energy);
        self.cost += u64::from(new_energy / ENERGY_PER_COST);
        self.cost -= u64::from(old.energy / ENERGY_PER_COST);
        while let Some(dropped) = self.scratch.dropped.pop() {
            self.unregister(dropped as usize);
            self.unlist(dropped as usize);
            self.vacant.push(dropped);
        }
        self.work += 2;
    }

    /// Keeps the drafts that came into use and frees the others.
    pub(super) fn settle_drafts(&mut self) {
        while let Some(gate) = self.drafts.pop() {
            if self.slots[gate as usize].uses == 0 {
                self.vacant.push(gate);
            } else {
                self.register(Signal::of(gate as usize));
                self.list(gate as usize);
            }
        }
    }

    pub(super) fn list(&mut self, gate: usize) {
        self.cost += u64::from(self.slots[gate].energy / ENERGY_PER_COST);
        self.slots[gate].place = self.live.len() as u32;
        self.live.push(gate as u32);
    }

    fn unlist(&mut self, gate: usize) {
        self.cost -= u64::from(self.slots[gate].energy / ENERGY_PER_COST);
        let place = self.slots[gate].place;
        self.live.swap_remove(place as usize);
        if let Some(&moved) = self.live.get(place as usize) {
            self.slots[moved as usize].place = place;
        }
    }

    pub(super) fn level_above(&self, gate: Gate) -> u32 {
        gate.operands().map_or(0, |[a, b]| self.slot(a).level.max(self.slot(b).level) + 1)
    }

    /// Lowers whatever the operands need to the level of `gate`. Returns `false`, and changes nothing,
    /// if they need the gate itself, as `(x + y) - y` needs `x`.
    fn place_below(&mut self, operands: [Signal; 2], gate: usize) -> bool {
        let level = self.slots[gate].level;
        let Scratch { stack, seen, .. } = &mut self.scratch;
        stack.extend(operands);
        while let Some(signal) = stack.pop_if(|signal| signal.gate() != gate) {
            let slot = &mut self.slots[signal.gate()];
            if let Some(operands) = slot.gate.operands().filter(|_| slot.level >= level) {
                // Level 0, which only leaves have, marks the gate as seen.
                seen.push((signal.gate() as u32, std::mem::take(&mut slot.level)));
                stack.extend(operands);
            }
        }
        let is_acyclic = stack.is_empty();
        stack.clear();
        self.work += seen.len() as u64 / 2;
        for (seen, old_level) in seen.drain(..) {
            self.slots[seen as usize].level = if is_acyclic { level } else { old_level };
        }
        is_acyclic
    }

    /// Sets each level to the gate's depth. Rewrites make levels equal, which slows the search for cycles.
    pub(super) fn renew_levels(&mut self) {
        self.live.iter().for_each(|&gate| self.slots[gate as usize].level = 0);
        let mut pending = self.outputs.clone();
        while let Some(&signal) = pending.last() {
            let gate = self.slot(signal).gate;
            let is_unset =
                |&it: &Signal| self.slot(it).level == 0 && self.slot(it).gate.operands().is_some();
            match gate.operands().into_iter().flatten().find(is_unset) {
                Some(operand) => pending.push(operand),
                None => {
                    self.slots[signal.gate()].level = self.level_above(gate);
                    pending.pop();
                }
            }
        }
        self.work += 2 * self.live.len() as u64;
    }
}
