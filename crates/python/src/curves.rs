//! Utilities and penalties: the problem file's as dicts, and those that are written in Python.

use std::collections::BTreeMap;
use std::panic::resume_unwind;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use flowbound::{ConcaveUtility, ConvexPenalty, Penalty, Utility};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::columns::{Dict, dict};
use crate::given::{Given, Taken};

const UTILITIES: &str = "a dict with the kind linear, log and a scale, alpha and an alpha, or piecewise and \
                         points; or an object with the methods value and slope";
const PENALTIES: &str = "a dict with the kind linear, power and an exponent, or piecewise and points; or an \
                         object with the methods value and slope";

#[derive(Debug)]
struct Custom(Py<PyAny>);

/// Each live [`Custom`] by its address, since a demand holds one only as a trait object.
fn registry() -> MutexGuard<'static, BTreeMap<usize, Weak<Custom>>> {
    static LIVE: Mutex<BTreeMap<usize, Weak<Custom>>> = Mutex::new(BTreeMap::new());
    LIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Drop for Custom {
    fn drop(&mut self) {
        registry().remove(&std::ptr::from_mut(self).addr());
    }
}

impl Custom {
    fn of(given: &Given<'_, '_>) -> Option<Arc<Self>> {
        let has = |method| given.value.getattr(method).is_ok_and(|found| found.is_callable());
        let custom = (has("value") && has("slope")).then(|| Arc::new(Self(given.value.clone().unbind())))?;
        registry().insert(Arc::as_ptr(&custom).addr(), Arc::downgrade(&custom));
        Some(custom)
    }

    /// The object that was given for `curve`.
    fn object<'py, T: ?Sized>(py: Python<'py>, curve: &Arc<T>) -> Option<Bound<'py, PyAny>> {
        let custom = registry().get(&Arc::as_ptr(curve).addr())?.upgrade();
        custom.map(|custom| custom.0.bind(py).clone())
    }

    /// No number may stand in for an exception, so that unwinds to [`crate::errors::guarded`].
    fn call(&self, method: &str, at: f64) -> f64 {
        Python::attach(|py| self.0.bind(py).call_method1(method, (at,))?.extract::<f64>())
            .unwrap_or_else(|raised| resume_unwind(Box::new(raised)))
    }
}

impl ConcaveUtility for Custom {
    fn value(&self, rate: f64) -> f64 {
        self.call("value", rate)
    }

    fn slope(&self, rate: f64) -> f64 {
        self.call("slope", rate)
    }
}

impl ConvexPenalty for Custom {
    fn value(&self, delay: f64) -> f64 {
        self.call("value", delay)
    }

    fn slope(&self, delay: f64) -> f64 {
        self.call("slope", delay)
    }
}

pub fn utility(given: &Given<'_, '_>) -> Taken<Utility> {
    let stated = |(kind, curve): (String, Dict<'_>)| match kind.as_str() {
        "linear" if curve.len() == 1 => Some(Utility::Linear),
        "log" => Some(Utility::Log { scale: parameter(&curve, "scale")?.extract().ok()? }),
        "alpha" => Some(Utility::Alpha { alpha: parameter(&curve, "alpha")?.extract().ok()? }),
        "piecewise" => points(&curve).map(Utility::Piecewise),
        _ => None,
    };
    let custom = || Some(Utility::Custom(Custom::of(given)?));
    kind(given).and_then(stated).or_else(custom).ok_or_else(|| given.refusal(UTILITIES))
}

pub fn penalty(given: &Given<'_, '_>) -> Taken<Penalty> {
    let stated = |(kind, curve): (String, Dict<'_>)| match kind.as_str() {
        "linear" if curve.len() == 1 => Some(Penalty::Linear),
        "power" => Some(Penalty::Power { exponent: parameter(&curve, "exponent")?.extract().ok()? }),
        "piecewise" => points(&curve).map(Penalty::Piecewise),
        _ => None,
    };
    let custom = || Some(Penalty::Custom(Custom::of(given)?));
    kind(given).and_then(stated).or_else(custom).ok_or_else(|| given.refusal(PENALTIES))
}

fn kind<'py>(given: &Given<'_, 'py>) -> Option<(String, Dict<'py>)> {
    let curve = given.value.cast::<PyDict>().ok()?;
    Some((curve.get_item("kind").ok()??.extract().ok()?, curve.clone()))
}

/// A curve has no field but its kind and that kind's parameter.
fn parameter<'py>(curve: &Dict<'py>, name: &str) -> Option<Bound<'py, PyAny>> {
    curve.get_item(name).ok()?.filter(|_| curve.len() == 2)
}

fn points(curve: &Dict<'_>) -> Option<Arc<[(f64, f64)]>> {
    let pair = |point: PyResult<Bound<'_, PyAny>>| point.ok()?.extract::<[f64; 2]>().ok().map(Into::into);
    parameter(curve, "points")?.try_iter().ok()?.map(pair).collect()
}

/// As it is given, and `None` for a linear one.
pub fn show_utility<'py>(py: Python<'py>, utility: &Utility) -> PyResult<Option<Bound<'py, PyAny>>> {
    let stated = match utility {
        Utility::Log { scale } => dict!(py, { "kind": "log", "scale": scale }),
        Utility::Alpha { alpha } => dict!(py, { "kind": "alpha", "alpha": alpha }),
        Utility::Piecewise(points) => dict!(py, { "kind": "piecewise", "points": points.to_vec() }),
        Utility::Custom(curve) => return Ok(Custom::object(py, curve)),
        _ => return Ok(None),
    };
    Ok(Some(stated.into_any()))
}

/// As it is given, and `None` for a linear one.
pub fn show_penalty<'py>(py: Python<'py>, penalty: &Penalty) -> PyResult<Option<Bound<'py, PyAny>>> {
    let stated = match penalty {
        Penalty::Power { exponent } => dict!(py, { "kind": "power", "exponent": exponent }),
        Penalty::Piecewise(points) => dict!(py, { "kind": "piecewise", "points": points.to_vec() }),
        Penalty::Custom(curve) => return Ok(Custom::object(py, curve)),
        _ => return Ok(None),
    };
    Ok(Some(stated.into_any()))
}
