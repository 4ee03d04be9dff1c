// Turns the embedded rows into demands and upgrades that refer to the nodes and links.

const { verdict } = data;

/** In the order of `Outcome` in demands.rs. */
const OUTCOMES = [
  { label: "At fault", tone: "bad", fallsShort: false, isAtFault: true },
  { label: "Too slow", tone: "bad", fallsShort: true },
  { label: "Below minimum", tone: "bad", fallsShort: true },
  { label: "Below offer", tone: "warn", fallsShort: true },
  { label: "Served", tone: "good", fallsShort: false },
  { label: "No flow", tone: "plain", fallsShort: false },
];
const FULL_MARGIN = network.fullMargin;
/** How route.rs spells a link's rank. */
const ROUTE = { base: 32, lastDigitZero: 0x5d, earlierDigitZero: 0xc0 };

const demands = data.demands.map(
  ([index, name, ends, outcome, offer, minimum, limit, weight, rate, rows, policy]) => {
    const [from, to] = ends.map((end) => nodes[end]);
    const paths = rows.map(([rate, delay, route, steps]) => ({ rate, delay, route, steps }));
    const [priority, avoid, maxHops, maxPaths] = policy ?? [0, []];
    return {
      kind: "demand",
      index,
      label: labelOf(name, from, to),
      from,
      to,
      outcome: OUTCOMES[outcome],
      offer: offer ?? Infinity,
      minimum,
      limit,
      weight,
      priority,
      avoid,
      maxHops,
      maxPaths,
      rate,
      paths,
      shortfall: OUTCOMES[outcome].fallsShort ? Math.max((offer ?? minimum) - rate, 0) : 0,
      slowest: paths.at(-1)?.delay,
    };
  },
);

const hasPriorities = demands.some((demand) => demand.priority > 0);

/** The links of one of a demand's paths, in order. */
function linksOf(demand, { route }) {
  const found = [];
  let [node, rank, place] = [demand.from, 0, 1];
  for (let at = 0; at < route.length; at++) {
    const code = route.charCodeAt(at);
    if (code >= ROUTE.earlierDigitZero) {
      rank += place * (code - ROUTE.earlierDigitZero);
      place *= ROUTE.base;
    } else {
      const link = node.leaving[rank + place * (code - ROUTE.lastDigitZero)];
      found.push(link);
      node = link.to;
      rank = 0;
      place = 1;
    }
  }
  return found;
}

/** The listed demands that cross a link, with their rates on it, largest first. */
function usersOf(link) {
  const rateOn = (demand) =>
    demand.paths.reduce((sum, path) => (linksOf(demand, path).includes(link) ? sum + path.rate : sum), 0);
  const users = demands.map((demand) => ({ demand, rate: rateOn(demand) }));
  return users.filter(({ rate }) => rate > 0).sort((a, b) => b.rate - a.rate);
}

const bottlenecks = links.filter((link) => link.isBottleneck);
const demandsAtFault = demands.filter((demand) => demand.outcome.isAtFault);

const upgrades = (data.upgrades?.rows ?? []).map((row, index) => {
  const members = row.links.map((at) => links[at]);
  const label = members.map((link) => link.label).join(" together with ");
  return { ...row, kind: "upgrade", index, label, links: members };
});
