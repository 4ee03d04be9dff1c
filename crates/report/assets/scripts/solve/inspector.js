// Describes the chosen demand, link, node or upgrade: its `content` for the panel, and its `routes` and `ends` for the map.

const loadMeter = (link) => meter(link.use, bandOf(link).colour);
const demandEntry = (demand, rate) => [linkTo(demand), html("span", {}, formatRate(rate))];
const linkEntry = (link) => [
  linkTo(link),
  html("span", {}, verdict.hasFlow ? formatShare(link.use) : formatRate(link.capacity)),
];

function pathEntry(demand, { rate, delay, steps, links, colour }) {
  const hops = links.map((link) => [" → ", linkTo(link, link.to.label)]);
  const ofLimit = demand.limit > 0 && `${formatShare(delay / demand.limit)} of the limit`;
  return html(
    "div",
    { class: "path", style: `border-color: var(${colour})` },
    html("div", { class: "figures" }, html("b", {}, formatRate(rate)), html("b", {}, formatDelay(delay))),
    steps != null &&
      html("div", { class: "figures muted" }, `${steps} of ${formatCount(verdict.splitSteps, "step")}`),
    ofLimit &&
      html(
        "div",
        { class: delay > demand.limit ? "figures late" : "figures muted" },
        meter(delay / demand.limit, colour),
        ofLimit,
      ),
    html(
      "details",
      { open: links.length <= 6 },
      html("summary", {}, formatCount(links.length, "link")),
      demand.from.label,
      hops,
    ),
  );
}

function describeDemand(demand) {
  const routes = demand.paths.map((path, rank) => ({
    ...path,
    links: linksOf(demand, path),
    colour: `--series-${rank % SERIES_COLOURS}`,
  }));
  const content = [
    heading("Demand", demand),
    facts(
      ["Outcome", badge(demand.outcome.tone, demand.outcome.label)],
      verdict.hasFlow && ["Carried", formatRate(demand.rate)],
      ["Offered", formatRate(demand.offer)],
      demand.minimum > 0 && ["Minimum", formatRate(demand.minimum)],
      ["Delay limit", demand.limit == null ? "none" : formatDelay(demand.limit)],
      ["Weight", formatNumber(demand.weight)],
      hasPriorities && ["Priority", formatNumber(demand.priority)],
      demand.avoid.length > 0 && ["Avoids", listOfTags(demand.avoid)],
      demand.maxHops != null && ["Hop limit", formatNumber(demand.maxHops)],
      demand.maxPaths != null && ["Path limit", formatNumber(demand.maxPaths)],
    ),
    growingList(formatCount(routes.length, "path"), routes, (route) => pathEntry(demand, route)) ||
      html("p", { class: "muted" }, "No path carries this demand."),
  ];
  return { content, routes, ends: [demand.from, demand.to] };
}

function describeLink(link) {
  const users = usersOf(link);
  const reverse = link.to.leaving.filter((other) => other.to === link.from);
  const opposite = reverse[strokes[link.index].lane] ?? reverse[0];
  const unlisted = link.load - users.reduce((sum, { rate }) => sum + rate, 0);
  const content = [
    heading("Link", link),
    facts(
      verdict.hasFlow && ["Load", `${formatRate(link.load)} (${formatShare(link.use)})`],
      ["Capacity", formatRate(link.capacity)],
      network.maxUtilisation != null && ["Usable", formatRate(network.maxUtilisation * link.capacity)],
      ["Delay", formatDelay(link.delay)],
      ...wordFacts(link),
      link.price > 0 && ["Price", `at most ${formatNumber(link.price)} per Mbit/s`],
      !verdict.hasFlow && link.isBottleneck && ["Role", badge("bad", "Bottleneck")],
      opposite && ["Other way", linkTo(opposite)],
    ),
    growingList(`Used by ${formatCount(users.length, "demand")}`, users, (it) =>
      demandEntry(it.demand, it.rate),
    ),
    verdict.hasFlow && link.load === 0 && html("p", { class: "muted" }, "No traffic crosses this link."),
    demands.length < verdict.demands &&
      unlisted > FULL_MARGIN * link.load &&
      html("p", { class: "muted" }, `Demands that this page leaves out add ${formatRate(unlisted)}.`),
  ];
  return { content, routes: [{ links: [link], colour: "--series-0" }], ends: [link.from, link.to] };
}

function describeNode(node) {
  const size = (demand) => (verdict.hasFlow ? demand.rate : demand.offer);
  const demandList = (title, end) =>
    growingList(
      title,
      largest(
        demands.filter((demand) => demand[end] === node),
        size,
      ),
      (it) => demandEntry(it, size(it)),
    );
  const content = [
    heading("Node", node),
    growingList(
      "Links out",
      largest(node.leaving, (link) => link.use),
      linkEntry,
    ),
    demandList("Demands from here", "from"),
    demandList("Demands to here", "to"),
  ];
  return { content, routes: [{ links: node.leaving, colour: "--series-0" }], ends: [node] };
}

function describeUpgrade(upgrade) {
  const content = [
    html("div", { class: "kind" }, "Upgrade", linkTo(null, "Clear")),
    html("h2", {}, upgrade.links.length > 1 ? "Links that pay only together" : upgrade.label),
    facts(
      ["Adds", formatRate(upgrade.added)],
      ["Gain", formatNumber(upgrade.gain)],
      ["New value", formatNumber(upgrade.value, 7)],
    ),
    growingList("Doubled", upgrade.links, linkEntry),
  ];
  return { content, routes: [{ links: upgrade.links, colour: "--series-0" }], ends: endsOf(upgrade.links) };
}

function describeProof() {
  const named = largest(bottlenecks, (link) => link.capacity);
  const content = [
    html("h2", {}, "What does not fit"),
    growingList("Bottleneck", named, linkEntry),
    growingList(
      "Demands at fault",
      largest(demandsAtFault, (demand) => demand.minimum),
      (demand) => demandEntry(demand, demand.minimum),
    ),
  ];
  const ends = endsOf(named.slice(0, OVERVIEW_ENTRIES));
  return { content, routes: [{ links: bottlenecks, colour: "--load-full" }], ends };
}

function describeAll() {
  if (verdict.status === "infeasible") return describeProof();
  const top = (items, size) =>
    largest(
      items.filter((item) => size(item) > 0),
      size,
    ).slice(0, OVERVIEW_ENTRIES);
  const counts = OUTCOMES.map(
    ({ label }, at) => verdict.outcomes[at] > 0 && [label, formatNumber(verdict.outcomes[at])],
  );
  const shortfalls = top(demands, (demand) => demand.shortfall);
  const content = [
    html("h2", {}, "Overview"),
    html("p", { class: "muted" }, "Choose a link or a node on the map, or a row in the tables below."),
    verdict.hasFlow && [html("h3", {}, "Demands"), facts(...counts)],
    growingList("Upgrades that pay, by gain", upgrades, (upgrade) => [
      linkTo(upgrade),
      html("span", {}, formatNumber(upgrade.gain)),
    ]),
    growingList(
      network.priceHeading,
      top(links, (link) => link.price),
      (link) => [linkTo(link), html("span", {}, formatNumber(link.price))],
    ),
    growingList("Largest shortfalls", shortfalls, (demand) => demandEntry(demand, demand.shortfall)) ||
      growingList(
        "Largest flows",
        top(demands, (demand) => demand.rate),
        (demand) => demandEntry(demand, demand.rate),
      ),
  ];
  return { content, routes: [], ends: [] };
}

function describe(address) {
  const [, kind, index] = address.match(/^#(demand|link|node|upgrade)=(\d+)$/) ?? [];
  const item = { demand: demands, link: links, node: nodes, upgrade: upgrades }[kind]?.find(
    (item) => item.index === Number(index),
  );
  return item
    ? { demand: describeDemand, link: describeLink, node: describeNode, upgrade: describeUpgrade }[kind](item)
    : describeAll();
}
