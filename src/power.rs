//! Square-and-multiply, for anything that has a product.
//!
//! It goes from the top bit down, so it makes just the products that
//! [`Size::operations`](crate::expr::Size::operations) counts for a power. The checker has its own.

/// `base` to a power, or `None` if the exponent is 0.
#[inline(always)]
pub(crate) fn by_squaring<T: Clone>(
    base: &T,
    exponent: u64,
    multiply: impl FnMut(&T, &T) -> T,
) -> Option<T> {
    let top_bit = exponent.checked_ilog2()?.into();
    Some(by_bits(base, top_bit, |bit| exponent >> bit & 1 == 1, multiply))
}

/// The same for a positive exponent of any length, given by its bits.
#[inline(always)]
pub(crate) fn by_bits<T: Clone>(
    base: &T,
    top_bit: u64,
    is_set: impl Fn(u64) -> bool,
    mut multiply: impl FnMut(&T, &T) -> T,
) -> T {
    let mut power = base.clone();
    for bit in (0..top_bit).rev() {
        power = multiply(&power, &power);
        if is_set(bit) {
            power = multiply(&power, base);
        }
    }
    power
}
