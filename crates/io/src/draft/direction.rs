//! Decides which way each link carries traffic.

use std::collections::HashSet;

use super::Draft;
use crate::Direction;
use crate::notes::counted;

impl Draft {
    /// The user's word comes first, then the file's. Other links are two-way, unless the file already
    /// lists every one of them in both directions.
    pub fn orient_links(&mut self, chosen: Option<Direction>) {
        if let Some(chosen) = chosen {
            self.links.iter_mut().for_each(|link| link.direction = Some(chosen));
            return self
                .notes
                .say(format!("took {} as {chosen}, as --links says", counted(self.links.len(), "link")));
        }
        let undecided = || self.links.iter().filter(|link| link.direction.is_none());
        let listed: HashSet<_> = undecided().map(|link| (link.from, link.to)).collect();
        let total = undecided().count();
        let mirrored = undecided().filter(|link| listed.contains(&(link.to, link.from))).count();
        if total == 0 {
            return;
        }
        let direction = if mirrored == total { Direction::OneWay } else { Direction::TwoWay };
        let remark = match mirrored {
            0 => "if they are one-way, pass --links one-way".to_owned(),
            _ if mirrored == total => "the file lists each in both directions".to_owned(),
            _ => format!(
                "{mirrored} are listed in both directions and so become parallel links; \
                 if all are one-way, pass --links one-way"
            ),
        };
        self.notes.say(format!("took {} as {direction}; {remark}", counted(total, "link")));
        for link in &mut self.links {
            link.direction.get_or_insert(direction);
        }
    }
}
