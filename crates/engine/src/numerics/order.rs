//! Sorting by a number.
//!
//! The standard sort is compiled again for each type and comparison, and is large. This one is
//! compiled once.

/// Sorts `items` so that their `number` rises. Equal ones keep their order.
pub fn sort_by_number<T>(items: &mut [T], number: impl Fn(&T) -> f64) {
    let numbers: Vec<f64> = items.iter().map(number).collect();
    for (place, other) in swaps(&numbers).into_iter().enumerate() {
        items.swap(place, other);
    }
}

/// For each place in turn, the place to swap it with, so that `numbers` come out sorted.
#[inline(never)]
fn swaps(numbers: &[f64]) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..numbers.len()).collect();
    sources.sort_by(|&a, &b| numbers[a].total_cmp(&numbers[b]));

    // Where each item is now, and which item is at each place.
    let mut place_of: Vec<usize> = (0..numbers.len()).collect();
    let mut item_at = place_of.clone();
    for (place, source) in sources.iter_mut().enumerate() {
        let other = place_of[*source];
        let displaced = item_at[place];
        item_at[other] = displaced;
        place_of[displaced] = other;
        *source = other;
    }
    sources
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::random::generator;
    use rand::RngExt;

    #[test]
    fn it_is_the_standard_stable_sort() {
        for length in 0..200 {
            let mut random = generator(1, length);
            let mut items: Vec<(f64, u64)> = (0..length)
                .map(|place| (f64::from(random.random_range(-9..9)), place))
                .collect();
            let mut expected = items.clone();
            expected.sort_by(|a, b| a.0.total_cmp(&b.0));
            sort_by_number(&mut items, |item| item.0);
            assert_eq!(items, expected);
        }
    }
}
