// The tables of links and demands, each with a search box and a switch between the notable rows and all.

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

function showLinkTable(onChoose) {
  showSearchable(byId("links"), {
    title: "Links",
    rows: links,
    notable: { label: "Bottlenecks", rows: links.filter(isBottleneck) },
    columns: [
      nameColumn("Link"),
      ...withFlow(
        column("Use", "use", (use, link) => [formatShare(use), loadMeter(link)]),
        column("Load", "load", formatRate),
      ),
      column("Capacity", "capacity", formatRate),
      column("Delay", "delay", formatDelay),
      column("Price per Mbit/s", "price", (price) => formatNumber(price)),
    ],
    sortBy: verdict.hasFlow && !links.some((link) => link.price > 0) ? "Use" : "Price per Mbit/s",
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
  showSearchable(byId("demands"), {
    title: "Demands",
    rows: demands,
    notable: verdict.hasFlow
      ? { label: "Falling short", rows: fallingShort }
      : { label: "With a minimum", rows: demands.filter((demand) => demand.minimum > 0) },
    columns: [
      nameColumn("Demand"),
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
    sortBy: fallingShort.length ? "Short by" : verdict.hasFlow ? "Carried" : "Minimum",
    onChoose,
  });
}
