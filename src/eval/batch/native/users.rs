//! Who reads each value.

use super::select::{Operation, Value};

/// For each value, the positions in an order of the operations that read it, ascending.
pub(super) struct Users {
    starts: Vec<u32>,
    positions: Vec<u32>,
}

impl Users {
    pub(super) fn new(operations: &[Operation], order: &[Value]) -> Self {
        let mut starts = vec![0u32; operations.len() + 1];
        for &user in order {
            operations[user].distinct_operands().for_each(|operand| starts[operand] += 1);
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        // Each list is filled from its end, which leaves `starts` at its start.
        let mut positions = vec![0; total as usize];
        for (position, &user) in order.iter().enumerate().rev() {
            for operand in operations[user].distinct_operands() {
                starts[operand] -= 1;
                positions[starts[operand] as usize] = position as u32;
            }
        }
        Self { starts, positions }
    }

    pub(super) fn of(&self, value: Value) -> &[u32] {
        &self.positions[self.starts[value] as usize..self.starts[value + 1] as usize]
    }

    /// How many read each value.
    pub(super) fn counts(&self) -> Vec<u32> {
        self.starts.windows(2).map(|pair| pair[1] - pair[0]).collect()
    }
}
