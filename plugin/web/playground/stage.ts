/** The moving picture, with its divider, magnifier and clock. */
import type { Build } from "./compiler";
import { choice, element } from "./dom";
import type { Region } from "./gl/picture";
import { BENCHMARK_TIME, type Moment, type Program } from "./gl/program";
import { KINDS, Renderer, type Kind } from "./gl/renderer";
import type { Setting } from "./gl/scene";
import { notify } from "./notices";

/** The pixels that the magnifier shows. */
const LENS = { width: 48, height: 32 };
const KEY_STEPS: Record<string, number> = { ArrowLeft: -0.02, ArrowRight: 0.02, Home: -1, End: 1 };
const LENS_KEYS: Record<string, [x: number, y: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
/** In pixels, and with Shift held. */
const LENS_STEP = { usual: 8, fine: 1 };
const LONGEST_STEP_S = 0.1;

const clamp = (value: number, most: number) => Math.max(0, Math.min(value, most));
const percent = (share: number) => `${String(100 * share)}%`;

/** What the user has given the shader. */
type Inputs = Pick<Moment, "values" | "images">;

export class Stage {
  /** Stops all drawing, so that the GPU can be timed. */
  suspended = false;
  readonly #frame = element("stage", HTMLElement);
  readonly #canvas = element("picture", HTMLCanvasElement);
  readonly #divider = element("divider", HTMLElement);
  readonly #lens = element("lens", HTMLElement);
  readonly #inputs: Inputs;
  readonly #gl: WebGL2RenderingContext;
  #renderer: Renderer;
  #shown: [Build, Setting] | undefined;
  #left: Kind = "plain";
  #split = 0.5;
  /** The magnifier's centre, as shares of the picture from its top left. */
  #focus = { x: 0.3, y: 0.42 };
  #mouse = [0, 0, 0, 0];
  #time = BENCHMARK_TIME;
  #playing = true;
  #isStale = true;

  /** Throws if there is no WebGL 2. `onRestored` hears when a lost context is back. */
  constructor(inputs: Inputs, onRestored: () => void) {
    this.#inputs = inputs;
    const gl = this.#canvas.getContext("webgl2", {
      antialias: false,
      depth: false,
      preserveDrawingBuffer: true,
    });
    if (!gl) throw new Error("This browser has no WebGL 2, so there is code but no picture.");
    this.#gl = gl;
    this.#renderer = new Renderer(gl);
    this.#followPointer();
    this.#followControls();
    this.#followContext(onRestored);
    this.#setSplit(this.#split);
    this.#setPlaying(!matchMedia("(prefers-reduced-motion: reduce)").matches);
    this.#animate(performance.now());
  }

  get hasPicture(): boolean {
    return !!this.#shown;
  }

  /**
   * Returns the plain program, or null while the context is lost. If the browser refuses the code,
   * throws and changes nothing.
   */
  show(build: Build, setting: Setting): Program | null {
    if (this.#gl.isContextLost()) return null;
    const { plain } = this.#renderer.load(build, setting);
    this.#shown = [build, setting];
    this.#frame.classList.add("ready");
    return plain;
  }

  #setSplit(share: number): void {
    this.#split = clamp(share, 1);
    this.#divider.style.left = percent(this.#split);
    this.#divider.ariaValueNow = (100 * this.#split).toFixed();
    this.#isStale = true;
  }

  #setPlaying(playing: boolean): void {
    this.#playing = playing;
    element("play", HTMLButtonElement).textContent = playing ? "Pause" : "Play";
  }

  #moveLens({ x, y }: { x: number; y: number }): void {
    const within = (share: number, margin: number) =>
      margin + clamp(share - margin, 1 - 2 * margin);
    const { width, height } = this.#canvas;
    this.#focus = { x: within(x, LENS.width / width / 2), y: within(y, LENS.height / height / 2) };
    this.#isStale = true;
  }

  #shareAt({ clientX, clientY }: PointerEvent) {
    const { left, top, width, height } = this.#canvas.getBoundingClientRect();
    return { x: (clientX - left) / width, y: (clientY - top) / height };
  }

  #followPointer(): void {
    const onDrag = (target: HTMLElement, move: (event: PointerEvent) => void) => {
      target.addEventListener("pointerdown", (event) => {
        target.setPointerCapture(event.pointerId);
        move(event);
      });
      target.addEventListener("pointermove", (event) => {
        if (target.hasPointerCapture(event.pointerId)) move(event);
      });
    };
    onDrag(this.#divider, (event) => {
      this.#setSplit(this.#shareAt(event).x);
    });
    onDrag(this.#lens, (event) => {
      this.#moveLens(this.#shareAt(event));
    });
    onDrag(this.#canvas, (event) => {
      const { x, y } = this.#shareAt(event);
      this.#moveLens({ x, y });
      if (!this.#playing) return;
      const at = [x * this.#canvas.width, (1 - y) * this.#canvas.height];
      this.#mouse = [...at, ...(event.type === "pointerdown" ? at : this.#mouse.slice(2))];
    });
    this.#canvas.addEventListener("pointerup", () => {
      if (!this.#playing) return;
      this.#mouse = this.#mouse.map((value, index) => (index < 2 ? value : -Math.abs(value)));
    });
  }

  #followControls(): void {
    this.#divider.addEventListener("keydown", (event) => {
      const step = KEY_STEPS[event.key];
      if (!step) return;
      event.preventDefault();
      this.#setSplit(this.#split + step);
    });
    this.#lens.addEventListener("keydown", (event) => {
      const way = LENS_KEYS[event.key];
      if (!way) return;
      event.preventDefault();
      const step = event.shiftKey ? LENS_STEP.fine : LENS_STEP.usual;
      this.#moveLens({
        x: this.#focus.x + (way[0] * step) / this.#canvas.width,
        y: this.#focus.y + (way[1] * step) / this.#canvas.height,
      });
    });
    element("play", HTMLButtonElement).addEventListener("click", () => {
      this.#setPlaying(!this.#playing);
    });
    choice("against", (value) => {
      this.#left = value as Kind;
      element("left-label", HTMLElement).textContent = value === "plain" ? "Plain" : "Reference";
      this.#isStale = true;
    });
  }

  #followContext(onRestored: () => void): void {
    this.#canvas.addEventListener("webglcontextlost", (event) => {
      event.preventDefault();
      this.#setPlaying(false);
      notify("webgl", "The browser stopped the picture. The shader may be too slow for this GPU.");
    });
    this.#canvas.addEventListener("webglcontextrestored", () => {
      this.#renderer = new Renderer(this.#gl);
      if (this.#shown) this.show(...this.#shown);
      onRestored();
    });
  }

  #moment(): Moment {
    const { width, height } = this.#canvas;
    const { values, images } = this.#inputs;
    return { width, height, time: this.#time, mouse: this.#mouse, values, images };
  }

  #animate(before: number): void {
    requestAnimationFrame((now) => {
      this.#animate(now);
      if (this.suspended || !this.#shown || this.#gl.isContextLost()) return;
      if (this.#playing) this.#time += clamp((now - before) / 1000, LONGEST_STEP_S);
      this.#fitCanvas();
      this.#draw();
    });
  }

  /** A pixel is a whole number of the screen's, or scaling would add a moiré of its own. */
  #fitCanvas(): void {
    const scale = devicePixelRatio / Math.max(1, Math.round(devicePixelRatio));
    const width = Math.max(LENS.width, Math.ceil(this.#frame.clientWidth * scale));
    const height = Math.max(LENS.height, Math.ceil(this.#frame.clientHeight * scale));
    if (width !== this.#canvas.width || height !== this.#canvas.height)
      Object.assign(this.#canvas, { width, height });
    this.#canvas.style.width = `${String(width / scale)}px`;
  }

  #draw(): void {
    const { width, height } = this.#canvas;
    const left = clamp(Math.round(this.#focus.x * width - LENS.width / 2), width - LENS.width);
    const top = clamp(Math.round(this.#focus.y * height - LENS.height / 2), height - LENS.height);
    const lens: Region = [left, height - top - LENS.height, LENS.width, LENS.height];
    const changed = this.#renderer.draw(this.#moment(), this.#left === "plain" ? lens : undefined);
    this.#showFigures();
    if (!changed && !this.#isStale) return;
    this.#isStale = false;
    // The magnifier's three pictures pass through the canvas, before the frame itself covers them.
    for (const kind of KINDS) {
      this.#renderer.present(kind, lens);
      element(`lens-${kind}`, HTMLCanvasElement)
        .getContext("2d")
        ?.drawImage(this.#canvas, -left, -top);
    }
    const split = Math.round(this.#split * width);
    this.#renderer.present(this.#left, [0, 0, split, height]);
    this.#renderer.present("filtered", [split, 0, width - split, height]);
    Object.assign(this.#lens.style, {
      left: percent(left / width),
      top: percent(top / height),
      width: percent(LENS.width / width),
      height: percent(LENS.height / height),
    });
  }

  #showFigures(): void {
    const { times, timer, referenceSamples } = this.#renderer;
    const figures = {
      plain: isNaN(times.plain) ? "" : `${times.plain.toFixed(2)} ms`,
      filtered: isNaN(times.filtered) ? "" : `${times.filtered.toFixed(2)} ms`,
      reference: `${String(referenceSamples)} samples`,
    };
    for (const kind of KINDS) {
      const figure = element(`figure-${kind}`, HTMLElement);
      if (figure.textContent !== figures[kind]) figure.textContent = figures[kind];
    }
    element("no-timer", HTMLElement).hidden = !!timer;
  }
}
