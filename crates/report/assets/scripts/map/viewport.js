// Pans and zooms a canvas by mouse, touch and keyboard.

const ZOOM_STEP = 1.6;
const WHEEL_PIXELS_PER_DOUBLING = 250;
const KEY_PAN_PIXELS = 60;
/** A press that moves less than this is a click. */
const DRAG_PIXELS = 4;
/** Leaves room for the labels of the outermost nodes. */
const FIT_MARGIN_PIXELS = 44;
/** How far out and in from the whole network the view can go. */
const ZOOM_RANGE = [0.5, 20000];

class Viewport {
  centre = [0, 0];
  scale = 1;
  #homeScale = 1;
  #shown;
  #press = null;

  /** `home` holds the points that the whole view shows. The listeners get positions in pixels. */
  constructor(canvas, home, { onChange, onClick, onHover }) {
    Object.assign(this, { canvas, home, onChange });
    this.#shown = home;
    const at = (event) => [event.offsetX, event.offsetY];
    furnish(
      canvas,
      {
        onpointerdown: (event) => {
          canvas.setPointerCapture(event.pointerId);
          this.#press = { last: at(event), isDrag: false };
        },
        onpointermove: (event) => (this.#press ? this.#dragTo(at(event)) : onHover(at(event))),
        onpointerup: (event) => {
          if (this.#press && !this.#press.isDrag) onClick(at(event));
          this.#press = null;
        },
        onpointercancel: () => (this.#press = null),
        onpointerleave: () => onHover(null),
        onwheel: (event) => {
          event.preventDefault();
          this.zoom(2 ** (-event.deltaY / WHEEL_PIXELS_PER_DOUBLING), at(event));
        },
        onkeydown: (event) => this.#onKey(event),
      },
      [],
    );
    new ResizeObserver(() => (this.#shown ? this.fit(this.#shown) : this.#measure())).observe(canvas);
  }

  toScreen(x, y) {
    return [
      (x - this.centre[0]) * this.scale + this.width / 2,
      (y - this.centre[1]) * this.scale + this.height / 2,
    ];
  }

  /** How many times closer than the whole view this one is. */
  get magnification() {
    return this.scale / this.#homeScale;
  }

  /** Shows these points, also after a resize, until the user moves the view. */
  fit(points = this.home, maxMagnification = 12) {
    this.#measure();
    this.#homeScale = this.#framing(this.home).scale;
    const { centre, scale } = this.#framing(points);
    this.centre = centre;
    this.scale = Math.min(scale, maxMagnification * this.#homeScale);
    this.#shown = points;
  }

  zoom(factor, [x, y] = [this.width / 2, this.height / 2]) {
    const scale = this.#homeScale * clamp(this.magnification * factor, ...ZOOM_RANGE);
    const shift = 1 - this.scale / scale;
    this.#pan((this.width / 2 - x) * shift, (this.height / 2 - y) * shift);
    this.scale = scale;
  }

  #measure() {
    [this.width, this.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    this.onChange();
  }

  #framing(points) {
    const spans = ["x", "y"].map((axis) =>
      points.length ? extent(points.map((point) => point[axis])) : [0, 0],
    );
    const room = [this.width, this.height].map((side) => Math.max(side - 2 * FIT_MARGIN_PIXELS, 1));
    const scale = Math.min(...spans.map(([low, high], axis) => room[axis] / (high - low)));
    return {
      centre: spans.map(([low, high]) => (low + high) / 2),
      scale: Number.isFinite(scale) ? scale : room[0],
    };
  }

  #pan(dx, dy) {
    this.centre = [this.centre[0] - dx / this.scale, this.centre[1] - dy / this.scale];
    this.#shown = null;
    this.onChange();
  }

  #dragTo([x, y]) {
    const [dx, dy] = [x - this.#press.last[0], y - this.#press.last[1]];
    if (!this.#press.isDrag && Math.hypot(dx, dy) < DRAG_PIXELS) return;
    this.#press = { last: [x, y], isDrag: true };
    this.#pan(dx, dy);
  }

  #onKey(event) {
    const action = {
      ArrowLeft: () => this.#pan(KEY_PAN_PIXELS, 0),
      ArrowRight: () => this.#pan(-KEY_PAN_PIXELS, 0),
      ArrowUp: () => this.#pan(0, KEY_PAN_PIXELS),
      ArrowDown: () => this.#pan(0, -KEY_PAN_PIXELS),
      "+": () => this.zoom(ZOOM_STEP),
      "=": () => this.zoom(ZOOM_STEP),
      "-": () => this.zoom(1 / ZOOM_STEP),
      0: () => this.fit(),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }
}
