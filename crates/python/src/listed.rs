//! Columns of Python's values, for the readers of [`flowbound_io::listed`].

use flowbound::io::Direction;
use flowbound_io::listed::{self, Column};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyFloat, PyInt, PyList, PyString};

use crate::columns::Dict;
use crate::read_options;

/// A heading, and a list of cells.
#[derive(FromPyObject)]
pub struct Cells<'py>(String, Bound<'py, PyList>);

#[derive(FromPyObject)]
pub struct Listing<'py> {
    ends: [Cells<'py>; 2],
    columns: Vec<Cells<'py>>,
}

#[derive(FromPyObject)]
pub struct Network<'py> {
    attributes: Vec<(String, String)>,
    names: Cells<'py>,
    nodes: Vec<Cells<'py>>,
    links: Listing<'py>,
    directed: Option<bool>,
}

impl Cells<'_> {
    /// A figure reads back exactly. Only what is no plain string or number costs a call of Python code.
    fn spelt(self) -> PyResult<Column> {
        let spell = self.1.py().import("flowbound._columns")?.getattr("spell")?;
        let mut column = Column::new(self.0);
        for cell in self.1 {
            if let Ok(figure) = cell.cast::<PyFloat>() {
                if figure.value().is_nan() { column.push("") } else { column.push(figure.value()) }
            } else if let Ok(word) = cell.cast_exact::<PyString>() {
                column.push(word.to_string_lossy());
            } else if let Ok(flag) = cell.cast::<PyBool>() {
                column.push(flag.is_true());
            } else if let Some(whole) =
                cell.cast_exact::<PyInt>().ok().and_then(|it| it.extract::<i64>().ok())
            {
                column.push(whole);
            } else if cell.is_none() {
                column.push("");
            } else {
                column.push(spell.call1((cell,))?.str()?.to_string_lossy());
            }
        }
        Ok(column)
    }
}

impl Listing<'_> {
    pub fn spelt(self) -> PyResult<listed::Listing> {
        let [from, to] = self.ends.map(Cells::spelt);
        Ok(listed::Listing { ends: [from?, to?], columns: each_spelt(self.columns)? })
    }
}

impl Network<'_> {
    pub fn spelt(self) -> PyResult<listed::Network> {
        Ok(listed::Network {
            attributes: self.attributes,
            names: self.names.spelt()?,
            nodes: each_spelt(self.nodes)?,
            links: self.links.spelt()?,
            direction: self.directed.map(|is| if is { Direction::OneWay } else { Direction::TwoWay }),
        })
    }
}

fn each_spelt(columns: Vec<Cells<'_>>) -> PyResult<Vec<Column>> {
    columns.into_iter().map(Cells::spelt).collect()
}

/// Which of these headings, of demands or else of links, are `from` and `to`.
#[pyfunction]
pub fn end_columns(
    headings: Vec<String>,
    are_demands: bool,
    keywords: &Dict<'_>,
) -> PyResult<Option<[usize; 2]>> {
    Ok(listed::end_columns(&headings, are_demands, &read_options::options(keywords)?))
}
