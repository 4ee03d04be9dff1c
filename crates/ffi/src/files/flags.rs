//! The command's input flags, as texts. A flag can then be added without a new function.

use std::fmt::Display;
use std::str::FromStr;

use flowbound::io::ReadOptions;

use crate::error::{Code, Fault};

pub(super) fn parse(flags: &[String]) -> Result<ReadOptions, Fault> {
    flags.iter().try_fold(ReadOptions::new(), |options, flag| {
        with_flag(options, flag)
            .map_err(|why| Fault::new(Code::BadValue, format!("the flag {flag:?}: {why}")))
    })
}

fn with_flag(options: ReadOptions, flag: &str) -> Result<ReadOptions, String> {
    // The reader's notes write a flag as a shell takes it, with a space.
    let (name, given) = flag.split_once(['=', ' ']).map_or((flag, None), |(name, value)| (name, Some(value)));
    let value = Value(given);
    Ok(match name {
        "--at" => options.with_at(value.text()?),
        "--columns" => options.with_columns(value.text()?.split(',')),
        "--decimal" => options.with_decimal_mark(value.parse()?),
        "--default-capacity" => options.with_default_capacity(value.parse()?),
        "--default-delay" => options.with_default_delay(value.parse()?),
        "--delay-unit" => options.with_delay_unit(value.parse()?),
        "--encoding" => options.with_encoding(value.parse()?),
        "--ends" => options.with_ends(value.parse()?),
        "--fail" => options.with_failure(value.text()?),
        "--field" => {
            let (field, name) = value.text()?.split_once('=').ok_or("write --field=FIELD=NAME")?;
            options.with_field(field, name)
        }
        "--format" => options.with_format(value.parse()?),
        "--length-unit" => options.with_length_unit(value.parse()?),
        "--links" => options.with_direction(value.parse()?),
        "--max-delay" => options.with_max_delay(value.parse()?),
        "--max-hops" => options.with_max_hops(value.parse()?),
        "--max-paths" => options.with_max_paths(value.parse()?),
        "--max-utilisation" | "--max-utilization" => options.with_max_utilisation(value.parse()?),
        "--objective" => options.with_objective(value.parse()?),
        "--rate-unit" => options.with_rate_unit(value.parse()?),
        "--scale-rates" => options.with_rate_scale(value.parse()?),
        "--split-steps" => options.with_split_steps(value.parse()?),
        "--stretch" => options.with_stretch(value.parse()?),
        "--weight-by-rate" if given.is_none() => options.with_weight_by_rate(true),
        "--weight-by-rate" => return Err("it takes no value".into()),
        "--demands" => return Err("pass that file as the argument `demands`".into()),
        _ => return Err("it is no input flag; write one of `flowbound solve --help` as --NAME=VALUE".into()),
    })
}

/// What follows a flag's `=`.
#[derive(Clone, Copy)]
struct Value<'a>(Option<&'a str>);

impl<'a> Value<'a> {
    fn text(self) -> Result<&'a str, String> {
        self.0.ok_or_else(|| "it needs a value; write --NAME=VALUE, in one text".into())
    }

    fn parse<T: FromStr<Err: Display>>(self) -> Result<T, String> {
        self.text()?.parse().map_err(|error: T::Err| error.to_string())
    }
}
