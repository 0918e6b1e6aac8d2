//! The memory system's bound: one read-modify-write pass over two f64 columns a quarter, as long as
//! the large case's stock, on rayon's threads. Prints the contract-quarters a second.

use std::hint::black_box;
use std::time::Instant;

use multiversion::multiversion;
use rayon::prelude::*;

const CONTRACTS: usize = 9_200_000;
const QUARTERS: usize = 160;
const CHUNK: usize = 1 << 16;

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn pass(balances: &mut [f64], balance_sums: &mut [f64]) {
    for (balance, balance_sum) in balances.iter_mut().zip(balance_sums) {
        *balance_sum += *balance;
        *balance = *balance * 1.005 + 0.015;
    }
}

fn main() {
    let (mut balances, mut balance_sums) = (vec![0.1; CONTRACTS], vec![0.1; CONTRACTS]);
    let started = Instant::now();
    for _ in 0..QUARTERS {
        let chunks = balances.par_chunks_mut(CHUNK).zip(balance_sums.par_chunks_mut(CHUNK));
        chunks.for_each(|(balances, balance_sums)| pass(balances, balance_sums));
        black_box((&mut balances, &mut balance_sums));
    }
    println!("{}", (CONTRACTS * QUARTERS) as f64 / started.elapsed().as_secs_f64());
}
