//! Rust's errors as the package's exceptions.

use std::any::Any;
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use flowbound::io::{ReadError, WriteError};
use flowbound::{Error, Item, ProblemError};
use pyo3::import_exception;
use pyo3::prelude::*;

import_exception!(flowbound.errors, InputError);
import_exception!(flowbound.errors, OptionError);
import_exception!(flowbound.errors, SolverError);

pub fn input(fault: impl Display) -> PyErr {
    InputError::new_err(fault.to_string())
}

pub fn option(fault: impl Display) -> PyErr {
    OptionError::new_err(fault.to_string())
}

pub fn reading(error: ReadError) -> PyErr {
    InputError::new_err((error.message().to_owned(), error.file().to_owned(), error.line()))
}

/// A `fault` of one link or demand, which the exception gives by its position.
pub fn about(item: Item, fault: impl Display) -> PyErr {
    let (link, demand) = match item {
        Item::Link(id) => (Some(id.index()), None),
        Item::Demand(id) => (None, Some(id.index())),
        _ => (None, None),
    };
    InputError::new_err((fault.to_string(), None::<String>, None::<usize>, link, demand))
}

pub fn problem(error: ProblemError) -> PyErr {
    about(error.item(), error)
}

pub fn solving(error: Error) -> PyErr {
    match error {
        Error::Options(_) => option(error),
        _ => SolverError::new_err(error.to_string()),
    }
}

pub fn writing(error: WriteError) -> PyErr {
    match error {
        WriteError::Io(error) => error.into(),
        WriteError::CustomCurve(demand) => about(Item::Demand(demand), error),
        _ => input(error),
    }
}

/// Runs `work`, which may call a curve that is written in Python. What that raises comes back as the error.
pub fn guarded<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| Err(unwound(payload)))
}

fn unwound(payload: Box<dyn Any + Send>) -> PyErr {
    match payload.downcast::<PyErr>() {
        Ok(raised) => *raised,
        Err(payload) => {
            let owned = payload.downcast_ref::<String>().map(String::as_str);
            let why = owned.or(payload.downcast_ref::<&str>().copied()).unwrap_or("a panic");
            SolverError::new_err(format!(
                "the work broke off ({why}); unless a curve of your own raised an exception, this is a bug in \
                 Flowbound"
            ))
        }
    }
}
