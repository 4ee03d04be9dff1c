// The head of the page: the verdict in one line, what it means, and any notes.

const STOPS = {
  "time-limit": "The time limit struck.",
  cancelled: "The solve was cancelled.",
  "work-limit": "The search reached its work limit.",
  stalled: "The solver stalled.",
};

function verdictLine() {
  const { status, tone, value, valueUnit, bound, gap, carried } = verdict;
  return [
    carried && keyFigure("carried", ...carried),
    badge(tone, status),
    " ",
    value != null && keyFigure("value", formatNumber(Number(value), 7), valueUnit && ` ${valueUnit}`),
    bound != null && keyFigure("bound", formatNumber(bound, 7)),
    gap != null && keyFigure("gap", gap),
  ];
}

function verdictNotes() {
  const relaxation = formatNumber(verdict.relaxation, 7);
  return [
    ...verdict.policies.map(asSentence),
    verdict.relaxation != null && `Before trimming, the average-delay flow had a value of ${relaxation}.`,
    verdict.guarantee && `Guaranteed: ${verdict.guarantee}.`,
    ...verdict.notes,
    demands.length < verdict.demands &&
      `To stay small, this page lists ${formatNumber(demands.length)} of ${formatCount(verdict.demands, "demand")}: ` +
        "any that break a limit, then the largest. Totals, link loads and charts cover them all.",
  ].filter(Boolean);
}

function showVerdict() {
  const { algorithm, epsilon, objective, seconds, meaning, stop, reason } = verdict;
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
  fill(byId("meaning"), asSentence(meaning), " ", STOPS[stop]);
  fill(byId("reason"), reason).hidden = !reason;
}
