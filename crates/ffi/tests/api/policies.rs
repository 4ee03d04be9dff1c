//! Path rules, limits on splitting, priorities and max-min.

use super::*;

const NONE: u32 = FLOWBOUND_NO_LIMIT;

impl Handle {
    fn set_tags(&self, links: &[u32], tags: &[&CStr]) -> Code {
        let tags: Vec<_> = tags.iter().map(|tag| tag.as_ptr()).collect();
        unsafe { flowbound_update_tags(self.0, links.len(), links.as_ptr(), tags.len(), tags.as_ptr()) }
    }

    fn set_avoid(&self, tags: &[&CStr]) -> Code {
        let tags: Vec<_> = tags.iter().map(|tag| tag.as_ptr()).collect();
        unsafe { flowbound_update_avoid(self.0, 1, null(), tags.len(), tags.as_ptr()) }
    }

    fn set_policies(&self, max_hops: [u32; 2], max_paths: [u32; 2], priority: [u32; 2]) -> Code {
        let [max_hops, max_paths, priority] = [&max_hops, &max_paths, &priority].map(|it| it.as_ptr());
        unsafe { flowbound_update_policies(self.0, 2, null(), max_hops, max_paths, priority) }
    }

    #[track_caller]
    fn assert_rates(&self, wanted: [f64; 2]) -> Answer {
        let answer = self.solve();
        assert_close(answer.array(answer.demand_rate, 2), &wanted);
        answer
    }
}

#[test]
fn each_path_rule_holds_until_it_is_lifted() {
    let solver = TRIANGLE.solver();
    ok(solver.set_tags(&[0], &[c"sea", c"leased"]));
    ok(solver.set_avoid(&[c"leased"]));
    solver.assert_rates([20.0, 5.0]);
    ok(solver.set_avoid(&[]));
    ok(solver.set_policies([1, NONE], [NONE; 2], [0; 2]));
    ok(unsafe { flowbound_update_policies(solver.raw(), 2, null(), null(), null(), null()) });
    solver.assert_rates([10.0, 5.0]);
    ok(unsafe { flowbound_set_max_utilisation(solver.raw(), 0.5) });
    solver.assert_rates([5.0, 5.0]);
    ok(unsafe { flowbound_set_max_utilisation(solver.raw(), 1.0) });
    ok(solver.set_policies([NONE; 2], [NONE; 2], [0; 2]));
    let plain = solver.assert_rates([30.0, 5.0]);
    assert_eq!((plain.class_count, plain.array(plain.path_steps, plain.path_count)), (0, &[0; 3][..]));
    assert!(plain.price_bound.is_nan());
}

#[test]
fn limits_on_splitting_give_steps_and_the_bound_of_free_splitting() {
    let solver = TRIANGLE.solver();
    ok(unsafe { flowbound_set_split_steps(solver.raw(), 3) });
    let thirds = solver.assert_rates([30.0, 5.0]);
    assert_eq!(thirds.array(thirds.path_steps, thirds.path_count), [1, 2, 3]);
    ok(unsafe { flowbound_set_split_steps(solver.raw(), NONE) });
    ok(solver.set_policies([NONE; 2], [1, NONE], [0; 2]));
    let unsplit = solver.assert_rates([20.0, 5.0]);
    assert_close(&[unsplit.bound, unsplit.price_bound], &[25.0, 35.0]);
    ok(unsafe { flowbound_set_algorithm(solver.raw(), Algorithm::Pass as i32) });
    refused(unsafe { flowbound_solve(solver.raw(), &mut null_mut()) }, Code::BadValue, "max_paths");
}

#[test]
fn classes_are_listed_first_served_first() {
    let solver = TRIANGLE.try_solver().unwrap();
    ok(solver.set_policies([NONE; 2], [NONE; 2], [9, 4]));
    let answer = solver.assert_rates([10.0, 25.0]);
    assert_eq!(answer.array(answer.class_priority, answer.class_count), [4, 9]);
    assert_close(answer.array(answer.class_value, 2), &[25.0, 10.0]);
    assert_close(answer.array(answer.class_bound, 2), &[25.0, 10.0]);
    assert_close(answer.array(answer.class_gap, 2), &[0.0, 0.0]);
    assert!(answer.bound.is_nan() && answer.status == Status::Optimal);
}

#[test]
fn max_min_shares_equally() {
    let solver = TRIANGLE.try_solver().unwrap();
    ok(unsafe { flowbound_set_objective(solver.raw(), Objective::MaxMin as i32) });
    assert_close(&[solver.assert_rates([17.5, 17.5]).value], &[17.5]);
}

#[test]
fn a_bad_policy_is_named_and_changes_nothing() {
    let solver = TRIANGLE.solver();
    refused(solver.set_policies([1, 0], [NONE; 2], [0; 2]), Code::BadValue, "max_hops is 0");
    refused(solver.set_policies([1, 1], [1, 0], [0, 1]), Code::BadValue, "max_paths is 0");
    for share in [0.0, 1.5, f64::NAN] {
        refused(
            unsafe { flowbound_set_max_utilisation(solver.raw(), share) },
            Code::BadValue,
            "max_utilisation",
        );
    }
    for steps in [0, 1025] {
        refused(unsafe { flowbound_set_split_steps(solver.raw(), steps) }, Code::BadValue, "split_steps");
    }
    solver.assert_rates([30.0, 5.0]);
}

#[test]
fn a_bad_list_of_tags_is_named_and_changes_nothing() {
    let solver = TRIANGLE.solver();
    refused(solver.set_avoid(&[c"sea"]), Code::BadValue, "no link has");
    refused(solver.set_tags(&[0], &[c""]), Code::BadValue, "empty");
    refused(solver.set_tags(&[0], &[c"sea", c"\xff"]), Code::BadValue, "tags[1] is not UTF-8");
    refused(solver.set_tags(&[3], &[c"sea"]), Code::BadIndex, "links[0] is 3");
    let tag = |count, tags| unsafe { flowbound_update_tags(solver.raw(), 1, null(), count, tags) };
    refused(tag(1, null()), Code::BadPointer, "tags is NULL");
    refused(tag(1, &null()), Code::BadPointer, "tags[0] is NULL");
    refused(tag(usize::MAX, &c"sea".as_ptr()), Code::BadIndex, "tag_count");
    ok(solver.set_tags(&[0, 1], &[c"sea"]));
    ok(solver.set_avoid(&[c"sea"]));
    refused(solver.set_tags(&[0, 1], &[]), Code::BadValue, "the last link with the tag");
    solver.assert_rates([0.0, 5.0]);
}
