// An axis has round `ticks`, a `label` for each, and `at(figure)` from 0 at its start to 1 at its end.

const TICKS = 5;
const TICK_UNITS = [
  [1e12, "T"],
  [1e9, "G"],
  [1e6, "M"],
  [1e3, "k"],
];

function linearAxis(figures) {
  let [low, high] = figures.length ? extent(figures) : [0, 1];
  // Figures that differ only by rounding are drawn level.
  if (high - low <= 1e-9 * Math.abs(high)) {
    const room = Math.abs(high) / 10;
    [low, high] = room ? [low - room, high + room] : [0, 1];
  }
  const rough = (high - low) / TICKS;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 2.5, 5, 10].find((factor) => factor * power * 1.25 >= rough);
  const [first, last] = [Math.floor(low / step + 1e-9), Math.ceil(high / step - 1e-9)];
  const size = Math.max(-low, high);
  const [unit, suffix] = (size >= 1e5 && size < 1e15 && TICK_UNITS.find(([unit]) => size >= unit)) || [1, ""];
  return {
    ticks: Array.from({ length: last - first + 1 }, (_, at) => (first + at) * step),
    label: (tick) => (tick ? formatNumber(tick / unit, 11) + suffix : "0"),
    at: (figure) => (figure / step - first) / (last - first),
  };
}

function logAxis(figures) {
  const [low, high] = extent((figures.length ? figures : [1]).map(Math.log10));
  const first = Math.ceil(low) - 1;
  const stride = Math.ceil((Math.ceil(high) - first) / (TICKS + 1));
  const steps = Math.ceil((high - first) / stride);
  return {
    ticks: Array.from({ length: steps + 1 }, (_, at) => Number(`1e${first + at * stride}`)),
    label: (tick) => formatNumber(tick),
    at: (figure) => (Math.log10(figure) - first) / (steps * stride),
  };
}

/** Each category has an equal band, and is given by its index. */
function categoryAxis(names, room) {
  const stride = Math.ceil(names.length / (room / 30));
  const letters = Math.max(Math.floor((room * stride) / names.length / 6), 5);
  return {
    ticks: names.map((_, at) => at).filter((at) => at % stride === 0),
    label: (at) => shorten(names[at], letters),
    at: (index) => (index + 0.5) / names.length,
  };
}
