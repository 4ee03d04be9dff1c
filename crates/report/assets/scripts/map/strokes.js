// How each link is drawn: its colour, its width, and the segments that it takes on the screen.
// The page defines `bands`. A link takes the last that it meets, and later bands are drawn on top.

/** Widths come in so many steps, so that links can be stroked in batches. */
const WIDTH_STEPS = 6;

const bandOf = (link) => bands.findLast(({ holds }) => holds(link));
const capacityRange = extent(links.map((link) => link.capacity).filter((capacity) => capacity > 0));

/** From 0 for the thinnest to 1 for the thickest, by the square root of capacity. */
function girthOf({ capacity }) {
  if (capacity === 0) return 0;
  if (capacityRange[0] === capacityRange[1]) return 0.35;
  return Math.round(WIDTH_STEPS * Math.sqrt(capacity / capacityRange[1])) / WIDTH_STEPS;
}

/** Each link's `girth`, and its `lane` among the links that run the same way between the same nodes. */
const strokes = [];
for (const node of nodes) {
  const lanes = new Map();
  for (const link of node.leaving) {
    const lane = lanes.get(link.to) ?? 0;
    lanes.set(link.to, lane + 1);
    strokes[link.index] = { girth: girthOf(link), lane };
  }
}

/** Links of one band and girth. */
const batches = bands.flatMap((band) => {
  const members = links.filter((link) => bandOf(link) === band);
  const girths = [...new Set(members.map(girthOf))].sort();
  return girths.map((girth) => ({ band, girth, links: members.filter((link) => girthOf(link) === girth) }));
});

const lengths = Float64Array.from(links, ({ from, to }) => Math.hypot(to.x - from.x, to.y - from.y));
const medianLength =
  lengths
    .filter((length) => length > 0)
    .sort()
    .find((_, at, all) => at >= all.length >> 1) ?? Infinity;

/** In pixels. Where links are short on the screen, lines are thinner and nodes shrink away. */
const widthOf = (girth, view) => clamp((medianLength * view.scale) / 8, 2.2, 4.5) * (0.25 + 0.75 * girth);
const nodeRadius = (view) => Math.min(Math.sqrt(medianLength * view.scale) / 2.2, 4.5);

const wrapsRound = ({ from, to }) => isGeographic && Math.abs(to.x - from.x) > 180;

/**
 * A link's segments as [x0, y0, x1, y1]. It keeps to the right, so that its reverse shows beside it. One
 * that is shorter round the back of the world leaves by one edge and returns by the other.
 */
function segmentsOf(link, view) {
  const { from, to } = link;
  const { girth, lane } = strokes[link.index];
  const aside = 0.55 * widthOf(girth, view) + lane * 1.1 * widthOf(1, view);
  const segment = (fromX, toX) => {
    const [x0, y0] = view.toScreen(fromX, from.y);
    const [x1, y1] = view.toScreen(toX, to.y);
    const share = aside / (Math.hypot(x1 - x0, y1 - y0) || 1);
    const [dx, dy] = [(y0 - y1) * share, (x1 - x0) * share];
    return [x0 + dx, y0 + dy, x1 + dx, y1 + dy];
  };
  if (!wrapsRound(link)) return [segment(from.x, to.x)];
  const turn = 360 * Math.sign(to.x - from.x);
  return [segment(from.x, to.x - turn), segment(from.x + turn, to.x)];
}

function distanceToSegment([x, y], [x0, y0, x1, y1]) {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const along = clamp(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1), 0, 1);
  return Math.hypot(x0 + along * dx - x, y0 + along * dy - y);
}

function mapLegend(title) {
  const shown = bands.filter((band) => !band.isRare || batches.some((batch) => batch.band === band));
  const placing = isGeographic
    ? network.guessed > 0 && `${formatCount(network.guessed, "node")} placed by guess`
    : "computed layout";
  return [
    title && html("b", {}, title),
    shown.map(({ label, colour }) =>
      html("span", {}, html("i", { style: `background: var(${colour})` }), label),
    ),
    html(
      "span",
      { class: "muted aside" },
      ["Width shows capacity", "traffic keeps right", placing].filter(Boolean).join(" · "),
    ),
  ];
}
