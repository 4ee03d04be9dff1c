//! A binary file of Python's, for Rust's writers.

use std::io::{self, BufWriter, Write};

use flowbound::io::WriteError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::errors;

/// Each write waits for the interpreter lock, so there should be few.
const CHUNK_BYTES: usize = 1 << 20;

struct Sink<'a>(&'a Py<PyAny>);

impl Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = Python::attach(|py| {
            py.check_signals()?;
            self.0.bind(py).call_method1("write", (PyBytes::new(py, bytes),))?.extract::<Option<usize>>()
        });
        Ok(written.map_err(io::Error::other)?.unwrap_or(bytes.len()))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Lets `write` stream into `file`, without the interpreter lock.
pub fn stream(
    file: &Bound<'_, PyAny>,
    write: impl FnOnce(&mut dyn Write) -> Result<(), WriteError> + Send,
) -> PyResult<()> {
    let sink = Sink(file.as_unbound());
    file.py().detach(|| {
        let mut out = BufWriter::with_capacity(CHUNK_BYTES, sink);
        errors::guarded(|| write(&mut out).and_then(|()| Ok(out.flush()?)).map_err(errors::writing))
    })
}
