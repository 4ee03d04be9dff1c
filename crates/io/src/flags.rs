//! Answers for the flags that the files gave no use, so that none is ignored in silence.

use crate::draft::Draft;
use crate::error::{Fault, Parsed};
use crate::notes::Flag;
use crate::text::quote;
use crate::units::Dimension;
use crate::{Format, ReadOptions};

pub(crate) fn account_for_unused(options: &ReadOptions, format: Format, draft: &mut Draft) -> Parsed {
    refuse_unused_choices(options, format, draft)?;
    let units = [
        ("--rate-unit", Dimension::Rate, options.rate_unit.is_some()),
        ("--delay-unit", Dimension::Delay, options.delay_unit.is_some()),
        ("--length-unit", Dimension::Length, options.length_unit.is_some()),
    ];
    for (flag, dimension, _) in units.into_iter().filter(|unit| unit.2) {
        if format == Format::Json {
            draft.notes.say(format!("did not apply {flag} to the problem file, whose format settles that"));
        } else if !draft.notes.has_applied(Flag::Unit(dimension)) {
            draft
                .notes
                .say(format!("did not apply {flag}: no {} were read without a unit", dimension.figures()));
        }
    }
    if format == Format::Json && options.direction.is_some() {
        draft.notes.say("did not apply --links to the problem file, whose format settles that");
    }
    if options.decimal_mark.is_some() && !draft.notes.has_applied(Flag::Decimal) {
        draft.notes.say("did not apply --decimal, which is for tables");
    }
    if options.encoding.is_some() && !draft.notes.has_applied(Flag::Encoding) {
        draft.notes.say("did not apply --encoding: the input is Unicode, or declares its own");
    }
    Ok(())
}

/// These flags choose what is read, so that without them the problem is not the one that was asked for.
fn refuse_unused_choices(options: &ReadOptions, format: Format, draft: &Draft) -> Parsed {
    let is_unused = |flag| !draft.notes.has_applied(flag);
    for (index, (field, name)) in options.fields.iter().enumerate() {
        if !name.is_empty() && is_unused(Flag::Field(index)) {
            let unread = if draft.unread.is_empty() { "" } else { ". Not understood: " };
            return Err(Fault::new(format!(
                "--field asks for {field} from {}, but no such column or attribute holds anything; correct the \
                 name{unread}{}",
                quote(name),
                draft.unread.join("; ")
            )));
        }
    }
    let complaint = if options.columns.is_some() && is_unused(Flag::Columns) {
        format!("--columns heads a table of links, but this is {format}; to name an attribute, pass --field")
    } else if options.at.is_some() && is_unused(Flag::At) {
        "--at chooses from a series, but the input holds none; leave it out, or name the column of time stamps \
         with --field time=NAME"
            .to_owned()
    } else if options.ends.is_some() && is_unused(Flag::Ends) {
        format!("--ends is for a file of demands and for node-link JSON, not for {format}; leave it out")
    } else {
        return Ok(());
    };
    Err(Fault::new(complaint))
}
