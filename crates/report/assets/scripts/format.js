// Figures and names as a person reads them.

const MISSING = "–";
const RATE_UNITS = [
  [1e9, "Pbit/s"],
  [1e6, "Tbit/s"],
  [1e3, "Gbit/s"],
  [1, "Mbit/s"],
  [1e-3, "kbit/s"],
];
const numberFormats = new Map();

function formatNumber(figure, digits = 4) {
  if (figure == null || Number.isNaN(figure)) return MISSING;
  const size = Math.abs(figure);
  if (size === 0) return "0";
  if (Number.isFinite(size) && (size < 1e-4 || size >= 1e15)) {
    return Number(figure.toPrecision(digits)).toExponential();
  }
  // Whole digits are never rounded away.
  const shown = clamp(Math.floor(Math.log10(size)) + 1, digits, 21);
  if (!numberFormats.has(shown)) {
    numberFormats.set(shown, new Intl.NumberFormat("en", { maximumSignificantDigits: shown }));
  }
  return numberFormats.get(shown).format(figure);
}

const compactNumber = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 })
  .format;

function formatRate(rate) {
  if (rate === Infinity) return "unlimited";
  if (!rate) return formatNumber(rate);
  const [size, unit] = RATE_UNITS.find(([size]) => Math.abs(rate) >= size) ?? [1e-6, "bit/s"];
  return `${formatNumber(rate / size)} ${unit}`;
}

const formatDelay = (delay) => (delay == null ? MISSING : `${formatNumber(delay)} ms`);

/** Only a share that is whole reads 100%. */
function formatShare(share) {
  if (share == null) return MISSING;
  const digits = [3, 4, 5].find((digits) => Number(share.toPrecision(digits)) !== 1) ?? 6;
  return `${formatNumber(100 * share, digits)}%`;
}

const formatCount = (count, noun) => `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;

const asSentence = (text) => `${text[0].toUpperCase()}${text.slice(1)}.`;

/** Spells out control characters and those that reorder text, with which one name could pass for another. */
const formatName = (name) =>
  name.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (c) => `\\u{${c.codePointAt(0).toString(16)}}`);

const shorten = (text, length) => (text.length > length ? `${text.slice(0, length - 1)}…` : text);
