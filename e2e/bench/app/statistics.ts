export const median = (values: number[]): number => quantile(values, 0.5);

export function quantile(values: number[], fraction: number): number {
  return values.toSorted((a, b) => a - b)[Math.round((values.length - 1) * fraction)]!;
}
