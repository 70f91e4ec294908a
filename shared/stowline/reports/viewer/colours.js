// Colours are [red, green, blue], each from 0 to 1. Red is kept for gaps.

const FIRST_HUES = [208, 38, 160, 275, 58, 188, 100, 318, 22, 235];
const GOLDEN_SHARE = 0.618034;
const NO_GROUP = [0.72, 0.72, 0.72];

function nthColour(index) {
  const hue = FIRST_HUES[index] ?? 20 + ((index * GOLDEN_SHARE) % 1) * 305;
  const lightness = index < FIRST_HUES.length ? 0.62 : [0.48, 0.76, 0.6][index % 3];
  const reach = 0.64 * Math.min(lightness, 1 - lightness);
  return [0, 8, 4].map((offset) => {
    const sector = (offset + hue / 30) % 12;
    return lightness - reach * Math.max(-1, Math.min(sector - 3, 9 - sector, 1));
  });
}

// A colour for each line, by "line", "consignee", "lot" or "stop". By line, the cargo table is the legend.
export function colouring(lines, key) {
  if (key === "line") return { colours: lines.map((_, index) => nthColour(index)), legend: [] };
  const groups = [...new Set(lines.map((line) => line[key]))].sort((a, b) => (a < b ? -1 : 1));
  const byGroup = new Map(groups.map((group, index) => [group, group ? nthColour(index) : NO_GROUP]));
  const name = (group) => (key === "consignee" ? group : `${key} ${group}`);
  return {
    colours: lines.map((line) => byGroup.get(line[key])),
    legend: [...byGroup].map(([group, colour]) => [group ? name(group) : `no ${key}`, colour]),
  };
}

export function cssColour(colour) {
  return `rgb(${colour.map((part) => Math.round(part * 255)).join(" ")})`;
}
