// The parts from which the panel beside the map is made.

/** A list in the panel grows by this many entries at a time. */
const LIST_STEP = 12;
const OVERVIEW_ENTRIES = 5;

/** The choice lives in the address, so that the browser's Back button and bookmarks work. */
const addressOf = (item) => (item ? `#${item.kind}=${item.index}` : "#all");

const linkTo = (item, text = item.label) => html("a", { href: addressOf(item), title: text }, text);

const meter = (share, colour) =>
  html(
    "span",
    { class: "meter" },
    html("i", { style: `width: ${100 * Math.min(share, 1)}%; background: var(${colour})` }),
  );

const facts = (...pairs) =>
  html(
    "dl",
    {},
    pairs.filter(Boolean).map(([name, value]) => [html("dt", {}, name), html("dd", {}, value)]),
  );

const heading = (kind, item) => [
  html("div", { class: "kind" }, `${kind} ${item.index}`, linkTo(null, "Clear")),
  html("h2", {}, item.label),
];

/** A titled list that shows more on request. `entry` makes the content for one item. */
function growingList(title, items, entry) {
  const list = html("ul", { class: "entries" });
  const more = html("button", {
    class: "link",
    onclick: () => grow()[0].querySelector("a, summary").focus(),
  });
  function grow() {
    const start = list.children.length;
    const added = items
      .slice(start, start + LIST_STEP)
      .map((item, at) => html("li", {}, entry(item, start + at)));
    list.append(...added);
    const left = items.length - list.children.length;
    fill(more, `Show more (${formatNumber(left)} left)`).hidden = left === 0;
    return added;
  }
  grow();
  return items.length > 0 && [html("h3", {}, title), list, more];
}

const largest = (items, size) => [...items].sort((a, b) => size(b) - size(a));
const endsOf = (links) => [...new Set(links.flatMap(({ from, to }) => [from, to]))];
const listOfTags = (tags) => tags.map((tag) => formatName(tag)).join(", ");

const wordFacts = ({ tags, risks }) => [
  tags.length > 0 && ["Tags", listOfTags(tags)],
  risks.length > 0 && ["Risks", listOfTags(risks)],
];
