//! A random walk among the ways to write a tensor as a sum of products.
//!
//! Two products that share a factor can *flip*: `a⊗b⊗c + a⊗b'⊗c' = a⊗(b + b')⊗c + a⊗b'⊗(c' − c)`. That
//! keeps their number, until a factor comes out as zero. A walk that is stuck *splits* a product, by
//! `a⊗b⊗c = a'⊗b⊗c + (a − a')⊗b⊗c`, so that it shares a factor with another.

use super::signs::Signs;
use crate::random::Rng;
use crate::work::Context;

/// The left form, the right form, and the signs in the outputs.
pub(super) type Product = [Signs; 3];

/// The attempts at a flip between two splits, for each pair of products.
const ATTEMPTS_PER_PAIR: usize = 64;

/// The walk has at most this many products more than the best.
const MAX_EXCESS: usize = 2;

/// Spends the context's work. Returns the fewest products that it met, if they are fewer than at the start.
pub(super) fn flip_for_a_while(start: &[Product], context: &mut Context) -> Option<Vec<Product>> {
    let (mut products, mut best) = (start.to_vec(), start.to_vec());
    let attempts = ATTEMPTS_PER_PAIR * start.len().pow(2);
    // An attempt takes about a third of a unit of work.
    while products.len() > 1 && context.spend(attempts as u64 / 3) {
        for _ in 0..attempts {
            if flip(&mut products, &mut context.rng).is_some() && products.len() < best.len() {
                best.clone_from(&products);
            }
        }
        if products.len() < best.len() + MAX_EXCESS {
            split(&mut products, &mut context.rng);
        } else if context.rng.below(ATTEMPTS_PER_PAIR) == 0 {
            products.clone_from(&best);
        }
    }
    (best.len() < start.len()).then_some(best)
}

/// Two different products, and one of the three factors.
fn choose(products: &[Product], rng: &mut Rng) -> Option<[usize; 3]> {
    let [first, second] = [(); 2].map(|()| rng.below(products.len()));
    (first != second).then(|| [first, second, rng.below(3)])
}

/// `None` if the two that are drawn cannot flip.
fn flip(products: &mut Vec<Product>, rng: &mut Rng) -> Option<()> {
    let [first, second, a] = choose(products, rng)?;
    let (mut x, mut y) = (products[first], products[second]);
    (x[a] == y[a] || x[a] == -y[a]).then_some(())?;
    let b = (a + 1 + rng.below(2)) % 3;
    let c = 3 - a - b;
    if x[a] != y[a] {
        (y[a], y[b]) = (-y[a], -y[b]);
    }
    if y[b] == x[b] || (y[b] != -x[b] && rng.below(2) == 0) {
        (y[b], y[c]) = (-y[b], -y[c]);
    }
    (x[b], y[c]) = (x[b].plus(y[b])?, y[c].plus(-x[c])?);
    (products[first], products[second]) = (x, y);
    if x[b].support() == 0 || y[c].support() == 0 {
        products.retain(|product| product.iter().all(|factor| factor.support() != 0));
    }
    Some(())
}

/// Splits a product and at once flips one half, since the two halves would soon join again.
fn split(products: &mut Vec<Product>, rng: &mut Rng) -> Option<()> {
    let [first, second, a] = choose(products, rng)?;
    let (b, c) = ((a + 1) % 3, (a + 2) % 3);
    let (mut x, mut y, mut rest) = (products[first], products[second], products[first]);
    (rest[a], x[a]) = (x[a].plus(-y[a])?, y[a]);
    (x[b], y[c]) = (x[b].plus(y[b])?, y[c].plus(-x[c])?);
    (products[first], products[second]) = (x, y);
    products.push(rest);
    products.retain(|product| product.iter().all(|factor| factor.support() != 0));
    Some(())
}
