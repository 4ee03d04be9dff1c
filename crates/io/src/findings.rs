//! Writes what a study of failures finds.

use std::io::{self, BufWriter, Write};

use flowbound_model::{Findings, Impact, Standing};

use crate::WriteError;
use crate::cell::{Text, optional, positions};
use crate::json::write::JsonWriter;

/// Streams `findings` as JSON, buffered and flushed: the `base`, and the `rows` in their order.
///
/// # Errors
/// The writer fails.
pub fn write_findings(findings: &Findings, writer: impl Write) -> Result<(), WriteError> {
    let mut out = JsonWriter::new(writer);
    out.put("{\n  \"objective\": ", findings.objective.name())?;
    out.put(",\n  \"stop\": ", findings.stop.name())?;
    out.put(",\n  \"cases\": ", &findings.cases)?;
    out.put(",\n  \"unfinished\": ", &findings.unfinished)?;
    out.put(",\n  \"notes\": ", &findings.notes)?;
    out.raw(",\n  \"base\": {")?;
    write_standing(&mut out, &findings.base)?;
    out.raw("}")?;
    out.records("rows", &findings.rows, write_row)?;
    Ok(out.close()?)
}

fn write_row(out: &mut JsonWriter<impl Write>, row: &Impact) -> io::Result<()> {
    out.put("{\"kind\": ", row.failure.kind.name())?;
    out.put(", \"name\": ", &row.failure.name)?;
    out.put(", \"links\": ", &row.failure.links.iter().map(|link| link.index()).collect::<Vec<_>>())?;
    out.put(", \"hit\": ", &row.hit)?;
    out.put(", \"own\": ", &row.own)?;
    out.put(", \"lost\": ", &row.lost)?;
    out.put(", \"cut_off\": ", &row.cut_off)?;
    out.put(", \"too_slow\": ", &row.too_slow)?;
    out.put(", \"moved\": ", &row.moved)?;
    out.raw(", ")?;
    write_standing(out, &row.after)?;
    out.raw("}")
}

fn write_standing(out: &mut JsonWriter<impl Write>, standing: &Standing) -> io::Result<()> {
    out.put("\"status\": ", standing.status.name())?;
    out.put(", \"value\": ", &standing.value)?;
    out.put(", \"bound\": ", &standing.bound)?;
    out.put(", \"carried\": ", &standing.carried)?;
    out.raw(", \"classes\": [")?;
    for (index, (priority, value)) in standing.classes.iter().enumerate() {
        out.raw(if index == 0 { "" } else { ", " })?;
        out.put("{\"priority\": ", priority)?;
        out.put(", \"value\": ", value)?;
        out.raw("}")?;
    }
    out.put("], \"reason\": ", &standing.reason)
}

/// Writes one row per failure:
/// `kind,name,links,hit,own,lost,cut_off,too_slow,moved,status,value,bound,carried,classes,reason`.
///
/// # Errors
/// The writer fails.
pub fn write_findings_csv(findings: &Findings, writer: impl Write) -> Result<(), WriteError> {
    let mut out = BufWriter::new(writer);
    writeln!(
        out,
        "kind,name,links,hit,own,lost,cut_off,too_slow,moved,status,value,bound,carried,classes,reason"
    )?;
    for Impact { failure, hit, own, after, lost, moved, cut_off, too_slow, .. } in &findings.rows {
        let (kind, name, links) = (failure.kind, Text(&failure.name), positions(&failure.links));
        let [lost, moved, value, bound, carried] =
            [*lost, *moved, after.value, after.bound, after.carried].map(optional);
        let classes: Vec<_> =
            after.classes.iter().map(|(priority, value)| format!("{priority}={value}")).collect();
        let (status, classes) = (after.status, classes.join(" "));
        let reason = Text(after.reason.as_deref().unwrap_or_default());
        write!(out, "{kind},{name},{links},{hit},{own},{lost},{cut_off},{too_slow},{moved},")?;
        writeln!(out, "{status},{value},{bound},{carried},{classes},{reason}")?;
    }
    Ok(out.flush()?)
}
