//! The calls that take a solution: any that the session has, however the problem has changed since.

use std::ptr::null;

use flowbound::failures::{Failure, FailureKind, Findings, Study};
use flowbound::{LinkId, verify};
use flowbound_ffi as c;

use super::answer::{Answer, assert_same};
use super::assert_outcome;
use super::results::{Owned, array, known, lists, text, texts};
use super::session::Session;
use crate::draw::Draw;

impl Session {
    pub(super) fn warm_start(&mut self, draw: &mut Draw<'_, '_>, plan: &Answer) {
        let (pointer, is_sound) = self.pointer(draw);
        if assert_outcome(unsafe { c::flowbound_warm_start(pointer, plan.solution.0) }, is_sound) {
            self.twin.warm_start(plan.expected.clone());
        }
    }

    pub(super) fn verify(&self, draw: &mut Draw<'_, '_>, answer: &Answer, earlier: &Answer) {
        let (pointer, is_sound) = self.pointer(draw);
        let call = |to| unsafe { c::flowbound_verify(pointer, answer.solution.0, to) };
        let Some(found) = Owned::from_call(is_sound, call) else { return };
        let expected = verify(self.twin.problem(), &answer.expected);
        assert_eq!(
            (found.fault_count, known(found.proved_bound)),
            (expected.fault_count(), expected.proved_bound())
        );
        assert_eq!(
            [found.faults, found.notes].map(text),
            [expected.faults(), expected.notes()].map(|it| it.join("\n"))
        );

        let mut moved = 0.0;
        assert_outcome(
            unsafe { c::flowbound_moved(earlier.solution.0, answer.solution.0, &mut moved) },
            true,
        );
        assert_eq!(known(moved), known(answer.expected.moved_from(&earlier.expected)));
    }

    pub(super) fn study(&self, draw: &mut Draw<'_, '_>, plan: Option<&Answer>) {
        let ((pointer, is_sound), problem) = (self.pointer(draw), self.twin.problem());
        // Where each failure may take seconds of branching, there is only the named one.
        let kinds: &[_] = if problem.limits_splitting() { &[0, 8, -1] } else { &[0, 4, 2, 1, 7, 8, -1] };
        let (kinds, top) = (draw.pick(kinds), draw.pick(&[0, 1, usize::MAX]));
        let names = draw.list(0..=1, |draw| draw.pick(&[c"0:1", c"node:0", c"sea", c"a:b", c"n0"]));
        let (count, names) = (names.len(), draw.words(names));
        let expected = (|| {
            let chosen = FailureKind::ALL.iter().zip([1, 2, 4]).filter(|(_, bit)| kinds & bit != 0);
            let mut cases = Failure::all(problem, &chosen.map(|(kind, _)| *kind).collect::<Vec<_>>());
            let named = Failure::each_named(problem, names.read.as_ref()?).ok()?.pop();
            cases.extend(named.filter(|it| !cases.contains(it)));
            let study = match plan.filter(|_| is_sound) {
                Some(plan) => Study::with_plan(problem, &self.options, plan.expected.clone()),
                None => Study::new(problem, &self.options),
            };
            let study = study.ok().filter(|_| is_sound && (0..8).contains(&kinds))?;
            Some((study.run(&cases, Some(top).filter(|top| *top > 0)).ok()?, study))
        })();
        let plan = plan.map_or(null(), |plan| plan.solution.0);
        let call =
            |to| unsafe { c::flowbound_failures(pointer, plan, kinds, count, names.pointer(), top, to) };
        if let Some((found, (expected, study))) = Owned::from_call(expected.is_some(), call).zip(expected) {
            assert_same(unsafe { &*found.base }, study.base());
            assert_same_rows(&found, &expected);
        }
    }
}

fn assert_same_rows(it: &c::Findings, expected: &Findings) {
    let rows = expected.rows.len();
    assert_eq!(
        (it.row_count, it.case_count, it.unfinished_count),
        (rows, expected.cases, expected.unfinished)
    );
    assert_eq!(format!("{:?}", it.stop), format!("{:?}", expected.stop));
    let [names, reasons] = [it.row_name, it.row_reason].map(|it| texts(it, rows));
    let links = lists(it.row_first_link, rows, it.failed_link, array);
    let priorities = lists(it.row_first_class, rows, it.class_priority, array);
    let values = lists(it.row_first_class, rows, it.class_value, array);
    for (at, row) in expected.rows.iter().enumerate() {
        let (failure, after) = (&row.failure, &row.after);
        let words = (array(it.row_kind, rows)[at], array(it.row_status, rows)[at]);
        assert_eq!(format!("{words:?}"), format!("{:?}", (failure.kind, after.status)));
        assert_eq!((&names[at], &reasons[at]), (&failure.name, &after.reason.clone().unwrap_or_default()));
        assert!(links[at].iter().map(|&link| LinkId::new(link as usize)).eq(failure.links.iter().copied()));
        assert!(
            priorities[at].iter().copied().zip(values[at].iter().copied()).eq(after.classes.iter().copied())
        );
        let figures =
            [it.row_hit, it.row_own, it.row_value, it.row_bound, it.row_carried, it.row_lost, it.row_moved];
        let wanted =
            [Some(row.hit), Some(row.own), after.value, after.bound, after.carried, row.lost, row.moved];
        assert_eq!(figures.map(|it| known(array(it, rows)[at])), wanted);
        assert_eq!(
            [it.row_cut_off, it.row_too_slow].map(|it| array(it, rows)[at]),
            [row.cut_off, row.too_slow]
        );
    }
}
