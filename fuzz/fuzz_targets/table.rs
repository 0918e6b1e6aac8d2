#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| bauspar_fuzz::table(input));
