export interface Path {
  readonly modules: readonly string[];
  readonly name: string;
}

const QUALIFIER = /^(?:[A-Z][\w']*\.)+/;

/** Takes "Json.parse" apart. The name may be an operator with dots of its own, as in "Vector.+.". */
export function splitPath(text: string): Path {
  const qualifier = QUALIFIER.exec(text)?.[0];
  if (!qualifier) return { modules: [], name: text };
  return { modules: qualifier.slice(0, -1).split("."), name: text.slice(qualifier.length) };
}
