//! Large and third-party problems with known answers, which are not part of the repository.
//!
//! `FLOWBOUND_SHARED=FOLDER cargo test --release -p flowbound-tests -- --ignored --test-threads 1`

use std::path::PathBuf;

use crate::support::{Scratch, assert_near};

const WAN_GAP: f64 = 1e-3;
/// The known figures are rounded to about this.
const ROUNDING: f64 = 1e-7;

/// With the folder of problems as `shared`.
pub fn with_shared() -> Scratch {
    let folder = PathBuf::from(std::env::var_os("FLOWBOUND_SHARED").expect("set FLOWBOUND_SHARED"));
    let scratch = Scratch::new();
    scratch.link("shared", crate::support::repository().join(folder));
    scratch
}

/// Each range runs from a known feasible value to a proved bound.
fn check_wan(name: &str, optimum: [f64; 2], relaxation: [f64; 2]) {
    let (scratch, problem) = (with_shared(), format!("shared/problems/{name}.json.gz"));
    for algorithm in ["exact", "pass", "pass-m", "pass-t"] {
        scratch.run(&format!("solve {problem} -a {algorithm} --gap {WAN_GAP} -o s.json")).succeeds();
        let solution = scratch.json("s.json");
        let (field, [low, high]) =
            if algorithm == "exact" { ("value", optimum) } else { ("relaxation", relaxation) };
        let [found, bound] = [field, "bound"].map(|field| solution[field].as_f64().unwrap());
        let allowed = (1.0 - WAN_GAP) * low..=(1.0 + ROUNDING) * high;
        assert!(
            allowed.contains(&found) && bound >= (1.0 - ROUNDING) * low,
            "{algorithm}: {found}, bound {bound}"
        );
        assert!(algorithm != "exact" || solution["status"] == "optimal", "{}", solution["status"]);
        scratch.run(&format!("verify {problem} s.json")).succeeds();
        scratch.shell(&format!("python3 shared/check_solution.py {problem} s.json")).succeeds();
    }
}

/// Solves to a gap that leaves room for the known figure's own error of up to 1e-4.
fn check_corpus(input: &str, flags: &str, field: &str, known: f64) {
    let scratch = with_shared();
    scratch.run(&format!("solve {input} {flags} --gap 5e-5 -o s.json")).succeeds();
    assert_near(&scratch.json("s.json")[field], known, 1e-4);
    scratch.run(&format!("verify {input} s.json")).succeeds();
}

fn check_least_cost(name: &str, cost: f64) {
    check_corpus(&format!("shared/corpus/mcf/{name}"), "-a pass-t", "relaxation", cost);
}

fn check_congestion(graph: &str, demands: &str, congestion: f64) {
    let input =
        format!("shared/corpus/repetita/{graph}.graph --demands shared/corpus/repetita/{demands}.demands");
    check_corpus(&input, "--objective congestion", "value", congestion);
}

macro_rules! known_answers {
    ($($name:ident: $check:expr;)+) => {$(
        #[test]
        #[ignore = "needs FLOWBOUND_SHARED"]
        fn $name() {
            $check;
        }
    )+};
}

known_answers! {
    wan_100_agrees: check_wan("wan-100", [39_158_585.46; 2], [40_577_443.22; 2]);
    wan_300_agrees: check_wan("wan-300", [71_260_686.42; 2], [71_750_383.34; 2]);
    wan_1000_agrees: check_wan("wan-1000", [127_970_180.0, 127_987_946.0], [128_099_742.0, 128_100_577.0]);
    world_agrees: check_wan("world", [161_739_052.0, 161_783_258.0], [161_910_220.0, 161_949_751.0]);
    wan_5000_agrees: check_wan("wan-5000", [194_983_290.0, 194_986_955.0], [194_989_595.0, 194_993_495.0]);
    planar30_agrees: check_least_cost("planar30", 44_350_624.0);
    planar300_agrees: check_least_cost("planar300", 689_979_138.0);
    planar800_agrees: check_least_cost("planar800", 1_167_371_383.0);
    planar1000_agrees: check_least_cost("planar1000", 3_449_610_922.0);
    planar2500_agrees: check_least_cost("planar2500", 12_662_328_108.0);
    grid10_agrees: check_least_cost("grid10", 164_110_897.0);
    grid15_agrees: check_least_cost("grid15", 3_593_521_780.0);
    rf1755_agrees: check_congestion("rf1755_real_hard", "rf1755_real_hard", 0.760_689);
    abilene_agrees: check_congestion("Abilene", "Abilene.0000", 0.899_999);
    geant_agrees: check_congestion("Geant2012", "Geant2012.0000", 0.899_994);
    ntt_agrees: check_congestion("Ntt", "Ntt.0000", 0.899_999);
}
