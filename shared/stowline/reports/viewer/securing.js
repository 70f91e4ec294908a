// Securing as cuboids for the renderer: pale filling, timber and straps.
import { grown } from "./scenery.js";

const FILLING = [0.96, 0.92, 0.82];
const TIMBER = [0.66, 0.52, 0.34];
const STRAP = [0.16, 0.22, 0.3];
const BEAM_CM = 8;
const STRAP_CM = 5;
const STRAP_THICKNESS_CM = 1;
// The pictures are signs. The words say how many battens or straps the load needs.
const SHARES = [0.25, 0.75];

// Each cuboid keeps the step at which it is due.
export function securingCuboids({ securing }) {
  const shapes = { brace: battens, lash: straps, bed: beams };
  return {
    solids: securing.flatMap((each) => (shapes[each.action]?.(each) ?? []).map((part) => ({ ...part, step: each.step }))),
    fillings: securing
      .filter((each) => !shapes[each.action])
      .map((each) => grown({ ...each, colour: FILLING, alpha: 0.55 }, -0.2)),
  };
}

function battens({ corner: [x, y, z], size: [length, width, height] }) {
  return SHARES.map((share) => ({
    corner: [x, y, z + share * height - BEAM_CM / 2],
    size: [Math.min(length, BEAM_CM), width, BEAM_CM],
    colour: TIMBER,
  }));
}

function straps({ corner: [x, y, z], size: [length, width, height] }) {
  const thick = STRAP_THICKNESS_CM;
  return SHARES.flatMap((share) => {
    const at = x + share * length - STRAP_CM / 2;
    return [
      { corner: [at, y - thick, z], size: [STRAP_CM, thick, height] },
      { corner: [at, y + width, z], size: [STRAP_CM, thick, height] },
      { corner: [at, y - thick, z + height], size: [STRAP_CM, width + 2 * thick, thick] },
    ].map((part) => ({ ...part, colour: STRAP }));
  });
}

function beams({ corner: [x, y, z], size: [length, width, height] }) {
  return SHARES.map((share) => ({
    corner: [x, y + share * width - BEAM_CM, z],
    size: [length, 2 * BEAM_CM, Math.max(height, BEAM_CM)],
    colour: TIMBER,
  }));
}
