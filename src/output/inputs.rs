//! The scenario in a result folder, with copies of the files that it names or only their checksums.

use std::fs::Metadata;
use std::path::Path;

use sha2::{Digest, Sha256};

use super::folder::Stage;
use crate::machine::{parallel, pieces};
use crate::scenario::{Content, InputFile, Start};
use crate::{Error, Result, Scenario};

/// In the format of `sha256sum`, which can check it.
pub(super) const CHECKSUMS: &str = "inputs.sha256";
const NOT_COPIED: &str = "\
# The files in inputs/ were not copied. To repeat this result, put the originals there.
# inputs.sha256 has their checksums.

";

/// The files that come with `scenario.toml`.
pub(super) fn file_names(scenario: &Scenario, copies: bool) -> Vec<String> {
    let names = scenario.portable().1.into_iter().map(|input| input.name);
    if copies { names.collect() } else { names.take(1).map(|_| CHECKSUMS.into()).collect() }
}

/// The scenario's portfolio, or the first of its parts.
pub(super) fn portfolio(scenario: &Scenario) -> Option<InputFile> {
    matches!(scenario.start, Start::Portfolio(_))
        .then(|| scenario.portable().1.into_iter().next())?
}

/// Who may read it.
pub(super) fn access_to_portfolio(scenario: &Scenario) -> Option<Metadata> {
    portfolio(scenario)?.path()?.metadata().ok()
}

/// The room that the copies take.
pub(super) fn bytes(scenario: &Scenario) -> f64 {
    let inputs = scenario.portable().1;
    inputs.iter().filter_map(|input| input.path()?.metadata().ok()).map(|f| f.len() as f64).sum()
}

pub(super) fn write(scenario: &Scenario, copies: bool, stage: &Stage) -> Result<()> {
    let (written, unchanged) =
        parallel::join(|| store(scenario, copies, stage), || scenario.ensure_files_unchanged());
    unchanged.and(written)
}

fn store(scenario: &Scenario, copies: bool, stage: &Stage) -> Result<()> {
    let (text, inputs) = scenario.portable();
    if !copies && !inputs.is_empty() {
        stage.write(CHECKSUMS, inputs.iter().map(checksum_line).collect::<Result<String>>()?)?;
        return stage.write("scenario.toml", format!("{NOT_COPIED}{text}"));
    }
    for input in inputs {
        match &input.content {
            Content::Disk(path) => stage.copy(&input.name, path)?,
            Content::Bundled(bytes) => stage.write(&input.name, bytes)?,
        }
    }
    stage.write("scenario.toml", text)
}

fn checksum_line(input: &InputFile) -> Result<String> {
    let mut hash = Sha256::new();
    pieces::scan(input.open()?, |piece| hash.update(piece))
        .map_err(|cause| Error::io("read", Path::new(&input.name), cause))?;
    let digits: String = hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect();
    Ok(format!("{digits}  {}\n", input.name))
}
