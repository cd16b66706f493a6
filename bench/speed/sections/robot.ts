import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Fault } from '../../../common/errors.js';
import { mean, sum } from '../../../common/numbers.js';
import { FRAME, SENSOR } from '../../../drivers/camera/frame-format.js';
import { childrenOf } from '../../../test/rig/processes.js';
import { wheelsTurning } from '../../../test/rig/rig.js';
import { riggedRobot, type RiggedRobot } from '../../../test/rig/rigged-robot.js';
import { earlierBuild } from '../earlier-build.js';
import { MAIN, output } from '../programs.js';
import { whileRunning } from '../rigged-run.js';
import type { Section } from '../section.js';
import { figure, type Table } from '../table.js';

/** The build that today's is held against. */
const EARLIER = '4206227';

/** Driving time before the measurement, in which V8 compiles, and then for the measurement, which spans two saves of the brain. */
const SETTLE_MS = 15_000;
const MEASURE_MS = 20_000;
const POLL_MS = 500;
const PATIENCE = 4;

export const ROBOT: Section = {
  heading: 'On the real drivers',
  needs: ['ffmpeg', 'socat', 'alsa-utils'],
  async measure({ folder }) {
    const [source, earlierMain] = [await film(folder), await earlierBuild(EARLIER)];
    // In turns, since two robots at once would each be charged half of the libraries that they share.
    const [earlier, today] = [await drive(earlierMain, source), await drive(MAIN, source)];
    return {
      ...tableOf(today),
      earlier: tableOf(earlier),
      targets: [
        {
          measure: `A whole robot's processor time, against ${EARLIER}`,
          value: today.percent / earlier.percent,
          unit: '×',
          atMost: 0.6,
        },
        {
          measure: `Its proportional memory, against ${EARLIER}`,
          value: today.megabytes / earlier.megabytes,
          unit: '×',
          atMost: 0.8,
        },
        { measure: 'What it writes to the card', value: today.writtenMegabytesPerS, unit: ' MB/s', atMost: 0.35 },
        {
          measure: `What it writes, against ${EARLIER}`,
          value: today.writtenMegabytesPerS / earlier.writtenMegabytesPerS,
          unit: '×',
        },
      ],
    };
  },
};

function tableOf(robot: RobotLoad): Table {
  const row = (name: string, { percent, megabytes }: Load): string[] => [
    name,
    `${percent.toFixed(2)}%`,
    figure(megabytes),
  ];
  return {
    header: ['Process', 'Share of a core', 'Proportional memory, MB', 'Written, MB/s', 'Late cycles'],
    rows: [
      ...robot.processes.map((each) => row(each.name, each)),
      [...row('all', robot), figure(robot.writtenMegabytesPerS), robot.late],
    ],
  };
}

/** Two shapes in Motion JPEG, as a webcam sends it. Coarse grain stands for a room's detail, which outlasts shrinking. */
async function film(folder: string): Promise<string> {
  const path = join(folder, 'camera.avi');
  const wall = `color=0x505050:${FRAME.width}x${FRAME.height}:r=${FRAME.perSecond}:d=2,noise=c0s=16:c1s=4:c2s=4:allf=t`;
  const shapes = 'drawbox=100:170:140:140:red:fill,drawbox=400:170:140:140:0x20c838:fill';
  const scene = `${wall},scale=${SENSOR.width}:${SENSOR.height},${shapes},noise=alls=8:allf=t`;
  await output('ffmpeg', ['-v', 'error', '-f', 'lavfi', '-i', scene, '-c:v', 'mjpeg', '-q:v', '4', path]);
  return path;
}

interface Load {
  readonly percent: number;
  /** The mean of its proportional set size, which divides each page among the processes that share it. */
  readonly megabytes: number;
}

interface RobotLoad extends Load {
  readonly processes: readonly (Load & { readonly name: string })[];
  readonly writtenMegabytesPerS: number;
  readonly late: string;
}

async function drive(main: string, source: string): Promise<RobotLoad> {
  const robot = await riggedRobot({ camera: { source, backend: 'ffmpeg' } });
  const { measured, summary } = await whileRunning(robot, [main, 'binding'], (pid) => loadOf(robot, pid));
  return { ...measured, late: `${summary.lateCycles} of ${summary.cycles}` };
}

async function loadOf({ rig }: RiggedRobot, pid: number): Promise<Omit<RobotLoad, 'late'>> {
  const driving = async (): Promise<boolean> => wheelsTurning(await setTimeout(POLL_MS).then(() => rig.outputs()));
  const stopped = new Fault('The robot did not keep driving.');
  for (let drivenMs = 0, waitedMs = 0; drivenMs < SETTLE_MS; waitedMs += POLL_MS) {
    if (waitedMs > PATIENCE * SETTLE_MS) throw stopped;
    if (await driving()) drivenMs += POLL_MS;
  }
  const watched = [{ pid, name: 'reentry' }, ...childrenOf(pid)].map((each) => {
    return { ...each, usedMs: processorMs(each.pid), sizes: Array<number>() };
  });
  const [beganMs, beganMegabytes] = [performance.now(), writtenMegabytes(pid)];
  while (performance.now() - beganMs < MEASURE_MS) {
    if (!(await driving())) throw stopped;
    for (const each of watched) each.sizes.push(proportionalMegabytes(each.pid));
  }
  const tookMs = performance.now() - beganMs;
  const processes = watched.map(({ pid, name, usedMs, sizes }) => {
    return { name, percent: (100 * (processorMs(pid) - usedMs)) / tookMs, megabytes: mean(sizes) };
  });
  return {
    processes,
    percent: sum(processes.map(({ percent }) => percent)),
    megabytes: sum(processes.map(({ megabytes }) => megabytes)),
    writtenMegabytesPerS: (1000 * (writtenMegabytes(pid) - beganMegabytes)) / tookMs,
  };
}

/** The files are those of proc(5). */
const numberIn = (path: string, pattern: RegExp): number => Number(pattern.exec(readFileSync(path, 'utf8'))?.[1]);

const proportionalMegabytes = (pid: number): number =>
  (1024 * numberIn(`/proc/${pid}/smaps_rollup`, /^Pss:\s*(\d+)/m)) / 1e6;

/** The recording and the saved brains, on any kind of disk. The serial line adds about a kilobyte a second. */
const writtenMegabytes = (pid: number): number => numberIn(`/proc/${pid}/io`, /^wchar: (\d+)/m) / 1e6;

/** Of all its threads, in user and system mode. Linux counts it in hundredths of a second. */
function processorMs(pid: number): number {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8')
    .replace(/^.*\) /, '')
    .split(' ');
  return 10 * (Number(fields[11]) + Number(fields[12]));
}
