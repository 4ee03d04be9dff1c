//! The attributes of a whole graph that set `max_utilisation` and `split_steps`.

use flowbound_model::limits::MAX_SPLIT_STEPS;

use crate::draft::Draft;
use crate::fields::{is_blank, whole};
use crate::text::{is_among, quote};

/// Each as it is written. Of two values the first holds.
#[derive(Default)]
pub(super) struct Settings {
    max_utilisation: Option<String>,
    split_steps: Option<String>,
}

impl Settings {
    /// Says whether `name` is that of a setting.
    pub fn take(&mut self, name: &str, text: &str) -> bool {
        let setting = match name.replace(['_', '-', ' '], "") {
            name if is_among(&name, "maxutilisation maxutilization") => &mut self.max_utilisation,
            name if is_among(&name, "splitsteps") => &mut self.split_steps,
            _ => return false,
        };
        if !is_blank(text) {
            setting.get_or_insert_with(|| text.to_owned());
        }
        true
    }

    /// A graph may use these names for something else, so a value that makes no sense is no error.
    pub fn apply(&self, draft: &mut Draft) {
        if let Some(text) = &self.max_utilisation
            && !text.parse().is_ok_and(|share| draft.settings.set_max_utilisation(share).is_ok())
        {
            let advice = "give a share above 0 and up to 1";
            draft.notes.say(format!("ignored the graph's max_utilisation {}; {advice}", quote(text)));
        }
        if let Some(text) = &self.split_steps
            && whole(text).is_none_or(|steps| draft.settings.set_split_steps(Some(steps)).is_err())
        {
            let advice = format!("give a whole number from 1 to {MAX_SPLIT_STEPS}");
            draft.notes.say(format!("ignored the graph's split_steps {}; {advice}", quote(text)));
        }
    }
}
