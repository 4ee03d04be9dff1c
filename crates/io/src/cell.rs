//! The cells of the tables that are written.

use std::fmt::{self, Display};

use flowbound_model::LinkId;
use flowbound_model::text::printable;

/// A cell that a spreadsheet takes for text, never for a formula.
pub(crate) struct Text<'a>(pub &'a str);

impl Display for Text<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = printable(self.0);
        let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
        if text.contains([',', ';', '"']) {
            write!(formatter, "\"{guard}{}\"", text.replace('"', "\"\""))
        } else {
            write!(formatter, "{guard}{text}")
        }
    }
}

/// Empty where there is no figure.
pub(crate) fn optional(figure: Option<impl Display>) -> String {
    figure.map(|figure| figure.to_string()).unwrap_or_default()
}

/// The links' positions, with spaces between them.
pub(crate) fn positions(links: &[LinkId]) -> String {
    links.iter().map(|link| link.index().to_string()).collect::<Vec<_>>().join(" ")
}
