//! Puts a page together from its markup, styles, scripts and data.

use std::io::{self, BufWriter, Write};

use serde::Serialize;

/// The text of files under `assets/`, one after another.
macro_rules! assets {
    ($($file:literal),+ $(,)?) => {
        concat!($(include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/", $file))),+)
    };
}
pub(crate) use assets;

const HEAD: &str = assets!("head.html");
const SHARED_STYLES: &str = assets!("styles/base.css", "styles/table.css", "styles/chart.css");
const SHARED_SCRIPTS: &str =
    assets!("scripts/dom.js", "scripts/format.js", "scripts/table.js", "scripts/axis.js", "scripts/chart.js");

/// How alarming a status is. The styles have a badge for each.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Tone {
    Good,
    Warn,
    Bad,
}

/// What one kind of page adds to the shared styles and scripts. None of it comes from a user.
pub(crate) struct Template {
    pub body: &'static str,
    pub styles: &'static str,
    /// They share one module scope with the shared scripts, and run after them.
    pub scripts: &'static str,
}

impl Template {
    pub fn write(&self, data: &impl Serialize, out: impl Write) -> io::Result<()> {
        let Self { body, styles, scripts } = self;
        let data = embed(data)?;
        let mut out = BufWriter::new(out);
        writeln!(out, "{HEAD}<style>\n{SHARED_STYLES}{styles}</style>\n{body}")?;
        writeln!(out, "<script type=\"application/json\" id=\"data\">{data}</script>")?;
        writeln!(out, "<script type=\"module\">\n{SHARED_SCRIPTS}{scripts}</script>")?;
        out.flush()
    }
}

/// JSON without a `<`, so that no name can end its element or open a comment.
pub(crate) fn embed(data: &impl Serialize) -> io::Result<String> {
    Ok(serde_json::to_string(data)?.replace('<', "\\u003c"))
}
