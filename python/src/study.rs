//! A study: made here, or packed, computed task by task elsewhere, and finished here.

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::outcome::{Finished, Outcome};
use crate::work::{Threads, attend};

#[pyclass(frozen, module = "bauspar._native")]
pub struct Study {
    inner: bauspar::Study,
    threads: Threads,
}

#[pymethods]
impl Study {
    fn run(&self, py: Python<'_>) -> PyResult<Outcome> {
        attend(py, self.threads, |goes_on| self.inner.run_observed(|_, _| goes_on()))
            .map(|result| self.outcome(result))
    }

    fn tasks(&self) -> usize {
        self.inner.tasks()
    }

    fn to_bytes(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        attend(py, self.threads, |_| self.inner.to_bytes())
    }

    #[staticmethod]
    fn from_bytes(py: Python<'_>, packed: &[u8], threads: Threads) -> PyResult<Self> {
        Self::plan(py, threads, || bauspar::Study::from_bytes(packed))
    }

    fn compute(&self, py: Python<'_>, index: usize) -> PyResult<Vec<u8>> {
        attend(py, self.threads, |_| self.inner.compute(index))
    }

    fn finish(&self, py: Python<'_>, results: Vec<PyBackedBytes>) -> PyResult<Outcome> {
        attend(py, self.threads, |_| self.inner.finish(&results)).map(|result| self.outcome(result))
    }
}

impl Study {
    pub fn plan(
        py: Python<'_>,
        threads: Threads,
        plan: impl FnOnce() -> bauspar::Result<bauspar::Study> + Send,
    ) -> PyResult<Self> {
        Ok(Self { inner: attend(py, threads, |_| plan())?, threads })
    }

    fn outcome(&self, result: bauspar::StudyResult) -> Outcome {
        Outcome { finished: Finished::Study(result.into()), threads: self.threads }
    }
}
