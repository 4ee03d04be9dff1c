//! The calls that set path rules, risks, limits on splitting and priorities.

use flowbound::{Link, LinkId};
use flowbound_ffi::{self as c, FLOWBOUND_NO_LIMIT};

use super::arguments::{Array, RARELY, Words};
use super::session::Session;
use super::updates::edit_demands;
use crate::draw::Draw;

fn limit(figure: u32) -> Option<u32> {
    Some(figure).filter(|figure| *figure != FLOWBOUND_NO_LIMIT)
}

impl Draw<'_, '_> {
    /// Tags or risks, and their count.
    fn tags(&mut self) -> (usize, Words) {
        let texts = self.list(0..=2, |draw| draw.pick(&[c"sea", c"leased"]));
        let (mut count, mut words) = (texts.len(), self.words(texts));
        // A count past the limit must be refused before the array is read.
        if self.one_in(RARELY) {
            (count, words.read) = (c::FLOWBOUND_MAX_TAGS + 1, None);
        }
        (count, words)
    }

    fn limit_in_c(&mut self) -> u32 {
        if self.one_in(RARELY) { self.pick(&[0, 1025]) } else { self.pick(&[1, 2, 3, FLOWBOUND_NO_LIMIT]) }
    }
}

impl Session {
    pub(super) fn update_tags_or_risks(&mut self, draw: &mut Draw<'_, '_>) {
        let ((pointer, is_sound), are_risks) = (self.pointer(draw), draw.one_in(2));
        let (links, (count, words)) = (draw.selection(self.twin.problem().links().len()), draw.tags());
        let call = if are_risks { c::flowbound_update_risks } else { c::flowbound_update_tags };
        let code = unsafe { call(pointer, links.count, links.listed.pointer(), count, words.pointer()) };
        self.follow(code, is_sound, |problem| {
            let words = words.read?;
            let edit =
                |link: &mut Link| if are_risks { &mut link.risks } else { &mut link.tags }.clone_from(&words);
            links
                .indices()?
                .into_iter()
                .try_for_each(|index| problem.update_link(LinkId::new(index), edit).ok())
        });
    }

    pub(super) fn update_avoid(&mut self, draw: &mut Draw<'_, '_>) {
        let (pointer, is_sound) = self.pointer(draw);
        let (demands, (count, words)) = (draw.selection(self.twin.problem().demands().len()), draw.tags());
        let listed = demands.listed.pointer();
        let code =
            unsafe { c::flowbound_update_avoid(pointer, demands.count, listed, count, words.pointer()) };
        self.follow(code, is_sound, |problem| {
            let words = words.read?;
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
