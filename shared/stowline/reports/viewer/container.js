// One container at a time: the 3D stage, the player, and what is aboard.
import { bullets, button, dropDown, element, figure, setChildren, table } from "./dom.js";
import { securingRow } from "./captions.js";
import { colouring, cssColour } from "./colours.js";
import { Player } from "./player.js";
import { Stage } from "./stage.js";

const MOST_TABS = 8;

export class ContainerPanel {
  constructor() {
    this.stage = new Stage((picked) => this.describeBox(picked));
    this.player = new Player((steps, animate) => this.stage.showSteps(steps, animate));
    this.tabs = element("nav", { className: "tabs", ariaLabel: "Containers" });
    this.colourBy = dropDown([], { onchange: () => this.recolour() });
    this.legend = element("div", { className: "legend" });
    this.picked = element("div", { className: "picked", role: "status" });
    this.facts = element("div");
    this.cargo = element("div", { className: "cargo folding" });
    this.securing = element("div", { className: "securing-list" });
    this.toggles = {
      securing: this.toggle("Securing", "securing"),
      gaps: this.toggle("Gaps to brace", "gaps"),
    };
    const options = element(
      "div",
      { className: "options" },
      element("label", {}, "Colour by ", this.colourBy),
      Object.values(this.toggles),
      this.toggle("Centre of gravity", "centre"),
    );
    const view = element("div", {}, this.stage.root, this.player.root, options, this.legend, this.securing);
    this.root = element(
      "section",
      { className: "card", onkeydown: (event) => this.player.handleKey(event) },
      this.tabs,
      element("div", { className: "workspace" }, view, element("aside", {}, this.picked, this.facts), this.cargo),
    );
  }

  toggle(text, mark) {
    const onchange = (event) => this.stage.showMark(mark, event.target.checked);
    const checked = this.stage.marks[mark];
    const key = element("span", { className: `swatch ${mark}-key` });
    return element("label", {}, element("input", { type: "checkbox", checked, onchange }), ` ${text} `, key);
  }

  showPlan(plan) {
    this.plan = plan;
    const keys = ["line", "consignee", "lot", "stop"];
    const inUse = (key) => key === "line" || plan.lines.some((line) => line[key]);
    const option = (key) =>
      element("option", { value: key, disabled: !inUse(key) }, inUse(key) ? key : `${key} (none given)`);
    setChildren(this.colourBy, keys.map(option));
    // One consignee for all would make everything one colour.
    if (new Set(plan.lines.map((line) => line.consignee)).size > 1) this.colourBy.value = "consignee";
    const captions = plan.loads.map((load) => [load.title, `${load.name}, ${load.fill}`]);
    const tab = ([title, detail], index) =>
      button([element("strong", {}, title), detail], () => this.showLoad(index));
    setChildren(
      this.tabs,
      captions.length <= MOST_TABS
        ? captions.map(tab)
        : dropDown(
            captions.map((caption, index) => [index, caption.join(": ")]),
            { ariaLabel: "Container", onchange: (event) => this.showLoad(Number(event.target.value)) },
          ),
    );
    this.showLoad(0);
  }

  showLoad(index) {
    const load = (this.load = this.plan.loads[index]);
    this.tabs.querySelectorAll("button").forEach((tab, at) => (tab.ariaPressed = at === index));
    this.onlyLine = null;
    this.stage.showLoad(load);
    this.player.start(load, this.plan.lines);
    this.recolour();
    for (const [mark, toggle] of Object.entries(this.toggles)) toggle.hidden = load[mark].length === 0;
    setChildren(
      this.securing,
      load.securing.length > 0 && [element("h3", {}, "Securing"), element("ul", {}, load.securing.map(securingRow))],
    );
    const { bracing: gaps } = load;
    setChildren(
      this.facts,
      bullets(load.warnings, "warnings"),
      element("dl", {}, load.facts.map(([name, value]) => [element("dt", {}, name), element("dd", {}, value)])),
      gaps.length > 0 &&
        element("details", {}, element("summary", {}, `Gaps to fill or brace: ${gaps.length}`), bullets(gaps)),
    );
  }

  recolour() {
    const { lines } = this.plan;
    const { colours, legend } = colouring(lines, this.colourBy.value);
    this.colours = colours;
    this.paint();
    setChildren(this.legend, legend.map(([name, colour]) => element("span", {}, swatch(colour), name)));
    const cells = ({ line: number, count, room }) => {
      const line = lines[number];
      const name = button([swatch(colours[number]), line.id], (event) => this.isolate(number, event), {
        title: "Show only this line",
        ariaPressed: number === this.onlyLine,
      });
      return [name, line.description, line.consignee, count, line.box, line.handling, room !== null && figure(room)];
    };
    const anyHas = (field) => this.load.cargo.some((entry) => lines[entry.line][field]);
    const headings = [
      "Cargo",
      anyHas("description") && "Description",
      anyHas("consignee") && "Consignee",
      ">Count",
      "Size of one",
      anyHas("handling") && "Handling",
      this.load.cargo.some((entry) => entry.room > 0) && ">Room for more",
    ];
    setChildren(this.cargo, table(headings, this.load.cargo, cells));
  }

  isolate(line, event) {
    this.onlyLine = this.onlyLine === line ? null : line;
    for (const name of this.cargo.querySelectorAll("td button")) {
      name.ariaPressed = name === event.currentTarget && this.onlyLine !== null;
    }
    this.paint();
    this.stage.root.scrollIntoView({ block: "nearest" });
  }

  paint() {
    const shown = (line) => this.onlyLine === null || line === this.onlyLine;
    this.stage.paint(this.colours.map((colour, line) => (shown(line) ? colour : null)));
  }

  describeBox(picked) {
    if (!picked) {
      const help = "Click or tap a piece to see what it is. Drag to turn; scroll or pinch to zoom.";
      setChildren(this.picked, element("p", { className: "quiet" }, help));
      return;
    }
    const line = this.plan.lines[this.load.steps[picked.step].line];
    const [x, y, z] = picked.corner.map((value) => figure(value));
    setChildren(
      this.picked,
      element("h3", {}, line.id),
      [line.description, line.box, line.consignee, line.handling].filter(Boolean).map((text) => element("p", {}, text)),
      element("p", { className: "quiet" }, `${x} cm from the nose, ${y} from the left, ${z} up`),
      button(`Go to step ${picked.step + 1}`, () => this.player.goToStep(picked.step)),
    );
  }
}

function swatch(colour) {
  const node = element("span", { className: "swatch" });
  node.style.background = cssColour(colour);
  return node;
}
