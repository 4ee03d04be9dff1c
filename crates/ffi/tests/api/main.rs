//! Calls the C API as C would.
#![allow(unsafe_code)]
#![allow(clippy::undocumented_unsafe_blocks, reason = "every call keeps to the header's rules")]

mod answers;
mod controller;
mod failures;
mod files;
mod policies;
mod refusals;
mod threads;

use std::ffi::{CStr, CString, c_char};
use std::ops::Deref;
use std::ptr::{null, null_mut};
use std::slice;

use flowbound_ffi::*;

/// From node 0 to node 2: link 0 is direct (10 Mbit/s, 5 ms), and links 1 and 2 go by node 1 (20 Mbit/s,
/// 30 ms in all). Demand 0 goes from 0 to 2, and demand 1 from 1 to 2.
#[derive(Clone, Copy)]
struct Triangle {
    node_count: usize,
    transit: [u8; 3],
    link_count: usize,
    link_to: [u32; 3],
    capacity: [f64; 3],
    demand_count: usize,
    demand_to: [u32; 2],
}

const TRIANGLE: Triangle = Triangle {
    node_count: 3,
    transit: [1, 255, 1],
    link_count: 3,
    link_to: [2, 1, 2],
    capacity: [10.0, 20.0, 25.0],
    demand_count: 2,
    demand_to: [2, 2],
};

impl Triangle {
    fn try_solver(self) -> Result<Handle, Code> {
        let mut solver = std::ptr::dangling_mut();
        let code = unsafe {
            flowbound_solver_new(
                self.node_count,
                self.transit.as_ptr(),
                self.link_count,
                [0, 0, 1].as_ptr(),
                self.link_to.as_ptr(),
                self.capacity.as_ptr(),
                [5.0, 10.0, 20.0].as_ptr(),
                self.demand_count,
                [0, 1].as_ptr(),
                self.demand_to.as_ptr(),
                &mut solver,
            )
        };
        assert_eq!(code == Code::Ok, !solver.is_null());
        if code == Code::Ok { Ok(Handle(solver)) } else { Err(code) }
    }

    /// Demand 1 is held to 5 Mbit/s, which makes the best flow unique: 35 Mbit/s.
    fn solver(self) -> Handle {
        let solver = self.try_solver().unwrap();
        ok(solver.update_demand(1, [5.0, f64::NEG_INFINITY, f64::INFINITY, 1.0]));
        solver
    }
}

struct Handle(*mut Solver);

unsafe impl Sync for Handle {}

impl Handle {
    fn raw(&self) -> *mut Solver {
        self.0
    }

    fn update_demand(&self, demand: u32, [rate, min_rate, max_delay, weight]: [f64; 4]) -> Code {
        unsafe { flowbound_update_demands(self.0, 1, &demand, &rate, &min_rate, &max_delay, &weight) }
    }

    fn set_capacities(&self, links: &[u32], capacity: &[f64]) -> Code {
        unsafe { flowbound_update_links(self.0, links.len(), links.as_ptr(), capacity.as_ptr(), null()) }
    }

    fn set_utility(&self, kind: i32, parameters: &[f64]) -> Code {
        unsafe { flowbound_update_utilities(self.0, 1, null(), kind, parameters.len(), parameters.as_ptr()) }
    }

    fn set_penalty(&self, kind: i32, parameters: &[f64]) -> Code {
        unsafe { flowbound_update_penalties(self.0, 1, null(), kind, parameters.len(), parameters.as_ptr()) }
    }

    fn solve(&self) -> Answer {
        made(|to| unsafe { flowbound_solve(self.0, to) })
    }

    fn problem(&self) -> Owned<Problem> {
        made(|to| unsafe { flowbound_get_problem(self.0, to) })
    }

    fn verify(&self, solution: &Answer) -> Owned<Verdict> {
        made(|to| unsafe { flowbound_verify(self.0, solution.0, to) })
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        unsafe { flowbound_solver_free(self.0) }
    }
}

/// What a call stored in its result pointer.
struct Owned<T>(*mut T);

type Answer = Owned<Solution>;

fn attempt<T>(call: impl FnOnce(*mut *mut T) -> Code) -> Result<Owned<T>, Code> {
    let mut result = std::ptr::dangling_mut();
    let code = call(&raw mut result);
    assert_eq!(code == Code::Ok, !result.is_null());
    if code == Code::Ok { Ok(Owned(result)) } else { Err(code) }
}

#[track_caller]
fn made<T>(call: impl FnOnce(*mut *mut T) -> Code) -> Owned<T> {
    attempt(call).unwrap_or_else(|code| panic!("{code:?}: {}", text(flowbound_last_error())))
}

fn code_of<T>(call: impl FnOnce(*mut *mut T) -> Code) -> Code {
    attempt(call).err().unwrap_or(Code::Ok)
}

impl<T> Owned<T> {
    /// One of its arrays.
    fn array<Item>(&self, start: *const Item, count: usize) -> &[Item] {
        unsafe { slice::from_raw_parts(start, count) }
    }

    fn texts(&self, start: *const *const c_char, count: usize) -> Vec<String> {
        self.array(start, count).iter().copied().map(text).collect()
    }
}

impl From<Owned<Solver>> for Handle {
    fn from(solver: Owned<Solver>) -> Self {
        Self(std::mem::ManuallyDrop::new(solver).0)
    }
}

impl<T> Deref for Owned<T> {
    type Target = T;

    fn deref(&self) -> &T {
        unsafe { &*self.0 }
    }
}

impl<T> Drop for Owned<T> {
    fn drop(&mut self) {
        unsafe { flowbound_free(self.0.cast()) }
    }
}

/// Lends `words` to `call` as C holds them.
fn with_words<R>(words: &[&str], call: impl FnOnce(usize, *const *const c_char) -> R) -> R {
    let texts: Vec<_> = words.iter().map(|word| CString::new(*word).unwrap()).collect();
    call(texts.len(), texts.iter().map(|text| text.as_ptr()).collect::<Vec<_>>().as_ptr())
}

fn moved(before: &Answer, after: &Answer) -> f64 {
    let mut moved = 0.0;
    ok(unsafe { flowbound_moved(before.0, after.0, &raw mut moved) });
    moved
}

fn text(start: *const c_char) -> String {
    unsafe { CStr::from_ptr(start) }.to_str().unwrap().to_owned()
}

#[track_caller]
fn ok(code: Code) {
    assert_eq!(code, Code::Ok, "{}", text(flowbound_last_error()));
}

#[track_caller]
fn refused(code: Code, wanted: Code, mentions: &str) {
    let error = text(flowbound_last_error());
    assert_eq!(code, wanted, "{error}");
    assert!(error.contains(mentions), "{error}");
}

#[track_caller]
fn assert_close(found: &[f64], wanted: &[f64]) {
    let is_close = found.iter().zip(wanted).all(|(found, wanted)| (found - wanted).abs() < 1e-6);
    assert!(is_close && found.len() == wanted.len(), "{found:?} is not {wanted:?}");
}
