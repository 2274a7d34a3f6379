//! Expansion and evaluation by the definitions, slow and plain, with none of the library's algorithms.

use std::collections::BTreeMap;

use egg::{Id, RecExpr};
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};
use pathsum::expr::Expr;
use pathsum::shorten::Term;

/// A sum of words with non-zero coefficients. Letters do not commute until [`Self::commuted`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial(pub BTreeMap<Vec<String>, BigRational>);

impl Polynomial {
    pub fn of_words(words: impl IntoIterator<Item = (Vec<String>, BigRational)>) -> Self {
        let mut sum: BTreeMap<Vec<String>, BigRational> = BTreeMap::new();
        for (word, coefficient) in words {
            *sum.entry(word).or_default() += coefficient;
        }
        sum.retain(|_, coefficient| !coefficient.is_zero());
        Self(sum)
    }

    pub fn constant(value: BigRational) -> Self {
        Self::of_words([(Vec::new(), value)])
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// With the letters of each word sorted, which makes equal polynomials identical.
    pub fn commuted(&self) -> Self {
        Self::of_words(self.0.clone().into_iter().map(|(mut word, coefficient)| {
            word.sort();
            (word, coefficient)
        }))
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self::of_words(self.0.clone().into_iter().chain(other.0.clone()))
    }

    pub fn negated(&self) -> Self {
        Self::of_words(self.0.iter().map(|(word, coefficient)| (word.clone(), -coefficient)))
    }

    pub fn times(&self, other: &Self) -> Self {
        Self::of_words(self.0.iter().flat_map(|(left, a)| {
            other.0.iter().map(move |(right, b)| ([&left[..], &right[..]].concat(), a * b))
        }))
    }

    pub fn value_at(&self, weight: impl Fn(&str) -> BigRational) -> BigRational {
        let product =
            |word: &[String]| word.iter().map(|name| weight(name)).product::<BigRational>();
        self.0.iter().map(|(word, coefficient)| product(word) * coefficient).sum()
    }
}

/// A quotient of commutative polynomials, not reduced. `==` multiplies across.
#[derive(Clone, Debug)]
pub struct Fraction {
    pub numerator: Polynomial,
    pub denominator: Polynomial,
}

impl PartialEq for Fraction {
    fn eq(&self, other: &Self) -> bool {
        self.numerator.times(&other.denominator).commuted()
            == other.numerator.times(&self.denominator).commuted()
    }
}

/// Just enough arithmetic to interpret a term.
trait Algebra: Clone {
    fn constant(value: BigRational) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn inverse(&self) -> Option<Self>;
}

impl Algebra for BigRational {
    fn constant(value: BigRational) -> Self {
        value
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn inverse(&self) -> Option<Self> {
        (!self.is_zero()).then(|| self.recip())
    }
}

impl Algebra for Polynomial {
    fn constant(value: BigRational) -> Self {
        Self::constant(value)
    }

    fn plus(&self, other: &Self) -> Self {
        self.plus(other)
    }

    fn times(&self, other: &Self) -> Self {
        self.times(other)
    }

    fn inverse(&self) -> Option<Self> {
        let constant = self.0.get(&Vec::new()).filter(|_| self.0.len() == 1)?;
        Some(Self::constant(constant.recip()))
    }
}

impl From<Polynomial> for Fraction {
    fn from(numerator: Polynomial) -> Self {
        Self { numerator: numerator.commuted(), denominator: Polynomial::constant(One::one()) }
    }
}

impl Algebra for Fraction {
    fn constant(value: BigRational) -> Self {
        Polynomial::constant(value).into()
    }

    fn plus(&self, other: &Self) -> Self {
        let (left, right) =
            (self.numerator.times(&other.denominator), other.numerator.times(&self.denominator));
        let denominator = self.denominator.times(&other.denominator).commuted();
        Self { numerator: left.plus(&right).commuted(), denominator }
    }

    fn times(&self, other: &Self) -> Self {
        Self {
            numerator: self.numerator.times(&other.numerator).commuted(),
            denominator: self.denominator.times(&other.denominator).commuted(),
        }
    }

    fn inverse(&self) -> Option<Self> {
        let Self { numerator: denominator, denominator: numerator } = self.clone();
        (!denominator.is_zero()).then_some(Self { numerator, denominator })
    }
}

/// `None` if a divisor has no inverse.
fn interpret<A: Algebra>(expr: &Expr, variable: impl Fn(&str) -> A) -> Option<A> {
    let terms = RecExpr::<Term>::from(expr);
    let (one, minus_one) = (A::constant(One::one()), A::constant(-BigRational::one()));
    let mut values: Vec<A> = Vec::new();
    for term in &terms {
        let at = |id: &Id| &values[usize::from(*id)];
        values.push(match term {
            Term::Var(name) => variable(name),
            Term::Const(value) => A::constant(BigRational::clone(value)),
            Term::Neg(a) => minus_one.times(at(a)),
            Term::Add([a, b]) => at(a).plus(at(b)),
            Term::Sub([a, b]) => at(a).plus(&minus_one.times(at(b))),
            Term::Mul([a, b]) => at(a).times(at(b)),
            Term::Div([a, b]) => at(a).times(&at(b).inverse()?),
            Term::Pow([base, exponent]) => {
                let Term::Const(exponent) = &terms[*exponent] else {
                    panic!("a variable exponent")
                };
                let exponent = exponent.to_i64().expect("a small exponent");
                let base = if exponent < 0 { at(base).inverse()? } else { at(base).clone() };
                (0..exponent.abs()).fold(one.clone(), |power, _| power.times(&base))
            }
            other => panic!("the oracle does not know `{other}`"),
        });
    }
    values.pop()
}

fn letter(name: &str) -> Polynomial {
    Polynomial::of_words([(vec![name.to_owned()], One::one())])
}

/// The expansion with the order of factors kept. Only constants may divide.
pub fn expand_in_order(expr: &Expr) -> Polynomial {
    interpret(expr, letter).expect("a polynomial")
}

/// The expansion where factors commute. Only constants may divide.
pub fn expand(expr: &Expr) -> Polynomial {
    let Fraction { numerator, denominator } = expand_fraction(expr).expect("no division by zero");
    numerator.times(&denominator.inverse().expect("a polynomial"))
}

/// The rational function, or `None` if some divisor is zero everywhere.
pub fn expand_fraction(expr: &Expr) -> Option<Fraction> {
    interpret(expr, |name| letter(name).into())
}

/// The exact value, or `None` on a division by zero.
pub fn value_at(expr: &Expr, weight: impl Fn(&str) -> BigRational) -> Option<BigRational> {
    interpret(expr, weight)
}
