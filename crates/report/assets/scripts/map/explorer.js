// Keeps the map and the panel on the chosen item.
// The page defines `describe(address)` for the panel, and `inBrief(item)` for the tooltip.

/** What was last picked on the map itself, which is in view already. */
let pickedOnMap = null;

function showTooltip(item, point) {
  const tooltip = byId("tooltip");
  tooltip.hidden = !item;
  byId("map").classList.toggle("pointing", Boolean(item));
  if (!item) return;
  fill(tooltip, html("b", {}, shorten(item.label, 60)), inBrief(item));
  tooltip.style.left = `${clamp(point[0] + 14, 0, map.view.width - tooltip.offsetWidth)}px`;
  tooltip.style.top = `${clamp(point[1] + 14, 0, map.view.height - tooltip.offsetHeight)}px`;
}

function showChoice() {
  const description = describe(location.hash);
  const inspector = byId("inspector");
  const hadFocus = inspector.contains(document.activeElement);
  fill(inspector, description.content).scrollTop = 0;
  if (hadFocus) inspector.focus({ preventScroll: true });
  map.highlight(description, { bringIntoView: location.hash !== pickedOnMap });
  pickedOnMap = null;
}

function chooseFromTable(item) {
  location.hash = addressOf(item);
  byId("explorer").scrollIntoView({ block: "nearest" });
  byId("inspector").focus({ preventScroll: true });
}

const map = new NetworkMap(byId("map"), {
  onChoose: (item) => (location.hash = pickedOnMap = addressOf(item)),
  onHover: showTooltip,
});

byId("zoom-in").addEventListener("click", () => map.view.zoom(ZOOM_STEP));
byId("zoom-out").addEventListener("click", () => map.view.zoom(1 / ZOOM_STEP));
byId("zoom-fit").addEventListener("click", () => map.view.fit());
byId("explorer").addEventListener("keydown", ({ key }) => {
  if (key === "Escape") location.hash = addressOf(null);
});
addEventListener("hashchange", showChoice);
