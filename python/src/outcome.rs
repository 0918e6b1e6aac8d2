//! A finished run, study or search.

use std::path::PathBuf;

use bauspar::{Result, Run, Solution, StudyResult};
use pyo3::prelude::*;

use crate::arrow::Table;
use crate::work::{Threads, attend};

pub enum Finished {
    Run(Box<Run>),
    Study(Box<StudyResult>),
    Solution(Box<Solution>),
}

/// Calls a method that all three kinds have.
macro_rules! ask {
    ($outcome:ident.$($call:tt)+) => {
        match &$outcome.finished {
            Finished::Run(run) => run.$($call)+,
            Finished::Study(study) => study.$($call)+,
            Finished::Solution(solution) => solution.$($call)+,
        }
    };
}

/// What is worked out only on demand uses as many threads as the work itself.
#[pyclass(frozen, module = "bauspar._native")]
pub struct Outcome {
    pub finished: Finished,
    pub threads: Threads,
}

#[pymethods]
impl Outcome {
    /// Each table with the name of its file.
    fn tables(&self, py: Python<'_>) -> PyResult<Vec<(&'static str, Table)>> {
        let tables = self.answer(py, || match &self.finished {
            Finished::Run(run) => Ok(vec![
                ("quarters", run.quarters()?),
                ("groups", run.groups()?),
                ("cohorts", run.cohorts()?),
            ]),
            Finished::Study(study) => study.tables(),
            Finished::Solution(solution) => Ok(vec![("solve", solution.trials()?)]),
        })?;
        Ok(tables.into_iter().map(|(name, frame)| (name, Table(frame))).collect())
    }

    /// As JSON.
    fn summary(&self, py: Python<'_>) -> PyResult<String> {
        self.answer(py, || Ok(ask!(self.summary()).to_string()))
    }

    fn findings(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.answer(py, || Ok(ask!(self.findings())))
    }

    fn to_svg(&self, py: Python<'_>) -> PyResult<String> {
        self.answer(py, || ask!(self.to_svg()))
    }

    fn to_html(&self, py: Python<'_>) -> PyResult<String> {
        self.answer(py, || ask!(self.to_html()))
    }

    fn save(&self, py: Python<'_>, folder: PathBuf) -> PyResult<()> {
        self.answer(py, || ask!(self.save(&folder)))
    }
}

impl Outcome {
    fn answer<T: Send>(
        &self,
        py: Python<'_>,
        question: impl FnOnce() -> Result<T> + Send,
    ) -> PyResult<T> {
        attend(py, self.threads, |_| question())
    }
}
