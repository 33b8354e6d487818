use super::kind::{KINDS, Kind};
use super::statistics::{Measure, Statistics};
pub fn kind_of(s: &Statistics) -> &'static Kind {
    let mut all = vec![s.levels];
    for m in [
        Measure::Spread,
        Measure::Skew,
        Measure::Kurtosis,
        Measure::CorrelationAt(0),
        Measure::CorrelationAt(1),
        Measure::CorrelationAt(2),
    ]
    .into_iter()
    .chain((0..9).map(Measure::Modulation))
    {
        all.push(s.by_band(m));
    }
    println!("FEATURES {:?}", all.iter().map(|b| b.0).collect::<Vec<_>>());
    if std::env::var_os("FEATURES").is_some() {
        std::process::exit(0)
    }
    &KINDS[6]
}
