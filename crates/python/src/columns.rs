//! Whole columns for Python: a NumPy array of numbers, or a list of anything else.

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyList, PyTuple};

pub type Dict<'py> = Bound<'py, PyDict>;

pub fn figures(py: Python<'_>, values: impl Iterator<Item = f64>) -> PyResult<Bound<'_, PyAny>> {
    array(py, "float64", values.map(f64::to_ne_bytes))
}

pub fn counts(py: Python<'_>, values: impl Iterator<Item = usize>) -> PyResult<Bound<'_, PyAny>> {
    array(py, "int64", values.map(|value| (value as i64).to_ne_bytes()))
}

/// Tuples, because the empty one, which is the usual one, takes no memory.
pub fn words<'py, 'a>(
    py: Python<'py>,
    lists: impl Iterator<Item = &'a Vec<String>>,
) -> PyResult<Bound<'py, PyList>> {
    PyList::new(py, lists.map(|list| PyTuple::new(py, list)).collect::<PyResult<Vec<_>>>()?)
}

fn array<'py>(
    py: Python<'py>,
    dtype: &str,
    items: impl Iterator<Item = [u8; 8]>,
) -> PyResult<Bound<'py, PyAny>> {
    let bytes = PyBytes::new(py, Vec::from_iter(items).as_flattened());
    py.import("numpy")?.call_method1("frombuffer", (bytes, dtype))
}

/// A dict with these keys, in this order.
macro_rules! dict {
    ($py:expr, { $($key:literal: $value:expr),* $(,)? }) => {{
        let dict = pyo3::types::PyDict::new($py);
        $(dict.set_item(pyo3::intern!($py, $key), $value)?;)*
        dict
    }};
}

pub(crate) use dict;
