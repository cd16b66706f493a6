import { mean, share, sum } from '../../../common/numbers.js';
import { SHAPE_ARENAS } from '../../../simulator/arenas/catalog.js';
import type { Outcome, Result } from '../../experiment.js';
import { percent, type Finding } from '../../report/report.js';
import { bindingInWords } from './answer.js';
import { bindingFigures } from './figures.js';
import { learningSpeed, RIGHT_IN_A_ROW, type LearningSpeed } from './learning-speed.js';
import { toneTraces, trackingIn, type BindingLog, type Tally, type ValueTrace } from './log.js';
import type { BindingOptions } from '../options.js';
import { physiologyResult, type PhysiologyResult } from './physiology.js';
import { LIKENESSES } from '../shapes.js';
import { TASKS } from '../tasks/catalog.js';

export interface BindingResult extends Result, PhysiologyResult, LearningSpeed {
  readonly tracking: number | null;
  /** Of the test's cycles with a shape in view, the share with the camera's axis on the target itself. */
  readonly onTarget: number | null;
  readonly approaches: number;
  /** Only in the small arena: how often the robot touched a board. Null on a real floor. */
  readonly bumps?: number | null;
  readonly byDistracter: Record<string, number | null>;
  /** The tracking in each approach of the test. */
  readonly byApproach: number[];
  /** As judged from V2 alone. On a real floor, `tracking` is this too. */
  readonly cameraTracking: number | null;
  /** The mean rate of S before the beam, in the first and the last approach of the training. */
  readonly valueBeforeTone: { readonly first: number | null; readonly last: number | null };
}

function beforeTone(trace: ValueTrace | undefined): number | null {
  return trace?.beamAt ? mean(trace.rates.slice(0, trace.beamAt)) : null;
}

function centredIn(tallies: readonly Tally[]): number | null {
  const counted = tallies.filter(({ centred }) => centred !== null);
  return share(sum(counted.map(({ centred }) => centred ?? 0)), sum(counted.map(({ seen }) => seen)));
}

export function bindingOutcome(
  log: BindingLog,
  options: BindingOptions,
  hasLateTest: boolean,
  bumps: number | null,
  rewarded?: boolean,
): Outcome {
  const [task, layout] = [TASKS[options.task], SHAPE_ARENAS[options.arena]];
  const { approaches } = log;
  const tests = approaches.map(({ test }) => test);
  const beside = (likeness: string): Tally[] => tests.filter((_, i) => approaches[i].likeness === likeness);
  const { first, last } = toneTraces(log);
  const result: BindingResult = {
    tracking: trackingIn(tests),
    onTarget: centredIn(tests),
    approaches: approaches.length,
    ...(layout.usualBody === 'kit' && { bumps }),
    byDistracter: Object.fromEntries(LIKENESSES.map((likeness) => [likeness, trackingIn(beside(likeness))])),
    byApproach: tests.flatMap((test) => trackingIn([test]) ?? []),
    cameraTracking: trackingIn([log.byCamera]),
    ...learningSpeed(approaches, task.newTarget?.(options.target)),
    ...physiologyResult(log.physiology),
    valueBeforeTone: { first: beforeTone(first), last: beforeTone(last) },
  };
  const title = task.title(options.target, options.network === 'features' ? 'Six feature weights' : 'Darwin VIII');
  const figures = bindingFigures(log, layout, result.approachesBeforeReversal);
  const findings = findingsOf(result, options, hasLateTest);
  return { result, report: { title, ...bindingInWords(approaches, options, rewarded), findings, figures } };
}

function findingsOf(result: BindingResult, { task, target }: BindingOptions, hasLateTest: boolean): Finding[] {
  const distracters = Object.entries(TASKS[task].distracters(target)).filter(
    ([likeness]) => hasLateTest || likeness !== 'neither',
  );
  const speed = (label: string, approaches: number | null): Finding => ({
    label,
    value: String(approaches ?? 'not reached'),
    note: `before ${RIGHT_IN_A_ROW} right choices in a row`,
  });
  return [
    {
      label: 'Tracking in silence',
      value: percent(result.tracking),
      note: 'nearer to the target than to the distracter; chance is 50%',
    },
    { label: 'Pointing right at it', value: percent(result.onTarget), note: 'of the test, with a shape in view' },
    ...distracters.map(([likeness, words]) => ({
      label: `Beside a ${words}`,
      value: percent(result.byDistracter[likeness]),
    })),
    { label: 'Approaches', value: String(result.approaches), note: 'crossings of the floor' },
    ...(typeof result.bumps === 'number' ? [{ label: 'Bumps', value: String(result.bumps) }] : []),
    speed('Approaches to learn', result.approachesToLearn),
    ...(TASKS[task].newTarget ? [speed('To learn anew', result.approachesToRelearn)] : []),
  ];
}
