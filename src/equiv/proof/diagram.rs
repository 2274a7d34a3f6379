//! Sums and products of polynomials in canonical form, without recursion.

use num_rational::BigRational;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::factored::Polynomials;
use super::store::{Level, Poly, Shape, Store, Vertex};
use super::weights::{Weight, Weights};
use crate::equiv::algebra::{Algebra, Budget, Halt, square_and_multiply};

/// A step makes at most two vertices, so within this budget their numbers fit 32 bits.
const MOST_STEPS: u64 = 2_000_000_000;

/// An operation remembers all its own answers. Of earlier ones it has at least so many, and the
/// rest are dropped so that look-ups stay in the cache.
const KEPT_ANSWERS: usize = 1 << 15;

/// `first + ratio * second`, or `first * second` if the ratio is zero.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Question {
    first: Shape,
    second: Shape,
    ratio: Weight,
}

/// Each task, with those that it schedules, leaves one more polynomial on the stack of results.
#[derive(Clone, Copy)]
enum Task {
    Add(Poly, Poly),
    Mul(Poly, Poly),
    /// Replaces the last two results by `low + x^exponent * high`.
    Join {
        level: Level,
        exponent: u32,
    },
    /// Notes that the last result answers the question, and scales it.
    Finish {
        question: Question,
        scale: Weight,
    },
}

pub(super) struct Diagram {
    pub(super) store: Store,
    pub(super) weights: Weights,
    commutes: bool,
    answers: FxHashMap<Question, Poly>,
    older_answers: FxHashMap<Question, Poly>,
    tasks: Vec<Task>,
    results: Vec<Poly>,
}

impl Diagram {
    pub(super) fn new(commutes: bool, steps: u64) -> Self {
        Self {
            store: Store::new(),
            weights: Weights::new(Budget(steps.min(MOST_STEPS))),
            commutes,
            answers: FxHashMap::default(),
            older_answers: FxHashMap::default(),
            tasks: Vec::new(),
            results: Vec::new(),
        }
    }

    pub(super) fn variable(&mut self, level: Level) -> Result<Poly, Halt> {
        self.make(level, 1, Poly::ZERO, Poly::ONE)
    }

    /// Adds in a balanced tree: adding one by one would copy a growing sum again and again.
    pub(super) fn sum(&mut self, summands: &mut Vec<Poly>) -> Result<Poly, Halt> {
        if summands.len() > 2 {
            summands.sort_by_key(|&poly| self.store.level(poly));
        }
        while summands.len() > 1 {
            let halved = summands.len().div_ceil(2);
            for index in 0..halved {
                let second = summands.get(2 * index + 1).unwrap_or(&Poly::ZERO);
                summands[index] = self.add(&summands[2 * index], second)?;
            }
            summands.truncate(halved);
        }
        Ok(summands.pop().unwrap_or(Poly::ZERO))
    }

    #[inline]
    fn scale(&mut self, poly: Poly, factor: Weight) -> Result<Poly, Halt> {
        Ok(Poly::new(self.weights.mul(&poly.weight, &factor)?, poly.shape))
    }

    /// `low + x^exponent * high` in canonical form. `low` must start below `x`.
    fn make(&mut self, level: Level, exponent: u32, low: Poly, high: Poly) -> Result<Poly, Halt> {
        if high == Poly::ZERO {
            return Ok(low);
        }
        let low = Poly::new(self.weights.div(low.weight, high.weight)?, low.shape);
        let mut vertex = Vertex { level, exponent, low, high: high.shape };
        let inner = self.store.vertex(high.shape);
        if inner.level == level && inner.low == Poly::ZERO {
            vertex.exponent = exponent.checked_add(inner.exponent).ok_or(Halt::Exhausted)?;
            vertex.high = inner.high;
        }
        Ok(Poly::new(high.weight, self.store.intern(vertex)))
    }

    fn run(&mut self, task: Task) -> Result<Poly, Halt> {
        if self.answers.len() > KEPT_ANSWERS {
            let empty = FxHashMap::with_capacity_and_hasher(KEPT_ANSWERS, FxBuildHasher);
            self.older_answers = std::mem::replace(&mut self.answers, empty);
        }
        self.tasks.clear();
        self.results.clear();
        self.tasks.push(task);
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Add(left, right) => self.start_sum(left, right)?,
                Task::Mul(left, right) => self.start_product(left, right)?,
                Task::Join { level, exponent } => self.join(level, exponent)?,
                Task::Finish { question, scale } => {
                    let answer = self.pop_result()?;
                    self.answers.insert(question, answer);
                    self.push_scaled(answer, scale)?;
                }
            }
        }
        self.pop_result()
    }

    fn pop_result(&mut self) -> Result<Poly, Halt> {
        self.results.pop().ok_or(Halt::Undefined)
    }

    fn push_scaled(&mut self, poly: Poly, factor: Weight) -> Result<(), Halt> {
        let scaled = self.scale(poly, factor)?;
        self.results.push(scaled);
        Ok(())
    }

    fn recall(&mut self, question: Question) -> Option<Poly> {
        self.answers.get(&question).copied().or_else(|| {
            let answer = *self.older_answers.get(&question)?;
            self.answers.insert(question, answer);
            Some(answer)
        })
    }

    /// Answers from memory if it can. Otherwise it schedules the joining of two halves at `top`,
    /// and the caller must schedule the high half and then the low one.
    fn needs_halves(
        &mut self,
        question: Question,
        scale: Weight,
        top: Vertex,
    ) -> Result<bool, Halt> {
        if let Some(answer) = self.recall(question) {
            return self.push_scaled(answer, scale).map(|()| false);
        }
        self.spend(1)?;
        self.tasks.push(Task::Finish { question, scale });
        self.tasks.push(Task::Join { level: top.level, exponent: top.exponent });
        Ok(true)
    }

    fn start_sum(&mut self, mut left: Poly, mut right: Poly) -> Result<(), Halt> {
        if left == Poly::ZERO || right == Poly::ZERO {
            self.results.push(if left == Poly::ZERO { right } else { left });
            return Ok(());
        }
        if left.shape == right.shape {
            let weight = self.weights.add(&left.weight, &right.weight)?;
            self.results.push(Poly::new(weight, left.shape));
            return Ok(());
        }
        let (mut top, mut other) = (self.store.vertex(left.shape), self.store.vertex(right.shape));
        if (other.level, other.exponent, right.shape) < (top.level, top.exponent, left.shape) {
            (left, right, top, other) = (right, left, other, top);
        }
        let ratio = self.weights.div(right.weight, left.weight)?;
        let question = Question { first: left.shape, second: right.shape, ratio };
        if self.needs_halves(question, left.weight, top)? {
            let (low, high) = if other.level != top.level {
                (right.shape.into(), Poly::ZERO)
            } else if other.exponent == top.exponent {
                (other.low, other.high.into())
            } else {
                let surplus = other.exponent - top.exponent;
                (other.low, self.make(top.level, surplus, Poly::ZERO, other.high.into())?)
            };
            let (low, high) = (self.scale(low, ratio)?, self.scale(high, ratio)?);
            self.tasks.extend([Task::Add(top.high.into(), high), Task::Add(top.low, low)]);
        }
        Ok(())
    }

    fn start_product(&mut self, left: Poly, right: Poly) -> Result<(), Halt> {
        if left.shape == Shape::ONE {
            return self.push_scaled(right, left.weight);
        }
        if right.shape == Shape::ONE {
            return self.push_scaled(left, right.weight);
        }
        let swap = self.commutes && self.store.level(right) < self.store.level(left);
        let (first, second) =
            if swap { (right.shape, left.shape) } else { (left.shape, right.shape) };
        let top = self.store.vertex(first);
        let scale = self.weights.mul(&left.weight, &right.weight)?;
        if self.needs_halves(Question { first, second, ratio: Weight::ZERO }, scale, top)? {
            let second = Poly::from(second);
            self.tasks.extend([Task::Mul(top.high.into(), second), Task::Mul(top.low, second)]);
        }
        Ok(())
    }

    fn join(&mut self, level: Level, exponent: u32) -> Result<(), Halt> {
        let (high, low) = (self.pop_result()?, self.pop_result()?);
        if self.store.level(low) > level {
            let joined = self.make(level, exponent, low, high)?;
            self.results.push(joined);
        } else {
            let shifted = self.make(level, exponent, Poly::ZERO, high)?;
            self.tasks.push(Task::Add(low, shifted));
        }
        Ok(())
    }
}

impl Polynomials for Diagram {
    fn weights(&mut self) -> &mut Weights {
        &mut self.weights
    }

    fn intern(&mut self, value: Poly) -> Result<Poly, Halt> {
        Ok(value)
    }

    fn fetch(&mut self, poly: Poly) -> Result<Poly, Halt> {
        Ok(poly)
    }

    fn level(&self, shape: Shape) -> Level {
        self.store.level(shape.into())
    }
}

/// Only constants have an inverse.
impl Algebra for Diagram {
    type Value = Poly;

    fn constant(&mut self, value: &BigRational) -> Result<Poly, Halt> {
        Ok(Poly::new(self.weights.constant(value)?, Shape::ONE))
    }

    fn neg(&mut self, value: &Poly) -> Result<Poly, Halt> {
        Ok(Poly::new(self.weights.neg(&value.weight)?, value.shape))
    }

    fn add(&mut self, left: &Poly, right: &Poly) -> Result<Poly, Halt> {
        self.run(Task::Add(*left, *right))
    }

    fn mul(&mut self, left: &Poly, right: &Poly) -> Result<Poly, Halt> {
        self.run(Task::Mul(*left, *right))
    }

    fn invert(&mut self, value: &Poly) -> Result<Poly, Halt> {
        match value.shape {
            Shape::ONE => Ok(Poly::new(self.weights.invert(&value.weight)?, Shape::ONE)),
            _ => Err(Halt::Undefined),
        }
    }

    /// A sum is multiplied in again and again, which costs less than squaring its large powers.
    fn power(&mut self, base: &Poly, exponent: u64) -> Result<Poly, Halt> {
        let mut rest = self.store.vertex(base.shape);
        while rest.low == Poly::ZERO && rest.high != Shape::ONE {
            self.spend(1)?;
            rest = self.store.vertex(rest.high);
        }
        match rest.low {
            Poly::ZERO => square_and_multiply(self, base, exponent),
            _ => (0..exponent).try_fold(Poly::ONE, |power, _| self.mul(base, &power)),
        }
    }
}
