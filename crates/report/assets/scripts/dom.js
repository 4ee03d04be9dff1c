// Builds elements. Text only ever becomes a text node, so no name is read as markup.

const data = JSON.parse(document.getElementById("data").textContent);

const byId = (id) => document.getElementById(id);

/** Attributes named on… are listeners. An attribute or child that is null or false is left out. */
function furnish(element, attributes, children) {
  const isGiven = (value) => value != null && value !== false;
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (isGiven(value)) element.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) if (isGiven(child)) element.append(child);
  return element;
}

const html = (tag, attributes = {}, ...children) =>
  furnish(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  furnish(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function fill(element, ...children) {
  element.replaceChildren();
  return furnish(element, {}, children);
}

const badge = (tone, text) => html("span", { class: `badge ${tone}` }, text);

const keyFigure = (label, text, after) => html("span", {}, `${label} `, html("b", {}, text), after, " ");

function showHeading(title, notes) {
  document.title = `${title} · Flowbound`;
  fill(byId("title"), title);
  fill(
    byId("notes"),
    notes.map((note) => html("li", {}, note)),
  );
}

/** The least and greatest of any number of figures. */
const extent = (figures) =>
  figures.reduce(([low, high], x) => [Math.min(low, x), Math.max(high, x)], [Infinity, -Infinity]);

const clamp = (figure, low, high) => Math.min(Math.max(figure, low), high);
