//! Path rules, shared risks, limits on splitting and priorities.

use std::ffi::c_char;

use flowbound::{Demand, Link};

use crate::error::{Code, Fault};
use crate::input::{self, Count};
use crate::solver::{Solver, call};
use crate::update::{Part, edit_all};

/// Stands for no `max_hops`, no `max_paths` or no `split_steps`.
pub const FLOWBOUND_NO_LIMIT: u32 = 0xFFFF_FFFF;
/// The most tags, or risks, in one list.
pub const FLOWBOUND_MAX_TAGS: usize = 1024;

fn limit(figure: u32) -> Option<u32> {
    (figure != FLOWBOUND_NO_LIMIT).then_some(figure)
}

/// # Safety
/// As for [`call`], [`input::selection`] and [`Count::words`].
unsafe fn update_words<P: Part>(
    solver: *mut Solver,
    (name, count, parts): (&str, usize, *const u32),
    (noun, word_count, words): (&str, usize, *const *const c_char),
    field: fn(&mut P) -> &mut Vec<String>,
) -> Code {
    // SAFETY: the caller's promise.
    unsafe {
        call(solver, |state| {
            let problem = state.solver.problem_mut();
            let (_, parts) = input::selection(name, count, parts, P::all(problem).len())?;
            let count = Count::new(&format!("{noun}_count"), word_count, FLOWBOUND_MAX_TAGS)?;
            let words = count.words(&format!("{noun}s"), words)?;
            edit_all(problem, &parts, |_, part: &mut P| field(part).clone_from(&words))
        })
    }
}

/// Replaces the tags of `count` links with one list, all or none. `links` lists them; NULL means the
/// first `count`. Each tag is a word such as "satellite", in UTF-8 and ended by a NUL. A tag that a
/// demand avoids must stay on some link.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_update_tags(
    solver: *mut Solver,
    count: usize,
    links: *const u32,
    tag_count: usize,
    tags: *const *const c_char,
) -> Code {
    // SAFETY: the header's rules.
    unsafe {
        update_words(solver, ("links", count, links), ("tag", tag_count, tags), |link: &mut Link| {
            &mut link.tags
        })
    }
}

/// The same for shared risks, such as "duct-7". In `flowbound_failures`, links with a risk in common fail
/// together.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_update_risks(
    solver: *mut Solver,
    count: usize,
    links: *const u32,
    risk_count: usize,
    risks: *const *const c_char,
) -> Code {
    let risks = ("risk", risk_count, risks);
    // SAFETY: the header's rules.
    unsafe { update_words(solver, ("links", count, links), risks, |link: &mut Link| &mut link.risks) }
}

/// Replaces the tags that `count` demands avoid with one list, all or none: no path of theirs crosses a
/// link with one of these. `demands` lists them; NULL means the first `count`. Some link must have each tag.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_update_avoid(
    solver: *mut Solver,
    count: usize,
    demands: *const u32,
    tag_count: usize,
    tags: *const *const c_char,
) -> Code {
    let demands = ("demands", count, demands);
    // SAFETY: the header's rules.
    unsafe {
        update_words(solver, demands, ("tag", tag_count, tags), |demand: &mut Demand| &mut demand.avoid)
    }
}

/// Sets the policies of `count` demands, all or none. They are chosen, and NULL is read, as in
/// `flowbound_update_links`.
///
/// - `max_hops`: the most links on a path, from 1. The default is `FLOWBOUND_NO_LIMIT`.
/// - `max_paths`: the most paths, from 1, which is unsplittable. The default is `FLOWBOUND_NO_LIMIT`.
/// - `priority`: once every `min_rate` is met, the least is served first. The default is 0.
///
/// A solve by the PASS family fails under `max_paths`, and where priorities make classes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_update_policies(
    solver: *mut Solver,
    count: usize,
    demands: *const u32,
    max_hops: *const u32,
    max_paths: *const u32,
    priority: *const u32,
) -> Code {
    // SAFETY: the header's rules.
    unsafe {
        call(solver, |state| {
            let problem = state.solver.problem_mut();
            let (count, demands) = input::selection("demands", count, demands, problem.demands().len())?;
            let max_hops = count.optional("max_hops", max_hops)?;
            let max_paths = count.optional("max_paths", max_paths)?;
            let priority = count.optional("priority", priority)?;
            edit_all(problem, &demands, |at, demand: &mut Demand| {
                demand.max_hops = max_hops.get(at).copied().map_or(demand.max_hops, limit);
                demand.max_paths = max_paths.get(at).copied().map_or(demand.max_paths, limit);
                demand.priority = *priority.get(at).unwrap_or(&demand.priority);
            })
        })
    }
}

/// Sets the share of every capacity that may be used: above 0, and at most the default of 1. It does not
/// apply under `FLOWBOUND_OBJECTIVE_CONGESTION`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_set_max_utilisation(solver: *mut Solver, share: f64) -> Code {
    // SAFETY: the header's rules.
    unsafe {
        call(solver, |state| state.solver.problem_mut().set_max_utilisation(share).map_err(Fault::from))
    }
}

/// Divides each demand's carried rate into 1 to 1024 equal steps, of which each path carries a whole number.
/// A solve by the PASS family then fails. The default, `FLOWBOUND_NO_LIMIT`, allows any split.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_set_split_steps(solver: *mut Solver, steps: u32) -> Code {
    // SAFETY: the header's rules.
    unsafe {
        call(solver, |state| state.solver.problem_mut().set_split_steps(limit(steps)).map_err(Fault::from))
    }
}
