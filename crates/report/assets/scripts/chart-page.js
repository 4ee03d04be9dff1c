// Starts the page of charts.

showHeading(data.title, data.notes);
fill(
  byId("charts"),
  data.charts.map((chart) => chartCard(chart, { isTableOpen: true })),
);
