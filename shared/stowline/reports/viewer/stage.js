// The 3D picture of one load. It is drawn again only when something changes.
import { Camera, VIEWPOINTS } from "./camera.js";
import { button, element } from "./dom.js";
import { attachGestures } from "./gestures.js";
import { pickBox } from "./picking.js";
import { Renderer } from "./renderer.js";
import { blockCuboid, doorFrameCuboids, doorLeafCuboids, gapCuboids, grown, shellCuboid } from "./scenery.js";
import { securingCuboids } from "./securing.js";

const SLIDE_MS = 350;
const SLIDE_CM = 200;
const EARLIER_STEPS_FADE = 0.55;
const PICKED = [1, 0.93, 0.2];

export class Stage {
  marks = { securing: true, gaps: true, centre: true };
  camera = new Camera();

  constructor(onPick) {
    this.onPick = onPick;
    this.canvas = element("canvas", { tabIndex: 0, role: "img", ariaLabel: "The container in 3D" });
    this.labels = {
      door: element("span", { className: "label" }, "Door"),
      nose: element("span", { className: "label" }, "Nose"),
      centre: element("span", { className: "centre", title: "Centre of gravity" }),
    };
    const views = element(
      "div",
      { className: "views" },
      Object.keys(VIEWPOINTS).map((name) => button(name, () => this.lookFrom(name))),
      button("+", () => this.magnify(1.3), { ariaLabel: "Zoom in" }),
      button("−", () => this.magnify(1 / 1.3), { ariaLabel: "Zoom out" }),
    );
    this.root = element("div", { className: "stage" }, this.canvas, Object.values(this.labels), views);

    const gl = this.canvas.getContext("webgl2", { alpha: false });
    if (!gl) {
      const advice = "This browser has no WebGL 2, which the picture needs. The PDF shows the same steps.";
      this.root.replaceChildren(element("p", { className: "quiet" }, advice));
      return;
    }
    this.renderer = new Renderer(gl);
    // Phones take the context away from pages in the background.
    this.canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
    this.canvas.addEventListener("webglcontextrestored", () => {
      this.renderer = new Renderer(gl);
      this.paint(this.colours);
    });
    attachGestures(this.canvas, this.camera, {
      onChange: () => this.redraw(),
      onTap: (across, down) => this.pickAt(across, down),
    });
    new ResizeObserver(() => this.redraw()).observe(this.canvas);
  }

  showLoad(load) {
    this.load = load;
    this.lookFrom("3D");
  }

  // `colours` has one for each cargo line, or null to hide it.
  paint(colours) {
    this.colours = colours;
    this.stale = true;
    this.select(null);
  }

  // `newest` is as the player gives it: { from, to }, or null for the finished load.
  showSteps(newest, animate) {
    this.newest = newest;
    const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.slideStart = animate && newest?.to && !calm ? performance.now() : -Infinity;
    this.select(null);
  }

  showMark(mark, shown) {
    this.marks[mark] = shown;
    this.redraw();
  }

  lookFrom(viewpoint) {
    const [length, width, height] = this.load.size;
    this.camera.frame([0, 0, 0], [length + width / 2, width, height], viewpoint);
    this.redraw();
  }

  magnify(factor) {
    this.camera.magnify(factor);
    this.redraw();
  }

  pickAt(across, down) {
    const { steps } = this.load;
    const isShown = (index) => index < (this.newest?.to ?? Infinity) && this.colours[steps[index].line];
    this.select(pickBox(steps, isShown, this.camera.eye, this.camera.ray(across, down)));
  }

  select(picked) {
    this.picked = picked;
    this.onPick(picked);
    this.redraw();
  }

  redraw() {
    if (!this.renderer || this.frameRequest) return;
    this.frameRequest = requestAnimationFrame(() => {
      this.frameRequest = null;
      if (this.load && this.canvas.clientHeight > 0) this.draw();
    });
  }

  draw() {
    const { renderer, load, newest } = this;
    if (this.stale) this.storeLoad();
    const pixelRatio = this.fitCanvas();
    renderer.begin(this.camera, pixelRatio);
    renderer.draw("shell", { inside: true, through: true, fade: 0.5 });
    renderer.draw("doorFrame");
    const finished = newest === null;
    if (finished) renderer.draw("blocks");
    else if (newest.to > 0) this.drawNewest();
    if (this.picked) {
      const box = { corner: this.picked.corner, size: load.steps[this.picked.step].box, colour: PICKED };
      renderer.store("picked", [grown(box, 0.4)]);
      renderer.draw("picked", { pen: 2 });
    }
    if (this.marks.securing) this.drawSecuring();
    if (finished && this.marks.gaps) renderer.draw("gaps", { glass: true, pen: 0.8, hatch: 8 });
    renderer.draw("doorLeaves", { glass: true });
    const [length, width] = load.size;
    this.placeLabel("door", [length + width / 4, width / 2, 0]);
    this.placeLabel("nose", [0, width / 2, load.size[2] * 1.08]);
    this.placeLabel("centre", finished && this.marks.centre && load.centre);
  }

  drawNewest() {
    const { renderer } = this;
    const { from, to } = this.newest;
    renderer.draw("blocks", { count: from, fade: EARLIER_STEPS_FADE });
    const remaining = Math.max(0, 1 - (performance.now() - this.slideStart) / SLIDE_MS);
    const sliding = ({ corner: [x, y, z], ...block }) =>
      blockCuboid({ ...block, corner: [x + SLIDE_CM * remaining ** 2, y, z] }, this.colours[block.line]);
    renderer.store("newest", this.load.steps.slice(from, to).map(sliding));
    // A ghost first, so that the newest cargo shows even behind a taller neighbour.
    renderer.draw("newest", { glass: true, through: true, opacity: 0.35 });
    renderer.draw("newest", { pen: 1.4 });
    if (remaining > 0) this.redraw();
  }

  drawSecuring() {
    const { renderer } = this;
    const done = this.newest?.to ?? this.load.steps.length;
    if (this.securedTo !== done) {
      for (const [name, cuboids] of Object.entries(securingCuboids(this.load, done))) renderer.store(name, cuboids);
      this.securedTo = done;
    }
    renderer.draw("solids", { pen: 0.7 });
    renderer.draw("zones", { glass: true, pen: 0.5 });
  }

  storeLoad() {
    const { renderer, load } = this;
    renderer.store("shell", [shellCuboid(load)]);
    renderer.store("doorFrame", doorFrameCuboids(load));
    renderer.store("doorLeaves", doorLeafCuboids(load));
    this.securedTo = null;
    renderer.store("gaps", gapCuboids(load));
    renderer.store("blocks", load.steps.map((block) => blockCuboid(block, this.colours[block.line])));
    this.stale = false;
  }

  fitCanvas() {
    const { canvas, camera } = this;
    const pixelRatio = Math.min(devicePixelRatio, 2);
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.round(side * pixelRatio));
    if (canvas.width !== width || canvas.height !== height) {
      Object.assign(canvas, { width, height });
      camera.aspect = width / height;
      camera.fit();
    }
    return pixelRatio;
  }

  placeLabel(name, point) {
    const label = this.labels[name];
    const place = point && this.camera.project(point);
    label.hidden = !place;
    if (place) [label.style.left, label.style.top] = place.map((share) => `${share * 100}%`);
  }
}
