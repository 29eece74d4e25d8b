// The types of `provide`, `provideAsync`, `handle` and `iterate`, and those that generated declarations are written in.
// This file imports nothing and has no code, so `effc build` can write it out as a declaration file.

type AnyFunction = (...args: never[]) => unknown;
type Nothing = Record<never, never>;
type InstanceOf<Provider> = "~instance" extends keyof Provider
  ? NonNullable<Provider["~instance" & keyof Provider]>
  : Provider;
type ArgumentOf<Provider> =
  InstanceOf<NonNullable<Provider>> extends (argument: infer Argument) => unknown ? Argument : never;
type AnswerOf<Provider> = InstanceOf<NonNullable<Provider>> extends (argument: never) => infer Answer ? Answer : never;
type RequiredKeys<T> = { [Key in keyof T]-?: Nothing extends Pick<T, Key> ? never : Key }[keyof T];

/** A type variable of a polymorphic operation, in a clause or an asynchronous provider: no value has it but those given. */
export interface Some<Name extends string> {
  readonly "~some": Name;
}

/** For generated declarations: the provider of a polymorphic operation, and the same with `Some` for its variables. */
export type Generic<Provider, Instance> = Provider & { readonly "~instance"?: Instance };

/** How a function's result has been changed: `handle` replaces it, `provideAsync` makes it a promise, and `iterate` an iterator. */
interface Mode {
  readonly waits: boolean;
  readonly replaced: readonly [] | readonly [unknown];
  readonly yields: readonly [] | readonly [unknown];
}

interface Direct extends Mode {
  readonly waits: false;
  readonly replaced: readonly [];
  readonly yields: readonly [];
}

type Value<How extends Mode, Result> = How["replaced"] extends readonly [infer Replaced] ? Replaced : Result;

/** For generated declarations: a result as `How` changes it. */
export type Outcome<How extends Mode, Result> = How["yields"] extends readonly [infer Item]
  ? How["waits"] extends true
    ? AsyncGenerator<Item, Awaited<Value<How, Result>>>
    : Generator<Item, Value<How, Result>>
  : How["waits"] extends true
    ? Promise<Awaited<Value<How, Result>>>
    : Value<How, Result>;

/** For generated declarations: a signature written in terms of `this`, since a mapped one would lose its generics. */
export interface Signature {
  readonly supplied: unknown;
  readonly mode: Mode;
  readonly call: AnyFunction;
}

interface Mapped<Call extends AnyFunction> extends Signature {
  readonly call: (...args: Parameters<Call>) => Outcome<this["mode"], ReturnType<Call>>;
}

/** The extra key keeps two sets with only optional members comparable. */
type Needs<Operations> = (providers: Performs<Operations>) => void;

/** Exists only in types. */
interface Effects<Operations, Form extends Signature, Supplied, How extends Mode> {
  readonly "~effects"?: {
    readonly needs: Needs<Operations>;
    readonly operations: Operations;
    readonly form: Form;
    readonly supplied: Supplied;
    readonly mode: How;
  };
}

/**
 * A function from Eff that may perform `Operations`, each written as the function that would provide it.
 * Those that have a default, or that only fail, are optional.
 */
export type Effectful<Call extends AnyFunction, Operations, Form extends Signature = Mapped<Call>> = Call &
  Effects<Operations, Form, Nothing, Direct>;

/** For generated declarations: a callback that may perform only what is `Supplied`. */
export type Callback<Call, Supplied> = Call & { readonly "~effects"?: { readonly needs: Needs<Supplied> } };

/** The last argument of a declared type that holds functions: the operations that these may perform. */
export type Performs<Operations> = Operations & { readonly "~"?: never };

/** Its default, which fits every use. */
// biome-ignore lint/suspicious/noExplicitAny: no other type is assignable both ways
export type Unchecked = any;

type Plain<F extends AnyFunction, Operations> = {
  operations: Operations;
  form: Mapped<F>;
  supplied: Nothing;
  mode: Direct;
};

/** A function that is taken out of a declared type says only what it needs. */
type EffectsOf<F extends AnyFunction> = "~effects" extends keyof F
  ? "operations" extends keyof NonNullable<F["~effects"]>
    ? NonNullable<F["~effects"]>
    : NonNullable<F["~effects"]> extends { readonly needs: (providers: infer Needed) => void }
      ? Plain<F, unknown extends Needed ? Nothing : Omit<Needed, "~">>
      : never
  : Plain<F, Nothing>;
type Part<F extends AnyFunction, Key, Bound> = EffectsOf<F>[Key & keyof EffectsOf<F>] extends infer Found extends Bound
  ? Found
  : never;
type ModeOf<F extends AnyFunction> = Part<F, "mode", Mode>;
type CallOf<Form extends Signature, Supplied, How extends Mode> = (Form & { supplied: Supplied; mode: How })["call"];
type Last<Items> = Items extends Generator<unknown, infer Result> | AsyncGenerator<unknown, infer Result>
  ? Result
  : never;
type ResultOf<F extends AnyFunction> = ModeOf<F>["yields"] extends readonly [unknown]
  ? Last<ReturnType<F>>
  : ModeOf<F>["waits"] extends true
    ? Awaited<ReturnType<F>>
    : ReturnType<F>;

/** The operations that a function from Eff may perform. */
export type OperationsOf<F extends AnyFunction> = Part<F, "operations", unknown>;

/** Plain functions for all of a function's operations. */
export type Providers<F extends AnyFunction> = OperationsOf<F>;

/** The same, where each may answer with a promise. */
export type AsyncProviders<F extends AnyFunction> = {
  [Name in keyof OperationsOf<F>]: (
    argument: ArgumentOf<OperationsOf<F>[Name]>,
  ) => AnswerOf<OperationsOf<F>[Name]> | PromiseLike<AnswerOf<OperationsOf<F>[Name]>>;
};

/** Continues the Eff code with an answer to its operation, and gives the result of the whole handling. */
export type Resume<Answer, Result> = (
  ...answer: undefined extends Answer ? [answer?: Answer] : [answer: Answer]
) => Result;

/** A clause for each of a function's operations. */
export type Clauses<F extends AnyFunction, Result> = {
  [Name in keyof OperationsOf<F>]: (
    argument: ArgumentOf<OperationsOf<F>[Name]>,
    resume: Resume<AnswerOf<OperationsOf<F>[Name]>, Result>,
  ) => Result;
};

/** The `this` of a function that cannot be called yet, so that the compiler's message names what is missing. */
interface StillPerforms<Names> {
  readonly missing: Names;
}

type Rest<Operations, Form extends Signature, Supplied, How extends Mode> = Effects<Operations, Form, Supplied, How> &
  (Nothing extends Operations
    ? CallOf<Form, Supplied, How>
    : (
        this: StillPerforms<RequiredKeys<Operations>>,
        ...args: Parameters<CallOf<Form, Supplied, How>>
      ) => ReturnType<CallOf<Form, Supplied, How>>);

/** `F` with some operations supplied. It can be called once none that is required is left. */
type Supplying<F extends AnyFunction, Given, How extends Mode> = Rest<
  Omit<OperationsOf<F>, keyof Given>,
  Part<F, "form", Signature>,
  Part<F, "supplied", unknown> & Given,
  How
>;

/** At least one, unless none is required. */
type SomeOf<All> = Partial<All> &
  (Nothing extends All ? unknown : { [Name in keyof All]-?: Record<Name, unknown> }[keyof All]);

/** Where all its own operations are optional, the providers may be just for those of its arguments. */
type ForArguments<F extends AnyFunction> =
  CallOf<Part<F, "form", Signature>, Nothing, Direct> extends CallOf<Part<F, "form", Signature>, { "~more": 0 }, Direct>
    ? unknown
    : object;

/** A generic provider that passed as asynchronous is as good as the declared one. */
type Settled<Given, Declared> = {
  [Name in keyof Given]: Name extends keyof Declared
    ? NonNullable<Declared[Name]>
    : (
        argument: ArgumentOf<Given[Name]>,
      ) => unknown extends Awaited<AnswerOf<Given[Name]>> ? never : Awaited<AnswerOf<Given[Name]>>;
};

export type Provide = <F extends AnyFunction, Given extends SomeOf<Providers<F>> & ForArguments<F>>(
  effectful: F,
  providers: Given,
) => Supplying<F, Given, ModeOf<F>>;

/** `AbortSignal`, where the project's types have it. */
export type Signal = typeof globalThis extends { AbortSignal: { prototype: infer Found } }
  ? Found
  : { readonly aborted: boolean; readonly reason: unknown };

export type ProvideAsync = <F extends AnyFunction, Given extends SomeOf<AsyncProviders<F>> & ForArguments<F>>(
  effectful: F,
  providers: Given,
  options?: { readonly signal?: Signal | undefined },
) => Supplying<
  F,
  Settled<Given, OperationsOf<F>>,
  { waits: true; replaced: ModeOf<F>["replaced"]; yields: ModeOf<F>["yields"] }
>;

/** A function whose type lists no operation may still perform one, through a callback. */
type NameOf<F extends AnyFunction> = [keyof OperationsOf<F>] extends [never] ? string : keyof OperationsOf<F>;

export type Iterate<Waits extends boolean> = <F extends AnyFunction, Name extends NameOf<F> & string>(
  effectful: F,
  operation: Name,
) => Supplying<
  F,
  Record<Name, (argument: unknown) => never>,
  {
    waits: Waits extends true ? true : ModeOf<F>["waits"];
    replaced: ModeOf<F>["replaced"];
    yields: [Name extends keyof OperationsOf<F> ? ArgumentOf<OperationsOf<F>[Name]> : unknown];
  }
>;

/** An operation that the function's type does not name comes from a callback. */
type ProviderOf<F extends AnyFunction, Name> = Name extends keyof OperationsOf<F>
  ? OperationsOf<F>[Name]
  : (argument: never) => unknown;

/** `Result` is inferred from `return` in time only if each clause is written out here as a function type. */
type ClausesNamed<F extends AnyFunction, Names extends PropertyKey, Result> = Record<Names, unknown> & {
  [Name in (Names | keyof OperationsOf<F>) & Capitalize<string>]?: (
    argument: ArgumentOf<ProviderOf<F, Name>>,
    resume: Resume<AnswerOf<ProviderOf<F, Name>>, Result>,
  ) => Result;
};

type Handled<F extends AnyFunction, Names extends PropertyKey, Result> = Supplying<
  F,
  Record<Exclude<Names, "return">, (argument: unknown) => never>,
  { waits: ModeOf<F>["waits"]; replaced: [Result]; yields: ModeOf<F>["yields"] }
>;

export interface Handle {
  <F extends AnyFunction, Names extends PropertyKey, Result>(
    effectful: F,
    clauses: ClausesNamed<F, Names, Result> & { readonly return: (value: ResultOf<F>) => Result },
  ): Handled<F, Names, Result>;
  <F extends AnyFunction, Names extends PropertyKey>(
    effectful: F,
    clauses: ClausesNamed<F, Names, ResultOf<F>> & { readonly return?: never },
  ): Handled<F, Names, ResultOf<F>>;
}
