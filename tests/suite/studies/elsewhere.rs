//! A study's tasks, computed from its bytes alone.

use bauspar::{Engine, ErrorKind, Study};

use super::small;
use crate::common::Folder;

fn computed(bytes: &[u8]) -> Vec<Vec<u8>> {
    let study = Study::from_bytes(bytes).unwrap();
    (0..study.tasks()).map(|task| study.compute(task).unwrap()).collect()
}

#[test]
fn the_tables_equal_the_local_ones_although_the_files_are_gone() {
    let folder = Folder::new();
    folder
        .write("a.csv", "quarter,contracts\n1,30\n2,20\n")
        .write("b.csv", "quarter,contracts\n1,9\n");
    let [a, b, none] =
        ["a.csv", "b.csv", "none.csv"].map(|name| folder.path(name).display().to_string());
    let scenario = small(&[("new_business.contracts_per_quarter", ""), ("new_business.path", &a)]);
    let vary = [format!("new_business.path={b},{none},{a}"), "allocation.reserve=0,0.1,7".into()];
    let studies = [
        Study::ensemble(&scenario, Engine::Agents, 3),
        Study::stress(&scenario, Engine::Agents, 2),
        Study::sweep(&scenario, Engine::Agents, &vary, 2),
    ];
    let local = studies
        .map(Result::unwrap)
        .map(|study| (study.to_bytes().unwrap(), study.run().unwrap().tables().unwrap(), study));
    drop(folder);
    for (bytes, expected, study) in local {
        let found = study.finish(computed(&bytes)).unwrap().tables().unwrap();
        assert_eq!(found.len(), expected.len());
        for ((name, found), (_, expected)) in found.iter().zip(&expected) {
            assert!(found.equals_missing(expected), "{name}");
        }
    }
}

#[test]
fn results_that_do_not_belong_and_another_version_are_refused() {
    let [study, other] = ["1", "2"]
        .map(|seed| Study::ensemble(&small(&[("seed", seed)]), Engine::Agents, 2).unwrap());
    let bytes = study.to_bytes().unwrap();
    let results = computed(&bytes);
    let refusals =
        [other.finish(&results), study.finish(results.iter().rev()), study.finish(&results[..1])];
    assert!(refusals.into_iter().all(|refusal| refusal.unwrap_err().kind() == ErrorKind::Input));

    let older = String::from_utf8(bytes).unwrap().replacen(env!("CARGO_PKG_VERSION"), "0.0.1", 1);
    assert!(Study::from_bytes(older.as_bytes()).unwrap_err().to_string().contains("bauspar 0.0.1"));
}
