// Starts the page for a solve.

function inBrief(item) {
  const load = verdict.hasFlow ? `${formatShare(item.use)} of ` : "";
  return item.kind === "link" && `${load}${formatRate(item.capacity)} · ${formatDelay(item.delay)}`;
}

showVerdict();
fill(byId("map-legend"), mapLegend(verdict.hasFlow && "Load"));
showUpgradeTable(chooseFromTable);
showLinkTable(chooseFromTable);
showDemandTable(chooseFromTable);
if (demandsAtFault.length) byId("links").before(byId("demands"));
fill(
  byId("charts"),
  data.charts.map((chart) => chartCard(chart, { isTableOpen: false })),
);
showChoice();
