// Turns the embedded rows into failures, and colours each link by the harm of losing it.

/** The bands of harm end at these shares of the greatest. */
const HARM_STEPS = [
  { upTo: 0.1, colour: "--load-half" },
  { upTo: 0.5, colour: "--load-high" },
  { upTo: 1, colour: "--load-full" },
];

const failures = data.rows.map((row, index) => ({
  ...row,
  kind: "failure",
  type: row.kind,
  index,
  label: formatName(row.name),
  links: row.links.map((at) => links[at]),
  node: nodes[row.node],
}));

// Worst first, as the rows are.
for (const link of links) link.failures = [];
for (const failure of failures) failure.links.forEach((link) => link.failures.push(failure));

/** A study of links colours each by its own loss. Any other colours it by the worst that takes it down. */
const hasLinkRows = failures.some(({ type }) => type === "link");
const failureOf = (link) => link.failures.find(({ type }) => type === "link" || !hasLinkRows);

const harmOf = (link) => failureOf(link)?.harm;
const greatestHarm = Math.max(extent(links.map((link) => harmOf(link) ?? 0))[1], 0);
const harmBands = HARM_STEPS.map(({ upTo, colour }, step) => ({
  label: `up to ${formatShare(upTo * greatestHarm)}`,
  colour,
  holds: (link) => harmOf(link) > (HARM_STEPS[step - 1]?.upTo ?? 0) * greatestHarm,
  isRare: greatestHarm === 0,
}));
const bands = [
  { label: "not listed", colour: "--load-idle", holds: () => true, isRare: true },
  { label: "none", colour: "--load-low", holds: (link) => harmOf(link) === 0 },
  ...harmBands,
  { label: "no plan", colour: "--load-over", holds: (link) => harmOf(link) === null, isRare: true },
];

const formatHarm = ({ harm, status }) =>
  harm != null ? formatShare(harm) : status === "infeasible" ? "no plan" : "none found";
const statusBadge = ({ tone, status }) => badge(tone, status);
