// Pans and zooms a picture inside a frame, by pointer, wheel, pinch and keys.

interface Point {
  x: number;
  y: number;
}

const MOST_ZOOM = 4;
/** A small picture is enlarged this much at most, at the usual font size. */
const MOST_FITTED_ZOOM = 1.35;
/** Below this a picture cannot be read, so a large one opens on a part of itself. */
const LEAST_OPENING_ZOOM = 0.55;
const USUAL_FONT_PIXELS = 16;
const ZOOM_STEP = 1.3;
const KEY_STEP_PIXELS = 60;
const MARGIN_PIXELS = 12;
/** A press that moves less than this is a click. */
const DRAG_PIXELS = 4;

const KEY_DIRECTIONS: Partial<Record<string, Point>> = {
  ArrowLeft: { x: 1, y: 0 },
  ArrowRight: { x: -1, y: 0 },
  ArrowUp: { x: 0, y: 1 },
  ArrowDown: { x: 0, y: -1 },
};

const distance = (from: Point, to: Point) => Math.hypot(to.x - from.x, to.y - from.y);

/** Sets `--pan-x`, `--pan-y` and `--zoom` on the frame, for the style sheet to apply. */
export class Viewport {
  readonly #frame: HTMLElement;
  readonly #pointers = new Map<number, Point>();
  #size: Point = { x: 1, y: 1 };
  #interest: Point = { x: 0, y: 0 };
  #pan: Point = { x: 0, y: 0 };
  #zoom = 1;
  #isMovedByUser = false;

  constructor(frame: HTMLElement) {
    this.#frame = frame;
    frame.addEventListener("pointerdown", (event) => {
      if (event.button === 0) this.#pointers.set(event.pointerId, this.#inFrame(event));
    });
    for (const type of ["pointerup", "pointercancel", "pointerleave"] as const) {
      frame.addEventListener(type, (event) => this.#pointers.delete(event.pointerId));
    }
    frame.addEventListener("pointermove", this.#drag.bind(this));
    frame.addEventListener("wheel", this.#wheel.bind(this), { passive: false });
    frame.addEventListener("keydown", this.#key.bind(this));
    frame.addEventListener("focusin", this.#revealFocus.bind(this));
    const observer = new ResizeObserver(() => {
      if (!frame.isConnected) observer.disconnect();
      else if (!this.#isMovedByUser) this.#open();
    });
    observer.observe(frame);
  }

  /** Takes a new picture, and its point of most interest. One of the same size stays where it is. */
  show(width: number, height: number, x: number, y: number): void {
    if (width === this.#size.x && height === this.#size.y) return;
    this.#size = { x: width, y: height };
    this.#interest = { x, y };
    this.#open();
  }

  zoomBy(steps: number): void {
    const { clientWidth, clientHeight } = this.#frame;
    this.#zoomAround({ x: clientWidth / 2, y: clientHeight / 2 }, ZOOM_STEP ** steps);
  }

  fit(): void {
    this.#frameAt(this.#fittedZoom());
    this.#isMovedByUser = this.#zoom < LEAST_OPENING_ZOOM;
  }

  #open(): void {
    this.#frameAt(Math.max(this.#fittedZoom(), LEAST_OPENING_ZOOM));
    this.#isMovedByUser = false;
  }

  #fittedZoom(): number {
    const font = parseFloat(getComputedStyle(document.documentElement).fontSize);
    return Math.min(
      (MOST_FITTED_ZOOM * font) / USUAL_FONT_PIXELS,
      Math.max(1, this.#frame.clientWidth - MARGIN_PIXELS) / this.#size.x,
      Math.max(1, this.#frame.clientHeight - MARGIN_PIXELS) / this.#size.y,
    );
  }

  /** Centres the picture if it fits, and else its point of interest, as far as its edges allow. */
  #frameAt(zoom: number): void {
    const along = (room: number, size: number, interest: number) => {
      const spare = room - size * zoom;
      return spare >= 0 ? spare / 2 : Math.min(0, Math.max(spare, room / 2 - interest * zoom));
    };
    this.#zoom = zoom;
    this.#panTo(
      along(this.#frame.clientWidth, this.#size.x, this.#interest.x),
      along(this.#frame.clientHeight, this.#size.y, this.#interest.y),
    );
  }

  #panTo(x: number, y: number): void {
    this.#pan = { x, y };
    this.#isMovedByUser = true;
    const { style } = this.#frame;
    style.setProperty("--pan-x", `${String(Math.round(x))}px`);
    style.setProperty("--pan-y", `${String(Math.round(y))}px`);
    style.setProperty("--zoom", String(this.#zoom));
  }

  #panBy(x: number, y: number): void {
    this.#panTo(this.#pan.x + x, this.#pan.y + y);
  }

  #zoomAround({ x, y }: Point, factor: number): void {
    const zoom = Math.min(MOST_ZOOM, Math.max(this.#fittedZoom() / 2, this.#zoom * factor));
    const change = zoom / this.#zoom;
    this.#zoom = zoom;
    this.#panTo(x - (x - this.#pan.x) * change, y - (y - this.#pan.y) * change);
  }

  #inFrame({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = this.#frame.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  #drag(event: PointerEvent): void {
    const before = this.#pointers.get(event.pointerId);
    if (!before) return;
    const now = this.#inFrame(event);
    if (!this.#frame.hasPointerCapture(event.pointerId)) {
      if (distance(before, now) < DRAG_PIXELS) return;
      // The click that ends the drag then goes to the frame, and picks nothing.
      this.#frame.setPointerCapture(event.pointerId);
    }
    this.#pointers.set(event.pointerId, now);
    const other = [...this.#pointers.values()].find((point) => point !== now);
    if (other) this.#zoomAround(other, distance(other, now) / Math.max(1, distance(other, before)));
    else this.#panBy(now.x - before.x, now.y - before.y);
  }

  #wheel(event: WheelEvent): void {
    event.preventDefault();
    // A pinch on a trackpad comes as a wheel with Ctrl, in small steps.
    const isInPixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL;
    const steps = -event.deltaY / (isInPixels && !event.ctrlKey ? 120 : 20);
    this.#zoomAround(this.#inFrame(event), ZOOM_STEP ** Math.max(-1, Math.min(1, steps)));
  }

  #key(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const direction = KEY_DIRECTIONS[event.key];
    if (direction) this.#panBy(direction.x * KEY_STEP_PIXELS, direction.y * KEY_STEP_PIXELS);
    else if (event.key === "+" || event.key === "=") this.zoomBy(1);
    else if (event.key === "-") this.zoomBy(-1);
    else if (event.key === "0") this.fit();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  #revealFocus({ target }: FocusEvent): void {
    if (!(target instanceof Element) || target === this.#frame || this.#pointers.size > 0) return;
    const inner = target.getBoundingClientRect();
    const outer = this.#frame.getBoundingClientRect();
    const shift = (toStart: number, toEnd: number) =>
      toStart > 0 ? toStart + MARGIN_PIXELS : toEnd < 0 ? toEnd - MARGIN_PIXELS : 0;
    const x = shift(outer.left - inner.left, outer.right - inner.right);
    const y = shift(outer.top - inner.top, outer.bottom - inner.bottom);
    if (x !== 0 || y !== 0) this.#panBy(x, y);
  }
}
