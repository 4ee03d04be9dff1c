//! Parsers of flags' values. A bad value is wrong usage, and is refused before anything is read.

use std::error::Error;
use std::fmt::Display;
use std::str::FromStr;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use flowbound::Options;
use flowbound_model::limits::{MAX_FIGURE, MAX_SPLIT_STEPS, MIN_FIGURE};

type Parsed<T> = Result<T, String>;

/// One of `all`, which the help and the shell completions then list.
pub fn one_of<T>(all: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: Copy + FromStr<Err: Error + Send + Sync> + Send + Sync + 'static,
{
    PossibleValuesParser::new(all.iter().copied().map(name)).try_map(|word| word.parse::<T>())
}

pub fn number(text: &str) -> Parsed<f64> {
    number_like(text, "2.5")
}

/// The `example` shows how to write the value without the unit that people tend to add.
fn number_like(text: &str, example: &str) -> Parsed<f64> {
    let number = text.parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or_else(|| format!("give a plain number, such as {example}"))
}

pub fn factor(text: &str) -> Parsed<f64> {
    check_figure(number(text)?)
}

pub fn rate(text: &str) -> Parsed<f64> {
    check_figure(number_like(text, "10000 for 10 Gbit/s")?)
}

pub fn delay(text: &str) -> Parsed<f64> {
    check_figure(number_like(text, "20 for 20 ms")?)
}

/// A rate, a delay or a factor on them.
pub fn check_figure(figure: f64) -> Parsed<f64> {
    let is_sound = figure == 0.0 || (MIN_FIGURE..=MAX_FIGURE).contains(&figure);
    require(is_sound, figure.abs(), format_args!("give 0, or a number from {MIN_FIGURE:e} to {MAX_FIGURE:e}"))
}

pub fn utilisation(text: &str) -> Parsed<f64> {
    let share = number_like(text, "0.8 for 80%")?;
    require(
        (MIN_FIGURE..=1.0).contains(&share),
        share,
        "give a share above 0 and up to 1, such as 0.8 for 80%",
    )
}

pub fn count(text: &str) -> Parsed<u32> {
    text.parse().ok().filter(|&count| count > 0).ok_or_else(|| "give a whole number, 1 or more".to_owned())
}

pub fn split_steps(text: &str) -> Parsed<u32> {
    let steps = count(text).ok().filter(|&steps| steps <= MAX_SPLIT_STEPS);
    steps.ok_or_else(|| format!("give a whole number from 1 to {MAX_SPLIT_STEPS}"))
}

/// The two sides of `FIELD=NAME`.
pub fn assignment(text: &str) -> Parsed<(String, String)> {
    let sides = text.split_once('=').map(|(field, name)| (field.to_owned(), name.to_owned()));
    sides.ok_or_else(|| "give a field and its column or attribute, such as capacity=FwdCap".to_owned())
}

pub fn epsilon(text: &str) -> Parsed<f64> {
    check_epsilon(number_like(text, "0.03 for 3%")?)
}

pub fn check_epsilon(epsilon: f64) -> Parsed<f64> {
    Options::new().with_epsilon(epsilon).validate().map(|()| epsilon).map_err(|error| error.to_string())
}

pub fn gap(text: &str) -> Parsed<f64> {
    let gap = number_like(text, "0.01 for 1%")?;
    Options::new().with_gap(gap).validate().map(|()| gap).map_err(|error| error.to_string())
}

pub fn seconds(text: &str) -> Parsed<Duration> {
    let seconds = number_like(text, "120 for two minutes")?;
    require(
        seconds >= 0.0,
        Duration::try_from_secs_f64(seconds.abs()).unwrap_or(Duration::MAX),
        "give 0 seconds or more",
    )
}

fn require<T>(condition: bool, value: T, advice: impl Display) -> Parsed<T> {
    if condition { Ok(value) } else { Err(advice.to_string()) }
}
