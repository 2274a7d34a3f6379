//! A supply of primes.

use super::Field;

/// With these bases, the Miller–Rabin test is exact below 2⁶⁴.
const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// It has no pattern in its bits, so no everyday coefficient is small modulo it by accident.
const FIRST: Field = Field::new(0x5bd1_e995_5bd1_ed2b);

/// The primes from [`FIRST`] upwards.
#[derive(Default)]
pub(in crate::poly) struct Primes {
    last: Option<Field>,
}

impl Primes {
    pub(in crate::poly) fn next_field(&mut self) -> Field {
        let after = |last: Field| {
            let mut candidate = last.prime + 2;
            while !is_prime(candidate) {
                candidate += 2;
            }
            Field::new(candidate)
        };
        *self.last.insert(self.last.map_or(FIRST, after))
    }
}

/// For a number above the bases.
fn is_prime(number: u64) -> bool {
    if BASES.iter().any(|&base| number.is_multiple_of(base)) {
        return false;
    }
    let (ring, twos) = (Field::new(number), (number - 1).trailing_zeros());
    BASES.iter().all(|&base| {
        let start = ring.pow(ring.of_word(base), (number - 1) >> twos);
        let squares = std::iter::successors(Some(start), |&power| Some(ring.mul(power, power)));
        start == ring.one || squares.take(twos as usize).any(|power| power == ring.neg(ring.one))
    })
}
