//! Any sequence of C calls does what the same steps do in Rust, and a refused call changes nothing.
//!
//! Calls keep to the header's rules on ownership and break every rule that the library promises to check.
//! Run it under AddressSanitizer, which also finds leaks and reads past an array.
#![allow(unsafe_code)]
#![allow(clippy::undocumented_unsafe_blocks, reason = "every call keeps to the header's rules")]

mod answer;
mod arguments;
mod files;
mod options;
mod plans;
mod policies;
mod problem;
mod results;
mod session;
mod updates;

use std::ffi::CStr;

use arbitrary::Unstructured;
use flowbound_ffi::{Code, flowbound_last_error, flowbound_version};

use crate::draw::Draw;
use crate::files::assert_printable;
use answer::Answer;
use session::Session;

/// Enough for several re-solves, and few enough to keep the fuzzer quick.
const MAX_CALLS: usize = 24;
/// A solve that branches more than this is the last. It may take seconds, and many would pass for a hang.
const MAX_BRANCH_NODES: u64 = 20;

/// Makes a solver, and calls it until the bytes run out.
pub fn check(input: &[u8]) {
    assert_printable(&results::text(flowbound_version()));
    let mut bytes = Unstructured::new(input);
    let mut draw = Draw::new(&mut bytes);
    let session = if draw.one_in(3) { Session::read(&mut draw) } else { Session::open(&mut draw) };
    let Some(mut session) = session else { return };
    let mut answers: Vec<Answer> = Vec::new();
    let has_laboured =
        |answers: &[Answer]| answers.iter().any(|it| it.expected.stats.branch_nodes > MAX_BRANCH_NODES);
    for _ in 0..MAX_CALLS {
        match draw.below(27) {
            _ if draw.is_spent() || has_laboured(&answers) => break,
            0..3 => session.update_demands(&mut draw),
            3..5 => session.update_links(&mut draw),
            5 => session.update_utilities(&mut draw),
            6 => session.update_penalties(&mut draw),
            7..10 => session.set_option(&mut draw),
            10 => answers.extend(session.solve(&mut draw)),
            11 => session.update_tags_or_risks(&mut draw),
            12 => session.update_avoid(&mut draw),
            13..15 => session.update_policies(&mut draw),
            15 => session.set_policy(&mut draw),
            16 => session.add_demands(&mut draw),
            17 => session.set_names(&mut draw),
            18 => session.switch_to_a_clone(&mut draw),
            19 => session.study(&mut draw, answers.last()),
            _ if answers.is_empty() => answers.extend(session.solve(&mut draw)),
            20..22 => session.warm_start(&mut draw, &answers[answers.len() / 2]),
            22 => session.verify(&mut draw, &answers[answers.len() - 1], &answers[0]),
            23..26 => answers.extend(session.reopen(&mut draw, &answers[answers.len() - 1])),
            _ => answers.remove(answers.len() - 1).solution.free_typed(),
        }
    }
    // These show whatever a refused call left behind.
    session.assert_same_problem();
    if !has_laboured(&answers) {
        answers.extend(session.solve(&mut draw));
    }
    drop(session);
    answers.iter().for_each(Answer::assert_matches);
}

/// A call succeeds exactly where its twin in Rust does, and otherwise says why. Returns whether it did.
#[track_caller]
fn assert_outcome(code: Code, should_succeed: bool) -> bool {
    let error = unsafe { CStr::from_ptr(flowbound_last_error()) }.to_str().expect("the text is UTF-8");
    if should_succeed {
        assert_eq!(code, Code::Ok, "a sound call is refused: {error}");
    } else {
        assert!(
            !matches!(code, Code::Ok | Code::Busy | Code::Internal),
            "a bad call gives {code:?}: {error}"
        );
        assert_printable(error);
    }
    should_succeed
}
