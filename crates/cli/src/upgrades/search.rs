//! Chooses which links to double: each priced one alone, and then with those that keep it from paying.

use flowbound_report::brief::Upgrade;

use super::workshop::{Halt, LinkSet, Trial, Workshop};

/// As many as the summary's other lists show.
const KEPT: usize = 5;

/// The greatest gains first, and among equals the smallest upgrade; and why the search ended early if it did.
pub fn best_upgrades(workshop: &mut Workshop<'_>) -> (Vec<Upgrade>, Option<Halt>) {
    let worths = workshop.worths().to_vec();
    let mut leads: Vec<usize> = (0..worths.len()).filter(|&link| worths[link] > 0.0).collect();
    leads.sort_by(|&a, &b| worths[b].total_cmp(&worths[a]));
    let (mut found, mut halt) = (Vec::<Upgrade>::new(), None);
    for lead in leads {
        if workshop.prices_bound_gains() && found.get(KEPT - 1).is_some_and(|last| last.gain >= worths[lead])
        {
            break;
        }
        match upgrade_with(workshop, lead, &found) {
            Ok(Some(upgrade)) if !found.contains(&upgrade) => found.push(upgrade),
            Ok(_) => {}
            Err(why) => {
                halt = Some(why);
                break;
            }
        }
        // Single precision makes equals of the gains that only rounding error sets apart.
        let added = |upgrade: &Upgrade| upgrade.added(workshop.problem());
        found.sort_by(|a, b| (b.gain as f32).total_cmp(&(a.gain as f32)).then(added(a).total_cmp(&added(b))));
    }
    found.truncate(KEPT);
    (found, halt)
}

/// Adds the next bottleneck to `lead` until the set pays, then drops each link that it can do without.
fn upgrade_with(
    workshop: &mut Workshop<'_>,
    lead: usize,
    found: &[Upgrade],
) -> Result<Option<Upgrade>, Halt> {
    let mut links = LinkSet::from([lead]);
    let mut upgrade = loop {
        match workshop.double(&links)? {
            Trial::Pays(upgrade) => break upgrade,
            Trial::Blocked(worths) => match next_bottleneck(&links, workshop.worths(), &worths, found) {
                Some(next) => links.insert(next),
                None => return Ok(None),
            },
        };
    };
    for link in links.clone() {
        let fewer = &links - &LinkSet::from([link]);
        if let Trial::Pays(smaller) = workshop.double(&fewer)? {
            (links, upgrade) = (fewer, smaller);
        }
    }
    Ok(Some(upgrade))
}

/// The link to which most of the price has moved. One that completes a known upgrade would only find that again.
fn next_bottleneck(links: &LinkSet, before: &[f64], after: &[f64], found: &[Upgrade]) -> Option<usize> {
    let completes = |next: usize, known: &Upgrade| {
        known.links.iter().all(|id| id.index() == next || links.contains(&id.index()))
    };
    let is_new = |next: &usize| !links.contains(next) && !found.iter().any(|known| completes(*next, known));
    let rise = |link: &usize| after[*link] - before[*link];
    (0..after.len())
        .filter(|&link| after[link] > 0.0)
        .filter(is_new)
        .max_by(|a, b| rise(a).total_cmp(&rise(b)))
}
