/** What a form says of an experiment and its options. An option's `help` is for its flag, and `--no-tone` means the opposite of a tick. */
import type { Option, OptionSpecs } from './options.js';

/** `drawing` holds wherever a network that runs alone is shown a drawn scene, and not a robot's camera. */
export type Circumstance = 'simulator' | 'robot' | 'drawing';

export interface OptionWording {
  readonly label: string;
  /** For a toggle, what happens while it is ticked. */
  readonly hint: string;
  /** What happens while a toggle is not ticked. */
  readonly unticked?: string;
  readonly choices?: Readonly<Partial<Record<string, string>>>;
  /** What an empty field stands for, if that is no fixed number. */
  readonly blank?: string;
  /** It has no effect anywhere else. */
  readonly only?: Circumstance;
  /** The same, for some of its choices. */
  readonly choicesOnly?: Readonly<Partial<Record<string, Circumstance>>>;
}

export interface Wording<Name extends string = string> {
  readonly title: string;
  readonly question: string;
  /** The few options that a newcomer would change. A form folds the others away. */
  readonly main: readonly Name[];
  readonly mainOnRobot?: readonly Name[];
  readonly options: Readonly<Partial<Record<Name, Partial<OptionWording>>>>;
}

export type WordingOf<Specs extends OptionSpecs> = Wording<keyof Specs & string>;

const ROOM_WORDING: OptionWording = {
  label: 'Simulated room',
  hint: 'What the robot sees and hears besides the experiment.',
  choices: {
    ordinary: 'an ordinary room',
    black: 'a room with black walls',
    ideal: 'an ideal room, with flawless senses',
  },
  only: 'simulator',
};

export const SENSES_WORDING: OptionWording = {
  label: 'Eyes and ears',
  hint: 'Fixed senses need the ideal room’s light and quiet.',
  choices: { adaptive: 'adapt to the room', fixed: 'fixed, as in the paper' },
};

/** `topSpeed` and `far-left` as `top speed` and `far left`. A number keeps its sign. */
const spelt = (name: string): string =>
  name.replace(/(?<=[a-z\d])[A-Z](?![A-Z])/g, (capital) => ` ${capital.toLowerCase()}`).replace(/(?<=[a-z])-/g, ' ');

export const headed = (name: string): string => spelt(name).replace(/^./, (first) => first.toUpperCase());

/** Fills in whatever is not `given`, as for a user's script, with words that hold whatever the option does. */
export function wordingFor(name: string, option: Option, given: Partial<OptionWording> = {}): OptionWording {
  const { label = headed(name), hint = `The script’s option ${name}.` } = given;
  switch (option.kind) {
    case 'room':
      return ROOM_WORDING;
    case 'toggle':
      return {
        ...given,
        label,
        hint: given.hint ?? 'This is switched on.',
        unticked: given.unticked ?? 'This is switched off.',
      };
    case 'choice': {
      const choices = option.choices.map((choice) => [choice, given.choices?.[choice] ?? spelt(choice)] as const);
      return { ...given, label, hint, choices: Object.fromEntries(choices) };
    }
    default:
      return { ...given, label, hint };
  }
}
