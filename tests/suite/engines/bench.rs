//! `bench` reports sizes and checksums. Its times are not judged here.

use crate::common::{Folder, assert_close, column};

#[test]
fn the_ladder_has_the_sizes_asked_for_and_one_checksum_for_each() {
    let folder = Folder::new();
    let summary = folder.json(&["bench", "--sizes", "5000,1e5", "--threads", "1,3", "--out", "b"]);
    let table = folder.parquet("b/bench.parquet");
    assert_eq!(column(&table, "threads"), [1.0, 3.0, 1.0, 3.0]);
    for (found, asked) in column(&table, "contracts").into_iter().zip([5e3, 5e3, 1e5, 1e5]) {
        assert_close(found, asked, 0.05);
    }
    let checksum = |row: usize| &summary["measurements"][row]["checksum"];
    assert!(checksum(0) == checksum(1) && checksum(1) != checksum(2) && checksum(2) == checksum(3));
    assert!(folder.read("b/charts/bench.svg").contains("3 threads"));
}

#[test]
fn a_size_beyond_the_memory_is_refused_before_anything_runs() {
    let folder = Folder::new();
    assert!(folder.refused(&["bench", "--sizes", "1000,1e12"]).contains("GB of memory"));
    assert!(folder.refused(&["bench", "present-day-portfolio"]).contains("a size of its own"));
    assert!(!folder.path("output").exists());
}
