/** An experiment declares its options once, for the command line, the console and every other way of starting it. */
export type Option = Kind & {
  /** By this option's value: the defaults that other options then have. */
  readonly implies?: Readonly<Partial<Record<string, Readonly<Record<string, number>>>>>;
};

type Kind =
  | { readonly kind: 'choice'; readonly help: string; readonly fallback: string; readonly choices: readonly string[] }
  | { readonly kind: 'toggle'; readonly help: string; readonly fallback: boolean }
  | ({ readonly kind: 'number'; readonly help: string; readonly fallback: number | null } & Range)
  /** A name of the user's, which fits `TEXT`. */
  | { readonly kind: 'text'; readonly help: string; readonly fallback: string }
  /** Only the command line may give one. */
  | { readonly kind: 'path'; readonly help: string; readonly fallback: string | null; readonly orFolder?: true }
  /** One of `ROOMS`, or the path of a photograph, which only the command line may give. */
  | { readonly kind: 'room'; readonly help: string; readonly fallback: string };

export const ROOMS = ['ordinary', 'black', 'ideal'] as const;
export const isRoomName = (value: unknown): value is (typeof ROOMS)[number] => ROOMS.some((room) => room === value);

/** One short line. A control character could command a terminal. */
export const TEXT = {
  longest: 60,
  pattern: /^[^\p{Cc}\p{Zl}\p{Zp}]{1,60}$/u,
  wanted: 'a name of 1 to 60 characters, on one line',
};

export function namesFile({ kind }: Option, value: unknown): value is string {
  return typeof value === 'string' && (kind === 'path' || (kind === 'room' && !isRoomName(value)));
}

export interface Range {
  readonly min: number;
  readonly max: number;
  readonly whole?: boolean;
}

/** By name in camel case: `trainCycles` is the flag `--train-cycles`. */
export type OptionSpecs = Readonly<Record<string, Option>>;
export type Options<Specs extends OptionSpecs = OptionSpecs> = {
  readonly [Name in keyof Specs]: Specs[Name]['fallback'];
};

export function flagName(name: string, option: Option): string {
  const word = name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
  return option.kind === 'toggle' && option.fallback ? `--no-${word}` : `--${word}`;
}

/** The flags that give these values. A toggle's value must be the opposite of its default. */
export function wordsFor(specs: OptionSpecs, given: Options): string[] {
  return Object.entries(given).flatMap(([name, value]) => [
    flagName(name, specs[name]),
    ...(specs[name].kind === 'toggle' ? [] : [String(value)]),
  ]);
}

/** The first choice is the default. */
export function choice<const T extends string>(choices: readonly T[], help: string): Option & { fallback: T } {
  return { kind: 'choice', help, fallback: choices[0], choices };
}

/** One that is on by default becomes the flag `--no-NAME`. */
export function toggle(fallback: boolean, help: string): Option & { fallback: boolean } {
  return { kind: 'toggle', help, fallback };
}

export function number(fallback: number, range: Range, help: string): Option & { fallback: number } {
  return { kind: 'number', help, fallback, ...range };
}

/** One whose default depends on the other options. */
export function optionalNumber(range: Range, help: string): Option & { fallback: number | null } {
  return { kind: 'number', help, fallback: null, ...range };
}

export function text(fallback: string, help: string): Option & { fallback: string } {
  return { kind: 'text', help, fallback };
}

export function path(help: string): Option & { fallback: string | null } {
  return { kind: 'path', help, fallback: null };
}

/** One picture of a thing, or a folder of them. */
export function pictures(help: string): Option & { fallback: string | null } {
  return { kind: 'path', help, fallback: null, orFolder: true };
}

/** For an experiment that is set in a room. */
export function roomOptions(fallback: (typeof ROOMS)[number]): Record<'room' | 'noise', Option> {
  return {
    room: { kind: 'room', help: 'the simulated room', fallback },
    noise: path("a recording of the room's noise, whose first 20 s are looped; not in the ideal room"),
  };
}

export const CYCLE_COUNT: Range = { min: 0, max: 100_000_000, whole: true };

export function defaultsOf(specs: OptionSpecs): Options {
  return Object.fromEntries(Object.entries(specs).map(([name, { fallback }]) => [name, fallback]));
}

/** One option may change another's default, as the small arena shortens the training. */
export function defaultsGiven(specs: OptionSpecs, given: Options): Options {
  return { ...defaultsOf(specs), ...impliedBy(specs, given) };
}

export function withDefaults(specs: OptionSpecs, given: Options): Options {
  return { ...defaultsGiven(specs, given), ...given };
}

/** Those of another experiment's `values` that these options can take too. */
export function fitting(specs: OptionSpecs, values: Partial<Options> = {}): Options {
  const fits = (option: Option, value: unknown): boolean =>
    option.kind === 'choice'
      ? option.choices.includes(value as string)
      : typeof value === (option.kind === 'toggle' ? 'boolean' : option.kind === 'number' ? 'number' : 'string');
  const entries = Object.entries(values).filter(
    ([name, value]) => Object.hasOwn(specs, name) && fits(specs[name], value),
  );
  return Object.fromEntries(entries) as Options;
}

function impliedBy(specs: OptionSpecs, given: Options): Options {
  return Object.fromEntries(
    Object.entries(specs).flatMap(([name, { implies }]) => Object.entries(implies?.[String(given[name])] ?? {})),
  );
}
