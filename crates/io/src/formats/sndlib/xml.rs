//! SNDlib's XML.

use super::{ADMISSIBLE_PATHS, Network, Pair};
use crate::error::{Fault, Parsed};
use crate::xml::{self, Element, Step};

/// The children of the node, link or demand that is open.
#[derive(Default)]
struct Children {
    x: Option<String>,
    y: Option<String>,
    source: Option<String>,
    target: Option<String>,
    installed: Option<String>,
    routing_unit: Option<String>,
    value: Option<String>,
    hop_limit: Option<String>,
    has_modules: bool,
}

impl Children {
    fn pair<'a>(&'a self, element: &'a Element) -> Parsed<Pair<'a>> {
        let (from, to) =
            (require(&self.source, element, "source")?, require(&self.target, element, "target")?);
        Ok(Pair { line: element.line, id: element.require("id")?, from, to })
    }
}

/// Says whether the coordinates are pixels.
pub(super) fn read(text: &str, network: &mut Network<'_>) -> Parsed<bool> {
    let (mut children, mut has_pixels) = (Children::default(), false);
    xml::walk(text, |path, step| {
        let ([.., parent, element], Step::Close(content)) = (path, step) else { return Ok(()) };
        let keep = |child: &mut Option<String>| *child = Some(content.to_owned());
        match (parent.name.as_str(), element.name.as_str()) {
            ("meta", "unit") => network.unit(element.line, content)?,
            (_, "nodes") => has_pixels = element.attribute("coordinatesType") == Some("pixel"),
            ("coordinates", "x") => keep(&mut children.x),
            ("coordinates", "y") => keep(&mut children.y),
            ("link" | "demand", "source") => keep(&mut children.source),
            ("link" | "demand", "target") => keep(&mut children.target),
            ("preInstalledModule", "capacity") => keep(&mut children.installed),
            ("demand", "routingUnit") => keep(&mut children.routing_unit),
            ("demand", "demandValue") => keep(&mut children.value),
            ("demand", "maxPathLength") => keep(&mut children.hop_limit),
            (_, "addModule") => children.has_modules = true,
            ("demand", "admissiblePaths") => network.draft.notes.count(ADMISSIBLE_PATHS),
            ("nodes", "node") => {
                let node = std::mem::take(&mut children);
                network.node(
                    element.line,
                    element.require("id")?,
                    node.x.as_deref().zip(node.y.as_deref()),
                )?;
            }
            ("links", "link") => {
                let link = std::mem::take(&mut children);
                network.link(&link.pair(element)?, link.installed.as_deref(), link.has_modules)?;
            }
            ("demands", "demand") => {
                let demand = std::mem::take(&mut children);
                let value = require(&demand.value, element, "demandValue")?;
                network.demand(
                    &demand.pair(element)?,
                    demand.routing_unit.as_deref(),
                    value,
                    demand.hop_limit.as_deref(),
                )?;
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(has_pixels)
}

fn require<'a>(child: &'a Option<String>, element: &Element, name: &str) -> Parsed<&'a str> {
    child
        .as_deref()
        .ok_or_else(|| Fault::at(element.line, format!("<{}> has no <{name}>; add it", element.name)))
}
