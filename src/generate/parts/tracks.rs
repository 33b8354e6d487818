//! Pairs up the like items of a layer's anchors, so that one tone or cycle can glide to the next.

/// Sorts each anchor's items into *tracks*, which have one item for each anchor.
///
/// The nearest are paired first, and `distance` gives `None` for two that must stay apart. Where an
/// anchor has nothing for a track, it gets the `silenced` item of the anchor before, or else after.
/// The first anchor's items keep their order.
pub fn tracks<T: Clone>(
    anchors: &[impl AsRef<[T]>],
    distance: impl Fn(&T, &T) -> Option<f32>,
    silenced: impl Fn(&T) -> T,
) -> Vec<Vec<T>> {
    // Each with its last item that sounds.
    let mut tracks: Vec<(Vec<T>, &T)> = Vec::new();
    for (anchor, items) in anchors.iter().map(AsRef::as_ref).enumerate() {
        let mut pairs = Vec::new();
        for (track, (_, last)) in tracks.iter().enumerate() {
            let near = |(index, item)| Some((distance(last, item)?, track, index));
            pairs.extend(items.iter().enumerate().filter_map(near));
        }
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut unpaired: Vec<_> = items.iter().map(Some).collect();
        for (_, track, index) in pairs {
            let (track, last) = &mut tracks[track];
            if let Some(item) = unpaired[index].take_if(|_| track.len() == anchor) {
                track.push(item.clone());
                *last = item;
            }
        }
        for (track, last) in &mut tracks {
            track.resize_with(anchor + 1, || silenced(last));
        }
        for item in unpaired.into_iter().flatten() {
            tracks.push(([vec![silenced(item); anchor], vec![item.clone()]].concat(), item));
        }
    }
    tracks.into_iter().map(|(track, _)| track).collect()
}

/// The distance between two frequencies in octaves, if it is within `reach`.
pub fn octaves_within(reach: f32, [a, b]: [f32; 2]) -> Option<f32> {
    Some((a / b).log2().abs()).filter(|&octaves| octaves <= reach)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_pair_up_and_the_rest_come_out_of_silence() {
        let anchors = [vec![100.0, 400.0], vec![390.0, 330.0], vec![110.0]];
        let found = tracks(&anchors, |a, b| octaves_within(0.5, [*a, *b]), |hz| -hz);
        let expected = [[100.0, -100.0, 110.0], [400.0, 390.0, -390.0], [-330.0, 330.0, -330.0]];
        assert_eq!(found, expected);
    }
}
