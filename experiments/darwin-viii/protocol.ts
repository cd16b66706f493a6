import type { Area, Conditions, Intent, Senses } from '../../brain/brain.js';
import type { Outcome, Protocol } from '../experiment.js';
import { CameraJudge } from './camera-judge.js';
import type { BindingOptions } from './options.js';
import type { Routine, Stage, Teacher } from './parts.js';
import type { Schedule } from './schedule.js';
import { count, type BindingLog } from './scoring/log.js';
import { bindingOutcome } from './scoring/outcome.js';
import { Probes } from './scoring/probes.js';
import { WALLS } from './shapes.js';

interface Parts {
  readonly routine: Routine;
  readonly schedule: Schedule;
  readonly stage: Stage;
  readonly teacher: Teacher;
}

/** Training with a teacher, then the silent test. Plasticity stays on throughout, as in Seth et al. (2004). */
export function bindingProtocol(
  options: BindingOptions,
  log: BindingLog,
  areas: readonly Area[],
  { routine, schedule, stage, teacher }: Parts,
): Protocol {
  const { trainCycles, testCycles, lesion, shufflePhases } = options;
  const [judge, probes] = [new CameraJudge(areas), new Probes(areas, trainCycles)];
  const period = (): 'training' | 'test' => (log.cycle < trainCycles ? 'training' : 'test');

  /** Sets the scene for the next cycle, and returns what the operator must do. */
  function prepare(shapes = judge.shapes(), turn = 0): string | undefined {
    routine.watch?.(shapes);
    const toHang = stage.prepare();
    const approach = log.approaches[log.approaches.length - 1];
    if (teacher.stepsIn(approach)) approach.beamCycle ??= log.cycle;
    const toTeach = teacher.prepare(shapes, turn);
    stage.sound?.(teacher.sounding?.() ?? null);
    return sentences(toHang, toTeach) || undefined;
  }

  function observe({ picture }: Senses, { turn }: Intent): string | undefined {
    const approach = log.approaches[log.approaches.length - 1];
    const shapes = judge.shapes();
    const byCamera = judge.gaze(shapes, approach.target);
    const gaze = stage.gaze ? stage.gaze() : byCamera;
    count(approach[period()], gaze);
    if (period() === 'test') count(log.byCamera, byCamera);
    else if (log.cycle === approach.beamCycle) approach.choseTarget = gaze?.tracked ?? false;
    probes.measure(log, shapes, picture);
    log.cycle++;
    return prepare(shapes, turn);
  }

  prepare();
  return {
    state: log,
    progress: () => (trainCycles + testCycles > 0 ? log.cycle / (trainCycles + testCycles) : 1),
    usualCycles: trainCycles + testCycles,
    stage: period,
    conditions: (): Conditions => ({
      plastic: true,
      lesioned: lesion === 'both' || lesion === period(),
      shuffled: shufflePhases && period() === 'test',
      ...teacher.conditions?.(),
    }),
    briefing() {
      const pairings = WALLS.map((wall) => schedule.pairingOn(wall));
      return sentences(routine.briefing(pairings), teacher.briefing(pairings));
    },
    observe,
    outcome: (): Outcome => bindingOutcome(log, options, routine.hasLateTest, stage.bumps(), teacher.hasRewarded?.()),
    ...(!stage.simulated && options.tone && trainCycles > 0 && teacher.controls),
  };
}

const sentences = (...some: (string | undefined)[]): string => some.filter(Boolean).join(' ');
