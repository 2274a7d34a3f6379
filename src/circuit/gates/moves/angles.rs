//! Calls that the circuit does not make yet: `sin`, `cos` and `exp` of sums of its arguments.
//!
//! A table by value holds those for pairs of arguments. A gate that turns out to compute
//! `cos(a)*cos(b) + sin(a)*sin(b)` is found there, and becomes `cos(a - b)`; and the other way round.

use rustc_hash::FxHashMap;

use crate::circuit::gates::gate::{product, sum};
use crate::circuit::gates::transcendental::Rotation;
use crate::circuit::gates::{Circuit, Gate, Signal};
use crate::expr::{Callee, Function};
use crate::poly::Residue;
use crate::random::Rng;

/// Each argument is paired with this many others, which bounds the table for a large program.
const MAX_PARTNERS: usize = 24;

/// The keys of an argument, its cosine and its sine. Gates come and go, and their keys stay.
#[derive(Clone, Copy)]
struct Argument {
    key: Residue,
    cos: Residue,
    sin: Residue,
}

/// `function(a + b)`.
#[derive(Clone, Copy)]
struct SumCall {
    function: Function,
    parts: [Argument; 2],
}

/// The calls, by their keys.
#[derive(Default)]
pub(super) struct SumCalls(FxHashMap<Residue, SumCall>);

impl SumCalls {
    /// Of several ways to get one call, a random one is kept.
    pub(super) fn new(circuit: &Circuit<'_>, rng: &mut Rng) -> Self {
        let mut table = Self::default();
        let (mut angles, mut exponentials) = (Vec::new(), Vec::new());
        for &gate in circuit.live.iter().filter(|_| circuit.ring.commutes()) {
            let slot = &circuit.slots[gate as usize];
            let Gate::Call { callee: Callee::Known(function), arguments, .. } = slot.gate else {
                continue;
            };
            match function {
                Function::Sin | Function::Cos | Function::Tan => angles.push(arguments),
                Function::Exp => exponentials.push((circuit.key(arguments), slot.value.key())),
                _ => {}
            }
        }
        angles.sort_unstable_by_key(|angle| angle.gate());
        angles.dedup_by_key(|angle| angle.gate());
        let turned = |&angle: &Signal| Some((circuit.key(angle), circuit.rotation(angle)?));
        let angles: Vec<(Residue, Rotation)> = angles.iter().filter_map(turned).collect();
        for (a, b) in pairs(&angles, rng) {
            table.add_angles(a, b);
            table.add_angles(a, (-b.0, -b.1));
        }
        for &a in &angles {
            table.add_angles(a, a);
        }
        for &a in &angles {
            table.0.entry(a.1.cos.key()).or_insert(Self::alone(Function::Cos, a));
            table.0.entry(a.1.sin.key()).or_insert(Self::alone(Function::Sin, a));
        }
        for (a, b) in pairs(&exponentials, rng) {
            let parts =
                [a.0, b.0].map(|key| Argument { key, cos: Residue::ONE, sin: Residue::ZERO });
            table.0.insert(a.1 * b.1, SumCall { function: Function::Exp, parts });
        }
        table
    }

    fn alone(function: Function, angle: (Residue, Rotation)) -> SumCall {
        SumCall { function, parts: [angle, (Residue::ZERO, Rotation::none())].map(Argument::from) }
    }

    fn add_angles(&mut self, a: (Residue, Rotation), b: (Residue, Rotation)) {
        let (total, parts) = (a.1.then(b.1), [a, b].map(Argument::from));
        self.0.insert(total.cos.key(), SumCall { function: Function::Cos, parts });
        self.0.insert(total.sin.key(), SumCall { function: Function::Sin, parts });
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn propose(&self, circuit: &mut Circuit<'_>, whole: Signal) -> Option<Gate> {
        let listed =
            |negated| Some((*self.0.get(&circuit.key(whole.negated_if(negated)))?, negated));
        let (SumCall { function, parts: [a, b] }, negated) =
            listed(false).or_else(|| listed(true))?;
        if !matches!(circuit.slot(whole).gate, Gate::Call { .. }) {
            let arguments = circuit.draft(sum(circuit.find(a.key)?, circuit.find(b.key)?))?;
            return Some(Gate::Call { callee: Callee::Known(function), arguments, negated });
        }
        let products = match function {
            Function::Cos => [[a.cos, b.cos], [-a.sin, b.sin]],
            Function::Sin => [[a.sin, b.cos], [a.cos, b.sin]],
            _ => return None,
        };
        let [left, right] =
            products.map(|[x, y]| circuit.draft(product(circuit.find(x)?, circuit.find(y)?)));
        Some(Gate::Binary(sum(left?, right?).negated_if(negated)))
    }
}

impl From<(Residue, Rotation)> for Argument {
    fn from((key, rotation): (Residue, Rotation)) -> Self {
        Self { key, cos: rotation.cos.key(), sin: rotation.sin.key() }
    }
}

/// Each item with the next few, in random order.
fn pairs<T: Copy>(items: &[T], rng: &mut Rng) -> Vec<(T, T)> {
    let with_next =
        |(at, &a): (usize, &T)| items[at + 1..].iter().take(MAX_PARTNERS).map(move |&b| (a, b));
    let mut pairs: Vec<(T, T)> = items.iter().enumerate().flat_map(with_next).collect();
    rng.shuffle(&mut pairs);
    pairs
}
