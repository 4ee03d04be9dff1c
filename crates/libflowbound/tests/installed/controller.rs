//! The controller among the examples, which lives from files.

use super::*;

const CONTROLLER: &str = "examples/controller.c";
const LINKS: &str = "from,to,capacity,delay,risks\nA,C,10,5,duct\nA,B,20,10,duct\nB,C,25,20,\n";

/// Completes a command that runs the controller.
fn turn(install: &Install, mut command: Command, demands: &str, flags: &[&str]) -> Command {
    let folder = install.0.path();
    fs::write(folder.join("links.csv"), LINKS).unwrap();
    fs::write(folder.join("demands.csv"), format!("from,to,rate\n{demands}\n")).unwrap();
    command.args(["links.csv", "demands.csv", "plan.json"]).args(flags).current_dir(folder);
    command
}

#[test]
fn a_restart_with_a_new_demand_keeps_the_plan_and_is_clean_under_valgrind() {
    let install = Install::new();
    let program = install.compile_c(CONTROLLER, &[]);
    let output = run(&mut turn(&install, install.command(&program), "A,C,8", &["--fail=A:C"]));
    assert!(output.starts_with("starting afresh: ") && output.contains("A -> C: 8 Mbit/s\n"), "{output}");

    // The fast link is back, and a fresh solve would move the first demand to it.
    let command = install.under_valgrind(&program).unwrap_or_else(|| install.command(&program));
    assert_eq!(
        run(&mut turn(&install, command, "B,C,3\nA,C,8", &[])),
        "B -> C: 3 Mbit/s\nA -> C: 8 Mbit/s\n0 Mbit/s moved\nthe worst failure is duct\n"
    );
    let mut verify = install.command(install.path("bin/flowbound"));
    run(verify.args(["verify", "links.csv", "plan.json", "--demands=demands.csv"]).current_dir(&install.0));
}

#[test]
fn every_input_flag_of_the_command_is_known_to_the_library() {
    let install = Install::new();
    let program = install.compile_c(CONTROLLER, &[]);
    let is_known = |flag: &str| {
        let output = turn(&install, install.command(&program), "A,C,8", &[flag]).output().unwrap();
        !String::from_utf8_lossy(&output.stderr).contains("no input flag")
    };
    let help = run(install.command(install.path("bin/flowbound")).args(["solve", "--help"]));
    let section = help.lines().skip_while(|line| *line != "Input:").skip(1);
    let section = section.take_while(|line| line.is_empty() || line.starts_with(' '));
    let flags: Vec<_> =
        section.filter_map(|line| line.split_whitespace().next()).filter(|it| it.starts_with("--")).collect();
    assert!(flags.contains(&"--stretch") && flags.contains(&"--decimal") && !is_known("--gap"), "{flags:?}");
    for flag in flags {
        assert!(is_known(flag), "{flag}");
    }
}
