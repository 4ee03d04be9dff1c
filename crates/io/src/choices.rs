//! The words that settings choose from.

use std::str::FromStr;

use flowbound_model::{UnknownKeyword, keyword, keywords};

/// A format of problem or topology files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Flowbound's own problem file.
    Json,
    /// A table of links, with commas, semicolons, tabs, bars or spaces between its cells.
    Csv,
    /// The same as [`Csv`](Self::Csv): a table's separator is always recognised by content.
    Tsv,
    /// GraphML, the Topology Zoo's included.
    Graphml,
    /// GML, the Topology Zoo's included.
    Gml,
    /// NetworkX's node-link JSON.
    NodeLink,
    /// A REPETITA `.graph` file.
    Repetita,
    /// SNDlib's native format or its XML.
    Sndlib,
    /// The planar and grid multi-commodity flow benchmarks.
    Planar,
    /// A network of the Transportation Networks for Research collection.
    Tntp,
    /// An Excel workbook, with a sheet of links and perhaps one of demands.
    Xlsx,
}

keywords!(Format as "format" {
    Json => "json",
    Csv => "csv",
    Tsv => "tsv",
    Graphml => "graphml",
    Gml => "gml",
    NodeLink => "node-link",
    Repetita => "repetita",
    Sndlib => "sndlib",
    Planar => "planar",
    Tntp => "tntp",
    Xlsx => "xlsx",
});

/// Which way a listed link carries traffic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// From its first node to its second.
    OneWay,
    /// Both ways, each with the whole capacity.
    TwoWay,
}

keywords!(Direction as "direction" { OneWay => "one-way", TwoWay => "two-way" });

/// What a file calls the nodes at the ends of its demands or links.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ends {
    /// Their names in the problem.
    Label,
    /// Their ids in the network's file.
    Id,
    /// Their places in the network's list of nodes, from 0.
    Row,
}

keywords!(Ends as "way to name ends" { Label => "label", Id => "id", Row => "row" });

/// What stands before a fraction's digits in a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

keywords!(DecimalMark as "decimal mark" { Point => "point", Comma => "comma" });

/// A character encoding, parsed from a label such as `windows-1250` or `shift_jis`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = UnknownKeyword;

    fn from_str(label: &str) -> Result<Self, Self::Err> {
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Self).ok_or_else(|| {
            let choices = "utf-8, utf-16le, windows-1250, windows-1252, macintosh, or another WHATWG label";
            keyword::unknown("encoding", label, choices)
        })
    }
}
