// What generated code imports. It changes with the compiler, and is no promise to anyone else.
export { arrayOf, concatArrays, itemsOf, putInDraft, startDraft, subArray } from "./arrays.ts";
export { attempt } from "./attempt.ts";
export { checking, echo, noCase, Print, Raise, RandomFloat, RandomInt, Read, Sleep, Write } from "./builtins.ts";
export { characterAt, characterIndex, joinText, lowercase, uppercase } from "./characters.ts";
export { protect } from "./clean-up.ts";
export { compare, compareDeep, compareFloats, equal, ordered } from "./compare.ts";
export { concat } from "./concat.ts";
export { absent, declared } from "./declared.ts";
export { direct, handled, handler } from "./evidence.ts";
export { externalFunction, externalValue, foreign } from "./external.ts";
export { arrow, expose, exposeValue } from "./functions.ts";
export {
  abort,
  catches,
  caught,
  clause,
  general,
  guard,
  never,
  perform,
} from "./handlers.ts";
export { discarder } from "./holding.ts";
export { forward, leaf, tail } from "./in-place.ts";
export {
  asr,
  divisor,
  exact,
  intOfFloat,
  land,
  lor,
  lsl,
  lsr,
  lxor,
  modulo,
  overflow,
  power,
  quotient,
  step,
} from "./integers.ts";
export { list } from "./lists.ts";
export { defer, drive, run, save, state, stopped } from "./machine.ts";
export { readFloat, readInt, shortestFloat } from "./numerals.ts";
export { opaque } from "./opaque.ts";
export { libraryOperation, operation } from "./operations.ts";
export { owning } from "./owned-state.ts";
export { dependent, showPacket } from "./polymorphic.ts";
export { reportErrors } from "./program.ts";
export { exposePure, fuelled } from "./pure.ts";
export { bool, empty, float, int, listOf, string, tupleOf, unit, unknown } from "./shapes.ts";
export { show, showFloat, showScalar, showText } from "./show.ts";
export { compareStrings, measuredByte, stringLength, sub, subByte } from "./strings.ts";
export { tasks } from "./tasks.ts";
export { fixWeak, weakShape } from "./weak.ts";
