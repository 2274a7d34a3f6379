//! Resubstitution by scanning: computing a gate afresh from others anywhere in the circuit.
//!
//! Each scan runs over the live gates, takes each as one operand, and finds the other by its value. This
//! sees identities however long their derivation by the laws would be, and those among calls too.

use super::Choices;
use crate::circuit::gates::fingerprint::invert_all;
use crate::circuit::gates::gate::{product, quotient, sum};
use crate::circuit::gates::{Binary, Circuit, Fingerprint, Gate, INVERSION_WORK, Op, Signal};
use crate::poly::Residue;

/// The most gates that one scan looks at.
pub(super) const MAX_SCAN: usize = 512;

#[derive(Default)]
pub(super) struct Scanner {
    /// The gates of the scan under way.
    candidates: Vec<Signal>,
    found: Vec<Binary>,
    /// For each gate, a key that it has had and the reciprocal of that.
    reciprocals: Vec<(Residue, Residue)>,
}

impl Scanner {
    /// Takes a stretch of the live gates, without `whole` and those that have it as an operand.
    fn gather(&mut self, circuit: &Circuit<'_>, whole: Signal, choices: &mut Choices) {
        let length = circuit.live.len().min(MAX_SCAN);
        let start = choices.below(circuit.live.len() - length + 1);
        let stretch = circuit.live[start..start + length].iter().map(|&it| Signal::of(it as usize));
        self.candidates.clear();
        self.candidates.extend(stretch.filter(|&it| !circuit.is_or_uses(it, whole)));
        self.found.clear();
    }

    /// One of the operations found that is new and does not plainly make a cycle.
    fn choose(
        &mut self,
        circuit: &Circuit<'_>,
        whole: Signal,
        choices: &mut Choices,
    ) -> Option<Binary> {
        let old = circuit.slot(whole).gate.operands()?.map(Signal::gate);
        self.found.retain(|&Binary(_, a, b)| {
            let is_old = [a.gate(), b.gate()] == old || [b.gate(), a.gate()] == old;
            !is_old && !circuit.is_or_uses(a, whole) && !circuit.is_or_uses(b, whole)
        });
        choices.pick(&self.found)
    }

    /// `whole = a + b`.
    pub(super) fn as_sum(
        &mut self,
        circuit: &mut Circuit<'_>,
        whole: Signal,
        choices: &mut Choices,
    ) -> Option<Binary> {
        self.gather(circuit, whole, choices);
        circuit.work += self.candidates.len() as u64 / 2;
        let key = circuit.key(whole);
        for &a in &self.candidates {
            let other = circuit.slot(a).value.key();
            if let Some(b) = circuit.find(key - other) {
                self.found.push(sum(a, b));
            }
            if let Some(b) = circuit.find(key + other) {
                self.found.push(sum(-a, b));
            }
        }
        self.choose(circuit, whole, choices)
    }

    /// `whole = a*b`, or `b/a` where the circuit divides by `a` already. Factors must commute.
    pub(super) fn as_product(
        &mut self,
        circuit: &mut Circuit<'_>,
        whole: Signal,
        choices: &mut Choices,
    ) -> Option<Binary> {
        self.gather(circuit, whole, choices);
        self.update_reciprocals(circuit);
        circuit.work += self.candidates.len() as u64 / 2;
        let key = circuit.key(whole);
        for &a in &self.candidates {
            if let Some(b) = circuit.find(key * self.reciprocals[a.gate()].1) {
                self.found.push(product(a, b));
            }
            if let Gate::Binary(Binary(Op::Quotient, _, divisor)) = circuit.slot(a).gate
                && let Some(b) = circuit.find(key * circuit.key(divisor))
            {
                self.found.push(quotient(b, divisor));
            }
        }
        self.choose(circuit, whole, choices)
    }

    fn update_reciprocals(&mut self, circuit: &mut Circuit<'_>) {
        self.reciprocals.resize(circuit.slots.len(), (Residue::ZERO, Residue::ZERO));
        let is_stale = |it: &Signal| self.reciprocals[it.gate()].0 != circuit.key(*it);
        let stale: Vec<Signal> = self.candidates.iter().copied().filter(is_stale).collect();
        if stale.is_empty() {
            return;
        }
        let mut reciprocals: Vec<Residue> = stale.iter().map(|&it| circuit.key(it)).collect();
        invert_all(&mut reciprocals);
        circuit.work += INVERSION_WORK + stale.len() as u64;
        for (signal, reciprocal) in stale.into_iter().zip(reciprocals) {
            self.reciprocals[signal.gate()] = (circuit.key(signal), reciprocal);
        }
    }

    /// `whole = j*a + k*b` for fractions j and k, where `a` is picked at random and may be 1. The three
    /// are dependent if their values at three points have a zero determinant. Factors must commute.
    pub(super) fn as_combination(
        &mut self,
        circuit: &mut Circuit<'_>,
        whole: Signal,
        choices: &mut Choices,
    ) -> Option<Binary> {
        self.gather(circuit, whole, choices);
        self.candidates.extend(circuit.variables.iter().take(MAX_SCAN).chain([&Circuit::ONE]));
        circuit.work += self.candidates.len() as u64 / 3;
        let a = match choices.below(4) {
            0 => Circuit::ONE,
            1 => circuit.part_of(whole, choices),
            _ => choices.pick(&self.candidates)?,
        };
        let (target, first) = (circuit.value(whole), circuit.value(a));
        let normal = cross(target, first);
        self.candidates.retain(|&b| {
            let Fingerprint([x, y, z, _]) = circuit.slot(b).value;
            normal[0] * x + normal[1] * y + normal[2] * z == Residue::ZERO && b.gate() != a.gate()
        });
        let b = choices.pick(&self.candidates)?;

        // Cramer's rule, on two of the points.
        let second = circuit.value(b);
        let determinant = Some(cross(first, second)[2]).filter(|&it| it != Residue::ZERO)?;
        circuit.work += INVERSION_WORK;
        let reciprocal = determinant.inverse();
        let j = circuit.recognise(cross(target, second)[2] * reciprocal)?;
        let k = circuit.recognise(-normal[2] * reciprocal)?;
        if j.gate() == Circuit::ZERO.gate() {
            return Some(product(k, b));
        } else if k.gate() == Circuit::ZERO.gate() {
            return Some(product(j, a));
        } else if j.gate() != Circuit::ONE.gate() && choices.flip() {
            let ratio = circuit.draft(quotient(k, j))?;
            let scaled = circuit.draft(product(ratio, b))?;
            return Some(product(j, circuit.draft(sum(a, scaled))?));
        }
        Some(sum(circuit.draft(product(j, a))?, circuit.draft(product(k, b))?))
    }
}

/// The cross product of the values at the first three points.
fn cross(left: Fingerprint, right: Fingerprint) -> [Residue; 3] {
    let ([a, b, c, _], [x, y, z, _]) = (left.0, right.0);
    [b * z - c * y, c * x - a * z, a * y - b * x]
}

impl Circuit<'_> {
    fn is_or_uses(&self, signal: Signal, other: Signal) -> bool {
        let [a, b] = self.slot(signal).gate.operands().unwrap_or([signal; 2]);
        (signal.gate() == other.gate()) | (a.gate() == other.gate()) | (b.gate() == other.gate())
    }

    /// A random gate from one to three steps below `whole`.
    fn part_of(&self, whole: Signal, choices: &mut Choices) -> Signal {
        (0..=choices.below(3)).fold(whole, |signal, _| match self.binary(signal) {
            Some(Binary(_, a, b)) => choices.shuffled(a, b).0,
            None => signal,
        })
    }
}
