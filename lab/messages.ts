/** All that passes between the lab's page and its worker, besides the dashboard's own orders and updates. */
import type { Picture, Tract } from '../brain/brain.js';
import type { Order } from '../dashboard/wire.js';
import type { Point, Pose } from '../simulator/world.js';

export const LARGEST_BRAIN_MEGABYTES = 50;
export const LONGEST_TABLE_CHARACTERS = 20_000;

/** By the label of a part, as lab/parts.ts gives it. 0 cuts the part, and a part that is left out has 1. */
export type PartGains = Readonly<Record<string, number>>;

/** What to run. A link holds one, so the worker trusts none of it. */
export interface Recipe {
  readonly experiment: string;
  /** With `seed`, and any `cycles`. */
  readonly options: Readonly<Record<string, unknown>>;
  /** A brain table, in YAML. */
  readonly table?: string;
  readonly gains?: PartGains;
}

export interface Photograph {
  readonly name: string;
  readonly picture: Picture;
}

export interface Start {
  readonly recipe: Recipe;
  /** What is taken over from the run on show, as far as it fits. */
  readonly keeps?: readonly ('table' | 'gains' | 'photograph')[];
  /** Go on with the brain on show: all that it has learnt, its table and its gains. */
  readonly sameBrain?: boolean;
  /** The page chose this run, as it does the opening one and a lesson's. */
  readonly byPage?: boolean;
  readonly photograph?: Photograph;
  /** The page sends frames, in place of a simulated room. */
  readonly withWebcam?: boolean;
  /** The seeker's lesson comes from these pictures. */
  readonly footage?: { readonly thing: readonly Picture[]; readonly room: readonly Picture[] };
}

export interface Unit {
  readonly area: string;
  readonly row: number;
  readonly column: number;
}

export type TractLabel = Pick<Tract, 'from' | 'to' | 'name' | 'learns'>;

/** One projection's synapses onto a unit: each one's source unit, and its weight before any gain. */
export interface Inputs extends TractLabel {
  readonly sources: readonly number[];
  readonly weights: readonly number[];
}

/** The keys of result.json's `result`, and what `Started.alteredByHand` was at the end. */
export type Ending = Readonly<Record<string, unknown>> & Pick<Started, 'alteredByHand'>;

/** By name: what the page may ask, and the answer. A gain, a move or a tone runs an ended run's brain again. */
export interface Calls {
  start(start: Start): Started;
  /** Starts an experiment that suits the brain in this file. */
  load(file: { readonly name: string; readonly bytes: Uint8Array }): Started;
  /** Does so for the brain on show. A real thing is cut out of its lesson, and taught again in the new room. */
  toArena(): Started;
  /** Runs the brain on show again, in a named room or a photograph. */
  changeRoom(room: string | Photograph): Started;
  bringBack(id: SetAside['id']): Started;
  describe(): Started;
  /** The brain on show, or one that was set aside. */
  save(id?: SetAside['id']): Uint8Array<ArrayBuffer>;
  /** Resolves when the run on show ends. Null if it was stopped short. */
  result(): Ending | null;
  setGain(change: { readonly part: string; readonly gain: number }): Started;
  inputsOf(unit: Unit): Inputs[];
  /** The robot, or a landmark of the floor plan. */
  move(move: { readonly thing: 'robot' | number; readonly to: Point }): Started;
  /** The same, by a step from where it is. */
  nudge(move: { readonly thing: 'robot' | number; readonly by: Pose }): Started;
  sound(tone: Point & { readonly frequencyHz: number }): Started;
  sense(samples: { readonly picture: Picture; readonly sound?: { sampleRateHz: number; samples: Float32Array } }): void;
  order(order: Order): void;
}

/** An earlier brain, with its table, gains and photograph. */
export interface SetAside {
  readonly id: number;
  readonly label: string;
  /** If its run had reached its end. */
  readonly answer?: string;
}

/** All that is on show. The link, the editor, the list of cuts and the room's menu are drawn from this alone. */
export interface Started {
  /** Counts the runs. */
  readonly run: number;
  readonly ended: boolean;
  /** With every default filled in, and the table and the gains that are in force. */
  readonly recipe: Recipe;
  /** Undefined for a network alone. */
  readonly model?: string;
  readonly tracts: readonly TractLabel[];
  /** The pitches that this brain knows. */
  readonly tonesHz: readonly number[];
  /** The name of the room's picture. */
  readonly photograph?: string;
  /** The brain came from a file or an earlier run. */
  readonly inherited: boolean;
  /** How the brain differs from a newborn, usual one, in phrases such as "a brain table" and "all of IT cut". */
  readonly differences: readonly string[];
  /** What the user did while it ran, such as "all of IT cut" and "the robot moved", even if it was undone. */
  readonly alteredByHand: readonly string[];
  /** What decides this run and is not in its link, in phrases. */
  readonly linkLacks: readonly string[];
  /** What this run's start did to the user's work, in sentences. */
  readonly news: readonly string[];
  /** What its start set aside. */
  readonly undo?: SetAside['id'];
  /** The newest is first. */
  readonly setAside: readonly SetAside[];
  /** A brain that a person taught, here or set aside, is in no file yet. */
  readonly unsaved: boolean;
  /** The brain knows a real thing, of which the arena has no picture. */
  readonly lacksItsThing: boolean;
}

export interface Question {
  readonly id: number;
  readonly name: keyof Calls;
  readonly argument: unknown;
}

export type Answer = { readonly id: number } & ({ readonly value: unknown } | { readonly refusal: string });
