//! Criterion benchmarks of the engines and the exact steady state: `cargo bench --bench engine`.

use std::hint::black_box;

use bauspar::{Engine, Scenario};
use criterion::{Criterion, Throughput};

/// As in the program.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const FURTHER_BEHAVIOUR: [(&str, &str); 6] = [
    ("tariffs.classic.closing_fee", "1.6%"),
    ("groups.borrowers.cancel_rate", r#"["4%/year", "3%/year", "2%/year"]"#),
    ("groups.borrowers.defer_share", "30%"),
    ("groups.borrowers.call_rate", "40%/year"),
    ("groups.borrowers.prepay_rate", "8%/year"),
    ("groups.borrowers.repayment_factor", "1.1"),
];

fn load(name: &str, overrides: &[(&str, &str)]) -> Scenario {
    Scenario::load(name, overrides).expect("the example is valid")
}

/// The large case at a million live contracts.
fn agents(criterion: &mut Criterion) {
    let base = load("large", &[("new_business.contracts_per_quarter", "17500")]);
    let mut group = criterion.benchmark_group("agents");
    group.sample_size(10);
    for (name, overrides) in [
        ("base", &[][..]),
        ("further-behaviour", &FURTHER_BEHAVIOUR),
        ("by-age", &[("allocation.order", "age")]),
        ("by-performance-ratio", &[("allocation.order", "performance-ratio")]),
        ("steady-start", &[("start", "steady")]),
    ] {
        let scenario = base.with_all(overrides).expect("the overrides are valid");
        let run = || bauspar::run(black_box(&scenario), Engine::Agents).expect("the run succeeds");
        group.throughput(Throughput::Elements(run().contract_quarters() as u64));
        group.bench_function(name, |bencher| bencher.iter(run));
    }
    group.finish();
}

fn cohorts(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("cohorts-400-quarters");
    for name in ["default", "vogt-linear", "mixed-growing"] {
        let scenario = load(name, &[("horizon", "400 quarters")]);
        group.bench_function(name, |bencher| {
            bencher.iter(|| bauspar::run(black_box(&scenario), Engine::Cohorts))
        });
    }
    group.finish();
}

fn steady(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("steady");
    group.sample_size(10);
    for name in ["default", "large"] {
        let scenario = load(name, &[]);
        group
            .bench_function(name, |bencher| bencher.iter(|| bauspar::steady(black_box(&scenario))));
    }
    group.finish();
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    [agents, cohorts, steady].iter().for_each(|benchmarks| benchmarks(&mut criterion));
    criterion.final_summary();
}
