// The cargo lines as a table that can be edited. Edits go straight into the lines.
import { element, table } from "../viewer/dom.js";

const NUMBERS = {
  quantity: "Boxes",
  length_cm: "Length, cm",
  width_cm: "Width, cm",
  height_cm: "Height, cm",
  weight_kg: "kg each",
};
const OWN_COLUMN = new Set(["id", "description", "consignee", "vertical_sides", "max_load_kg", ...Object.keys(NUMBERS)]);

// `leftOut` gets the lines that are unticked.
export function cargoTable(lines, leftOut) {
  const headings = [
    "Ship",
    "Cargo",
    lines.some((line) => line.description) && "Description",
    lines.some((line) => "consignee" in line) && "Consignee",
    ...Object.values(NUMBERS),
    "May tip",
    "Nothing on top",
    lines.some(otherRules) && "Other rules",
  ];
  const asRead = new Map(lines.map((line) => [line, { ...line }]));
  return table(headings, lines, (line) => {
    const { vertical_sides: sides = "h", max_load_kg: load } = asRead.get(line);
    const tick = (name, checked, change) =>
      element("input", {
        type: "checkbox",
        checked,
        title: name,
        ariaLabel: `${name}: ${line.id}`,
        onchange: (event) => change(event.target.checked),
      });
    return [
      tick("Ship", !leftOut.has(line), (on) => leftOut[on ? "delete" : "add"](line)),
      line.id,
      line.description,
      consigneeInput(line),
      ...Object.keys(NUMBERS).map((field) => numberInput(line, field)),
      tick("May be tipped onto another side", (line.vertical_sides ?? "h") !== "h", (on) => {
        line.vertical_sides = !on ? "h" : sides === "h" ? "lwh" : sides;
      }),
      tick("Nothing may stand on it", line.max_load_kg === 0, (on) => {
        line.max_load_kg = on ? 0 : load || undefined;
      }),
      otherRules(asRead.get(line)),
    ];
  });
}

function numberInput(line, field) {
  return element("input", {
    type: "number",
    min: field === "quantity" ? 1 : 0,
    step: field === "quantity" ? 1 : "any",
    required: field !== "weight_kg",
    value: line[field] ?? "",
    ariaLabel: `${NUMBERS[field]}: ${line.id}`,
    oninput: ({ target }) => (line[field] = target.value === "" ? undefined : target.valueAsNumber),
  });
}

function consigneeInput(line) {
  return element("input", {
    value: line.consignee ?? "",
    ariaLabel: `Consignee: ${line.id}`,
    oninput: ({ target }) => (line.consignee = target.value.trim()),
  });
}

function otherRules(line) {
  const toldByTick = (field, value) =>
    field === "max_load_kg" ? value === 0 : field !== "vertical_sides" || value === "lwh";
  return Object.entries(line)
    .filter(([field, value]) => !(OWN_COLUMN.has(field) && toldByTick(field, value)))
    .map(([field, value]) => field.replaceAll("_", " ") + (value === true ? "" : ` ${value}`))
    .join("; ");
}
