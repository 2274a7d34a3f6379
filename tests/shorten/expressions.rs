//! Starting from an expression alone.

use pathsum::Limits;
use pathsum::expr::Expr;
use pathsum::io::{Format, write_expr};
use pathsum::shorten::{Effort, Rules, ShortenError, Shortener};
use proptest::prelude::*;

use crate::common::{
    Edges, config, expand, expand_fraction, expand_in_order, expression, polynomial,
    series_parallel,
};
use crate::{apply, brief, counts, family, parse};

fn shortened(text: &str) -> String {
    let result = Shortener::new().run(&parse(text)).unwrap();
    assert!(result.verdict().is_equal());
    write_expr(result.expr(), Format::Text, &Limits::default()).unwrap()
}

/// The path sum multiplied out, with its factors and summands in any order.
fn shuffled_expansion(edges: Edges) -> impl Strategy<Value = Expr> {
    let paths: Vec<_> = edges.paths().into_iter().map(|path| Just(path).prop_shuffle()).collect();
    let products =
        paths.prop_map(|paths| paths.iter().map(|path| path.join("*")).collect::<Vec<_>>());
    products.prop_shuffle().prop_map(|products| parse(&products.join(" + ")))
}

/// The depth-first formula written out, with the operands at each place in an order of their own.
fn shuffled_depth_first(vertex: usize, last: usize, coin: &mut impl FnMut() -> bool) -> String {
    let mut summands = Vec::new();
    for (next, letter) in
        [(vertex + 1, 'q'), (vertex + 2, 'p')].into_iter().filter(|step| step.0 <= last)
    {
        let label = format!("{letter}{}", vertex * 7 % 101);
        let rest = (next < last).then(|| shuffled_depth_first(next, last, coin));
        summands.push(match rest {
            None => label,
            Some(rest) if coin() => format!("{label}*({rest})"),
            Some(rest) => format!("({rest})*{label}"),
        });
    }
    if coin() {
        summands.reverse();
    }
    summands.join(" + ")
}

#[test]
fn small_inputs_come_out_as_a_person_would_write_them() {
    for (input, expected) in [
        ("0", "0"),
        ("7", "7"),
        ("x", "x"),
        ("x - x", "0"),
        ("p*q*0*r + s + t - s", "t"),
        ("4294967296*4294967296*x + x", "18446744073709551617*x"),
        ("x*x*x", "x^3"),
        ("x^2 + 2*x*y + y^2", "(x + y)^2"),
        ("a*b - a*c", "a*(b - c)"),
        ("(a*b + a*c)/(d*e + d*f)", "a*(b + c)/(d*(e + f))"),
    ] {
        assert_eq!(shortened(input), expected, "{input}");
    }
}

#[test]
fn divisors_are_taken_out_and_cancelled() {
    for (input, expected) in [
        ("a/c + b/c", "(a + b)/c"),
        ("a*c^-2 - b/c^2", "(a - b)/c^2"),
        ("2*a/(c + d) + e + 2*b/(d + c)", "e + 2*(a + b)/(c + d)"),
        ("a*b*x/(c*x)", "a*b/c"),
        ("a/(b/c)/c", "a/b"),
        ("(x^2 - 1)/(x - 1)", "x + 1"),
        ("x/(x + 1) + y + 1/(x + 1)", "1 + y"),
        ("(a*c + a*d + b*c + b*d)/(a + b)^1/e", "(c + d)/e"),
    ] {
        assert_eq!(shortened(input), expected, "{input}");
    }
}

#[test]
fn common_factors_and_kernels_are_found() {
    for (input, terms) in [
        ("a*z*w + b*z*w + c*z*w", 5),
        ("p*r + p*s + q*r + q*s + 7", 4),
        ("a*b + b*c + c*a", 5),
        ("a*b + a + b", 2),
        ("a^2 + a*b + a*c + b*c", 4),
        ("a*c + a*d + b*c + b*d + a*e + e*f", 7),
        ("6*a*c - 9*a*d + 4*b*c - 6*b*d", 4),
    ] {
        assert_eq!(counts(&Shortener::new().run(&parse(input)).unwrap()).0, terms, "{input}");
    }
}

#[test]
fn a_coefficient_that_a_prime_divides_is_not_lost() {
    for prime in [(1u128 << 61) - 1, (1 << 62) - 57, (1 << 63) - 25, (1 << 64) - 59] {
        let input = parse(&format!("{prime}*x*y + x*z"));
        assert_eq!(expand(brief().run(&input).unwrap().expr()), expand(&input));
    }
}

#[test]
fn a_divisor_that_is_always_zero_is_an_error() {
    let refused = brief().run(&parse("(x*(x+1) - x*x - x)/(x*(x+1) - x*x - x)"));
    assert!(matches!(refused, Err(ShortenError::Check(_))));
}

#[test]
fn a_shuffled_recurrence_is_read_as_its_graph() {
    let mut state = 1u32;
    let mut coin = || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        state >> 31 == 1
    };
    let input = parse(&shuffled_depth_first(1, 20, &mut coin));
    assert_eq!(counts(&brief().run(&input).unwrap()).0, 157);
}

#[test]
#[ignore = "slow"]
fn a_recurrence_too_long_to_expand_is_shortened_and_divided() {
    let start = apply("dfs-opposite", &family("fib:64"));
    assert_eq!(counts(&brief().run(&start).unwrap()), (1621, 597));
    assert!(
        brief().iter_limit(5).rules(Rules::quotient()).run(&start).unwrap().after().terms
            <= 496u32.into()
    );
}

#[test]
#[ignore = "slow"]
fn a_long_expanded_ladder_uses_each_label_once() {
    let rung = |level: usize| {
        let rail: String = (0..=level).map(|step| format!("r{step}*")).collect();
        ["a*c", "a*d", "b*c", "b*d"]
            .map(|pair| {
                rail.clone() + &pair.replace('*', &format!("{level}*")) + &level.to_string()
            })
            .join(" + ")
    };
    let input = parse(&(0..200).map(rung).collect::<Vec<_>>().join(" + "));
    assert_eq!(counts(&brief().iter_limit(4).run(&input).unwrap()).0, 5 * 200);
}

#[test]
#[ignore = "slow"]
fn deep_nesting_does_not_use_the_stack() {
    let depth = 20_000;
    let nest = (0..depth).map(|level| format!("x{level}*(y{level} + ")).collect::<String>()
        + "z"
        + &")".repeat(depth);
    let result = brief().iter_limit(1).run(&parse(&nest)).unwrap();
    assert_eq!(counts(&result).0, 2 * depth as u64 + 1);
}

proptest! {
    #![proptest_config(config(1))]

    #[test]
    fn an_expanded_fibonacci_sum_reaches_the_best_of_the_paper(input in Edges::fibonacci(12).disguised().prop_flat_map(shuffled_expansion)) {
        prop_assert_eq!(counts(&Shortener::new().effort(Effort::Quick).run(&input).unwrap()).0, 57);
    }
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    #[ignore = "slow"]
    fn an_expanded_series_parallel_sum_uses_each_label_once(input in series_parallel(30).prop_flat_map(shuffled_expansion)) {
        prop_assert_eq!(counts(&brief().run(&input).unwrap()).0, input.variables().len() as u64);
    }

    #[test]
    fn polynomials_stay_equal_and_get_no_longer(input in polynomial(4)) {
        let result = brief().iter_limit(1).run(&input).unwrap();
        prop_assert_eq!(expand(result.expr()), expand(&input));
        prop_assert!(result.after().terms <= input.size().terms);
    }

    #[test]
    fn order_is_kept_on_request(input in polynomial(4)) {
        let result = brief().keep_order(true).run(&input).unwrap();
        prop_assert_eq!(expand_in_order(result.expr()), expand_in_order(&input));
    }

    #[test]
    fn rational_functions_stay_equal_or_are_refused(input in expression(3)) {
        let result = brief().iter_limit(1).rules(Rules::default().and(Rules::quotient())).run(&input);
        prop_assert_eq!(result.ok().map(|result| expand_fraction(result.expr()).unwrap()), expand_fraction(&input));
    }
}
