// Starts the page for a study of failures.

const HARM_MEANING =
  "Harm is the share by which the value worsens once the network is re-optimised, or that of the class that " +
  "suffers most. Where the value holds, it is the share of the traffic that is lost.";

function inBrief(item) {
  const failure = item.kind === "link" ? failureOf(item) : failures.find(({ node }) => node === item);
  return failure ? `harm: ${formatHarm(failure.harm)} · hit: ${formatRate(failure.hit)}` : null;
}

function showWholeNetwork() {
  const { title, objective, demands, base, coverage, shortfall } = data;
  showHeading(title, [HARM_MEANING]);
  const size = [
    formatCount(nodes.length, "node"),
    formatCount(links.length, "directed link"),
    formatCount(demands, "demand"),
  ];
  fill(byId("run"), [...size, objective].join(" · "));
  fill(
    byId("verdict"),
    failures.length > 0 && keyFigure("worst failure", shorten(failures[0].label, 60)),
    base.carried != null && keyFigure("whole network carries", formatRate(base.carried)),
    statusBadge(base),
    " ",
    base.value != null && keyFigure("value", base.value),
  );
  fill(byId("meaning"), asSentence(coverage));
  const warnings = [shortfall, base.reason].filter(Boolean).map(asSentence);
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
      { title: "Harm", value: ({ harm }) => harm ?? Infinity, show: (_, { harm }) => formatHarm(harm) },
      column("Hit", "hit", formatRate),
      ...(failures.some(({ node }) => node) ? [column("Its own", "own", formatRate)] : []),
      column("Lost", "lost", formatRate),
      column("Cut off", "cutOff", count),
      column("Too slow", "tooSlow", count),
      column("Moved", "moved", formatRate),
    ],
    sortBy: "Rank",
    onChoose: chooseFromTable,
  });
}

showWholeNetwork();
fill(byId("map-legend"), mapLegend(hasLinkRows ? "Harm of losing it" : "Worst harm that takes it down"));
showFailureTable();
showChoice();
