//! A real point at which two inputs with known functions are both defined, and lie in disjoint balls.
//!
//! Points are drawn in several styles, the easiest to read first. Where a call falls outside its domain,
//! the variables under it are drawn again, so that many conditions can be met one after another.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::ball::{Ball, Balls};
use super::points::rational_point;
use super::{Difference, witness};
use crate::equiv::algebra::{Algebra, Halt, evaluate_each};
use crate::equiv::outputs::Outputs;
use crate::equiv::{CheckError, Doubt, Witness};
use crate::expr::{Callee, Expr, Node, NodeId, VarId};
use crate::random::Rng;

/// Enough to tell a double from the number that it rounds.
const PRECISION: i64 = 128;

/// For one point in `FINE_PERIOD`: enough for constants of 250 digits, or for heavy cancellation.
const FINE_PRECISION: i64 = 1024;
const FINE_PERIOD: usize = 16;

/// A search ends after so many points, or after so many operations on balls (about a second's worth)
/// once it has tried a point in each style.
const MOST_POINTS: usize = 160;
const MOST_STEPS: u64 = 3_000_000;

/// How often in a row the variables under a call are drawn again without getting further.
const MOST_REPAIRS: usize = 20;

/// The significant digits to which a result is shown, unless more are needed to tell the two apart.
const SHOWN_DIGITS: i32 = 10;

/// How the values of a point are drawn.
#[derive(Clone, Copy)]
enum Style {
    Ones,
    Naturals,
    Negatives,
    Integers,
    UnitInterval,
    Fractions,
    /// Of any size from 2⁻³² to 2³².
    Scales,
    /// At or near a number that the inputs have, where a corner or the edge of a domain may be.
    Landmarks,
    /// ±2 and ±1/2: as exponents, they take the root of a negative number's square.
    Squares,
}

/// After the first point, which is all ones, these come in turn.
const STYLES: [Style; 13] = {
    use Style::{
        Fractions, Integers, Landmarks, Naturals, Negatives, Scales, Squares, UnitInterval,
    };
    [
        Naturals,
        Negatives,
        UnitInterval,
        Integers,
        Naturals,
        Integers,
        Fractions,
        Landmarks,
        Scales,
        Landmarks,
        Scales,
        Squares,
        Squares,
    ]
};

struct Search<'a> {
    outputs: &'a Outputs,
    rng: &'a mut Rng,
    balls: Balls,
    landmarks: Vec<&'a BigRational>,
}

/// Uses one part in `share` of the work that a search may take.
pub(super) fn search(
    outputs: &Outputs,
    mut suspects: &[usize],
    share: u64,
    rng: &mut Rng,
) -> Result<Difference, Doubt> {
    let mut search = Search::new(outputs, rng);
    let mut best = Err(Doubt::NoCommonPoint);
    let mut is_needed = search.cone(suspects.iter().flat_map(|&output| outputs.sides[output]));
    for round in 0..MOST_POINTS {
        let is_spent = search.balls.steps > MOST_STEPS / share && round > STYLES.len();
        let Some(&first) = suspects.first().filter(|_| !is_spent) else { break };
        search.balls.precision =
            if round % FINE_PERIOD == STYLES.len() { FINE_PRECISION } else { PRECISION };
        let Some((point, values)) = search.defined_point(round, first, &is_needed) else {
            continue;
        };
        for (position, &output) in suspects.iter().enumerate() {
            let [Ok(left), Ok(right)] = outputs.sides[output].map(|side| &values[side.index()])
            else {
                continue;
            };
            if let Some((results, error_bound)) = told_apart(left, right) {
                best = Ok((output, Witness { error_bound, ..witness(outputs, point, results) }));
                suspects = &suspects[..position];
                is_needed = search.cone(suspects.iter().flat_map(|&output| outputs.sides[output]));
                break;
            }
            best = best.map_err(|doubt| if output == first { Doubt::Agreement } else { doubt });
        }
    }
    best
}

type Values = Vec<Result<Ball, Halt>>;

impl<'a> Search<'a> {
    fn new(outputs: &'a Outputs, rng: &'a mut Rng) -> Self {
        let expr = &outputs.expr;
        let numbers = expr.nodes().iter().filter_map(|node| match node {
            Node::Const(id) => Some(expr.constant(*id)),
            _ => None,
        });
        Self { outputs, rng, balls: Balls::new(PRECISION), landmarks: numbers.collect() }
    }

    /// Whether each node is at or under one of these.
    fn cone(&self, tops: impl IntoIterator<Item = NodeId>) -> Vec<bool> {
        let mut is_under = vec![false; self.outputs.expr.nodes().len()];
        tops.into_iter().for_each(|top| is_under[top.index()] = true);
        for (id, node) in self.outputs.expr.numbered_nodes().rev() {
            node.children().for_each(|child| is_under[child.index()] |= is_under[id.index()]);
        }
        is_under
    }

    fn draw(&mut self, style: Style) -> BigRational {
        let mut integer =
            |low: i64, high: i64| low + self.rng.below((high - low + 1) as usize) as i64;
        let dyadic = |mantissa: i64, exponent: i64| {
            BigRational::from_integer(2.into()).pow(exponent as i32) * BigInt::from(mantissa)
        };
        let sign = 2 * integer(0, 1) - 1;
        match style {
            Style::Ones => BigRational::one(),
            Style::Naturals => dyadic(integer(1, 5), 0),
            Style::Negatives => dyadic(-integer(1, 5), 0),
            Style::Integers => dyadic(integer(-3, 3), 0),
            Style::UnitInterval => dyadic(integer(1, 15), -4),
            Style::Fractions => dyadic(sign * integer(1, 63), -integer(3, 6)),
            Style::Scales => dyadic(sign * integer(1, 3), integer(-32, 32) >> integer(0, 2)),
            Style::Squares => dyadic(sign, 2 * integer(0, 1) - 1),
            Style::Landmarks => {
                let offset = dyadic(integer(-1, 1), -integer(0, 4));
                let landmark = self.landmarks.get(integer(0, self.landmarks.len() as i64) as usize);
                landmark.map_or_else(BigRational::zero, |&it| it * BigInt::from(sign)) + offset
            }
        }
    }

    fn evaluate(&mut self, point: &[BigRational], is_needed: &[bool]) -> Values {
        evaluate(&mut self.balls, &self.outputs.expr, point, is_needed)
    }

    /// A point for this round, repaired if need be so that the `target` output is defined there.
    fn defined_point(
        &mut self,
        round: usize,
        target: usize,
        is_needed: &[bool],
    ) -> Option<(Vec<BigRational>, Values)> {
        let expr = &self.outputs.expr;
        if !self.outputs.rules.is_empty() {
            let point = rational_point(self.outputs, round, self.rng)?;
            let values = self.evaluate(&point, is_needed);
            return Some((point, values));
        }
        let style = round.checked_sub(1).map_or(Style::Ones, |round| STYLES[round % STYLES.len()]);
        let mut point: Vec<BigRational> =
            (0..expr.names().len()).map(|_| self.draw(style)).collect();
        let mut values = self.evaluate(&point, is_needed);
        let in_target = self.cone(self.outputs.sides[target]);
        let first_fault = |values: &Values| {
            let is_fault = |&(id, node): &(NodeId, Node)| {
                in_target[id.index()]
                    && values[id.index()].is_err()
                    && !matches!(node, Node::Comma(..))
            };
            expr.numbered_nodes().find(is_fault).map_or(expr.root(), |(id, _)| id)
        };
        let (mut fault, mut failures) = (first_fault(&values), 0);
        while fault != expr.root() && failures < MOST_REPAIRS && self.balls.steps < MOST_STEPS {
            let is_under = self.cone([fault]);
            let variables =
                Vec::from_iter(expr.numbered_nodes().filter_map(|(id, node)| match node {
                    Node::Var(variable) if is_under[id.index()] => Some(variable),
                    _ => None,
                }));
            let trial = self.moved(&point, &variables);
            let trial_values = self.evaluate(&trial, is_needed);
            let trial_fault = first_fault(&trial_values);
            failures = if trial_fault > fault { 0 } else { failures + 1 };
            if trial_fault >= fault {
                (point, values, fault) = (trial, trial_values, trial_fault);
            }
        }
        Some((point, values))
    }

    /// A point at which some of these variables have changed. Changing one keeps most of the conditions
    /// that have been met, and a shift keeps those on differences; changing all gets out of a corner.
    fn moved(&mut self, point: &[BigRational], variables: &[VarId]) -> Vec<BigRational> {
        let (mut moved, style) = (point.to_vec(), STYLES[self.rng.below(STYLES.len())]);
        let step = self.draw(style);
        match (self.rng.below(5), variables.get(self.rng.below(variables.len().max(1)))) {
            (0, Some(one)) => moved[one.index()] = step,
            (1, Some(one)) => moved[one.index()] = &point[self.rng.below(point.len())] + step,
            (2, _) => moved.iter_mut().for_each(|value| *value += &step),
            _ => variables.iter().for_each(|it| moved[it.index()] = self.draw(style)),
        }
        moved
    }
}

pub(super) fn evaluate(
    balls: &mut Balls,
    expr: &Expr,
    point: &[BigRational],
    is_needed: &[bool],
) -> Values {
    let variable = |balls: &mut Balls, id: VarId| {
        balls.constant(point.get(id.index()).ok_or(Halt::Exhausted)?)
    };
    let call = |balls: &mut Balls, callee, arguments: &[&Ball]| match callee {
        Callee::Known(function) => {
            balls.call(function, arguments[0], arguments[arguments.len() - 1])
        }
        Callee::Unknown(_) => Err(Halt::Exhausted),
    };
    evaluate_each(balls, expr, |id| is_needed[id.index()], variable, call)
}

/// The two values, and unless they are exact, a power of ten that they are multiples of and correct to.
fn told_apart(left: &Ball, right: &Ball) -> Option<([BigRational; 2], Option<BigRational>)> {
    let results = [left.middle(), right.middle()];
    let (gap, radius) = ((&results[0] - &results[1]).abs(), left.radius().max(right.radius()));
    // With this margin the unit below is at most a fifth of the gap, so the rounded values differ too.
    if gap <= &radius * BigInt::from(100) {
        return None;
    } else if radius.is_zero() {
        return Some((results, None));
    }
    let size = results[0].abs().max(results[1].abs());
    let wanted = (floor_log10(&size) + 1 - SHOWN_DIGITS).min(floor_log10(&gap) - 2);
    let unit = power_of_ten(wanted.max(floor_log10(&(&radius + &radius)) + 1));
    Some((results.map(|result| (result / &unit).round() * &unit), Some(unit)))
}

fn power_of_ten(exponent: i32) -> BigRational {
    BigRational::from_integer(10.into()).pow(exponent)
}

/// The number must be positive.
fn floor_log10(number: &BigRational) -> i32 {
    let bits = number.numer().bits() as f64 - number.denom().bits() as f64;
    let above = ((bits + 1.0) * std::f64::consts::LOG10_2).ceil() as i32;
    (above - 3..=above).rfind(|&exponent| power_of_ten(exponent) <= *number).unwrap_or(above - 3)
}

/// An error if a constant such as `sqrt(-1)` or `log(0)` certainly has no real value.
pub(in crate::equiv) fn refuse_undefined_constants(outputs: &Outputs) -> Result<(), CheckError> {
    let expr = &outputs.expr;
    let values = evaluate(&mut Balls::new(PRECISION), expr, &[], &expr.constant_nodes());
    let undefined = values.iter().position(|value| matches!(value, Err(Halt::Undefined)));
    undefined.map_or(Ok(()), |index| Err(outputs.undefined(NodeId::new(index))))
}

/// The significant digits to which all outputs agree at a few points, at worst.
pub(in crate::equiv) fn agreeing_digits(outputs: &Outputs, seed: u64) -> Option<u32> {
    if outputs.expr.nodes().len() as u64 > MOST_STEPS / 16 {
        return None;
    }
    let mut rng = Rng::new(seed);
    let mut search = Search::new(outputs, &mut rng);
    let is_needed = vec![true; outputs.expr.nodes().len()];
    let mut worst = BigRational::zero();
    for style in [Style::UnitInterval, Style::Fractions, Style::UnitInterval, Style::Naturals] {
        // An offset keeps the point away from where simple formulas vanish.
        let offset = |search: &mut Search<'_>| search.draw(Style::UnitInterval) / BigInt::from(61);
        let point = Vec::from_iter(
            (0..outputs.expr.names().len()).map(|_| search.draw(style) + offset(&mut search)),
        );
        let values = search.evaluate(&point, &is_needed);
        for sides in &outputs.sides {
            let [Ok(left), Ok(right)] = sides.map(|side| &values[side.index()]) else { continue };
            if told_apart(left, right).is_some() {
                let [left, right] = [left, right].map(Ball::middle);
                worst = worst.max((&left - &right).abs() / left.abs().max(right.abs()));
            }
        }
    }
    // To the nearest digit: 0.333 is 1/3 to three.
    let rounded = Some(worst * BigInt::from(3)).filter(|error| error.is_positive())?;
    (-floor_log10(&rounded)).to_u32()
}
