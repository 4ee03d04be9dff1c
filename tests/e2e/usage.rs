//! Help, version, completions and wrong usage.

use crate::support::Scratch;

#[test]
fn wrong_usage_exits_2_before_anything_is_read() {
    let scratch = Scratch::new();
    for (arguments, complaint) in [
        ("", "Usage:"),
        ("slove p.json", "solve"),
        ("solve", "<PROBLEM>"),
        ("solve p.json --algorithm fast", "pass-t"),
        ("solve p.json --objective speed", "congestion"),
        ("solve p.json --epsilon 1", "between 0 and 1"),
        ("solve p.json --epsilon NaN", "plain number"),
        ("solve p.json --gap 1%", "0.01 for 1%"),
        ("solve p.json --default-capacity 10G", "10000 for 10 Gbit/s"),
        ("solve p.json --max-delay 20ms", "20 for 20 ms"),
        ("solve p.json examples/demands.csv", "goes after --demands"),
        ("solve p.json --gap -0.1", "from 0 to below 1"),
        ("solve p.json --time-limit -1", "0 seconds or more"),
        ("solve p.json --threads 1.5", "--threads"),
        ("solve p.json --prescale", "for the algorithm pass"),
        ("solve p.json --default-capacity -5", "--default-capacity"),
        ("solve p.json --max-delay 1e99", "--max-delay"),
        ("solve p.json --delay-unit days", "ms"),
        ("solve p.json --encoding klingon", "unknown encoding"),
        ("compare p.json --json --csv", "cannot be used with"),
        ("failures p.json --of ducts", "links, nodes, risks"),
        ("failures p.json --top 0", "1 or more"),
        ("failures p.json --prescale", "for the algorithm pass"),
        ("failures - --plan -", "only one input"),
        ("generate --fail A", "give --fail to the command that reads"),
        ("sweep p.json --vary rate", "--from"),
        ("sweep p.json --vary epsilon --from 0 --to 0.5", "between 0 and 1"),
        ("sweep p.json --vary rate --from -1 --to 1", "cannot sweep rate to -1"),
        ("sweep p.json --vary rate --from -1e308 --to 1e308", "cannot sweep rate"),
        ("sweep p.json --vary rate --from 1 --to 2 --step 0", "above 0"),
        ("sweep p.json --vary rate --from 1 --to 2 --step 1e-9", "at most 10000 points"),
        ("generate --nodes 1", "cannot generate 1 nodes"),
        ("generate --nodes 5 --load 0", "the load is"),
        ("generate --nodes 5 --topology p.json", "cannot be used with"),
        ("generate --shape torus --topology p.json", "cannot be used with"),
        ("generate --shape star", "fat-tree"),
        ("generate --shape cloud --nodes 3000", "3000 nodes in the shape cloud; ask for 2 to 1000"),
        ("generate --default-capacity 5", "--topology"),
        ("completions tcsh", "bash"),
    ] {
        scratch.run(arguments).fails(2, complaint);
    }
}

#[test]
fn extreme_but_legal_values_work() {
    let flags = "--time-limit 1e300 --threads 100000 --gap 0 --epsilon 1e-300";
    Scratch::new()
        .run(&format!("compare {} {flags}", crate::support::SIX))
        .succeeds()
        .prints("exact optimal 231");
}

#[test]
fn every_help_page_has_examples_whose_flags_exist() {
    let scratch = Scratch::new();
    for command in [
        "",
        "solve",
        "verify",
        "failures",
        "compare",
        "sweep",
        "convert",
        "generate",
        "experiments",
        "completions",
    ] {
        let help =
            scratch.run(&format!("{command} --help")).succeeds().says_nothing().prints("Examples:").stdout;
        let examples = help.lines().filter_map(|line| line.strip_prefix("  flowbound "));
        for example in examples.flat_map(|line| line.split(" | flowbound ")) {
            // Flags are parsed in order, so a wrong one strikes before the help does.
            scratch.run(&format!("{example} --help")).succeeds();
        }
    }
}

#[test]
fn the_version_is_the_packages() {
    assert_eq!(
        Scratch::new().run("--version").succeeds().stdout,
        format!("flowbound {}\n", env!("CARGO_PKG_VERSION"))
    );
}

#[test]
fn completions_know_the_flags_and_their_values() {
    for shell in ["bash", "zsh", "fish"] {
        Scratch::new().run(&format!("completions {shell}")).succeeds().prints("warm-start").prints("pass-m");
    }
}
