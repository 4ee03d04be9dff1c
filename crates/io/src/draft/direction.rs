//! Decides which way each link carries traffic.

use std::collections::HashSet;

use super::Draft;
use crate::Direction;
use crate::notes::counted;

impl Draft {
    /// A directed graph may list a two-way link once for each direction, and mark both. So links that are
    /// `marked` two-way are one-way each if all of them come in such pairs.
    pub fn pair_up_links(&mut self, marked: &[usize]) {
        let ends = || marked.iter().map(|&index| (self.links[index].from, self.links[index].to));
        let listed: HashSet<_> = ends().collect();
        if !marked.is_empty() && ends().all(|(from, to)| listed.contains(&(to, from))) {
            marked.iter().for_each(|&index| self.links[index].direction = Some(Direction::OneWay));
            let remark = " marked two-way as one-way each, since the graph lists both directions";
            self.notes.count_many(marked.len(), ("took", "link", remark));
        } else {
            self.notes.count_many(marked.len(), ("took", "link", " as two-way, as an attribute says"));
        }
    }

    /// A matrix has a cell for each direction, unless it is a triangle.
    pub fn orient_matrix(&mut self) {
        let listed: HashSet<_> = self.links.iter().map(|link| (link.from, link.to)).collect();
        if self.links.iter().any(|link| listed.contains(&(link.to, link.from))) {
            self.links.iter_mut().for_each(|link| link.direction = Some(Direction::OneWay));
        }
    }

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
