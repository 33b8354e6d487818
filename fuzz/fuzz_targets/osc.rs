#![no_main]

mod mutator;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| drop(squall::fuzz::osc(bytes)));
