//! Seeded streams of standard normal numbers.
//!
//! They come from the transform of Box and Muller, on whole vectors at once. A ziggurat, which branches on each number,
//! would take as long as the rest of a Monte Carlo run.

use super::lanes::{LANES, Lanes};
use super::real::Real;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::f64::consts::{FRAC_PI_2, LN_2, PI};

/// The random numbers of one realisation. They depend on nothing but the seed and the realisation's number.
pub fn generator(seed: u64, number: u64) -> Xoshiro256PlusPlus {
    let mut streams = [seed, !number].map(Xoshiro256PlusPlus::seed_from_u64);
    let mut state = [0; 32];
    for word in state.as_chunks_mut::<8>().0 {
        *word =
            (streams[0].random::<u64>() ^ streams[1].random::<u64>().rotate_left(17)).to_le_bytes();
    }
    Xoshiro256PlusPlus::from_seed(state)
}

/// Two normal numbers from each word: 31 bits give the radius, which reaches 6.6, one a sign, and 32 the angle.
#[inline(always)]
fn transformed<S: pulp::Simd>(simd: S, words: &[u64; LANES]) -> [Lanes<S>; 2] {
    let [mut mantissa, mut exponent, mut share, mut sign] = [Lanes::splat(simd, 0.0); 4];
    for (lane, &word) in words.iter().enumerate() {
        let (high, low) = ((word >> 32) as i32, word as i32);
        // The uniform number is a power of two times a mantissa between √½ and √2.
        let bits = ((high & i32::MAX) as f32 + 0.5).to_bits() as i32;
        let power = (bits - 0x3f35_04f3) >> 23;
        (mantissa.0[lane], exponent.0[lane]) = (
            f32::from_bits((bits - (power << 23)) as u32),
            (power - 31) as f32,
        );
        (share.0[lane], sign.0[lane]) = (low as f32, (high >> 31 | 1) as f32);
    }
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let squared = ratio * ratio;
    let logarithm = exponent * LN_2
        + ratio * (((squared * (2.0 / 7.0) + 0.4) * squared + 2.0 / 3.0) * squared + 2.0);
    let (radius, angle) = (
        (logarithm * -2.0).max(ratio.constant(0.0)).sqrt(),
        share * (PI / 4_294_967_296.0),
    );
    [
        radius * angle.sin(),
        radius * sign * (-angle.abs() + FRAC_PI_2).sin(),
    ]
}

struct Draw<'a>(&'a mut Xoshiro256PlusPlus, &'a mut [f32]);

impl pulp::WithSimd for Draw<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, simd: S) {
        let mut words = [0; LANES];
        for chunk in self.1.chunks_mut(2 * LANES) {
            words.iter_mut().for_each(|word| *word = self.0.random());
            let [first, second] = transformed(simd, &words);
            chunk.copy_from_slice(&[first.0, second.0].as_flattened()[..chunk.len()]);
        }
    }
}

/// Fills `normals` with independent standard normal numbers. A longer slice starts with the same ones.
pub fn draw(generator: &mut Xoshiro256PlusPlus, normals: &mut [f32]) {
    pulp::Arch::new().dispatch(Draw(generator, normals));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    #[test]
    fn the_transform_is_that_of_box_and_muller() {
        let mut source = generator(1, 1);
        for shift in 0..32 {
            let words: [u64; LANES] = std::array::from_fn(|_| source.random::<u64>() >> shift);
            let [sines, cosines] = transformed(pulp::Scalar::new(), &words);
            for (lane, word) in words.into_iter().enumerate() {
                let radius = (-2.0
                    * (((word >> 32 & 0x7fff_ffff) as f64 + 0.5) / 2f64.powi(31)).ln())
                .sqrt();
                let (sin, cos) = (f64::from(word as i32) * PI / 2f64.powi(32)).sin_cos();
                assert_near(sines.0[lane].into(), radius * sin, 3e-6);
                assert_near(
                    cosines.0[lane].into(),
                    radius * cos * if word >> 63 == 1 { -1.0 } else { 1.0 },
                    3e-6,
                );
            }
        }
    }

    #[test]
    fn the_numbers_are_spread_as_those_of_a_ziggurat_and_are_independent() {
        let (mut own, mut source) = (vec![0.0; 4_000_000], generator(2, 7));
        draw(&mut source, &mut own);
        let other: Vec<f32> = own
            .iter()
            .map(|_| source.sample(rand_distr::StandardNormal))
            .collect();
        for level in [-4.0, -2.5, -1.0, 0.0, 0.3, 2.0, 3.5] {
            let [a, b] =
                [&own, &other].map(|numbers| numbers.iter().filter(|&&x| x < level).count() as f64);
            assert_near(a, b, 4.0 * (2.0 * b * (1.0 - b / 4e6)).sqrt());
        }
        for lag in [1, LANES] {
            let product = |power: i32| {
                own.iter()
                    .zip(&own[lag..])
                    .map(|(a, b)| f64::from(a * b).powi(power))
                    .sum::<f64>()
                    / 4e6
            };
            assert_near(product(1), 0.0, 2e-3);
            assert_near(product(2), 1.0, 8e-3);
        }
    }
}
