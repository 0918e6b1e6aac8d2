//! Handing a frame to Python through Arrow's PyCapsule interface, which shares its buffers.

use polars::prelude::{CompatLevel, DataFrame};
use polars_arrow::array::StructArray;
use polars_arrow::datatypes::{ArrowDataType, Field};
use polars_arrow::ffi::export_iterator;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

/// A frame that any Arrow library can read.
#[pyclass(frozen, module = "bauspar._native")]
pub struct Table(pub DataFrame);

#[pymethods]
impl Table {
    /// A stream of one batch. The interface lets a producer pass over the requested schema.
    #[pyo3(signature = (requested_schema=None))]
    fn __arrow_c_stream__<'py>(
        &self,
        py: Python<'py>,
        requested_schema: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyCapsule>> {
        drop(requested_schema);
        let (frame, level) = (&self.0, CompatLevel::newest());
        let fields = frame.columns().iter().map(|column| column.field().to_arrow(level));
        let row = ArrowDataType::Struct(fields.collect());
        let batch =
            StructArray::new(row.clone(), frame.height(), frame.rechunk_to_arrow(level), None);
        let batches = Box::new(std::iter::once(Ok(batch.boxed())));
        let stream = export_iterator(batches, Field::new("".into(), row, false));
        PyCapsule::new_with_value(py, stream, c"arrow_array_stream")
    }
}
