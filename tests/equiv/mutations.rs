//! Random expressions against a rewritten or a mutated copy, judged by naive expansion.

use std::sync::Arc;

use egg::{Id, RecExpr};
use num_rational::BigRational;
use pathsum::equiv::{CheckError, Checker, Verdict};
use pathsum::expr::Expr;
use pathsum::shorten::Term;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::common::{self, Polynomial};
use crate::{assert_holds, parse, sampler, word};

/// The expression with one label, operator or coefficient changed, or two operands swapped.
fn mutated(expr: &Expr, place: Index, choice: usize) -> Expr {
    let mut terms: Vec<Term> = RecExpr::from(expr).into();
    let place = place.index(terms.len());
    let operators: [fn([Id; 2]) -> Term; 4] = [Term::Add, Term::Sub, Term::Mul, Term::Div];
    let operator = operators[choice % if expr.divides() { 4 } else { 3 }];
    terms[place] = match &terms[place] {
        Term::Var(_) => Term::Var(["w", "x", "y", "z"][choice % 4].into()),
        Term::Const(value) => Term::Const(Arc::new(&**value + BigRational::from_integer(1.into()))),
        &Term::Neg(operand) | &Term::Pow([operand, _]) => operator([operand, operand]),
        &Term::Mul([a, b]) if choice >= 8 => Term::Mul([b, a]),
        &(Term::Add([a, b]) | Term::Sub([a, b]) | Term::Mul([a, b]) | Term::Div([a, b])) => {
            operator([a, b])
        }
        other => panic!("the generators make no `{other}`"),
    };
    Expr::try_from(&RecExpr::from(terms)).unwrap()
}

fn with_mutant(original: impl Strategy<Value = Expr>) -> impl Strategy<Value = (Expr, Expr)> {
    (original, any::<Index>(), 0..12usize)
        .prop_map(|(expr, place, choice)| (mutated(&expr, place, choice), expr))
}

fn written(polynomial: &Polynomial) -> String {
    let term = |(word, coefficient): (&Vec<String>, _)| {
        word.iter().fold(format!(" + ({coefficient})"), |term, name| format!("{term}*{name}"))
    };
    format!("(0{})", polynomial.0.iter().map(term).collect::<String>())
}

/// The witness's monomial has the coefficients that it claims, and they differ.
fn assert_names_a_term(verdict: &Verdict, sides: [Polynomial; 2], commutes: bool) {
    let witness = verdict.witness().unwrap();
    let (monomial, mut word) = (witness.monomial().unwrap(), word(witness));
    if commutes {
        word.sort();
    }
    let [left, right] = sides.map(|side| side.0.get(&word).cloned().unwrap_or_default());
    assert_eq!((monomial.left(), monomial.right()), (&left, &right));
    assert_ne!(left, right);
}

proptest! {
    #![proptest_config(common::config(1000))]

    #[test]
    fn polynomials_get_the_right_verdict((left, right) in with_mutant(common::polynomial(5))) {
        let sides = [common::expand(&left), common::expand(&right)];
        let verdict = Checker::new().check(&left, &right).unwrap();
        if sides[0] == sides[1] {
            prop_assert_eq!(&verdict, &Verdict::Proved);
        } else {
            assert_holds(verdict.witness().unwrap(), &left, &right);
            assert_names_a_term(&verdict, sides, true);
        }
        prop_assert_eq!(sampler().check(&left, &right).unwrap().is_equal(), verdict.is_equal());
    }

    #[test]
    fn rational_functions_get_the_right_verdict((left, right) in with_mutant(common::expression(4))) {
        let expected = common::expand_fraction(&left).zip(common::expand_fraction(&right));
        for (checker, proves) in [(Checker::new(), true), (sampler(), false)] {
            match (checker.check(&left, &right), &expected) {
                (Err(CheckError::ZeroDivisor { divisor, .. }), None) => {
                    prop_assert!(common::expand_fraction(&divisor).unwrap().numerator.is_zero());
                }
                (Ok(Verdict::Different(witness)), Some(_)) => assert_holds(&witness, &left, &right),
                (Ok(verdict), Some((one, other))) => {
                    prop_assert_eq!(one, other);
                    prop_assert!(!proves || verdict == Verdict::Proved);
                }
                (result, _) => prop_assert!(false, "{result:?}"),
            }
        }
    }

    #[test]
    fn words_get_the_right_verdict((left, right) in with_mutant(common::polynomial(4))) {
        let sides = [common::expand_in_order(&left), common::expand_in_order(&right)];
        let verdict = Checker::new().noncommutative(true).check(&left, &right).unwrap();
        if sides[0] == sides[1] {
            prop_assert_eq!(&verdict, &Verdict::Proved);
        } else {
            assert_names_a_term(&verdict, sides, false);
        }
        let sampled = sampler().noncommutative(true).check(&left, &right).unwrap();
        prop_assert_eq!(sampled.is_equal(), verdict.is_equal());
    }

    #[test]
    fn an_expression_is_proved_equal_to_its_expansion(expr in common::expression(4)) {
        if let Some(common::Fraction { numerator, denominator }) = common::expand_fraction(&expr) {
            let expanded = parse(&format!("{}/{}", written(&numerator), written(&denominator)));
            prop_assert_eq!(Checker::new().check(&expr, &expanded), Ok(Verdict::Proved));
        }
    }

    /// A random point never sees these differ, so only the diagram can keep them from a proof.
    #[test]
    fn reordered_factors_are_equal_exactly_if_they_commute(expr in common::polynomial(4)) {
        let (in_order, sorted) = (common::expand_in_order(&expr), common::expand(&expr));
        let checker = Checker::new().noncommutative(true);
        prop_assert_eq!(checker.check(&expr, &parse(&written(&in_order))), Ok(Verdict::Proved));
        let verdict = checker.check(&expr, &parse(&written(&sorted))).unwrap();
        prop_assert_eq!(verdict.is_equal(), in_order == sorted);
    }
}
