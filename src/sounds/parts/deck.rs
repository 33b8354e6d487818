//! Uniform random numbers, dealt like cards.
//!
//! A fire's few loudest cracks hold most of its energy. Drawn independently, they would make one
//! take several decibels louder than the next. Dealt, each comes once a round, at any place in it.

use crate::dsp::Random;

const BITS: std::ops::RangeInclusive<u32> = 6..=18;

pub struct Deck {
    bits: u32,
    dealt: u32,
    /// Picks this round's order.
    key: u64,
}

impl Deck {
    /// A deck whose cards each stand for at most `share` of the range.
    pub fn new(share: f32) -> Self {
        let bits = (-share.log2()).ceil() as u32;
        Self { bits: bits.clamp(*BITS.start(), *BITS.end()), dealt: 0, key: 0 }
    }

    /// Starts a new round.
    pub fn gather(&mut self) {
        self.dealt = 0;
    }

    /// Between 0 and 1.
    pub fn deal(&mut self, random: &mut Random) -> f32 {
        let (mask, key) = ((1 << self.bits) - 1, random.bits());
        if self.dealt == 0 {
            self.key = key;
        }
        // Each step can be undone, so together they shuffle without a table.
        let card = (0..3).fold(self.dealt, |card, round| {
            let mixed = card.wrapping_add((self.key >> (21 * round)) as u32);
            let mixed = mixed.wrapping_mul(0x9e37_79b1) & mask;
            mixed ^ (mixed >> (self.bits / 2))
        });
        self.dealt = (self.dealt + 1) & mask;
        (card as f32 + random.uniform()) / (mask + 1) as f32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_round_deals_every_card_in_a_new_order_with_no_pattern() {
        let (mut deck, mut random) = (Deck::new(0.001), Random::new(5));
        let rounds: Vec<Vec<f32>> =
            (0..2).map(|_| (0..1024).map(|_| deck.deal(&mut random) - 0.5).collect()).collect();
        let correlation =
            |a: &[f32], b: &[f32]| 12.0 * a.iter().zip(b).map(|(a, b)| a * b).sum::<f32>() / 1024.0;
        // Four standard errors.
        assert!(correlation(&rounds[0], &rounds[1]).abs() < 0.125);
        for mut round in rounds {
            assert!((1..20).all(|lag| correlation(&round, &round[lag..]).abs() < 0.125));
            round.sort_by(f32::total_cmp);
            let place = |card: usize| (card as f32 + 0.5) / 1024.0 - 0.5;
            assert!((0..1024).all(|card| (round[card] - place(card)).abs() <= 0.5 / 1024.0));
        }
    }
}
