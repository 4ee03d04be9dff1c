// Starts the page for a study of failures.

function harmMeaning() {
  const value = data.base.classes.length ? "the value of the class that suffers most" : "the value";
  const sentences = [
    `Harm is the share by which ${value} worsens once the network is re-optimised.`,
    data.objective !== "throughput" && "Where that holds, it is the share of the traffic that is lost.",
    failures.some(({ node }) => node) && "A failed node's own demands drop out of the value.",
  ];
  return sentences.filter(Boolean).join(" ");
}

function inBrief(item) {
  const failure = item.kind === "link" ? failureOf(item) : failures.find(({ node }) => node === item);
  return failure ? `harm: ${formatHarm(failure)} · hit: ${formatRate(failure.hit)}` : null;
}

function showWholeNetwork() {
  const { title, objective, demands, base, coverage, gravest, shortfall, notes, offered } = data;
  showHeading(title, [harmMeaning()]);
  const [worst] = failures;
  const size = [
    formatCount(nodes.length, "node"),
    formatCount(links.length, "directed link"),
    formatCount(demands, "demand"),
  ];
  fill(byId("run"), [...size, objective].join(" · "));
  fill(
    byId("verdict"),
    worst && keyFigure(shortfall ? "worst so far" : "worst failure", shorten(worst.label, 60)),
    worst && keyFigure("harm", formatHarm(worst)),
    base.carried != null && keyFigure("whole network carries", formatRate(base.carried)),
    offered != null && keyFigure("offered", formatRate(offered)),
    statusBadge(base),
    " ",
    base.value != null && keyFigure("value", base.value),
  );
  fill(byId("meaning"), asSentence([coverage, gravest].filter(Boolean).join("; ")));
  const warnings = [shortfall, base.reason, ...notes].filter(Boolean).map(asSentence);
  fill(byId("reason"), warnings.join("\n")).hidden = !warnings.length;
}

function showFailureTable() {
  const hurts = ({ harm, cutOff, tooSlow }) => harm !== 0 || cutOff + tooSlow > 0;
  const count = (figure) => formatNumber(figure);
  const status = { ...column("Status", "status", (_, failure) => statusBadge(failure)), isText: true };
  showSearchable(byId("failures"), {
    title: "Failures",
    rows: failures,
    notable: { label: "That hurt", rows: failures.filter(hurts) },
    columns: [
      nameColumn("Failure"),
      { ...column("Kind", "type"), isText: true },
      // Negated, since a table starts with the greatest.
      { title: "Rank", value: ({ index }) => -index, show: (_, { index }) => count(index + 1) },
      ...(failures.some(({ status }) => status !== "optimal") ? [status] : []),
      { title: "Harm", value: ({ harm }) => harm ?? Infinity, show: (_, failure) => formatHarm(failure) },
      column("Hit", "hit", formatRate),
      ...(failures.some(({ node }) => node) ? [column("Its own", "own", formatRate)] : []),
      column("Lost", "lost", formatRate),
      column("Cut off", "cutOff", count),
      column("Too slow", "tooSlow", count),
      column("Moved", "moved", formatRate),
      // The value is text, and the rows are in its order.
      { title: "Value", value: ({ index }) => -index, show: (_, { value }) => value ?? "–" },
    ],
    sortBy: "Rank",
    onChoose: chooseFromTable,
  });
}

showWholeNetwork();
fill(byId("map-legend"), mapLegend(hasLinkRows ? "Harm of losing it" : "Worst harm that takes it down"));
showFailureTable();
showChoice();
