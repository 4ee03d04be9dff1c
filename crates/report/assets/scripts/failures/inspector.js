// Describes the chosen failure, link or node: its `content` for the panel, and its `routes` and `ends` for the map.

/** More names than this would hide the map. */
const NAMED_ENDS = 8;

const failureEntry = (failure) => [linkTo(failure), html("span", {}, formatHarm(failure))];

function failureFacts(failure) {
  const { harm, hit, own, lost, cutOff, tooSlow, moved, value, classes, reason } = failure;
  return [
    facts(
      ["Status", statusBadge(failure)],
      harm != null && ["Harm", formatShare(harm)],
      ["Hit", formatRate(hit)],
      failure.node && ["Of that, its own", formatRate(own)],
      lost != null && ["Lost", formatRate(lost)],
      ["Demands cut off", formatNumber(cutOff)],
      ["Demands too slow", formatNumber(tooSlow)],
      moved != null && ["Moved", formatRate(moved)],
      value != null && ["Value", value],
      ...classes.map(([priority, value]) => [`Priority ${priority}`, value]),
    ),
    reason && html("p", {}, asSentence(reason)),
  ];
}

function describeFailure(failure) {
  const { type, index, label, links, node } = failure;
  const content = [
    html("div", { class: "kind" }, `Rank ${index + 1}: a ${type}`, linkTo(null, "Clear")),
    html("h2", {}, label),
    failureFacts(failure),
    growingList("Takes down", links, (link) => [linkTo(link), html("span", {}, formatRate(link.capacity))]),
  ];
  const ends = node ? [node] : endsOf(links).slice(0, NAMED_ENDS);
  return { content, routes: [{ links, colour: "--series-0" }], ends };
}

/** A link's or a node's own failure, if it is listed, and the `others` that touch it. */
function losses(own, title, others) {
  const rest = [...new Set(others)].filter((other) => other !== own).sort((a, b) => a.index - b.index);
  return [own && [html("h3", {}, "If it fails"), failureFacts(own)], growingList(title, rest, failureEntry)];
}

function describeLink(link) {
  const own = link.failures.find(({ type }) => type === "link");
  const content = [
    heading("Link", link),
    facts(["Capacity", formatRate(link.capacity)], ["Delay", formatDelay(link.delay)], ...wordFacts(link)),
    losses(own, "Goes down with", link.failures),
  ];
  return { content, routes: [{ links: [link], colour: "--series-0" }], ends: [link.from, link.to] };
}

function describeNode(node) {
  const own = failures.find((failure) => failure.node === node);
  const near = node.leaving.flatMap((link) => link.failures);
  const content = [heading("Node", node), losses(own, "Failures of its links", near)];
  return { content, routes: [{ links: node.leaving, colour: "--series-0" }], ends: [node] };
}

function describeAll() {
  const content = [
    html("h2", {}, "Overview"),
    html("p", { class: "muted" }, "Choose a link or a node on the map, or a row in the table below."),
    growingList("Worst failures, and their harm", failures.slice(0, OVERVIEW_ENTRIES), failureEntry),
  ];
  return { content, routes: [], ends: [] };
}

function describe(address) {
  const [, kind, index] = address.match(/^#(failure|link|node)=(\d+)$/) ?? [];
  const item = { failure: failures, link: links, node: nodes }[kind]?.[Number(index)];
  return item
    ? { failure: describeFailure, link: describeLink, node: describeNode }[kind](item)
    : describeAll();
}
