// The parts of jStat that statistics.ts uses. The package ships no types.
declare module 'jstat' {
  export const jStat: {
    variance(values: readonly number[], ofSample: true): number;
    corrcoeff(a: readonly number[], b: readonly number[]): number;
    ibeta(x: number, a: number, b: number): number;
    erfc(x: number): number;
    studentt: { inv(p: number, degreesOfFreedom: number): number };
  };
}
