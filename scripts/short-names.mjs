// Minifiers keep the names of properties, so the runtime that users bundle is built with short ones.
import { transform } from "esbuild";

/**
 * Only the runtime's own objects have these. None may be used by generated code, by another copy of the runtime, by
 * the host, or in quotes. A property that is not listed keeps its name, which is always right.
 */
const INTERNAL = `
  parent last extent returned clauses fiber data owner where hides sealed rest saves flush fuel hidden role evidence
  launch isCancelled answered frames top result thrown passed mode clause fallback show failed around detour isParked
  timer rejected woken awaited alarm caller invoke signals enter stop go start isRejected isShielded controller fresh
  target copied shortcuts forget skip queued index captured shields isActive held border answer outcome standIn resume
  steps era`.match(/\w+/g);

/** Frames have `a` to `d`. */
const LETTERS = [..."etnrisoluphfmgvwkxyzjqETNRISOLUPHFMGVWKXYZJQABCD_$"];

const SHORT_NAMES = Object.fromEntries(
  INTERNAL.map((name, index) => [name, LETTERS[index] ?? `e${LETTERS[index - LETTERS.length]}`]),
);

const ON_A_GLOBAL = new RegExp(`\\b([A-Z]\\w*[a-z]|prototype|process|console)\\??\\.(${INTERNAL.join("|")})\\b`);

export const shortNames = {
  name: "short-names",
  async renderChunk(code) {
    const clash = code.match(ON_A_GLOBAL);
    if (clash) throw new Error(`${clash[0]} is the host's, so that name cannot be shortened`);
    const mangleProps = new RegExp(`^(${INTERNAL.join("|")})$`);
    return (await transform(code, { mangleProps, mangleCache: SHORT_NAMES })).code;
  },
};
