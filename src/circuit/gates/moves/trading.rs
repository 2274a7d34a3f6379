//! Trading products for sums, as Karatsuba and Strassen do.

use super::Choices;
use super::factors::Direction;
use crate::circuit::gates::gate::sum;
use crate::circuit::gates::{Binary, Circuit, Op, Signal};

/// How many gates are looked at in search of another product with the same factor.
const SEARCHED: usize = 16;

impl Circuit<'_> {
    /// Another way to compute `whole`, with more sums and no more products. The order of factors is kept.
    pub(super) fn trade_product(&mut self, whole: Signal, choices: &mut Choices) -> Option<Binary> {
        let way = Direction { mirrored: choices.flip() };
        let Binary(Op::Sum, left, right) = self.binary(whole)? else {
            return self.borrow_product(whole, way, choices);
        };
        let (left, right) = choices.shuffled(left, right);
        let ((a, x), (b, y)) =
            (self.halves(left, way, choices)?, self.halves(right, way, choices)?);
        let flipped = choices.flip();
        let (b, y) = (b.negated_if(flipped), y.negated_if(flipped));
        let both = self.draft(sum(x, y))?;
        if choices.flip() {
            // a*x + b*y = a*(x + y) + (b - a)*y
            let difference = self.draft(sum(b, -a))?;
            return Some(sum(
                self.draft(way.product(a, both))?,
                self.draft(way.product(difference, y))?,
            ));
        }
        // a*x + b*y = (a + b)*(x + y) - (a*y + b*x)
        let crossed = sum(self.draft(way.product(a, y))?, self.draft(way.product(b, x))?);
        let total = self.draft(sum(a, b))?;
        Some(sum(self.draft(way.product(total, both))?, -self.draft(crossed)?))
    }

    /// `a*x = a*(x + y) - a*y`, where the circuit has `a*y`.
    fn borrow_product(
        &mut self,
        whole: Signal,
        way: Direction,
        choices: &mut Choices,
    ) -> Option<Binary> {
        let (a, x) = self.halves(whole, way, choices)?;
        self.work += SEARCHED as u64 / 2;
        let around = self.live.iter().cycle().skip(choices.below(self.live.len())).take(SEARCHED);
        let mut others = around.map(|&gate| Signal::of(gate as usize)).filter(|&it| it != whole);
        let y = others.find_map(|other| {
            let (same, y) = self.halves(other, way, choices)?;
            (same.gate() == a.gate()).then_some(y)
        })?;
        let y = y.negated_if(choices.flip());
        let both = self.draft(sum(x, y))?;
        Some(sum(self.draft(way.product(a, both))?, -self.draft(way.product(a, y))?))
    }
}
