//! Polynomials that are irreducible by construction, and products of them.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use egg::{Id, RecExpr};
use num_rational::BigRational;
use num_traits::ToPrimitive;
use pathsum::expr::Expr;
use pathsum::shorten::Term;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::{common, parse};

const VARIABLES: [&str; 3] = ["x", "y", "z"];

/// The exponent of each factor, which is scaled so that its first coefficient is 1.
pub type Factors = BTreeMap<Vec<(Vec<String>, BigRational)>, i64>;

/// `a·vⁿ + p·(1 + p·c + Σ cᵢ·mᵢ)`, with each mᵢ of degree below n in v and not 1, and a prime to p.
/// It is irreducible by Eisenstein's criterion.
pub fn irreducible() -> impl Strategy<Value = String> {
    let terms = vec((-3..=3, [0..3u32, 0..2, 0..2]), 0..3);
    (0..3usize, 1..=3u32, select(&[2, 3][..]), select(&[1, -1, 5][..]), -1..=1, terms).prop_map(
        |(main, degree, prime, leading, constant, terms)| {
            let [v, a, b] = [0, 1, 2].map(|at| VARIABLES[(main + at) % 3]);
            let mut text = format!("{leading}*{v}^{degree} + {prime}*(1 + {prime}*({constant}))");
            for (number, [i, j, k]) in terms {
                if i % degree + j + k > 0 {
                    text += &format!(" + {prime}*({number})*{v}^{}*{a}^{j}*{b}^{k}", i % degree);
                }
            }
            text
        },
    )
}

/// Irreducible bases, each with an exponent.
pub fn powers(count: RangeInclusive<usize>) -> impl Strategy<Value = Vec<(String, i64)>> {
    vec((irreducible(), select(&[1, 1, 1, 2][..])), count)
}

pub fn product(powers: &[(String, i64)]) -> String {
    Vec::from_iter(powers.iter().map(|(base, exponent)| format!("({base})^({exponent})"))).join("*")
}

/// The bases of an expression as it is written, but for numbers, and with multiples of one base merged.
pub fn written_factors(expr: &Expr) -> Factors {
    let terms = RecExpr::<Term>::from(expr);
    let (mut factors, mut pending) = (Factors::new(), vec![(terms.root(), 1)]);
    while let Some((id, exponent)) = pending.pop() {
        match &terms[id] {
            Term::Const(_) => {}
            &Term::Neg(a) => pending.push((a, exponent)),
            &Term::Mul([a, b]) => pending.extend([(a, exponent), (b, exponent)]),
            &Term::Div([a, b]) => pending.extend([(a, exponent), (b, -exponent)]),
            &Term::Pow([base, power]) => {
                let Term::Const(power) = &terms[power] else { panic!("a variable exponent") };
                pending.push((base, exponent * power.to_i64().unwrap()));
            }
            _ => *factors.entry(monic(&terms, id)).or_default() += exponent,
        }
    }
    factors.retain(|_, exponent| *exponent != 0);
    factors
}

pub fn factors_of_text(text: &str) -> Factors {
    written_factors(&parse(text))
}

fn monic(terms: &RecExpr<Term>, root: Id) -> Vec<(Vec<String>, BigRational)> {
    let part = egg::Language::build_recexpr(&terms[root], |id| terms[id].clone());
    let polynomial = common::expand(&Expr::try_from(&part).unwrap()).0;
    let first = polynomial.values().next().unwrap().clone();
    polynomial.into_iter().map(|(word, number)| (word, number / &first)).collect()
}
