//! The README and the docs show what the program really prints.
//!
//! In a `console` block, each `$` line that runs `flowbound` is run by a shell, and standard output and error
//! together must match the lines under it. Spacing and times such as `0.012 s` may differ, and a line of
//! `...` stands for any number of lines. Other `$` lines are skipped. A page's commands share one folder,
//! which holds the examples both directly and under `examples/`.

use std::fs;

use crate::support::{Scratch, repository};

struct Example {
    command: String,
    shown: String,
}

#[test]
fn every_command_in_the_manual_prints_what_is_shown() {
    let docs = fs::read_dir(repository().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.chain([repository().join("README.md")]);
    let (mut ran, mut faults) = (0, Vec::new());
    for page in pages.filter(|path| path.is_file() && path.extension().is_some_and(|it| it == "md")) {
        let scratch = Scratch::new();
        scratch.copy_examples_to(".");
        for Example { command, shown } in examples(&fs::read_to_string(&page).unwrap()) {
            let run = scratch.shell(&format!("exec 2>&1; {command}"));
            // A wildcard must not hide a failure. Exit codes 3 and 4 are answers.
            let is_hidden_failure = matches!(run.status.code(), Some(1 | 2) | None)
                && !["error:", "rejected"].iter().any(|word| shown.contains(word));
            if is_hidden_failure || !matches(&shown, &run.stdout) {
                faults.push(format!(
                    "{}: $ {command}\n--- shown\n{shown}--- printed\n{}",
                    page.display(),
                    run.stdout
                ));
            }
            ran += 1;
        }
    }
    assert!(ran > 0 && faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn only_times_spacing_and_wildcards_may_differ() {
    assert!(matches("value 231\nin 0.002 s, at once", "value    231\nin 12.500 s, at once\n"));
    assert!(matches("a\n...\nc\n...", "a\nb\nc\nb\nc") && matches("...\na", "a"));
    assert!(!matches("value 231", "value 232") && !matches("3.5 ms", "3.6 ms"));
    assert!(!matches("a", "a\nb") && !matches("a\n...\nc", "a\nb") && !matches("", "a"));
}

#[test]
fn examples_are_taken_from_console_blocks_only() {
    let page = "```sh\n$ flowbound a\n```\n```console\n$ make\nnoise\n$ flowbound b \\\n  --c\nout\n\
        $ cat p | flowbound d\n```\ntext\n";
    let found: Vec<_> = examples(page).into_iter().map(|it| (it.command, it.shown)).collect();
    assert_eq!(
        found,
        [
            ("flowbound b \\\n  --c".to_owned(), "out\n".to_owned()),
            ("cat p | flowbound d".to_owned(), String::new())
        ]
    );
}

fn examples(page: &str) -> Vec<Example> {
    let (mut all, mut in_block) = (Vec::<Example>::new(), false);
    for line in page.lines() {
        if line.trim_start().starts_with("```") {
            in_block = line.trim() == "```console";
        } else if !in_block {
            continue;
        } else if let Some(command) = line.trim_start().strip_prefix("$ ") {
            all.push(Example { command: command.to_owned(), shown: String::new() });
        } else if let Some(last) = all.last_mut() {
            match last.command.ends_with('\\') {
                true => last.command += &format!("\n{line}"),
                false => last.shown += &format!("{line}\n"),
            }
        }
    }
    all.retain(|example| example.command.split("| ").any(|part| part.starts_with("flowbound ")));
    all
}

fn matches(shown: &str, printed: &str) -> bool {
    fn lines_match(shown: &[String], printed: &[String]) -> bool {
        match shown.split_first() {
            None => printed.is_empty(),
            Some((line, rest)) if line == "..." => {
                (0..=printed.len()).any(|skip| lines_match(rest, &printed[skip..]))
            }
            Some((line, rest)) => printed.first() == Some(line) && lines_match(rest, &printed[1..]),
        }
    }
    let [shown, printed] = [shown, printed].map(|text| text.trim().lines().map(masked).collect::<Vec<_>>());
    lines_match(&shown, &printed)
}

fn masked(line: &str) -> String {
    let mut words: Vec<&str> = line.split_whitespace().collect();
    for index in 1..words.len() {
        if words[index].trim_end_matches([',', '.']) == "s" && words[index - 1].parse::<f64>().is_ok() {
            words[index - 1] = "TIME";
        }
    }
    words.join(" ")
}
