// The tables of upgrades, links and demands. The long ones can be searched, and switched to their notable rows.

function showSearchable(section, { title, rows, notable, columns, sortBy, onChoose }) {
  const table = new Table({
    label: title,
    columns,
    sortBy: columns.find((it) => it.title === sortBy),
    onChoose,
  });
  const filters = [notable, { label: "All", rows }];
  let filter = notable.rows.length ? notable : filters[1];
  const search = html("input", {
    type: "search",
    placeholder: "Search by name",
    "aria-label": `Search ${title}`,
    oninput: update,
  });
  const switches = filters.map((option) =>
    html(
      "button",
      {
        onclick: () => {
          filter = option;
          update();
        },
      },
      `${option.label} (${formatNumber(option.rows.length)})`,
    ),
  );

  function update() {
    const words = search.value.toLowerCase().replaceAll("->", "→").split(/\s+/).filter(Boolean);
    const found = filter.rows.filter((row) => words.every((word) => row.label.toLowerCase().includes(word)));
    const elsewhere = filter === notable ? " here. Try All" : "";
    table.show(found, words.length ? `Nothing matches${elsewhere}.` : "None.");
    switches.forEach((button, at) => (button.ariaPressed = filters[at] === filter));
  }

  update();
  const toolbar = html(
    "div",
    { class: "toolbar" },
    html("h2", {}, title),
    html("div", { class: "switch" }, switches),
    search,
  );
  fill(section, toolbar, table.element);
}

const column = (title, field, show) => ({ title, value: (row) => row[field], show });
const nameColumn = (title) => ({ title, value: (row) => row.label, isText: true });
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
