//! Placing things along a line, in order and apart.

/// Something that wants to be somewhere.
#[derive(Clone, Copy)]
pub(super) struct Wish {
    pub(super) position: f64,
    pub(super) weight: f64,
    /// The room that it needs, half on each side.
    pub(super) extent: f64,
}

/// The positions nearest to the wishes, by weighted least squares, that keep their order and room.
///
/// With the room of all earlier items subtracted the positions need only rise, and pooling
/// adjacent violators solves that exactly in linear time.
pub(super) fn spread(wishes: &[Wish]) -> Vec<f64> {
    struct Pool {
        moment: f64,
        weight: f64,
        items: usize,
    }
    let mut offsets = Vec::with_capacity(wishes.len());
    let mut pools: Vec<Pool> = Vec::new();
    let mut taken = 0.0;
    for &Wish { position, weight, extent } in wishes {
        let offset = taken + extent / 2.0;
        taken += extent;
        offsets.push(offset);
        let mut pool = Pool { moment: weight * (position - offset), weight, items: 1 };
        while let Some(last) =
            pools.pop_if(|last| last.moment / last.weight > pool.moment / pool.weight)
        {
            pool.moment += last.moment;
            pool.weight += last.weight;
            pool.items += last.items;
        }
        pools.push(pool);
    }
    let levels =
        pools.iter().flat_map(|pool| std::iter::repeat_n(pool.moment / pool.weight, pool.items));
    levels.zip(offsets).map(|(level, offset)| level + offset).collect()
}
