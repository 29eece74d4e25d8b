// How the parameters of a group of types occur in them, as a least fixed point.
import { nth, present } from "../invariant.ts";
import type { Signature, TypeDeclaration, Variance } from "../ir/declaration.ts";
import { BUILTIN, type Name } from "../ir/name.ts";
import type { PlainType } from "../ir/plain-type.ts";

const POSITIVE = 1;
const NEGATIVE = 2;
const SIGNS: Readonly<Record<Variance, number>> = {
  covariant: POSITIVE,
  contravariant: NEGATIVE,
  invariant: POSITIVE | NEGATIVE,
};

interface Undecided {
  readonly name: Name;
  readonly arity: number;
  readonly body: TypeDeclaration["body"];
}

interface Entry extends Undecided {
  /** One for each parameter, and then one for the hidden dirt, which it has if that is not 0. */
  readonly signs: number[];
  /** The parameters that occur in its body. */
  readonly written: Set<number>;
  /** The members of the group that mention it. */
  readonly users: Set<Entry>;
}

function compose(outer: number, inner: number): number {
  const flipped = ((inner & POSITIVE) << 1) | ((inner & NEGATIVE) >> 1);
  return (outer & POSITIVE ? inner : 0) | (outer & NEGATIVE ? flipped : 0);
}

function signsOf({ variances, dirtVariance }: TypeDeclaration): number[] {
  return [...variances.map((variance) => SIGNS[variance]), dirtVariance ? SIGNS[dirtVariance] : 0];
}

export function contents(body: TypeDeclaration["body"]): readonly PlainType[] {
  if (body.kind === "variant") return body.constructors.flatMap(({ argument }) => argument ?? []);
  return body.kind === "record" ? body.fields.map(({ type }) => type) : body.kind === "alias" ? [body.type] : [];
}

export function inferVariances(group: readonly Undecided[], signature: Signature): TypeDeclaration[] {
  const entries = group.map(
    (type): Entry => ({ ...type, signs: Array<number>(type.arity + 1).fill(0), written: new Set(), users: new Set() }),
  );
  const byKey = new Map(entries.map((entry) => [entry.name.key, entry]));
  const due = new Set<Entry>();

  function mark(entry: Entry, id: number, sign: number): void {
    entry.written.add(id);
    if ((nth(entry.signs, id) & sign) === sign) return;
    entry.signs[id] = nth(entry.signs, id) | sign;
    for (const user of entry.users) due.add(user);
  }

  function visit(entry: Entry, type: PlainType, sign: number): void {
    if (type.kind === "parameter") mark(entry, type.id, sign);
    else if (type.kind === "tuple") for (const item of type.items) visit(entry, item, sign);
    else if (type.kind === "arrow") {
      for (const parameter of type.parameters) visit(entry, parameter, compose(sign, NEGATIVE));
      visit(entry, type.result, sign);
      if (!type.written) mark(entry, entry.arity, sign);
    } else if (type.kind === "named" && (type.args.length > 0 || type.name.module !== BUILTIN)) {
      const member = byKey.get(type.name.key);
      member?.users.add(entry);
      const signs = member?.signs ?? signsOf(signature.type(type.name));
      if (!type.written) mark(entry, entry.arity, compose(sign, nth(signs, type.args.length)));
      for (const [index, argument] of type.args.entries()) visit(entry, argument, compose(sign, nth(signs, index)));
    }
  }

  function settle(): void {
    for (const entry of due) {
      due.delete(entry);
      for (const type of contents(entry.body)) visit(entry, type, POSITIVE);
    }
  }

  function assumeCovariant(isUnused: (entry: Entry, id: number) => boolean): void {
    for (const entry of entries)
      for (let id = 0; id < entry.arity; id++) if (isUnused(entry, id)) mark(entry, id, POSITIVE);
    settle();
  }

  for (const entry of entries) due.add(entry);
  settle();
  // An unused parameter counts as covariant, for the rest of the group too. Then so does one that is only passed round.
  assumeCovariant((entry, id) => !entry.written.has(id));
  assumeCovariant((entry, id) => entry.signs[id] === 0);
  const names: readonly (Variance | null)[] = [null, "covariant", "contravariant", "invariant"];
  return entries.map(({ name, arity, signs, body }) => {
    const variances = signs.slice(0, arity).map((sign) => present(names[sign], "variance"));
    // An alias is written out wherever it is used.
    const dirtVariance = body.kind === "alias" ? null : names[nth(signs, arity)];
    return { name, variances, ...(dirtVariance && { dirtVariance }), body };
  });
}
