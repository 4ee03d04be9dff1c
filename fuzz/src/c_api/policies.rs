//! The calls that set path rules, limits on splitting and priorities.

use std::ffi::{CStr, c_char};
use std::ptr::null;

use flowbound::LinkId;
use flowbound_ffi::{self as c, FLOWBOUND_NO_LIMIT};

use super::arguments::{Array, RARELY};
use super::session::Session;
use super::updates::edit_demands;
use crate::draw::Draw;

fn limit(figure: u32) -> Option<u32> {
    Some(figure).filter(|figure| *figure != FLOWBOUND_NO_LIMIT)
}

/// A list of tags as C passes it.
struct Tags {
    count: usize,
    pointers: Array<*const c_char>,
    /// `None` where the library should refuse.
    words: Option<Vec<String>>,
}

impl Draw<'_, '_> {
    fn tags(&mut self) -> Tags {
        let texts: Vec<Option<&CStr>> = self.list(0..=2, |draw| match draw.one_in(RARELY) {
            true => draw.pick(&[None, Some(c""), Some(c"\xff"), Some(c"new\nline")]),
            false => Some(draw.pick(&[c"sea", c"leased"])),
        });
        let pointers = self.array(texts.iter().map(|text| text.map_or(null(), CStr::as_ptr)));
        // A count past the limit must be refused before the array is read.
        let count = if self.one_in(RARELY) { c::FLOWBOUND_MAX_TAGS + 1 } else { texts.len() };
        let words = texts.iter().map(|text| Some(text.as_ref()?.to_str().ok()?.to_owned())).collect();
        let words = pointers.required(count).filter(|_| count == texts.len()).and(words);
        Tags { count, pointers, words }
    }

    fn limit_in_c(&mut self) -> u32 {
        if self.one_in(RARELY) { self.pick(&[0, 1025]) } else { self.pick(&[1, 2, 3, FLOWBOUND_NO_LIMIT]) }
    }
}

impl Session {
    pub(super) fn update_tags(&mut self, draw: &mut Draw<'_, '_>) {
        let (pointer, is_sound) = self.pointer(draw);
        let (links, tags) = (draw.selection(self.twin.problem().links().len()), draw.tags());
        let (listed, words) = (links.listed.pointer(), tags.pointers.pointer());
        let code = unsafe { c::flowbound_update_tags(pointer, links.count, listed, tags.count, words) };
        self.follow(code, is_sound, |problem| {
            let words = tags.words?;
            let tag =
                |index| problem.update_link(LinkId::new(index), |link| link.tags.clone_from(&words)).ok();
            links.indices()?.into_iter().try_for_each(tag)
        });
    }

    pub(super) fn update_avoid(&mut self, draw: &mut Draw<'_, '_>) {
        let (pointer, is_sound) = self.pointer(draw);
        let (demands, tags) = (draw.selection(self.twin.problem().demands().len()), draw.tags());
        let (listed, words) = (demands.listed.pointer(), tags.pointers.pointer());
        let code = unsafe { c::flowbound_update_avoid(pointer, demands.count, listed, tags.count, words) };
        self.follow(code, is_sound, |problem| {
            let words = tags.words?;
            edit_demands(problem, &demands, |_, demand| demand.avoid.clone_from(&words))
        });
    }

    pub(super) fn update_policies(&mut self, draw: &mut Draw<'_, '_>) {
        let (pointer, is_sound) = self.pointer(draw);
        let demands = draw.selection(self.twin.problem().demands().len());
        let (count, listed) = (demands.count, demands.listed.pointer());
        let arrays = [(); 3].map(|()| {
            let figures = draw.one_in(2).then(|| draw.list(count..=count, Draw::limit_in_c));
            figures.map_or(Array::Null, |figures| draw.array(figures))
        });
        let [hops, paths, priority] = arrays.each_ref().map(Array::pointer);
        let code = unsafe { c::flowbound_update_policies(pointer, count, listed, hops, paths, priority) };
        self.follow(code, is_sound, |problem| {
            let arrays: Vec<_> = arrays.iter().map(|array| array.optional(count)).collect::<Option<_>>()?;
            edit_demands(problem, &demands, |at, demand| {
                demand.max_hops = arrays[0].get(at).map_or(demand.max_hops, |&new| limit(new));
                demand.max_paths = arrays[1].get(at).map_or(demand.max_paths, |&new| limit(new));
                demand.priority = arrays[2].get(at).copied().unwrap_or(demand.priority);
            })
        });
    }

    pub(super) fn set_policy(&mut self, draw: &mut Draw<'_, '_>) {
        let (pointer, is_sound) = self.pointer(draw);
        if draw.one_in(2) {
            let steps = draw.limit_in_c();
            let code = unsafe { c::flowbound_set_split_steps(pointer, steps) };
            self.follow(code, is_sound, |problem| problem.set_split_steps(limit(steps)).ok());
        } else {
            let share = draw.pick(&[0.5, 1.0, 0.9, 0.0]);
            let share = draw.spoilt(share);
            let code = unsafe { c::flowbound_set_max_utilisation(pointer, share) };
            self.follow(code, is_sound, |problem| problem.set_max_utilisation(share).ok());
        }
    }
}
