import { filter, firstValueFrom, interval, Subject, timeout } from 'rxjs';
import type { Model } from '../../brain/brain.js';
import { Fault } from '../../common/errors.js';
import type { Robot } from '../../controller/robot/robot.js';
import { localBrain, type Blueprint, type LocalBrain } from '../../controller/run/brain-runner.js';
import { wheellessPlatform } from '../../controller/run/wheelless-platform.js';
import { connectUnattended, EmbodiedRun, simulate, type Platform } from '../../controller/run/embodied-run.js';
import { footageLesson } from '../../controller/run/footage-lesson.js';
import { IsolatedRun } from '../../controller/run/isolated-run.js';
import type { Plan, Run } from '../../controller/run/run.js';
import type { Frame, Sound } from '../../drivers/devices.js';
import type { Experiment } from '../../experiments/experiment.js';
import type { Footage } from '../../experiments/seeker/teaching/footage.js';
import { Hand } from './hand.js';

const CAMERA_PATIENCE_MS = 10_000;
const POLL_MS = 50;

/** What the page's camera and microphone deliver. */
export class PageSenses {
  readonly frames$ = new Subject<Frame>();
  readonly sound$ = new Subject<Sound>();

  platform(): Platform {
    const platform = wheellessPlatform({ camera: this, microphones: this });
    platform.robot.connect();
    return platform;
  }
}

async function untilSeeing(robot: Robot): Promise<void> {
  const ready$ = interval(POLL_MS).pipe(
    filter(() => robot.troubles().length === 0),
    timeout(CAMERA_PATIENCE_MS),
  );
  await firstValueFrom(ready$).catch(() => {
    throw new Fault('The camera gives no picture. Close other programs that use it, and try again.');
  });
}

/** One run, with the means to meddle in it. */
export interface Session {
  readonly run: Run;
  readonly robot?: Robot;
  readonly brain?: LocalBrain;
  readonly hand?: Hand;
}

/** With no `source` it is simulated. */
export async function prepareSession(plan: Plan, planned: Experiment, source?: PageSenses | Footage): Promise<Session> {
  if (planned.kind === 'isolated') return { run: new IsolatedRun(plan, planned) };
  const { experiment, platform } =
    source && 'thing' in source
      ? footageLesson(source, planned, plan.options)
      : { experiment: planned, platform: source?.platform() ?? (await simulate(plan, planned)) };
  const { robot, world, simulated } = platform;
  let brain: LocalBrain | undefined;
  const startBrain = (model: Model, blueprint: Blueprint): LocalBrain => (brain = localBrain(model, blueprint));
  try {
    const run = await EmbodiedRun.prepare(plan, experiment, { ...platform, startBrain });
    if (platform.unattended) await connectUnattended(platform);
    else if (source) await untilSeeing(robot); // only now, since no frame gets through while a brain is wired
    return { run, robot, brain, hand: world && simulated && new Hand(world, simulated) };
  } catch (error) {
    await robot.disconnect();
    throw error;
  }
}
