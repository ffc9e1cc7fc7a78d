// Moves and scales a picture within its stage, by mouse, touch and keyboard.

/** Around a picture that is fitted, in pixels. */
const MARGIN = 12;
/** A press that moves less is a click, in pixels. */
const SLIP = 4;
const ZOOM_STEP = 1.4;
const KEY_STEP = 60;
const GREATEST_SCALE = 40;

export class PanZoom {
  /** From the picture's units to the stage's pixels. */
  matrix = new DOMMatrix();
  #size = new DOMRect();
  #isFitted = true;
  #hasMoved = false;
  /** @type {Map<number, DOMPoint>} */
  #pointers = new Map();

  /**
   * @param {HTMLElement} stage
   * @param {() => void} moved
   */
  constructor(stage, moved) {
    this.stage = stage;
    this.moved = moved;
    new ResizeObserver(() => this.#isFitted && this.fit()).observe(stage);
    stage.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    stage.addEventListener("keydown", (event) => this.#key(event));
    stage.addEventListener("pointerdown", (event) => {
      this.#hasMoved = false;
      if (event.button <= 1) this.#pointers.set(event.pointerId, this.#pointOf(event));
    });
    stage.addEventListener("pointermove", (event) => this.#drag(event));
    addEventListener("pointerup", (event) => this.#pointers.delete(event.pointerId));
    addEventListener("pointercancel", (event) => this.#pointers.delete(event.pointerId));
  }

  /** Shows the whole picture, or one of a new size. */
  fit(size = this.#size) {
    this.#size = size;
    this.#centre(size, this.#scaleFor(size, MARGIN));
    this.#isFitted = true;
  }

  /** Brings a part of the picture into view, at `scale` if the view is smaller and the part fits. */
  reveal(/** @type {DOMRect} */ part, /** @type {number} */ scale) {
    const roomy = this.#scaleFor(part, this.stage.clientWidth / 6);
    const least = this.#scaleFor(this.#size, MARGIN);
    const wanted = Math.max(least, Math.min(roomy, Math.max(scale, this.matrix.a)));
    if (wanted === least) this.fit();
    else if (wanted !== this.matrix.a || !this.#shows(part)) this.#centre(part, wanted);
  }

  zoomIn() {
    this.#zoom(ZOOM_STEP, this.#middle);
  }

  zoomOut() {
    this.#zoom(1 / ZOOM_STEP, this.#middle);
  }

  get #middle() {
    return new DOMPoint(this.stage.clientWidth / 2, this.stage.clientHeight / 2);
  }

  #shows(/** @type {DOMRect} */ part) {
    const near = this.matrix.transformPoint({ x: part.left, y: part.top });
    const far = this.matrix.transformPoint({ x: part.right, y: part.bottom });
    return (
      near.x >= 0 &&
      near.y >= 0 &&
      far.x <= this.stage.clientWidth &&
      far.y <= this.stage.clientHeight
    );
  }

  #scaleFor(/** @type {DOMRect} */ part, /** @type {number} */ margin) {
    const across = (this.stage.clientWidth - 2 * margin) / (part.width || 1);
    const down = (this.stage.clientHeight - 2 * margin) / (part.height || 1);
    return Math.max(Math.min(across, down), 0.01);
  }

  #centre(/** @type {DOMRect} */ part, /** @type {number} */ scale) {
    const x = this.#middle.x - scale * (part.x + part.width / 2);
    const y = this.#middle.y - scale * (part.y + part.height / 2);
    this.#set(scale, x, y);
  }

  #set(/** @type {number} */ scale, /** @type {number} */ x, /** @type {number} */ y) {
    this.matrix = new DOMMatrix([scale, 0, 0, scale, x, y]);
    this.#isFitted = false;
    this.moved();
  }

  #pan(/** @type {number} */ x, /** @type {number} */ y) {
    this.#set(this.matrix.a, this.matrix.e + x, this.matrix.f + y);
  }

  #zoom(/** @type {number} */ factor, /** @type {DOMPoint} */ fixed) {
    const { a, e, f } = this.matrix;
    const least = this.#scaleFor(this.#size, MARGIN) / 2;
    const scale = Math.min(Math.max(a * factor, least), GREATEST_SCALE);
    this.#set(scale, fixed.x - ((fixed.x - e) * scale) / a, fixed.y - ((fixed.y - f) * scale) / a);
  }

  #pointOf(/** @type {MouseEvent} */ event) {
    const { left, top } = this.stage.getBoundingClientRect();
    return new DOMPoint(event.clientX - left, event.clientY - top);
  }

  #wheel(/** @type {WheelEvent} */ event) {
    event.preventDefault();
    const notches = event.deltaY / (event.deltaMode === event.DOM_DELTA_PIXEL ? 120 : 3);
    this.#zoom(ZOOM_STEP ** -notches, this.#pointOf(event));
  }

  #drag(/** @type {PointerEvent} */ event) {
    const from = this.#pointers.get(event.pointerId);
    const to = this.#pointOf(event);
    if (!from || (!this.#hasMoved && distance(from, to) < SLIP)) return;
    this.#hasMoved = true;
    // From here on the release is no click on a mark.
    this.stage.setPointerCapture(event.pointerId);
    const other = [...this.#pointers.values()].find((it) => it !== from);
    if (other) this.#zoom(distance(other, to) / (distance(other, from) || 1), other);
    else this.#pan(to.x - from.x, to.y - from.y);
    this.#pointers.set(event.pointerId, to);
  }

  #key(/** @type {KeyboardEvent} */ event) {
    /** @type {Record<string, () => void>} */
    const actions = {
      ArrowLeft: () => this.#pan(KEY_STEP, 0),
      ArrowRight: () => this.#pan(-KEY_STEP, 0),
      ArrowUp: () => this.#pan(0, KEY_STEP),
      ArrowDown: () => this.#pan(0, -KEY_STEP),
      "+": () => this.zoomIn(),
      "=": () => this.zoomIn(),
      "-": () => this.zoomOut(),
      0: () => this.fit(),
    };
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }
}

function distance(/** @type {DOMPoint} */ a, /** @type {DOMPoint} */ b) {
  return Math.hypot(a.x - b.x, a.y - b.y);
}
