// The environments that the stages take, each built on `ask`, so that the cache sees every question.

import type { Ask } from "../cache/cache.ts";
import type { Scheme } from "../core/context.ts";
import type { Skeleton } from "../core/skeleton.ts";
import type { Absence, Meanings, Namespace, Scope } from "../desugar/scope.ts";
import type { InferEnvironment, Inferred } from "../infer/inferred.ts";
import { present } from "../invariant.ts";
import type { OperationDeclaration, Signature, TypeDeclaration } from "../ir/declaration.ts";
import type { Facts } from "./program.ts";

/** Sources answer for any key, since a question from an earlier build may name something that is gone. */
export interface SignatureSources {
  typeDeclaration(key: string): TypeDeclaration | undefined;
  operationDeclaration(key: string): OperationDeclaration | undefined;
}

export interface InferSources extends SignatureSources {
  scheme(key: string): Scheme | undefined;
  weak(id: string): Skeleton | null;
  origins(key: string): Inferred["origins"] | undefined;
}

interface ScopeSources extends Record<Namespace, (text: string) => Meanings[Namespace] | null> {
  /** The key is the namespace, a space and the text. */
  declaredHere(key: string): boolean;
  absence(key: string): Absence | null;
  names(namespace: string): readonly string[];
}

export function inferSources(facts: Facts): InferSources {
  return {
    typeDeclaration: (key) => facts.types.get(key),
    operationDeclaration: (key) => facts.operations.get(key),
    scheme: (key) => facts.schemes.get(key),
    weak: (id) => facts.fixes.get(id)?.skeleton ?? null,
    origins: (key) => facts.origins.get(key),
  };
}

function splitKey(key: string): [Namespace, string] {
  const space = key.indexOf(" ");
  return [key.slice(0, space) as Namespace, key.slice(space + 1)];
}

export function scopeSources(scope: Scope): ScopeSources {
  return {
    value: (text) => scope.find("value", text),
    type: (text) => scope.find("type", text),
    construct: (text) => scope.find("construct", text),
    field: (text) => scope.find("field", text),
    operation: (text) => scope.find("operation", text),
    declaredHere: (key) => scope.isDeclaredHere(...splitKey(key)),
    absence: (key) => scope.absence(...splitKey(key)),
    names: (namespace) => scope.names(namespace as Namespace),
  };
}

export function scopeOf(ask: Ask<ScopeSources>): Scope {
  return {
    find: <In extends Namespace>(namespace: In, text: string) => ask(namespace, text) as Meanings[In] | null,
    isDeclaredHere: (namespace, text) => ask("declaredHere", `${namespace} ${text}`),
    absence: (namespace, text) => ask("absence", `${namespace} ${text}`),
    names: (namespace) => ask("names", namespace),
  };
}

export function signatureOf(ask: Ask<SignatureSources>): Signature {
  return {
    type: (name) => present(ask("typeDeclaration", name.key), `type ${name.text}`),
    operation: (name) => present(ask("operationDeclaration", name.key), `operation ${name.text}`),
  };
}

export function inferEnvironmentOf(ask: Ask<InferSources>): InferEnvironment {
  const { type, operation } = signatureOf(ask);
  return {
    type,
    operation,
    scheme: (name) => present(ask("scheme", name.key), `scheme of ${name.text}`),
    weak: (id) => ask("weak", id),
    origin: (name, operation) => ask("origins", name.key)?.find((each) => each.operation === operation)?.origin ?? null,
  };
}
