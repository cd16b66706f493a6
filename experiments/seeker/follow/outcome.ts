import { mean, share, sum } from '../../../common/numbers.js';
import type { Room } from '../../../simulator/world.js';
import type { Outcome, Result } from '../../experiment.js';
import { judged, type Answer } from '../../report/answer.js';
import { INK, percent, type Figure, type Finding, type Series, type Stimulus } from '../../report/report.js';
import type { LessonState } from '../lesson.js';
import { AT_THING, type Trial, type TrialKind } from './trials.js';

export interface FollowLog extends LessonState {
  /** What the thing is called. */
  readonly name: string;
  /** Whether the brain has had a whole showing of the thing, in this run or before it. */
  taught: boolean;
  /** Whether the brain had already been taught when this run began. */
  readonly hasLesson: boolean;
  /** The lesson's stage, and all the cycles that it has had, rewarded or not. */
  since: { stage: LessonState['stage']; cycles: number };
  /** After the lesson, by the brain's own account: its cycles, those in which it was sure, and those with a sure mark ahead. */
  readonly seen: { cycles: number; sure: number; ahead: number };
  readonly trials: Trial[];
}

/** Scores that need the true positions are null on a real floor. */
export interface FollowResult extends Result {
  readonly thing: string;
  /** Of the trials with a standing thing, the share that ended at it. */
  readonly reached: number | null;
  /** Of the cycles with a moving thing, the share with it near the camera's axis. */
  readonly following: number | null;
  /** Of the trials without the thing, the share in which the robot drove up to something else. */
  readonly falseApproaches: number | null;
  readonly touches: number | null;
  /** The mean gap that it left, where it reached the thing. */
  readonly gapM: number | null;
  /** By the brain's own account: the share of cycles in which it was sure, and of those, the share with the mark ahead. */
  readonly inSight: number | null;
  readonly keptAhead: number | null;
  readonly corrections: LessonState['corrections'];
  readonly warnings: readonly string[];
}

interface Circumstances extends Pick<FollowResult, 'thing' | 'warnings'> {
  readonly stimulus: Stimulus | undefined;
  /** Why the lesson could teach nothing, if so. */
  readonly control: string | undefined;
}

/** A robot that drove up to any of the three things would be right this often. */
const CHANCE = 1 / 3;

const TITLES: Record<TrialKind, [title: string, caption: string]> = {
  standing: ['Finding the thing', 'The robot starts in the middle, facing any way. Each line is one trial.'],
  moving: ['Following it', 'The thing goes round the middle of the room.'],
  absent: ['With the thing away', 'The robot should look round, and stay in the middle.'],
};
/** The report draws only so many trials, since more paths in one figure could not be told apart. */
const MOST_DRAWN = 10;

const scored = (value: number | null): string => (value === null ? 'no trial' : percent(value));

export function followOutcome(
  { trials: all, seen, corrections }: FollowLog,
  { thing, warnings, stimulus, control }: Circumstances,
  truth?: { readonly room: Room; readonly touches: number },
): Outcome {
  const of = (kind: TrialKind): Trial[] => all.filter((trial) => trial.kind === kind && trial.ended !== null);
  const [standing, moving, absent] = [of('standing'), of('moving'), of('absent')];
  const arrivals = standing.filter(({ ended }) => ended === 'at the thing');
  const mistakes = absent.filter(({ ended }) => ended !== 'nowhere');
  const result: FollowResult = {
    thing,
    reached: share(arrivals.length, standing.length),
    following: share(sum(moving.map((trial) => trial.nearAxisCycles)), sum(moving.map((trial) => trial.movingCycles))),
    falseApproaches: share(mistakes.length, absent.length),
    touches: truth?.touches ?? null,
    gapM: arrivals.length > 0 ? mean(arrivals.map(({ gapM }) => gapM ?? 0)) : null,
    inSight: share(seen.sure, seen.cycles),
    keptAhead: share(seen.ahead, seen.sure),
    corrections: { ...corrections },
    warnings,
  };
  const scores: Finding[] = truth
    ? [
        {
          label: 'Reached it',
          value: scored(result.reached),
          note: `of ${standing.length} trials, within ${AT_THING.gapM} m`,
        },
        { label: 'Following', value: scored(result.following), note: 'of the time with a moving thing within 15°' },
        {
          label: 'False approaches',
          value: scored(result.falseApproaches),
          note: `of ${absent.length} trials without it`,
        },
        { label: 'Touches', value: String(truth.touches) },
      ]
    : [
        { label: 'In sight', value: percent(result.inSight), note: "of the time, by the brain's own account" },
        { label: 'Kept ahead', value: percent(result.keptAhead), note: 'of that time' },
      ];
  const { yes, notThat } = corrections;
  const findings = [
    ...scores,
    ...(yes + notThat > 0 ? [{ label: 'Corrections', value: `${yes} yes, ${notThat} not that` }] : []),
    ...warnings.map((note) => ({ label: 'Warning', value: 'poorly taught', note })),
  ];
  const drawn = [standing, moving, absent].filter(({ length }) => length > 0);
  const figures =
    truth && drawn.length > 0 ? [...drawn.map((each) => planOf(each, truth.room)), tableOf(drawn.flat())] : [];
  const question = `Can the robot find the ${thing} among other things, and drive up to it?`;
  const answer = truth ? trialsAnswer(result, standing.length, control) : ownAccount(result);
  return {
    result,
    report: { title: `The seeker follows the ${thing}`, question, stimulus, answer, findings, figures },
  };
}

function trialsAnswer({ thing, reached, falseApproaches }: FollowResult, tries: number, control?: string): Answer {
  if (reached === null) return { needs: `a whole trial with the ${thing} standing in the room` };
  const evidence = `it ended at the ${thing} in ${Math.round(reached * tries)} of ${tries} ${tries === 1 ? 'trial' : 'trials'} (${percent(reached)}), where picking one of the three things by chance would give ${percent(CHANCE)}`;
  const answer = judged({ score: reached, chance: CHANCE, tries, control }, evidence);
  if (!('verdict' in answer) || answer.verdict !== 'Yes' || !falseApproaches) return answer;
  return {
    verdict: 'Mostly',
    evidence: `${evidence}, but it went after something else in ${percent(falseApproaches)} of the trials without it`,
  };
}

function ownAccount({ thing, inSight }: FollowResult): Answer {
  if (inSight === null) return { needs: 'some following, after the lesson' };
  return {
    verdict: 'Only you can tell',
    evidence: `by its own account it had the ${thing} in sight ${percent(inSight)} of the time, but on a real floor nothing checks that, or says what chance would give`,
  };
}

function planOf(trials: readonly Trial[], { halfLengthM, halfWidthM }: Room): Figure {
  const [title, caption] = TITLES[trials[0].kind];
  const series = trials.slice(0, MOST_DRAWN).flatMap(({ kind, robotPath, thingPath, others }): Series[] => [
    { name: 'robot', colour: INK.blue, mark: 'line', points: robotPath },
    { name: 'thing', colour: INK.orange, mark: kind === 'moving' ? 'dashes' : 'dots', points: thingPath },
    { name: 'other things', colour: INK.grey, mark: 'dots', points: others },
  ]);
  const [x, y] = [halfLengthM, halfWidthM].map((halfM) => ({ label: 'metres', min: -halfM, max: halfM }));
  return {
    kind: 'plot',
    title,
    caption,
    x,
    y,
    toScale: true,
    series: series.filter(({ points }) => points.length > 0),
  };
}

function tableOf(trials: readonly Trial[]): Figure {
  const rows = trials.map(({ kind, ended, cycles, gapM }, i) => [
    String(i + 1),
    kind,
    ended === 'nowhere' ? 'near its start' : ended === 'strayed' ? 'elsewhere' : String(ended),
    (cycles / 10).toFixed(1),
    gapM?.toFixed(2) ?? '',
  ]);
  const head = ['Trial', 'The thing', 'The robot ended', 'Seconds', 'Gap to the thing (m)'];
  return { kind: 'table', title: 'Trials', caption: 'In their order.', head, rows };
}
