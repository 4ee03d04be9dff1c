// The head of the page: the verdict in one line, what it means, and any notes.

const STATUSES = {
  optimal: { tone: "good", meaning: "Every limit is met, and the gap is as small as was asked for." },
  feasible: { tone: "good", meaning: "Every limit is met, but a better flow may exist." },
  relaxed: { tone: "warn", meaning: "The flow breaks a minimum rate or a delay limit." },
  infeasible: { tone: "bad", meaning: "Proved: no flow meets the limits." },
  unknown: {
    tone: "warn",
    meaning: "The solver stopped before it found a flow, or proved that there is none.",
  },
};
const STOPS = {
  "time-limit": "The time limit struck.",
  cancelled: "The solve was cancelled.",
  "work-limit": "The search reached its work limit.",
  stalled: "The solver stalled.",
};

/** A gap this small is the LP's rounding error, and counts as closed. */
const CLOSED_GAP = 1e-8;

const formatGap = (gap) => `${formatNumber(gap <= CLOSED_GAP ? 0 : 100 * gap, 2)}%`;

const badge = (tone, text) => html("span", { class: `badge ${tone}` }, text);

function verdictLine() {
  const { status, value, bound, gap, carried, offered, hasFlow } = verdict;
  const figure = (label, text, after) => html("span", {}, `${label} `, html("b", {}, text), after, " ");
  const ofOffer = offered > 0 && ` of ${formatRate(offered)} (${formatShare(carried / offered)})`;
  return [
    badge(STATUSES[status].tone, status),
    " ",
    value != null && figure("value", formatNumber(Number(value), 7)),
    bound != null && figure("bound", formatNumber(bound, 7)),
    gap != null && figure("gap", formatGap(gap)),
    hasFlow && figure("carried", formatRate(carried), ofOffer),
  ];
}

function verdictNotes() {
  const factors = ["rate", "delay", "objective"]
    .map((name, at) => verdict.guarantee?.[at] != null && `${name} × ${formatNumber(verdict.guarantee[at])}`)
    .filter(Boolean);
  const relaxation = formatNumber(verdict.relaxation, 7);
  return [
    verdict.relaxation != null && `Before trimming, the average-delay flow had a value of ${relaxation}.`,
    factors.length > 0 && `Guaranteed factors: ${factors.join(", ")}.`,
    ...verdict.notes,
    demands.length < verdict.demands &&
      `To stay small, this page lists ${formatNumber(demands.length)} of ${formatCount(verdict.demands, "demand")}: ` +
        "any that break a limit, then the largest. Totals, link loads and charts cover them all.",
  ].filter(Boolean);
}

function showVerdict() {
  const { algorithm, epsilon, objective, seconds, status, stop, reason } = verdict;
  showHeading(data.title, verdictNotes());
  fill(
    byId("run"),
    [
      formatCount(nodes.length, "node"),
      formatCount(links.length, "directed link"),
      formatCount(verdict.demands, "demand"),
      objective,
      epsilon == null ? algorithm : `${algorithm}, ε = ${formatNumber(epsilon)}`,
      `${formatNumber(seconds, 2)} s`,
    ].join(" · "),
  );
  fill(byId("verdict"), verdictLine());
  fill(byId("meaning"), STATUSES[status].meaning, " ", STOPS[stop]);
  fill(byId("reason"), reason).hidden = !reason;
}
