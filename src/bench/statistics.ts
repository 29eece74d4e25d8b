import { nth } from "../invariant.ts";

/** A positive quantity. `spread` is relative: 0.04 reads "±4%". */
export interface Estimate {
  readonly value: number;
  readonly spread: number;
}

function quantile(values: readonly number[], fraction: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const position = (sorted.length - 1) * fraction;
  const below = nth(sorted, Math.floor(position));
  return below + (nth(sorted, Math.ceil(position)) - below) * (position % 1);
}

export function median(values: readonly number[]): number {
  return quantile(values, 0.5);
}

/** The median and half the interquartile range, so that one disturbed round moves neither. */
export function estimate(values: readonly number[]): Estimate {
  const value = median(values);
  return { value, spread: (quantile(values, 0.75) - quantile(values, 0.25)) / 2 / value };
}

export function ratio(over: Estimate, under: Estimate): Estimate {
  return { value: over.value / under.value, spread: Math.hypot(over.spread, under.spread) };
}

export function geometricMean(values: readonly number[]): number | null {
  if (values.length === 0) return null;
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}
