// What the player says of a wall or of one step.
import { element, figure } from "./dom.js";

// A caption is rebuilt at every move, and nobody reads more.
const MOST_LANES = 60;

export function wallCaption(load, lines, wall) {
  const shown = wall.lanes.slice(0, MOST_LANES);
  // Bedding comes before the row that holds its step, and the rest once that step is done.
  const placeOf = ({ step, first }) => (first ? (wall.lanes.find((lane) => lane.steps.includes(step)).steps[0] - 0.5) : step + 0.25);
  const rows = [
    ...shown.map((lane) => [lane.steps[0], stepRow(load, lines, lane.name, lane.steps)]),
    ...securingDue(load, wall.from, wall.to).map((each) => [placeOf(each), securingRow(each)]),
  ].sort(([a], [b]) => a - b);
  return [
    element("strong", {}, `${wall.name} of ${figure(load.wallCount)}`),
    `, ${wall.place}`,
    element(
      "ul",
      {},
      rows.map(([, row]) => row),
      shown.length < wall.lanes.length && element("li", { className: "quiet" }, "Go by step to see the rest."),
    ),
  ];
}

export function stepCaption(load, lines, wall, step) {
  const due = securingDue(load, step, step + 1);
  return [
    element("strong", {}, `Step ${figure(step + 1)} of ${figure(load.steps.length)}`),
    `, in ${wall.name.toLowerCase()}`,
    element(
      "ul",
      {},
      due.filter((each) => each.first).map(securingRow),
      stepRow(load, lines, "", [step]),
      due.filter((each) => !each.first).map(securingRow),
    ),
  ];
}

export function securingRow({ number, when, text }) {
  return element("li", { className: "securing" }, element("strong", {}, `S${number}. ${when}: `), element("bdi", {}, text));
}

function securingDue(load, from, to) {
  return load.securing.filter(({ step }) => from <= step && step < to);
}

function stepRow(load, lines, name, steps) {
  const step = load.steps[steps[0]];
  const line = lines[step.line];
  const several = steps.length > 1;
  const weight = step.weight && `${step.weight} kg${several ? " each time" : ""}`;
  const facts = [line.description, weight, line.delivery, line.care].filter(Boolean);
  return element(
    "li",
    {},
    element("strong", {}, name && `${name}: `, several && `${steps.length} times `, step.what),
    facts.map((fact) => [", ", element("bdi", {}, fact)]),
    line.forklift && [" ", element("span", { className: "forklift" }, "Forklift")],
    element("div", { className: "quiet" }, `${step.how}. ${step.where}${several ? ", and the others in front of it" : ""}.`),
  );
}
