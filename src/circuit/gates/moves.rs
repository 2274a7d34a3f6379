//! Random other ways to compute a gate: the laws of a field, each applied in one place.

use num_integer::Integer;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::{Circuit, Op, Signal, Step, Value};
use crate::poly::Residue;

/// `k*y` is tried as `(k - 1)*y + y` up to this k. Beyond it the parts hardly ever meet their like.
const MAX_SPLIT: i64 = 6;

/// Random choices cut from one random word.
pub(super) struct Dice(pub(super) u64);

impl Dice {
    pub(super) fn below(&mut self, bound: usize) -> usize {
        let wide = u128::from(self.0) * bound as u128;
        self.0 = wide as u64;
        (wide >> 64) as usize
    }

    pub(super) fn flip(&mut self) -> bool {
        self.below(2) == 1
    }

    fn shuffled(&mut self, first: Signal, second: Signal) -> (Signal, Signal) {
        if self.flip() { (second, first) } else { (first, second) }
    }
}

/// Which way products are read and written. Each law is stated once, and serves both ways.
#[derive(Clone, Copy)]
struct Direction {
    mirrored: bool,
}

impl Direction {
    fn order(self, first: Signal, second: Signal) -> (Signal, Signal) {
        if self.mirrored { (second, first) } else { (first, second) }
    }

    fn product(self, first: Signal, second: Signal) -> Step {
        let (left, right) = self.order(first, second);
        Step(Op::Product, left, right)
    }
}

fn sum(left: Signal, right: Signal) -> Step {
    Step(Op::Sum, left, right)
}

fn quotient(dividend: Signal, divisor: Signal) -> Step {
    Step(Op::Quotient, dividend, divisor)
}

impl<V: Value> Circuit<V> {
    /// A step with the same value as `gate`, on existing signals and drafts.
    pub(super) fn propose(&mut self, gate: usize, dice: &mut Dice) -> Option<Step> {
        let Step(op, left, right) = self.step(Signal::of(gate))?;
        let way = Direction { mirrored: dice.flip() };
        let (x, y) = way.order(left, right);
        match op {
            Op::Sum => self.propose_for_sum(x, y, dice),
            Op::Product => self.propose_for_product(x, y, way, dice),
            Op::Quotient => self.propose_for_quotient(left, right, dice),
        }
    }

    fn propose_for_sum(&mut self, x: Signal, y: Signal, dice: &mut Dice) -> Option<Step> {
        let way = Direction { mirrored: dice.flip() };
        if dice.flip()
            && let Some(step) = self.factor(x, y, way)
        {
            return Some(step);
        }
        match self.step(x)? {
            // (a + b) + y = a + (b + y)
            Step(Op::Sum, a, b) => {
                let (a, b) = dice.shuffled(a, b);
                let factored = if dice.flip() { self.factor(b, y, way) } else { None };
                Some(sum(a, self.draft(factored.unwrap_or(sum(b, y)))?))
            }
            _ if dice.flip() => self.refactor(x, y, way, dice),
            _ => self.factor_numbers(x, y),
        }
    }

    /// The two factors of a product: in the direction's order, or in any if order does not count.
    fn factors(&self, signal: Signal, way: Direction, dice: &mut Dice) -> Option<(Signal, Signal)> {
        let Step(Op::Product, a, b) = self.step(signal)? else { return None };
        Some(if V::COMMUTES { dice.shuffled(a, b) } else { way.order(a, b) })
    }

    fn propose_for_product(
        &mut self,
        x: Signal,
        y: Signal,
        way: Direction,
        dice: &mut Dice,
    ) -> Option<Step> {
        match self.step(x) {
            None => self.split_number(x, y, dice),
            // (a*b)*y = a*(b*y)
            Some(Step(Op::Product, ..)) => {
                let (a, b) = self.factors(x, way, dice)?;
                Some(way.product(a, self.draft(way.product(b, y))?))
            }
            // (a + b)*y = a*y + b*y
            Some(Step(Op::Sum, a, b)) => {
                Some(sum(self.draft(way.product(a, y))?, self.draft(way.product(b, y))?))
            }
            // (a/b)*y = (a*y)/b
            Some(Step(Op::Quotient, a, b)) => Some(quotient(self.draft(way.product(a, y))?, b)),
        }
    }

    fn propose_for_quotient(&mut self, x: Signal, y: Signal, dice: &mut Dice) -> Option<Step> {
        let product = |left, right| Step(Op::Product, left, right);
        if dice.flip() {
            return match self.step(y)? {
                Step(Op::Sum, ..) => None,
                Step(Op::Product, a, b) => {
                    let (a, b) = dice.shuffled(a, b);
                    Some(quotient(self.draft(quotient(x, a))?, b))
                }
                Step(Op::Quotient, a, b) => Some(quotient(self.draft(product(x, b))?, a)),
            };
        }
        Some(match self.step(x) {
            Some(Step(Op::Sum, a, b)) => {
                sum(self.draft(quotient(a, y))?, self.draft(quotient(b, y))?)
            }
            Some(Step(Op::Product, a, b)) => {
                let (a, b) = dice.shuffled(a, b);
                product(a, self.draft(quotient(b, y))?)
            }
            Some(Step(Op::Quotient, a, b)) => quotient(a, self.draft(product(b, y))?),
            None => return None,
        })
    }

    /// The ways to read a signal as `outer*rest`, the last being `signal*1`.
    fn readings(&self, signal: Signal, way: Direction) -> [(Signal, Signal); 3] {
        let whole = (signal, Self::ONE);
        let Some(Step(Op::Product, a, b)) = self.step(signal) else { return [whole; 3] };
        let (outer, rest) = way.order(a, b);
        [(outer, rest), if V::COMMUTES { (rest, outer) } else { whole }, whole]
    }

    /// `(a, b, c)` such that x is `a*b` and y is `a*c`.
    fn common_factor(&self, x: Signal, y: Signal, way: Direction) -> Option<[Signal; 3]> {
        let others = self.readings(y, way);
        self.readings(x, way).into_iter().find_map(|(a, b)| {
            let (same, c) = others.into_iter().find(|other| other.0.gate() == a.gate())?;
            (a.gate() != Self::ONE.gate()).then_some([a, b, c.negated_if(same != a)])
        })
    }

    /// `a*b + a*c = a*(b + c)`, also with a one product deeper in x, and `b/a + c/a = (b + c)/a`.
    fn factor(&mut self, x: Signal, y: Signal, way: Direction) -> Option<Step> {
        if let Some([a, b, c]) = self.common_factor(x, y, way) {
            return Some(way.product(a, self.draft(sum(b, c))?));
        }
        if let Some(Step(Op::Product, p, q)) = self.step(x) {
            let (p, q) = way.order(p, q);
            for (inner, outer) in [(p, q), (q, p)].into_iter().take(1 + usize::from(V::COMMUTES)) {
                if let Some([a, b, c]) = self.common_factor(inner, y, way) {
                    let b = self.draft(way.product(b, outer))?;
                    return Some(way.product(a, self.draft(sum(b, c))?));
                }
            }
        }
        match (self.step(x)?, self.step(y)?) {
            (Step(Op::Quotient, b, a), Step(Op::Quotient, c, same)) if same.gate() == a.gate() => {
                Some(quotient(self.draft(sum(b, c.negated_if(same != a)))?, a))
            }
            _ => None,
        }
    }

    /// Moves a summand from one bracket to another: `u*(v*a + b) + v*c = u*b + v*(u*a + c)`. This
    /// swaps two variables of a Horner scheme in one place.
    fn refactor(&mut self, x: Signal, y: Signal, way: Direction, dice: &mut Dice) -> Option<Step> {
        let (bracket, u) = self.factors(x, way, dice)?;
        let Step(Op::Sum, a, b) = self.step(bracket)? else { return None };
        let (a, b) = dice.shuffled(a, b);
        let [common, rest, other] = self.common_factor(a, y, way)?;
        let scaled = self.draft(way.product(rest, u))?;
        let inner = self.draft(sum(scaled, other))?;
        Some(sum(self.draft(way.product(b, u))?, self.draft(way.product(common, inner))?))
    }

    fn integer(&self, signal: Signal) -> Option<i64> {
        let held = self.held_number(signal).filter(|number| number.is_integer())?;
        let held = i64::from(held.numer().to_i32()?);
        Some(if signal.is_negated() { -held } else { held })
    }

    /// `factor*signal`.
    fn scaled(&mut self, factor: i64, signal: Signal) -> Option<Signal> {
        let factor = self.small_number(factor);
        self.draft(Step(Op::Product, factor, signal))
    }

    fn small_number(&mut self, value: i64) -> Signal {
        let magnitude = Residue::new(value.unsigned_abs());
        match self.find(magnitude.into()) {
            Some(signal) => signal.negated_if(value < 0),
            None => self.number(BigRational::from_integer(value.into())),
        }
    }

    /// `4*a + 6*b = 2*(2*a + 3*b)`.
    fn factor_numbers(&mut self, x: Signal, y: Signal) -> Option<Step> {
        let multiple = |signal| {
            let readings = self.readings(signal, Direction { mirrored: false });
            readings.into_iter().find_map(|(factor, rest)| Some((self.integer(factor)?, rest)))
        };
        let ((m, a), (n, b)) = (multiple(x)?, multiple(y)?);
        let common = Some(m.gcd(&n)).filter(|&common| common > 1)?;
        let (a, b) = (self.scaled(m / common, a)?, self.scaled(n / common, b)?);
        Some(Step(Op::Product, self.small_number(common), self.draft(sum(a, b))?))
    }

    /// `6*y = 2*(3*y) = 5*y + y`.
    fn split_number(&mut self, x: Signal, y: Signal, dice: &mut Dice) -> Option<Step> {
        let whole = self.integer(x)?;
        let part = 2 + dice.below(4) as i64;
        if whole % part == 0 && whole.abs() > part {
            let (outer, inner) =
                if dice.flip() { (part, whole / part) } else { (whole / part, part) };
            return Some(Step(Op::Product, self.small_number(outer), self.scaled(inner, y)?));
        }
        if whole.abs() > MAX_SPLIT {
            return None;
        }
        let unit = whole.signum();
        Some(sum(self.scaled(whole - unit, y)?, y.negated_if(unit < 0)))
    }
}
