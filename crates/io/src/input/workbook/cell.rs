//! A workbook's cell as the text that a table would hold.

use std::borrow::Cow;

use calamine::{DataRef, ExcelDateTime};

use crate::DecimalMark;
use crate::units::Dimension;

/// Stands for a formula that no spreadsheet has worked out yet. It is no number, and so is refused
/// where a figure is needed, but an empty cell would pass for no limit.
const UNCALCULATED: &str = "=formula with no saved value";
const SECONDS_PER_DAY: f64 = 86_400.0;

pub(super) fn text<'a>(
    value: &'a DataRef<'_>,
    has_formula: bool,
    unit: Option<&str>,
    mark: Option<DecimalMark>,
) -> Cow<'a, str> {
    let with_unit = |number: String| unit.map_or(number.clone(), |unit| format!("{number} {unit}")).into();
    match value {
        DataRef::Empty if has_formula => UNCALCULATED.into(),
        DataRef::Empty => "".into(),
        DataRef::Int(number) => with_unit(number.to_string()),
        DataRef::Float(number) => with_unit(digits(*number, mark)),
        DataRef::SharedString(text) => (*text).into(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.into(),
        DataRef::Bool(value) => value.to_string().into(),
        DataRef::DateTime(moment) => stamp(moment).into(),
        DataRef::Error(error) => error.to_string().into(),
    }
}

fn digits(number: f64, mark: Option<DecimalMark>) -> String {
    let mut digits = number.to_string();
    // Three decimals could pass for a group of thousands.
    if digits.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3) {
        digits.push('0');
    }
    if mark == Some(DecimalMark::Comma) { digits.replace('.', ",") } else { digits }
}

fn stamp(moment: &ExcelDateTime) -> String {
    if moment.is_duration() || moment.as_f64() < 1.0 {
        let seconds = (moment.as_f64() * SECONDS_PER_DAY).round() as u64;
        return format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
    format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
}

/// The unit in a number format such as `0.0 "Gbps"`. One such as `0,,"M"` scales what it shows, and
/// so says nothing of the number itself.
pub(super) fn unit_in(format: &str) -> Option<String> {
    let plain = format.split(';').next()?.replace(['"', '\\'], "");
    let unit = plain.trim_start_matches("General").trim_start_matches(['0', '#', '?', '.', ',']);
    let is_scaled = plain[..plain.len() - unit.len()].ends_with(',');
    let is_literal = format.contains(['"', '\\']) && unit.len() < plain.len();
    (is_literal && !is_scaled && Dimension::of(unit.trim()).is_some()).then(|| unit.trim().to_owned())
}

/// Adds a cell to CSV, on one line so that lines stay rows.
pub(super) fn append(csv: &mut String, cell: &str) {
    let cell = cell.replace(['\n', '\r'], " ");
    // "#N/A" and "#1" start no comment, but "# note" does.
    if cell.contains([',', '"']) || (cell.starts_with('#') && !cell.starts_with("# ")) {
        csv.extend(["\"", &cell.replace('"', "\"\""), "\""]);
    } else {
        csv.push_str(&cell);
    }
}
