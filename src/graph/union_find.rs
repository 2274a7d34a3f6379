//! Disjoint sets, as an array in which each member points towards the leader of its set.

/// The leader of a member's set. It halves the path on the way.
pub(crate) fn find_leader(leader: &mut [usize], mut member: usize) -> usize {
    while leader[member] != member {
        leader[member] = leader[leader[member]];
        member = leader[member];
    }
    member
}

/// Joins two sets under the lower of their leaders. Returns `true` if they were apart.
pub(crate) fn unite(leader: &mut [usize], one: usize, other: usize) -> bool {
    let (a, b) = (find_leader(leader, one), find_leader(leader, other));
    leader[a.max(b)] = a.min(b);
    a != b
}
