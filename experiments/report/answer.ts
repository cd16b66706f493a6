/** How a report's one sentence is put together. An experiment weighs its evidence, and the run knows whether it is over. */
import { percent, type Report, type Standing } from './report.js';

export type Answer =
  | {
      /** Such as "Yes". It is given only once the run has finished. */
      readonly verdict?: string;
      /** A clause with no capital and no full stop, which gives the result and chance. */
      readonly evidence: string;
    }
  /** While nothing has been measured: what is still lacking, such as "the silent test". */
  | { readonly needs: string };

/** A report as an experiment writes it. */
export type Draft = Omit<Report, 'answer' | 'standing'> & { readonly answer: Answer };

export function concluded(draft: Draft, standing: Standing): Report {
  return { ...draft, answer: sentenceOf(draft.answer, standing), standing };
}

function sentenceOf(answer: Answer, standing: Standing): string {
  if ('needs' in answer) {
    if (standing === 'finished') return `No answer from this run: that needs ${answer.needs}.`;
    if (standing === 'cut short') return `Stopped early, with no answer: that needs ${answer.needs}.`;
    return `No answer yet: that needs ${answer.needs}.`;
  }
  const unfinished = standing === 'cut short' ? 'Stopped early, so not final' : 'So far, and not final';
  const opening = standing === 'finished' ? answer.verdict : unfinished;
  const text = opening === undefined ? answer.evidence : `${opening}: ${answer.evidence}`;
  return /[.!?]$/.test(text) ? text : `${text}.`;
}

/** Of the way from chance to a perfect score. With chance at 50%, they are 70% and 60%. */
const CLEAR = 0.4;
const SLIGHT = 0.2;
/** With fewer, guessing alone gets all of them right more than once in 20 runs. */
const FEWEST_TRIES = 5;

export interface Score {
  /** From 0 to 1. */
  readonly score: number;
  readonly chance: number;
  /** How many separate choices it rests on, where those can be few. */
  readonly tries?: number;
  /** The score's parts, each with its words, such as "beside the red square". A good mean can hide one at chance. */
  readonly parts?: readonly (readonly [words: string, score: number | null])[];
  /** Only if this run could teach nothing: why, such as "with no reward". A preference is then no proof of learning. */
  readonly control?: string;
}

/** `evidence`, under the verdict that the score earns. Scores are judged as they are shown, in whole percent. */
export function judged({ score, chance, tries = Infinity, parts = [], control }: Score, evidence: string): Answer {
  const reaches = (value: number, level: number): boolean =>
    Math.round(100 * value) >= Math.round(100 * (chance + level * (1 - chance)));
  if (control !== undefined) {
    return {
      verdict: reaches(score, SLIGHT) ? `Not from this run, ${control}` : `No, as expected ${control}`,
      evidence,
    };
  }
  if (tries < FEWEST_TRIES) return { verdict: 'Too few tries to tell', evidence };
  if (!reaches(score, CLEAR)) return { verdict: reaches(score, SLIGHT) ? 'Not clearly' : 'No', evidence };
  const failed = parts.find(([, part]) => part !== null && !reaches(part, SLIGHT));
  if (!failed) return { verdict: 'Yes', evidence };
  return { verdict: 'Partly', evidence: `${evidence}, but only ${percent(failed[1])} ${failed[0]}` };
}

/** The scale of a score for keeping step, which falls under 0 for units that take turns. */
export const stepScale = (...scores: number[]): string =>
  `where 1 is perfect and chance is 0${scores.some((score) => score < -0.05) ? ' (less means that they take turns)' : ''}`;
