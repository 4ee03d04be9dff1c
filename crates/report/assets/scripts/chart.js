// Draws a line or bar chart as SVG, with its legend and its table.

const CHART_HEIGHT = 270;
const SERIES_COLOURS = 6;
/** Series differ in dash and marker too, so that colour is never the only cue. */
const DASHES = ["none", "7 4", "2 3", "10 3 2 3", "4 4"];
const MARKERS = [
  "m-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0-6.4 0",
  "m-3-3h6v6h-6z",
  "m0-4l4 7h-8z",
  "m0-4.2l4.2 4.2l-4.2 4.2l-4.2-4.2z",
  "m0 4l4-7h-8z",
];
/** On a line of more points, markers would run together. */
const MAX_MARKERS = 25;
const MAX_BAR_WIDTH = 56;
/** A narrower bar has no room for its figure. */
const LABELLED_BAR_WIDTH = 30;
/** A figure may overhang its bar by the space between bars. */
const LETTER_WIDTH = 5.5;
const BREACH = "breaks a limit";

/** Each series' style: its own if it has one, else the first that is free. */
function stylesOf(chart) {
  const taken = new Set(chart.series.map(({ style }) => style));
  let next = 0;
  return chart.series.map(({ style }) => {
    while (style == null && taken.has(next)) next++;
    return style ?? next++;
  });
}

/** The figure of a flow that breaks a limit is only an outline, so that it never looks like the best. */
const paint = (colour, isBreach) => (isBreach ? { class: "breach", stroke: colour } : { fill: colour });

const withBreach = (text, isBreach) => (isBreach ? `${text} (${BREACH})` : text);

const seriesColour = (index) => `var(--series-${index % SERIES_COLOURS})`;

const lineOf = (index, d) =>
  svg("path", {
    d,
    class: "line",
    stroke: seriesColour(index),
    "stroke-dasharray": DASHES[index % DASHES.length],
  });

const markerOf = (index, [x, y], hint, isBreach) =>
  svg(
    "path",
    { d: `M${x} ${y}${MARKERS[index % MARKERS.length]}`, ...paint(seriesColour(index), isBreach) },
    hint && svg("title", {}, withBreach(hint, isBreach)),
  );

const isDrawable = (chart, figure) => figure != null && (!chart.logarithmic || figure > 0);

function drawLines(chart, x, y) {
  const order = [...chart.xs.keys()]
    .filter((at) => chart.xs[at] != null)
    .sort((a, b) => chart.xs[a] - chart.xs[b]);
  const stride = Math.ceil(order.length / MAX_MARKERS);
  const styles = stylesOf(chart);
  return chart.series.map(({ name, ys, breaches }, index) => {
    const points = order.map((at) => isDrawable(chart, ys[at]) && [x(chart.xs[at]), y(ys[at])]);
    const d = points.map((point, rank) => (point ? `${points[rank - 1] ? "L" : "M"}${point}` : "")).join("");
    const markers = points.map((point, rank) => {
      const isEnd = !points[rank - 1] || !points[rank + 1];
      const hint = `${name}: ${formatNumber(ys[order[rank]], 7)} at ${formatNumber(chart.xs[order[rank]])}`;
      const isMarked = point && (isEnd || (rank + index) % stride === 0);
      return isMarked && markerOf(styles[index], point, hint, breaches[order[rank]]);
    });
    return [lineOf(styles[index], d), markers];
  });
}

function drawBars(chart, x, y, baseline) {
  const groups = chart.xs.map((_, at) => chart.series.filter(({ ys }) => isDrawable(chart, ys[at])));
  const width = Math.min(
    (0.8 * (x(1) - x(0))) / extent(groups.map((group) => group.length))[1],
    MAX_BAR_WIDTH,
  );
  const styles = stylesOf(chart);
  return groups.map((group, at) => {
    if (!group.length) return svg("text", { x: x(at), y: baseline - 5, class: "figure" }, MISSING);
    return group.map((series, rank) => {
      const [figure, left] = [series.ys[at], x(at) + (rank - group.length / 2) * width];
      const [top, bottom] = extent([y(figure), baseline]);
      const colour = seriesColour(chart.categoryStyles[at] ?? styles[chart.series.indexOf(series)]);
      const isBreach = series.breaches[at];
      const label = [formatNumber(figure, 3), compactNumber(figure)].find(
        (text) => width >= LETTER_WIDTH * text.length,
      );
      const hasRoom = label && width >= LABELLED_BAR_WIDTH;
      return [
        svg(
          "rect",
          { x: left, y: top, width: 0.94 * width, height: bottom - top, rx: 1.5, ...paint(colour, isBreach) },
          svg(
            "title",
            {},
            withBreach(`${series.name}, ${chart.xs[at]}: ${formatNumber(figure, 7)}`, isBreach),
          ),
        ),
        hasRoom && svg("text", { x: left + 0.47 * width, y: top - 5, class: "figure" }, label),
      ];
    });
  });
}

function drawPlot(chart, width) {
  const isBars = chart.shape === "bars";
  const figures = chart.series
    .flatMap(({ ys }) => ys.slice(0, chart.xs.length))
    .filter((y) => isDrawable(chart, y));
  const yAxis = chart.logarithmic ? logAxis(figures) : linearAxis(isBars ? [0, ...figures] : figures);
  const left = 34 + 6.5 * extent(yAxis.ticks.map((tick) => yAxis.label(tick).length))[1];
  const [right, top, bottom] = [width - 18, 18, CHART_HEIGHT - 44];
  const xAxis = isBars ? categoryAxis(chart.xs, right - left) : linearAxis(chart.xs.filter((x) => x != null));
  const x = (figure) => left + xAxis.at(figure) * (right - left);
  const y = (figure) => bottom - yAxis.at(figure) * (bottom - top);
  return svg(
    "svg",
    { width, height: CHART_HEIGHT, role: "img", "aria-label": chart.title },
    yAxis.ticks.map((tick) => [
      svg("path", { d: `M${left} ${y(tick)}H${right}`, class: "grid" }),
      svg("text", { x: left - 8, y: y(tick) + 4, class: "y-tick" }, yAxis.label(tick)),
    ]),
    xAxis.ticks.map((tick) => svg("text", { x: x(tick), y: bottom + 18 }, xAxis.label(tick))),
    svg("text", { x: (left + right) / 2, y: CHART_HEIGHT - 5, class: "label" }, chart.xLabel),
    svg(
      "text",
      { transform: `translate(12 ${(top + bottom) / 2}) rotate(-90)`, class: "label" },
      chart.yLabel,
    ),
    isBars ? drawBars(chart, x, y, chart.logarithmic ? bottom : y(0)) : drawLines(chart, x, y),
  );
}

/** False where it would only repeat the title. */
function chartLegend(chart) {
  const isBars = chart.shape === "bars";
  const entry = (name, sample) =>
    html("span", {}, svg("svg", { width: 28, height: 12, "aria-hidden": true }, sample), name);
  const swatch = (colour, isBreach) =>
    svg("rect", { x: 15, y: 1, width: 11, height: 10, rx: 2, ...paint(colour, isBreach) });
  const sample = (style) =>
    isBars ? swatch(seriesColour(style)) : [lineOf(style, "M0 6H28"), markerOf(style, [14, 6])];
  const isNamed = chart.series.some(({ name }) => name !== chart.title);
  const entries = isNamed
    ? stylesOf(chart).map((style, at) => entry(chart.series[at].name, sample(style)))
    : [];
  if (chart.series.some(({ breaches }) => breaches.includes(true))) {
    entries.push(entry(`hollow: the flow ${BREACH}`, swatch("var(--muted)", true)));
  }
  return entries.length > 0 && html("div", { class: "legend" }, entries);
}

function chartTable(chart) {
  const isText = chart.shape === "bars";
  const show = (figure) => formatNumber(figure, 7);
  const table = new Table({
    label: chart.title,
    columns: [
      { title: chart.xLabel, value: (at) => chart.xs[at], isText, show: isText ? undefined : show },
      ...chart.series.map(({ name, ys, breaches }) => ({
        title: name,
        value: (at) => ys[at],
        show: (figure, at) => [breaches[at] && figure != null && badge("warn", BREACH), show(figure)],
      })),
    ],
  });
  table.show(chart.xs.keys());
  return table.element;
}

function chartCard(chart, { isTableOpen }) {
  const plot = html("div", { class: "plot", style: `height: ${CHART_HEIGHT}px` });
  new ResizeObserver(() => fill(plot, drawPlot(chart, Math.max(plot.clientWidth, 240)))).observe(plot);
  return html(
    "section",
    { class: "card chart" },
    html("h2", {}, chart.title),
    chart.note && html("p", { class: "muted" }, chart.note),
    plot,
    chartLegend(chart),
    html("details", { open: isTableOpen }, html("summary", {}, "Table"), chartTable(chart)),
  );
}
