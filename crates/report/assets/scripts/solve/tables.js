// The tables of upgrades, links and demands.

const withFlow = (...columns) => (verdict.hasFlow ? columns : []);

const PRICE_TITLE = "Price (upper bound)";

/** Zero stands for no price. */
const formatPrice = (price) => formatNumber(price || null);

function showUpgradeTable(onChoose) {
  const { heading, remark } = data.upgrades ?? {};
  const columns = [
    nameColumn("Links"),
    column("Adds", "added", formatRate),
    column("Gain", "gain", (gain) => formatNumber(gain)),
    column("New value", "value", (value) => formatNumber(value, 7)),
  ];
  const table = new Table({ label: heading, columns, sortBy: columns[2], onChoose });
  table.show(upgrades);
  fill(
    byId("upgrades"),
    html("h2", {}, upgrades.length ? heading : "Upgrades"),
    remark && html("p", { class: "muted" }, asSentence(remark)),
    upgrades.length > 0 && table.element,
  ).hidden = !remark && !upgrades.length;
}

function showLinkTable(onChoose) {
  const role = {
    title: "Role",
    value: (link) => Number(link.isBottleneck),
    show: (_, link) => (link.isBottleneck ? badge("bad", "Bottleneck") : MISSING),
  };
  showSearchable(byId("links"), {
    title: "Links",
    rows: links,
    notable: { label: "Bottlenecks", rows: bottlenecks },
    columns: [
      nameColumn("Link"),
      ...(!verdict.hasFlow && bottlenecks.length ? [role] : []),
      ...withFlow(
        column("Use", "use", (use, link) => [formatShare(use), loadMeter(link)]),
        column("Load", "load", formatRate),
      ),
      column("Capacity", "capacity", formatRate),
      column("Delay", "delay", formatDelay),
      ...(network.priceHeading ? [column(PRICE_TITLE, "price", formatPrice)] : []),
    ],
    sortBy: links.some((link) => link.price > 0) ? PRICE_TITLE : verdict.hasFlow ? "Use" : "Role",
    onChoose,
  });
}

function showDemandTable(onChoose) {
  const outcome = {
    title: "Outcome",
    value: (demand) => OUTCOMES.indexOf(demand.outcome),
    show: (_, { outcome }) => badge(outcome.tone, outcome.label),
    isText: true,
  };
  const fallingShort = demands.filter((demand) => demand.outcome.fallsShort);
  const byMinimum = largest(demands, (demand) => demand.minimum);
  const withoutFlow = demandsAtFault.length
    ? { label: "At fault", rows: byMinimum.filter((demand) => demand.outcome.isAtFault) }
    : { label: "With a minimum", rows: byMinimum.filter((demand) => demand.minimum > 0) };
  // Negated, since a table starts with the greatest.
  const blame = { ...outcome, value: (demand) => -outcome.value(demand) };
  showSearchable(byId("demands"), {
    title: "Demands",
    rows: verdict.hasFlow ? demands : byMinimum,
    notable: verdict.hasFlow ? { label: "Falling short", rows: fallingShort } : withoutFlow,
    columns: [
      nameColumn("Demand"),
      ...(demandsAtFault.length ? [blame] : []),
      ...withFlow(
        outcome,
        column("Short by", "shortfall", formatRate),
        column("Carried", "rate", formatRate),
      ),
      column("Offered", "offer", formatRate),
      ...(demands.some((demand) => demand.minimum > 0) ? [column("Minimum", "minimum", formatRate)] : []),
      ...withFlow(column("Slowest path", "slowest", formatDelay)),
      column("Delay limit", "limit", formatDelay),
      column("Weight", "weight", (weight) => formatNumber(weight)),
    ],
    sortBy: fallingShort.length ? "Short by" : verdict.hasFlow ? "Carried" : "Outcome",
    onChoose,
  });
}
