// Draws the network on a canvas, and finds what lies under the pointer.

const NODE_REACH_PIXELS = 6;
const LINK_REACH_PIXELS = 8;
/** Smaller nodes would only muddy the links. */
const MIN_NODE_RADIUS = 1.6;
const MAX_LABELS = 60;
const LABEL_LETTERS = 22;
/** The more nodes are in view, the further apart their names stand: a pixel for so many nodes. */
const NODES_PER_LABEL_GAP = 15;
/** How much of the rest of the network shows behind a highlight. */
const FADED = 0.28;
/** The land is too coarse to be right in a close view, so it fades out between these pixels per degree. */
const LAND_FADE = [60, 160];

function landOutline() {
  const outline = new Path2D();
  for (const steps of LAND) {
    let [lon, lat] = [0, 0];
    for (let at = 0; at < steps.length; at += 2) {
      [lon, lat] = [lon + steps[at], lat + steps[at + 1]];
      outline[at ? "lineTo" : "moveTo"](...project(lon / LAND_STEPS_PER_DEGREE, lat / LAND_STEPS_PER_DEGREE));
    }
  }
  return outline;
}

class NetworkMap {
  /** Each of `routes` is `{ links, colour }`, and `ends` are nodes to name. */
  #highlight = { routes: [], ends: [] };
  #isStale = false;
  #land = isGeographic && landOutline();
  #byImportance = nodes
    .map((node) => [node.leaving.reduce((sum, link) => sum + link.capacity, 0), node])
    .sort(([a], [b]) => b - a)
    .map(([, node]) => node);

  constructor(canvas, { onChoose, onHover }) {
    this.context = canvas.getContext("2d");
    this.style = getComputedStyle(canvas);
    this.view = new Viewport(canvas, this.#framed(nodes, links), {
      onChange: () => this.#redraw(),
      onClick: (point) => onChoose(this.#itemAt(point)),
      onHover: (point) => onHover(point && this.#itemAt(point), point),
    });
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.#redraw());
  }

  highlight({ routes, ends }, { bringIntoView }) {
    this.#highlight = { routes, ends };
    const crossed = routes.flatMap((route) => route.links);
    const points = this.#framed([...ends, ...crossed.map((link) => link.to)], crossed);
    if (bringIntoView && ends.length) this.view.fit(points, Math.max(Math.sqrt(nodes.length) / 2, 1));
    this.#redraw();
  }

  /** The points to show, with the edges of the world where a link runs off them. */
  #framed(points, crossed) {
    if (!crossed.some(wrapsRound)) return points;
    return [...points, ...[20, 340].map((east) => ({ x: network.west + east, y: points[0].y }))];
  }

  #itemAt(point) {
    const nearest = (items, reach, distance) =>
      items.reduce(
        (best, item) => {
          const away = distance(item);
          return away < best.away ? { item, away } : best;
        },
        { item: null, away: reach },
      ).item;
    const toNode = (node) => {
      const [x, y] = this.view.toScreen(node.x, node.y);
      return Math.hypot(x - point[0], y - point[1]);
    };
    const toLink = (link) =>
      Math.min(...segmentsOf(link, this.view).map((it) => distanceToSegment(point, it)));
    const nodeReach = Math.min(2 * nodeRadius(this.view), NODE_REACH_PIXELS);
    return nearest(nodes, nodeReach, toNode) ?? nearest(links, LINK_REACH_PIXELS, toLink);
  }

  #colour(name) {
    return this.style.getPropertyValue(name);
  }

  #redraw() {
    if (this.#isStale) return;
    this.#isStale = true;
    requestAnimationFrame(() => {
      this.#isStale = false;
      this.#draw();
    });
  }

  #draw() {
    const { context, view } = this;
    const { routes, ends } = this.#highlight;
    context.canvas.width = Math.round(view.width * devicePixelRatio);
    context.canvas.height = Math.round(view.height * devicePixelRatio);
    context.scale(devicePixelRatio, devicePixelRatio);
    context.save();
    if (isGeographic) this.#drawWorld();
    context.globalAlpha = ends.length ? FADED : 1;
    for (const { band, girth, links } of batches) this.#stroke(links, band.colour, widthOf(girth, view));
    const visible = this.#byImportance.filter((node) => {
      const [x, y] = view.toScreen(node.x, node.y);
      return x > 0 && y > 0 && x < view.width && y < view.height;
    });
    this.#drawNodes(visible, nodeRadius(view));
    context.globalAlpha = 1;
    context.lineCap = "round";
    // Earlier routes are wider, so that each still shows where later ones share its links.
    routes.forEach(({ links, colour }, rank) =>
      this.#stroke(links, colour, 3 + Math.min(4, 9 / routes.length) * (routes.length - 1 - rank)),
    );
    context.restore();
    this.#drawNodes(ends, 6);
    this.#drawLabels(ends, visible);
  }

  /** Also clips what follows to one turn of the globe. */
  #drawWorld() {
    const { context, view } = this;
    context.rect(view.toScreen(network.west, 0)[0], 0, 360 * view.scale, view.height);
    context.clip();
    const opacity = clamp((LAND_FADE[1] - view.scale) / (LAND_FADE[1] - LAND_FADE[0]), 0, 1);
    for (const turn of opacity ? [-360, 0, 360] : []) {
      context.save();
      context.translate(...view.toScreen(turn, 0));
      context.scale(view.scale, view.scale);
      const [fillStyle, strokeStyle] = [this.#colour("--land"), this.#colour("--sea")];
      Object.assign(context, { fillStyle, strokeStyle, globalAlpha: opacity, lineWidth: 0.7 / view.scale });
      context.fill(this.#land);
      context.stroke(this.#land);
      context.restore();
    }
  }

  #stroke(links, colour, lineWidth) {
    const { context, view } = this;
    Object.assign(context, { strokeStyle: this.#colour(colour), lineWidth });
    context.beginPath();
    for (const link of links) {
      for (const [x0, y0, x1, y1] of segmentsOf(link, view)) {
        if (Math.max(x0, x1) < 0 || Math.min(x0, x1) > view.width) continue;
        if (Math.max(y0, y1) < 0 || Math.min(y0, y1) > view.height) continue;
        context.moveTo(x0, y0);
        context.lineTo(x1, y1);
      }
    }
    context.stroke();
  }

  #drawNodes(nodes, radius) {
    const { context, view } = this;
    if (radius < MIN_NODE_RADIUS) return;
    context.beginPath();
    for (const node of nodes) {
      const [x, y] = view.toScreen(node.x, node.y);
      context.moveTo(x + radius, y);
      context.arc(x, y, radius, 0, 2 * Math.PI);
    }
    const [fillStyle, strokeStyle] = [this.#colour("--card"), this.#colour("--ink")];
    Object.assign(context, { fillStyle, strokeStyle, lineWidth: radius / 3 });
    context.fill();
    context.stroke();
  }

  /** Names the highlight's ends, then the best-connected nodes whose names find room. */
  #drawLabels(ends, visible) {
    const { context, view } = this;
    const spacing = clamp(visible.length / NODES_PER_LABEL_GAP, 2, 40);
    const taken = [];
    Object.assign(context, { textAlign: "center", lineJoin: "round", lineWidth: 3 });
    context.strokeStyle = this.#colour("--card");
    for (const node of new Set([...ends, ...visible.slice(0, MAX_LABELS)])) {
      const isEnd = ends.includes(node);
      context.font = `${isEnd ? "700 13px" : "500 11px"} ${this.style.fontFamily}`;
      context.fillStyle = this.#colour(isEnd || !ends.length ? "--ink" : "--muted");
      const text = shorten(node.label, LABEL_LETTERS);
      const [x, y] = view.toScreen(node.x, node.y);
      const half = context.measureText(text).width / 2;
      const collides = (other) =>
        Math.abs(other.x - x) < other.half + half + spacing && Math.abs(other.y - y) < 12 + spacing;
      const isBlocked = taken.some(collides);
      if (isBlocked && !isEnd) continue;
      taken.push({ x, y, half });
      const baseline = isBlocked ? y + 20 : y - 10;
      context.strokeText(text, x, baseline);
      context.fillText(text, x, baseline);
    }
  }
}
