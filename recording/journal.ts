/** All that happens in a run, as one stream of entries. Recordings store it, and the dashboard shows it. */
import { Observable, type Subscription } from 'rxjs';
import type { Area, Conditions, Picture, Senses, StereoSound } from '../brain/brain.js';
import type { SetWeights } from '../brain/weights.js';
import type { Reading } from '../drivers/devices.js';
import type { Result } from '../experiments/experiment.js';
import type { Report } from '../experiments/report/report.js';
import type { AnyDrives } from '../reflexes/behaviour.js';
import { floorPlanOf, type FloorPlan, type Pose, type World } from '../simulator/world.js';
import type { Robot } from '../controller/robot/robot.js';
import type { Mode } from '../controller/robot/state-machine.js';
import { EmbodiedRun } from '../controller/run/embodied-run.js';
import { IsolatedRun } from '../controller/run/isolated-run.js';
import type { Command } from '../controller/run/pilot.js';
import type { Run } from '../controller/run/run.js';

/** A cycle runs from `camera` to `cycle`, in this order. Readings and their commands come between cycles. */
export interface Topics {
  camera: Picture;
  sound: StereoSound;
  /** Only those that a user has set. */
  weights: SetWeights;
  senses: { readonly touch: Senses['touch']; readonly conditions: Conditions; readonly stage: string };
  intent: AnyDrives;
  commands: Command;
  measures: Readonly<Record<string, number | null>>;
  areas: Area;
  pose: Pose;
  arena: FloorPlan;
  /** The report so far, and last of all the one that is saved. Until then, a robot's lacks its maps and pictures. */
  scores: Report;
  cycle: { readonly workMs: number; readonly late: boolean; readonly stage: string; readonly progress: number };
  reading: Reading;
  status: { readonly mode: Mode; readonly reason: string | null };
  events: { readonly level: 'info' | 'warning' | 'error'; readonly text: string };
  result: Result;
}
export type Topic = keyof Topics;

export type Entry = {
  [T in Topic]: {
    readonly topic: T;
    /** On the body's clock. */
    readonly timeMs: number;
    /** The cycle under way, counted from 1. */
    readonly cycle: number;
    readonly data: Topics[T];
  };
}[Topic];

type Note = <T extends Topic>(topic: T, data: Topics[T]) => void;

/** A report grows with its run, so the gap between two does too. */
const SCORING = { fewestCycles: 50, growth: 1.02, growthAlone: 1.5 };

/** Each entry owns its data, which nothing changes afterwards. It holds `areas` only of those given. */
export function journal(run: Run, areas: readonly Area[] = []): Observable<Entry> {
  return new Observable((subscriber) => {
    const embodied = run instanceof EmbodiedRun ? run : undefined;
    const nowMs = (): number => embodied?.platform.robot.body.clock.nowMs() ?? run.cycles;
    const noteIn =
      (cyclesAhead: number): Note =>
      (topic, data) =>
        subscriber.next({ topic, timeMs: nowMs(), cycle: run.cycles + cyclesAhead, data } as Entry);
    const note = noteIn(0);
    const noteWorld = worldNoter(embodied?.platform.world, note);
    let scoreAt = 0;
    let concluded = false;

    noteWorld();
    if (run instanceof IsolatedRun && run.picture) note('camera', run.picture);
    if (embodied) subscriber.add(noteBody(embodied, noteIn(1)));
    subscriber.add(
      run.ended$.subscribe(() => {
        if (!concluded) noteLastScores(run, note);
      }),
    );
    return run.counted$.subscribe(({ workMs, late }) => {
      if (embodied?.protocol.measured) note('measures', embodied.protocol.measured);
      for (const area of areas) note('areas', copyOf(area));
      noteWorld();
      const progress = run.progress();
      concluded = progress >= 1;
      if (run.cycles >= scoreAt || concluded) {
        note('scores', scoresOf(run));
        scoreAt = Math.max(
          run.cycles + SCORING.fewestCycles,
          run.cycles * SCORING[embodied ? 'growth' : 'growthAlone'],
        );
      }
      if (concluded) note('result', run.outcome().result);
      note('cycle', { workMs, late, stage: run.stage(), progress });
    });
  });
}

function noteRobot(robot: Robot, note: Note): Subscription {
  const subscription = robot.notices$.subscribe((text) => note('events', { level: 'warning', text }));
  subscription.add(
    robot.status$.subscribe(({ mode, reason, troubled }) => {
      note('status', { mode, reason });
      if (reason !== null) note('events', { level: troubled ? 'error' : 'info', text: reason });
    }),
  );
  return subscription;
}

/** A cycle is noted only once the motors have its command, so that copying it delays nothing. */
function noteBody(run: EmbodiedRun, note: Note): Subscription {
  const subscription = noteRobot(run.platform.robot, note);
  let intended: Command;
  subscription.add(
    run.pilot.steps$.subscribe(({ reading, command }) => {
      if (reading) note('reading', { ...reading, ringVolts: [...reading.ringVolts] });
      if (command.cause === 'intent') intended = command;
      else note('commands', command);
    }),
  );
  subscription.add(
    run.cycles$.subscribe(({ senses: { picture, sound, touch }, conditions, set, stage, intent }) => {
      if (picture) note('camera', { width: picture.width, height: picture.height, rgb: picture.rgb.slice() });
      if (sound)
        note('sound', { sampleRateHz: sound.sampleRateHz, left: sound.left.slice(), right: sound.right.slice() });
      for (const weights of set) note('weights', weights);
      note('senses', { touch, conditions, stage });
      note('intent', { ...intent });
      note('commands', intended);
    }),
  );
  return subscription;
}

/** Notes the pose at each call, and the floor plan when it has changed. */
function worldNoter(world: World | undefined, note: Note): () => void {
  let noted = '';
  return () => {
    if (!world) return;
    note('pose', { ...world.state.pose });
    const plan = floorPlanOf(world);
    const text = JSON.stringify(plan);
    if (text !== noted) note('arena', structuredClone(plan));
    noted = text;
  };
}

function copyOf({ name, rows, columns, rates, phases }: Area): Area {
  return { name, rows, columns, rates: rates.slice(), phases: phases?.slice() };
}

function noteLastScores(run: Run, note: Note): void {
  try {
    note('scores', scoresOf(run));
  } catch {
    // A user's `score` has thrown. Whoever saves the result meets the same error, and reports it.
  }
}

function scoresOf(run: Run): Report {
  const { report } = run.outcome();
  if (run instanceof IsolatedRun || report.standing !== 'under way') return structuredClone(report);
  const figures = report.figures.filter((figure) => figure.kind === 'plot' && !figure.toScale && !figure.backdrop);
  return structuredClone({ ...report, figures });
}
