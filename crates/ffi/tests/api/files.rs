//! Reading and writing, in memory and on disk.

use std::fs;
use std::path::Path;

use super::*;

const LINKS: &str = "from,to,capacity,delay\nA,C,10,5\nA,B,20,10\nB,C,25,20\n";
const DEMANDS: &str = "from,to,rate\nA,C,18\nB,C,5\n";

fn in_memory(content: &str) -> File {
    File { path: null(), bytes: content.as_ptr().cast(), size: content.len() }
}

fn on_disk(path: &CStr) -> File {
    File { path: path.as_ptr(), bytes: null(), size: 0 }
}

fn c_path(path: &Path) -> CString {
    CString::new(path.as_os_str().as_encoded_bytes()).unwrap()
}

fn try_read(network: &File, demands: Option<&File>, flags: &[&str]) -> Result<Handle, Code> {
    let demands = demands.map_or(null(), std::ptr::from_ref);
    let read =
        |count, flags| attempt(|to| unsafe { flowbound_solver_read(network, demands, count, flags, to) });
    with_words(flags, read).map(Handle::from)
}

#[track_caller]
fn read(links: &str, demands: &str, flags: &[&str]) -> Handle {
    let solver = try_read(&in_memory(links), Some(&in_memory(demands)), flags);
    solver.unwrap_or_else(|_| panic!("{}", text(flowbound_last_error())))
}

fn problem_file(solver: &Handle) -> String {
    let file = made(|to| unsafe { flowbound_write_problem(solver.raw(), to) });
    let content = text(file.bytes.cast());
    assert_eq!(content.len(), file.size);
    content
}

fn solution_file(solver: &Handle, solution: &Answer) -> Owned<File> {
    made(|to| unsafe { flowbound_write_solution(solver.raw(), solution.0, to) })
}

#[test]
fn a_problem_is_read_from_memory_from_disk_and_from_its_own_file_alike() {
    let folder = tempfile::tempdir().unwrap();
    let [links, demands] = [("links", LINKS), ("demands", DEMANDS)].map(|(name, content)| {
        fs::write(folder.path().join(name), content).unwrap();
        c_path(&folder.path().join(name))
    });
    let solver = read(LINKS, DEMANDS, &[]);
    assert_close(&[solver.solve().value], &[23.0]);
    let file = problem_file(&solver);
    assert_eq!(problem_file(&try_read(&on_disk(&links), Some(&on_disk(&demands)), &[]).unwrap()), file);
    assert_eq!(problem_file(&try_read(&in_memory(&file), None, &[]).unwrap()), file);
}

#[test]
fn flags_steer_the_reader_and_its_notes_are_kept() {
    let flags = "--columns=from,to,big --field=capacity=big --default-delay=2 --rate-unit=Gbps --links=one-way \
        --decimal=comma --encoding=windows-1250 --scale-rates=2 --stretch=1.5 --max-hops=3 --max-paths=2 \
        --split-steps=4 --max-utilisation=0.5 --weight-by-rate --objective=max-min --fail=B:C";
    let flags: Vec<_> = flags.split_whitespace().collect();
    let it = read("A;B;1,5\nB;C;2\n", "from;to;rate\nA;B;3\n", &flags).problem();
    assert_eq!(it.array(it.link_capacity, it.link_count), [1500.0, 0.0]);
    assert_eq!((it.objective, it.split_steps, it.max_utilisation), (Objective::MaxMin, 4, 0.5));
    let figures = [it.demand_rate, it.demand_weight, it.demand_max_delay].map(|at| it.array(at, 1)[0]);
    assert_eq!(figures, [6000.0, 6000.0, 3.0]);
    assert_eq!([it.demand_max_hops, it.demand_max_paths].map(|at| it.array(at, 1)[0]), [3, 2]);
    assert!(text(it.notes).contains("did not apply --encoding"), "{}", text(it.notes));
}

#[test]
fn a_flag_may_be_written_as_the_notes_write_it() {
    let flags = ["--links one-way", "--field capacity=top speed"];
    let it = read("from,to,top speed,delay\nA,B,7,1\n", "from,to,rate\nA,B,3\n", &flags).problem();
    assert_eq!(it.array(it.link_capacity, it.link_count), [7.0]);
}

#[test]
fn a_bad_flag_or_file_is_refused_by_name() {
    let refusal = |network: File, flags: &[&str]| try_read(&network, None, flags).err().unwrap();
    for (flag, why) in [
        ("--strech=2", "no input flag"),
        ("--stretch", "needs a value"),
        ("--stretch=wide", "--stretch=wide"),
        ("--links=both", "two-way"),
        ("--field=capacity", "FIELD=NAME"),
        ("--weight-by-rate=0", "no value"),
        ("--demands=x.csv", "argument"),
    ] {
        refused(refusal(in_memory(LINKS), &[flag]), Code::BadValue, why);
    }
    let named = File { path: c"links.csv".as_ptr(), ..in_memory("from,to,capacity,delay\nA,B,-1,1\n") };
    refused(refusal(named, &[]), Code::BadFile, "links.csv, line 2");
    refused(refusal(on_disk(c"no such file"), &[]), Code::BadFile, "no such file");
    refused(refusal(File { size: 9, ..on_disk(c"x") }, &[]), Code::BadIndex, "with no bytes");
    refused(refusal(File { path: null(), ..on_disk(c"") }, &[]), Code::BadPointer, "network->path is NULL");
}

#[test]
fn a_saved_solution_is_read_back_and_a_forged_one_fails_to_verify() {
    let (solver, folder) = (read(LINKS, DEMANDS, &[]), tempfile::tempdir().unwrap());
    let (answer, path) = (solver.solve(), c_path(&folder.path().join("plan.json")));
    let file = solution_file(&solver, &answer);
    ok(unsafe { flowbound_save(file.0, path.as_ptr()) });
    let reopened = made(|to| unsafe { flowbound_read_solution(solver.raw(), &on_disk(&path), to) });
    assert_eq!((reopened.status, reopened.value), (Status::Optimal, answer.value));
    assert_eq!((solver.verify(&reopened).fault_count, moved(&answer, &reopened)), (0, 0.0));

    let forgery = text(file.bytes.cast()).replacen("\"value\": 23", "\"value\": 24", 1);
    let forged = made(|to| unsafe { flowbound_read_solution(solver.raw(), &in_memory(&forgery), to) });
    assert!(text(solver.verify(&forged).faults).contains("24"));

    let other = TRIANGLE.solver();
    refused(code_of(|to| unsafe { flowbound_read_solution(other.raw(), file.0, to) }), Code::BadFile, "file");
    refused(
        code_of(|to| unsafe { flowbound_write_solution(other.raw(), answer.0, to) }),
        Code::BadValue,
        "other",
    );
}

#[test]
fn a_plan_outlives_a_restart_with_other_links_and_demands() {
    let before = read(LINKS, "from,to,rate\nA,C,8\nA,B,1\n", &["--fail=A:C"]);
    let file = solution_file(&before, &before.solve());

    let solver = read(&LINKS.replace("\nA,C", "\nC,D,9,1\nA,C"), "from,to,rate\nC,D,2\nA,C,8\n", &[]);
    let plan = made(|to| unsafe { flowbound_read_plan(solver.raw(), file.0, to) });
    assert!(text(plan.notes).ends_with("fit: 1") && plan.value.is_nan(), "{}", text(plan.notes));
    ok(unsafe { flowbound_warm_start(solver.raw(), plan.0) });
    let after = solver.solve();
    assert_close(after.array(after.demand_max_delay, 2), &[1.0, 30.0]);
    assert_eq!(moved(&plan, &after), 0.0);
}

#[test]
#[cfg(unix)]
fn saving_follows_links_keeps_permissions_and_leaves_no_draft() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let [link, real] = ["link", "real"].map(|name| folder.path().join(name));
    let save = |content, path: &Path| unsafe { flowbound_save(&in_memory(content), c_path(path).as_ptr()) };
    symlink("real", &link).unwrap();
    ok(save("the first plan", &link));
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    let reader = fs::File::open(&real).unwrap();
    ok(save("second", &link));
    assert_eq!(std::io::read_to_string(reader).unwrap(), "the first plan");
    assert_eq!(fs::read_to_string(&real).unwrap(), "second");
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);

    refused(save("third", folder.path()), Code::BadFile, "cannot write");
    refused(save("third", &folder.path().join("no/plan")), Code::BadFile, "no/plan");
    assert!(link.is_symlink() && folder.path().read_dir().unwrap().count() == 2);
}
