//! The laws of a field, each applied at one gate.

use super::Choices;
use super::factors::Direction;
use crate::circuit::gates::gate::{product, quotient, sum};
use crate::circuit::gates::{Binary, Circuit, Op, Signal};

/// The most gates that [`Circuit::pair_up`] descends through on each side.
const MAX_DESCENT: usize = 6;

/// The operands that a descent through a chain has passed by.
struct Passed {
    signals: [Signal; 2 * MAX_DESCENT],
    len: usize,
}

impl Circuit<'_> {
    /// Another way to compute `whole`, by one law.
    pub(super) fn apply_law(&mut self, whole: Signal, choices: &mut Choices) -> Option<Binary> {
        let Binary(op, left, right) = self.binary(whole)?;
        let way = Direction { mirrored: choices.flip() };
        let (x, y) = way.order(left, right);
        match op {
            Op::Sum => self.law_of_sums(x, y, choices),
            Op::Product => self.law_of_products(x, y, way, choices),
            Op::Quotient => self.law_of_quotients(left, right, choices),
        }
    }

    fn law_of_sums(&mut self, x: Signal, y: Signal, choices: &mut Choices) -> Option<Binary> {
        let way = Direction { mirrored: choices.flip() };
        match self.binary(x)? {
            // (a + b) + y = a + (b + y)
            Binary(Op::Sum, a, b) => {
                let (a, b) = choices.shuffled(a, b);
                Some(sum(a, self.draft(sum(b, y))?))
            }
            Binary(Op::Product, ..) if choices.flip() => self.swap_brackets(x, y, way, choices),
            Binary(Op::Product, ..) => self.take_out_constant(x, y, choices),
            // a/b + y = (a + y*b)/b
            Binary(Op::Quotient, a, b) => {
                let scaled = self.draft(product(y, b))?;
                Some(quotient(self.draft(sum(a, scaled))?, b))
            }
        }
    }

    /// The two factors of a product: in the direction's order, or in any if order does not count.
    pub(super) fn halves(
        &self,
        signal: Signal,
        way: Direction,
        choices: &mut Choices,
    ) -> Option<(Signal, Signal)> {
        let Binary(Op::Product, a, b) = self.binary(signal)? else { return None };
        Some(if self.ring.commutes() { choices.shuffled(a, b) } else { way.order(a, b) })
    }

    fn law_of_products(
        &mut self,
        x: Signal,
        y: Signal,
        way: Direction,
        choices: &mut Choices,
    ) -> Option<Binary> {
        match self.binary(x) {
            None => self.split_integer(x, y, choices),
            // (a*b)*y = a*(b*y)
            Some(Binary(Op::Product, ..)) => {
                let (a, b) = self.halves(x, way, choices)?;
                Some(way.product(a, self.draft(way.product(b, y))?))
            }
            // (a + b)*y = a*y + b*y
            Some(Binary(Op::Sum, a, b)) if self.is_constant(y) => {
                Some(sum(self.scaled(y, a)?, self.scaled(y, b)?))
            }
            Some(Binary(Op::Sum, a, b)) if self.ring.commutes() && choices.flip() => {
                self.distribute_deeply([a, b], Op::Product, y, choices)
            }
            Some(Binary(Op::Sum, a, b)) => {
                Some(sum(self.draft(way.product(a, y))?, self.draft(way.product(b, y))?))
            }
            // (a/b)*y = (a*y)/b = a*(y/b)
            Some(Binary(Op::Quotient, a, b)) if choices.flip() => {
                Some(quotient(self.draft(product(a, y))?, b))
            }
            Some(Binary(Op::Quotient, a, b)) => Some(product(a, self.draft(quotient(y, b))?)),
        }
    }

    /// These divide only by products and factors of what was a divisor before.
    fn law_of_quotients(&mut self, x: Signal, y: Signal, choices: &mut Choices) -> Option<Binary> {
        let of_divisor = choices.flip();
        Some(match self.binary(if of_divisor { y } else { x }) {
            Some(Binary(Op::Product, a, b)) if of_divisor => {
                let (a, b) = choices.shuffled(a, b);
                quotient(self.draft(quotient(x, a))?, b)
            }
            Some(Binary(Op::Quotient, a, b)) if of_divisor => {
                quotient(self.draft(product(x, b))?, a)
            }
            Some(Binary(Op::Sum, a, b)) if !of_divisor => {
                self.distribute_deeply([a, b], Op::Quotient, y, choices)?
            }
            Some(Binary(Op::Product, a, b)) => {
                let (a, b) = choices.shuffled(a, b);
                product(a, self.draft(quotient(b, y))?)
            }
            Some(Binary(Op::Quotient, a, b)) => quotient(a, self.draft(product(b, y))?),
            _ => product(x, self.draft(quotient(Self::ONE, y))?),
        })
    }

    /// `(a*b + c*d)*y = a*(b*y) + c*(d*y)`, or the same with a division by y. In each summand y joins
    /// a factor with which the circuit has it already, or else one at random.
    fn distribute_deeply(
        &mut self,
        summands: [Signal; 2],
        op: Op,
        y: Signal,
        choices: &mut Choices,
    ) -> Option<Binary> {
        let multiplier = if op == Op::Quotient { self.reciprocal(y)?.key() } else { self.key(y) };
        let way = Direction { mirrored: false };
        let [left, right] = summands.map(|summand| {
            let factors = self.factors(summand, way);
            self.work += factors.len() as u64 / 2;
            let known =
                factors.signals().position(|it| self.find(self.key(it) * multiplier).is_some());
            let position = known.unwrap_or_else(|| choices.below(factors.len()));
            let joined = self.draft(Binary(op, factors.signal(position), y))?;
            let others = self.cofactor(&factors, position, way)?;
            self.draft(product(joined, others))
        });
        Some(sum(left?, right?))
    }

    /// Moves a summand from one bracket to another: `u*(v*a + b) + v*c = u*b + v*(u*a + c)`. This
    /// swaps two variables of a Horner scheme in one place.
    fn swap_brackets(
        &mut self,
        x: Signal,
        y: Signal,
        way: Direction,
        choices: &mut Choices,
    ) -> Option<Binary> {
        let (bracket, u) = self.halves(x, way, choices)?;
        let Binary(Op::Sum, a, b) = self.binary(bracket)? else { return None };
        let (a, b) = choices.shuffled(a, b);
        let [common, rest, other] = self.common_factor([a, y], way, choices)?;
        let scaled = self.draft(way.product(rest, u))?;
        let inner = self.draft(sum(scaled, other))?;
        Some(sum(self.draft(way.product(b, u))?, self.draft(way.product(common, inner))?))
    }

    /// Picks two operands from anywhere in a chain of sums or of products, and brings them together if
    /// the circuit has their result, or if they are summands with a common factor or divisor. The
    /// associative law alone would take long to find such a pair in a long chain.
    pub(super) fn pair_up(&mut self, whole: Signal, choices: &mut Choices) -> Option<Binary> {
        let Binary(op, left, right) = self.binary(whole)?;
        (op == Op::Sum || (op == Op::Product && self.ring.commutes())).then_some(())?;
        let mut passed = Passed { signals: [whole; 2 * MAX_DESCENT], len: 0 };
        let [x, y] = [left, right].map(|side| self.descend(side, op, &mut passed, choices));
        self.work += 1 + passed.len as u64 / 2;
        let key = if op == Op::Sum { self.key(x) + self.key(y) } else { self.key(x) * self.key(y) };
        let pair = match self.find(key).filter(|_| passed.len > 0) {
            Some(found) => found,
            None if op == Op::Product => return None,
            None => {
                let factored = self.factor(x, y, choices)?;
                if passed.len == 0 {
                    return Some(factored);
                }
                self.draft(factored)?
            }
        };
        let (&first, others) = passed.signals[..passed.len].split_first()?;
        let rest =
            others.iter().try_fold(first, |rest, &next| self.draft(Binary(op, rest, next)))?;
        Some(Binary(op, rest, pair))
    }

    /// Goes down a chain at random, seldom into a shared part, and returns where it stops.
    fn descend(
        &self,
        mut signal: Signal,
        op: Op,
        passed: &mut Passed,
        choices: &mut Choices,
    ) -> Signal {
        for _ in 0..MAX_DESCENT {
            let Some(Binary(_, a, b)) = self.binary(signal).filter(|it| it.0 == op) else { break };
            if choices.below(8) < if self.slot(signal).uses == 1 { 1 } else { 6 } {
                break;
            }
            (signal, passed.signals[passed.len]) = choices.shuffled(a, b);
            passed.len += 1;
        }
        signal
    }

    /// `a*b + a*c = a*(b + c)` and `b/a + c/a = (b + c)/a`.
    fn factor(&mut self, x: Signal, y: Signal, choices: &mut Choices) -> Option<Binary> {
        if let (Some(Binary(Op::Quotient, b, a)), Some(Binary(Op::Quotient, c, same))) =
            (self.binary(x), self.binary(y))
            && same.gate() == a.gate()
        {
            return Some(quotient(self.draft(sum(b, c.negated_if(same != a)))?, a));
        }
        let way = Direction { mirrored: choices.flip() };
        let [a, b, c] = self.common_factor([x, y], way, choices)?;
        Some(way.product(a, self.draft(sum(b, c))?))
    }
}
