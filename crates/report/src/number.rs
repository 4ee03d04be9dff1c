//! Numbers with as many digits as a reader can use.

use std::ops::Range;

use flowbound_model::tolerance;

/// Enough to tell a value from a bound at a gap of 1e-6.
const FIGURE_DIGITS: i32 = 7;
/// Enough for a rate, a delay or a price in a table.
const ROUGH_DIGITS: i32 = 4;
const PERCENT_DIGITS: i32 = 3;
/// Outside this range a number is shorter with an exponent.
const PLAIN: Range<f64> = 1e-5..1e15;

/// An objective's value or a total, as in `39,158,585` or `461.1318`.
pub fn figure(number: f64) -> String {
    rounded(number, FIGURE_DIGITS)
}

/// A rate, a delay or a price in a table.
pub fn rough(number: f64) -> String {
    rounded(number, ROUGH_DIGITS)
}

/// A share, as in `16.7%`.
pub fn percent(share: f64) -> String {
    rounded(100.0 * share, PERCENT_DIGITS) + "%"
}

/// A share with as many digits as tell it from the whole, so that a small loss never reads as 100%.
pub fn strict_percent(share: f64) -> String {
    let is_whole = (share - 1.0).abs() <= tolerance::RATE;
    let mut texts = (PERCENT_DIGITS..=f64::DIGITS as i32).map(|digits| rounded(100.0 * share, digits));
    texts.find(|text| is_whole || text != "100").unwrap_or_default() + "%"
}

/// A gap within the LP's own precision is no gap.
pub fn gap(gap: f64) -> String {
    percent(if gap <= tolerance::GAP { 0.0 } else { gap })
}

/// A time, to the millisecond.
pub fn seconds(seconds: f64) -> String {
    format!("{seconds:.3} s")
}

/// A dash for a figure that is not known.
pub fn or_dash(number: Option<f64>, show: impl FnOnce(f64) -> String) -> String {
    number.map_or_else(|| "-".into(), show)
}

/// `1 link` or `10,378 links`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(&count.to_string()), if count == 1 { "" } else { "s" })
}

/// Keeps `digits` significant digits, or the whole part if that is longer.
fn rounded(number: f64, digits: i32) -> String {
    let (sign, size) = (if number < 0.0 { "-" } else { "" }, number.abs());
    if size == 0.0 {
        "0".into()
    } else if size.is_infinite() {
        format!("{sign}infinity")
    } else if PLAIN.contains(&size) {
        let decimals = (digits - 1 - size.log10().floor() as i32).max(0) as usize;
        let text = format!("{size:.decimals$}");
        let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
        format!("{sign}{}{}", grouped(whole), tail(fraction))
    } else {
        let text = format!("{number:.*e}", digits as usize - 1);
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        format!("{}e{exponent}", mantissa.trim_end_matches('0').trim_end_matches('.'))
    }
}

fn tail(fraction: &str) -> String {
    match fraction.trim_end_matches('0') {
        "" => String::new(),
        digits => format!(".{digits}"),
    }
}

fn grouped(digits: &str) -> String {
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_whole_reads_as_a_hundred_percent() {
        let shares = [0.952_38, 0.999_993, 1.0 - 1e-12, 1.000_04];
        assert_eq!(shares.map(strict_percent), ["95.2%", "99.999%", "100%", "100.004%"]);
    }

    #[test]
    fn a_figure_keeps_seven_digits_or_its_whole_part() {
        let cases = [
            (461.131_84, "461.1318"),
            (39_158_585.46, "39,158,585"),
            (-1_234.5, "-1,234.5"),
            (999.999_999_9, "1,000"),
            (100.0, "100"),
            (-0.0, "0"),
            (0.000_25, "0.00025"),
            (2.5e-9, "2.5e-9"),
            (1e30, "1e30"),
            (f64::NEG_INFINITY, "-infinity"),
        ];
        for (number, text) in cases {
            assert_eq!(figure(number), text);
        }
    }
}
