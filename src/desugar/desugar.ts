import { tooDeep } from "../diagnostics/syntax-problems.ts";
import type { Item } from "../syntax/item.ts";
import { declareOperation, declareTypes } from "./declare.ts";
import { defineExpression, defineLet, defineTypeQuery } from "./define.ts";
import type { DesugaredItem, ItemContext } from "./desugared-item.ts";
import { declareExternalType, defineExternal } from "./externals.ts";
import { declareParameter, hide, resolveArguments } from "./modules.ts";
import { createResolver, type Resolver, report, spanOf } from "./resolver.ts";
import { BROKEN, type Namespace, type ScopeEntry } from "./scope.ts";

const HELP = `#use "file.eff"   bring in the definitions of another file
#type e           print the type of e, with its effects
#quit             end the program
#help             print this list`;

function broken(namespace: Namespace, texts: readonly string[]): ScopeEntry[] {
  return texts.map((text) => ({ namespace, text, meaning: BROKEN }));
}

function desugarSyntax(resolver: Resolver, item: Item): Partial<DesugaredItem> {
  const { syntax } = item;
  switch (syntax.kind) {
    case "let":
      return defineLet(resolver, item, syntax);
    case "type":
      return declareTypes(resolver, syntax.definitions);
    case "effect":
      return declareOperation(resolver, syntax);
    case "expression":
      return defineExpression(resolver, syntax.body);
    case "#type":
      return defineTypeQuery(resolver, syntax.body);
    case "#help":
      return { echoes: [{ kind: "text", text: HELP }] };
    case "#use":
      return resolveArguments(resolver, syntax.args);
    case "#parameter":
      return declareParameter(resolver, syntax.name);
    case "#quit":
      return {};
    case "external":
      return defineExternal(resolver, item, syntax);
    case "external type":
      return declareExternalType(resolver, syntax);
    case "broken":
      return {
        entries: [
          broken("value", syntax.values),
          broken("type", syntax.types),
          broken("construct", syntax.capitals),
          broken("operation", syntax.capitals),
          broken("field", syntax.fields),
        ].flat(),
      };
  }
}

/** What `#use` and `#quit` do is left to whoever puts the items together. */
export function desugarItem(item: Item, context: ItemContext): DesugaredItem {
  const resolver = createResolver(context);
  let made: Partial<DesugaredItem>;
  try {
    made = hide(resolver, item, desugarSyntax(resolver, item));
  } catch (thrown) {
    // A level of nesting can hold operators of every precedence, and so more depth than the parser counts.
    if (!(thrown instanceof RangeError)) throw thrown;
    report(resolver, tooDeep(spanOf(resolver, { from: 0, to: 0 })));
    made = { entries: broken("value", item.binds) };
  }
  const problems = resolver.problems.sort((left, right) => left.at.from - right.at.from);
  return { definitions: [], types: [], operations: [], entries: [], echoes: [], ...made, problems };
}
