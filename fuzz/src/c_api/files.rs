//! The calls that read and write.

use std::ffi::CString;
use std::ptr::{null, null_mut};

use flowbound::io::{self, ReadOptions};
use flowbound_ffi::{self as c, Code};

use super::answer::Answer;
use super::arguments::RARELY;
use super::assert_outcome;
use super::results::Owned;
use super::session::Session;
use crate::draw::Draw;
use crate::files::problem_file;
use crate::problems::SMALL;
use crate::readers::FLAGS;

fn in_memory(bytes: &[u8]) -> c::File {
    c::File { path: null(), bytes: bytes.as_ptr().cast(), size: bytes.len() }
}

impl Draw<'_, '_> {
    /// Now and then with a byte changed, or cut short.
    fn damaged(&mut self, content: &[u8]) -> Box<[u8]> {
        let (mut content, at) = (content.to_vec(), self.below(content.len()));
        match self.below(8) {
            6 => content[at] = self.pick(b"0179-e.,\"\0\xff"),
            7 => content.truncate(at),
            _ => {}
        }
        content.into()
    }
}

impl Session {
    /// `None` where the library rightly refuses the file.
    pub(super) fn read(draw: &mut Draw<'_, '_>) -> Option<Self> {
        let file = problem_file(&draw.problem(SMALL));
        let (network, demands) = (draw.damaged(file.as_bytes()), b"from,to,rate\nn0,n1,3\n");
        let flags = draw.list(0..=2, |draw| draw.pick(FLAGS));
        let mut options = flags.iter().fold(ReadOptions::new(), |options, flag| (flag.2)(options));
        let texts: Vec<_> = flags.iter().map(|flag| CString::new(flag.1).expect("no NUL")).collect();
        let words = draw.words(texts.iter().map(CString::as_c_str));
        let has_demands = draw.one_in(4);
        if has_demands {
            options = options.with_demands_bytes("demands", demands);
        }
        let are_flags = words.read.as_ref().is_some_and(|read| read.iter().all(|it| it.starts_with("--")));
        let problem = io::read_problem_from("network", &network[..], &options).ok().filter(|_| are_flags);
        let (network, demands) = (in_memory(&network), in_memory(demands));
        let demands = if has_demands { &raw const demands } else { null() };
        let mut solver = Owned::from_call(problem.is_some(), |to| unsafe {
            c::flowbound_solver_read(&network, demands, texts.len(), words.pointer(), to)
        })?;
        Some(Self::new(std::mem::replace(&mut solver.0, null_mut()), problem?.problem))
    }

    /// Writes an answer, which may be for an earlier form of the problem, and reads it in one of the two ways.
    pub(super) fn reopen(&self, draw: &mut Draw<'_, '_>, answer: &Answer) -> Option<Answer> {
        let ((pointer, is_sound), problem) = (self.pointer(draw), self.twin.problem());
        let fits = io::write_solution(problem, &answer.expected, std::io::sink()).is_ok();
        let written = Owned::from_call(is_sound && fits, |to| unsafe {
            c::flowbound_write_solution(pointer, answer.solution.0, to)
        })?;
        // The time that a solve took is in its file, and must not steer the case.
        let content = String::from_utf8_lossy(written.content());
        let content: String = content.split_inclusive('\n').map(without_the_time).collect();
        let content = draw.damaged(content.as_bytes());
        let path = draw.one_in(RARELY).then(|| save(&content));
        let file = path.as_ref().map_or(in_memory(&content), |path| c::File {
            path: path.as_ptr(),
            bytes: null(),
            size: 0,
        });
        let (expected, read): (_, unsafe extern "C" fn(_, _, _) -> Code) = match draw.one_in(2) {
            true => (io::read_solution_from("file", &content[..], problem).ok(), c::flowbound_read_solution),
            false => {
                let plan = io::read_warm_start_from("file", &content[..], problem);
                (plan.ok().map(io::WarmStart::into_plan), c::flowbound_read_plan)
            }
        };
        let solution = Owned::from_call(expected.is_some(), |to| unsafe { read(pointer, &file, to) });
        path.inspect(|path| std::fs::remove_file(&*path.to_string_lossy()).expect("it was saved"));
        Some(Answer { solution: solution?, expected: expected? }).inspect(Answer::assert_matches)
    }
}

fn without_the_time(line: &str) -> String {
    let Some((before, after)) = line.split_once("\"seconds\":") else { return line.into() };
    format!(
        "{before}\"seconds\": 0{}",
        after.trim_start_matches(|it: char| " .e-".contains(it) || it.is_ascii_digit())
    )
}

fn save(content: &[u8]) -> CString {
    let path = std::env::temp_dir().join(format!("flowbound-fuzz-{}.json", std::process::id()));
    let path = CString::new(path.into_os_string().into_encoded_bytes()).expect("no NUL");
    assert_outcome(unsafe { c::flowbound_save(&in_memory(content), path.as_ptr()) }, true);
    path
}
