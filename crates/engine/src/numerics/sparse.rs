//! A sparse matrix that multiplies lanes quickly. It takes four rows at a time, so that each value
//! that is loaded serves four sums.

use super::real::{Real, Rows};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

const BLOCK_ROWS: usize = 4;

/// One entry of a row. It is stored as a pair.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(from = "(usize, f64)", into = "(usize, f64)")]
pub struct Entry {
    pub column: usize,
    pub value: f64,
}

impl From<(usize, f64)> for Entry {
    fn from((column, value): (usize, f64)) -> Self {
        Self { column, value }
    }
}

impl From<Entry> for (usize, f64) {
    fn from(entry: Entry) -> Self {
        (entry.column, entry.value)
    }
}

/// A column in which some row of a block has an entry.
#[derive(Debug, Clone, Copy)]
struct BlockColumn {
    column: usize,
    /// The index of the block's entries in this column, in [`Sparse::entries`].
    place: usize,
}

#[derive(Debug, Clone)]
pub struct Sparse {
    blocks: Vec<Vec<BlockColumn>>,
    entries: Rows<BLOCK_ROWS>,
}

impl Sparse {
    pub fn new(rows: &[Vec<Entry>]) -> Self {
        // A table may not be empty, although the matrix may.
        let mut entries = vec![[0.0; BLOCK_ROWS]];
        let mut blocks = Vec::new();
        for block_rows in rows.chunks(BLOCK_ROWS) {
            let mut columns: BTreeMap<usize, [f64; BLOCK_ROWS]> = BTreeMap::new();
            for (i, row) in block_rows.iter().enumerate() {
                for entry in row {
                    columns.entry(entry.column).or_default()[i] += entry.value;
                }
            }
            let mut block = Vec::new();
            for (column, values) in columns {
                let place = entries.len();
                block.push(BlockColumn { column, place });
                entries.push(values);
            }
            blocks.push(block);
        }
        Self {
            blocks,
            entries: Rows::new(entries),
        }
    }

    /// Writes the product with `vector` into `sums`.
    #[inline(always)]
    pub fn times<T: Real>(&self, vector: &[T], sums: &mut [T]) {
        for (block, sums) in self.blocks.iter().zip(sums.chunks_mut(BLOCK_ROWS)) {
            let mut totals = [sums[0].constant(0.0); BLOCK_ROWS];
            for &BlockColumn { column, place } in block {
                let factors = totals[0].constant_row(&self.entries, place);
                for i in 0..BLOCK_ROWS {
                    totals[i] = vector[column].mul_add(factors[i], totals[i]);
                }
            }
            for (sum, total) in sums.iter_mut().zip(totals) {
                *sum = total;
            }
        }
    }
}
