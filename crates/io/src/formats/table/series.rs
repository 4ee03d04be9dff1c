//! Rows that repeat a pair under another time stamp are readings of one demand or link, not more of them.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::columns::Columns;
use super::stamp::{self, Moment};
use crate::ReadOptions;
use crate::error::{Fault, Parsed};
use crate::fields::{Kind, Record, Role};
use crate::limits::{MAX_READINGS, MAX_STAMPS};
use crate::notes::Notes;
use crate::text::is_digits;

/// A row. Names are kept as hashes, so that a long series fits in memory.
struct Reading {
    pair: u64,
    name: u64,
    stamp: u32,
    row: u32,
    /// A demand's rate, or NaN where it was not measured.
    size: f64,
}

impl Reading {
    fn is_of_same_thing(&self, other: &Self) -> bool {
        (self.pair, self.name) == (other.pair, other.name)
    }
}

/// Says for each record whether it is read. It is empty where all are.
pub(super) fn choose_rows(
    kind: Kind,
    columns: &Columns<'_>,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Parsed<Vec<bool>> {
    if !columns.has(Role::Time) {
        return Ok(Vec::new());
    }
    let (mut readings, stamps, are_names_numbers) = read(kind, columns)?;
    let mut is_series = sort(&mut readings);
    if !is_series && are_names_numbers && kind == Kind::Demand {
        // The ids only count the rows.
        readings.iter_mut().for_each(|reading| reading.name = 0);
        is_series = sort(&mut readings);
    }
    let series = stamp::describe(stamps.len());
    let way_out = "to read every row, pass --field time=";
    let moment = match (kind, options.at.as_deref()) {
        (Kind::Demand, Some(at)) => stamp::find(at, &stamps, stamps.len(), notes)?,
        _ if !is_series => {
            notes.say(
                "read every row of a table with time stamps, since none repeats the pair and id of another",
            );
            return Ok(Vec::new());
        }
        (Kind::Demand, None) => {
            notes.say(format!(
                "the demands are {series}: took each one's greatest rate; --at chooses one; {way_out}"
            ));
            Moment::Peak
        }
        (_, Some(at)) if !stamp::is_peak(at) => stamp::find(at, &stamps, stamps.len(), notes)?,
        _ => {
            notes.say(format!(
                "the links are {series}: took each one's last row; --at chooses one; {way_out}"
            ));
            Moment::Peak
        }
    };
    let mut chosen = vec![false; readings.len()];
    let size = |rows: &[Reading]| rows.iter().map(|row| row.size).filter(|size| !size.is_nan()).sum::<f64>();
    for thing in readings.chunk_by(Reading::is_of_same_thing) {
        let mut moments = thing.chunk_by(|one, other| one.stamp == other.stamp);
        let rows = match moment {
            Moment::At(position) => moments.find(|rows| rows[0].stamp as usize == position),
            Moment::Peak if kind == Kind::Link => moments.next_back(),
            Moment::Peak => moments.rev().max_by(|one, other| size(one).total_cmp(&size(other))),
        };
        for row in rows.unwrap_or_default() {
            chosen[row.row as usize] = !row.size.is_nan();
            notes.count_many(
                usize::from(row.size.is_nan()),
                ("dropped", "row", " of the series without a rate"),
            );
        }
    }
    Ok(chosen)
}

/// Says whether anything is read at two moments.
fn sort(readings: &mut [Reading]) -> bool {
    readings.sort_unstable_by_key(|reading| (reading.pair, reading.name, reading.stamp, reading.row));
    readings.windows(2).any(|pair| pair[0].is_of_same_thing(&pair[1]) && pair[0].stamp != pair[1].stamp)
}

/// Returns the rows, the stamps in their order, and whether all ids are numbers.
fn read(kind: Kind, columns: &Columns<'_>) -> Parsed<(Vec<Reading>, Vec<String>, bool)> {
    // The rows that are chosen get their notes when they are read again.
    let (mut records, mut notes) = (columns.records(), Notes::default());
    let (mut readings, mut positions) = (Vec::<Reading>::new(), HashMap::new());
    let mut are_names_numbers = true;
    while let Some(record) = records.next(&mut notes)? {
        if readings.len() == MAX_READINGS || positions.len() > MAX_STAMPS {
            let limits = format!("{MAX_READINGS} rows and {MAX_STAMPS} time stamps");
            return Err(Fault::at(
                record.line,
                format!("a series holds at most {limits}; keep the part that you need"),
            ));
        }
        let stamp = match (stamp_of(&record), readings.last()) {
            // Spreadsheets and pandas write a stamp once for all of its rows.
            (stamp, Some(above)) if stamp.is_empty() => above.stamp,
            (stamp, _) => {
                let next = positions.len() as u32;
                *positions.entry(stamp).or_insert(next)
            }
        };
        let name = record.text(Role::Name);
        are_names_numbers &= name.is_none_or(is_digits);
        let has_rate = kind == Kind::Demand && columns.has(Role::Rate);
        let size = if has_rate {
            columns.figures.figure(&record, Role::Rate, &mut notes)?.unwrap_or(f64::NAN)
        } else {
            0.0
        };
        readings.push(Reading {
            pair: hash(record.ends()),
            name: hash(name),
            stamp,
            row: readings.len() as u32,
            size,
        });
    }
    let mut stamps = vec![String::new(); positions.len()];
    positions.into_iter().for_each(|(stamp, position)| stamps[position as usize] = stamp);
    Ok((readings, stamps, are_names_numbers))
}

/// A date and a time may stand in columns of their own, or beside a stamp that has both.
fn stamp_of(record: &Record<'_>) -> String {
    let mut stamp = String::new();
    for part in record.texts(Role::Time) {
        if !(part.len() > 2 && stamp.contains(part)) {
            stamp.extend([if stamp.is_empty() { "" } else { " " }, part]);
        }
    }
    stamp
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
