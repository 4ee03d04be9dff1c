// Turns the embedded rows into nodes and links that refer to each other.

const { network } = data;
const isGeographic = network.west != null;

/** Miller's projection, in degrees, with y downwards. */
const project = (lon, lat) => [
  lon,
  (-1.25 * Math.asinh(Math.tan((0.8 * lat * Math.PI) / 180)) * 180) / Math.PI,
];

function labelOf(name, from, to) {
  // The mark keeps a right-to-left name from turning the arrow round.
  const ends = `${from.label}${/[\u0590-\u08ff]/.test(from.label) ? "\u200e" : ""} → ${to.label}`;
  return name ? `${formatName(name)} (${ends})` : ends;
}

const nodes = network.nodes.map(([name, point], index) => {
  const [x, y] = isGeographic ? project(...point) : point;
  return { kind: "node", index, label: formatName(name), x, y, leaving: [] };
});

const links = network.links.map(([name, ends, capacity, delay, load, price, isBottleneck, words], index) => {
  const [tags, risks] = words ?? [[], []];
  const [from, to] = ends.map((end) => nodes[end]);
  const use = capacity > 0 ? load / capacity : 0;
  const link = {
    kind: "link",
    index,
    label: labelOf(name, from, to),
    from,
    to,
    capacity,
    delay,
    load,
    price,
    use,
    isBottleneck: Boolean(isBottleneck),
    tags,
    risks,
  };
  from.leaving.push(link);
  return link;
});
