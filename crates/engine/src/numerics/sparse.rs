//! A sparse matrix that multiplies lanes quickly: four rows at a time, so that each value that is loaded serves four sums.

use super::real::{Real, Rows};
use std::collections::BTreeMap;

#[derive(Debug, Clone)]
pub struct Sparse {
    /// For each four rows, the columns in which any has an entry, each with its place among the `entries`.
    blocks: Vec<Vec<(usize, usize)>>,
    entries: Rows<4>,
}

impl Sparse {
    /// Takes each row as its columns and their values.
    pub fn new(rows: &[Vec<(usize, f64)>]) -> Self {
        let mut entries = vec![[0.0; 4]];
        let block = |four: &[Vec<(usize, f64)>]| {
            let mut columns: BTreeMap<usize, [f64; 4]> = BTreeMap::new();
            for (i, row) in four.iter().enumerate() {
                row.iter()
                    .for_each(|&(column, value)| columns.entry(column).or_default()[i] += value);
            }
            let first = entries.len();
            entries.extend(columns.values());
            columns.into_keys().zip(first..).collect()
        };
        Self {
            blocks: rows.chunks(4).map(block).collect(),
            entries: Rows::new(entries),
        }
    }

    /// Writes the product with `vector` into `sums`.
    #[inline(always)]
    pub fn times<T: Real>(&self, vector: &[T], sums: &mut [T]) {
        for (block, sums) in self.blocks.iter().zip(sums.chunks_mut(4)) {
            let mut totals = [sums[0].constant(0.0); 4];
            for &(column, place) in block {
                let factors = totals[0].constants(&self.entries, place);
                for i in 0..4 {
                    totals[i] = vector[column].mul_add(factors[i], totals[i]);
                }
            }
            sums.iter_mut()
                .zip(totals)
                .for_each(|(sum, total)| *sum = total);
        }
    }
}
