import { resolve } from 'node:path';
import { wallClock } from '../../common/clock.js';
import { InputError } from '../../common/errors.js';
import { shellWord } from '../../common/process/shell.js';
import { progressBar, say } from '../../common/process/terminal.js';
import { wheellessPlatform } from '../../controller/run/wheelless-platform.js';
import type { Platform } from '../../controller/run/embodied-run.js';
import { footageLesson } from '../../controller/run/footage-lesson.js';
import type { SavedBrain } from '../../controller/run/saved-run.js';
import { openCamera } from '../../drivers/camera/camera.js';
import { openMicrophones } from '../../drivers/sound/microphones.js';
import { ONLY_CARDS } from '../../experiments/guidance.js';
import { optionsFor, type Footage } from '../../experiments/seeker/teaching/footage.js';
import { readBrain } from '../../recording/brain-file.js';
import { isTableFile } from '../../recording/inputs/experiment-file.js';
import { readFootage } from '../../recording/inputs/footage.js';
import { planRun } from '../../recording/plan.js';
import { runCommand, runEmbodied, type RunCommandFlags } from './run.js';

export interface TeachFlags extends Partial<RunCommandFlags> {
  readonly thing?: string;
  readonly from?: string;
  readonly without?: string;
  readonly camera?: string;
  readonly microphones?: string;
}

/** A run of `lesson` for a thing, or of `teaching` for the cards. */
export async function teachCommand(words: readonly string[], typed: TeachFlags): Promise<void> {
  const flags = { ...typed, command: 'teach' };
  const { robot, from, without, brain } = flags;
  if (without !== undefined && from === undefined) {
    throw new InputError('--without gives only the room. Add --from, with a video or a folder that shows the thing.');
  }
  if (words.length > 0 && !words[0].startsWith('-')) {
    const advice =
      from === undefined
        ? `To teach a thing, name it with --thing ${shellWord(words[0])}, and any video of it with --from.`
        : '--from and --without each take one path. For several files, name their folder.';
    throw new InputError(
      `teach does not know what to do with ${JSON.stringify(words[0])}. ${advice} Put quotes round anything with a space in it.`,
    );
  }
  const saved = brain === undefined || isTableFile(brain) ? undefined : await readBrain(brain);
  const live = (experiment: readonly string[]): Promise<void> =>
    runCommand(
      [...experiment, ...words],
      { ...flags, robot: robot ?? 'desk', dashboard: true },
      robot === undefined ? () => withWebcam(flags) : undefined,
    );
  if (flags.thing === undefined && from === undefined && saved?.model !== 'seeker') {
    say(ONLY_CARDS);
    return live(['teaching']);
  }

  if (flags.microphones !== undefined) throw new InputError('The seeker has no ears. Leave out --microphones.');
  const lesson = ['lesson', ...nameWords(flags, saved)];
  if (from !== undefined) return teachFromFootage(from, lesson, words, flags);
  return live([...lesson, ...(robot === undefined ? ['--no-turn'] : robot === 'sim' ? ['--by-hand'] : [])]);
}

/** The option that names the thing. It first checks that any saved brain can learn that thing. */
function nameWords({ thing, brain = '' }: TeachFlags, saved: SavedBrain | undefined): string[] {
  if (saved && saved.model !== 'seeker') {
    const why = saved.model === 'darwin-viii' ? ONLY_CARDS : 'Only the seeker learns any thing.';
    throw new InputError(`${brain} holds a ${saved.model} brain, so leave out --brain. ${why}`);
  }
  const known = saved?.run.experiment === 'lesson' ? String(saved.run.options.thing) : undefined;
  if (known !== undefined && thing !== undefined && thing.trim().toLowerCase() !== known.toLowerCase()) {
    say(
      `warning: this brain knows the ${known}, and will take the ${thing} for more of the same. For a new thing, leave out --brain.`,
    );
  }
  return thing === undefined ? [] : [`--thing=${thing}`];
}

async function teachFromFootage(
  from: string,
  lesson: readonly string[],
  words: readonly string[],
  typedFlags: TeachFlags,
): Promise<void> {
  const flags = { ...typedFlags, robot: 'desk', again: 'lesson' };
  // A slip in the options is refused before a long video is decoded.
  await planRun([...lesson, ...words], flags);
  const footage = await footageAt(from, flags.without);
  const { roomCycles, thingCycles } = optionsFor(footage);
  const lengths = ['--no-turn', `--room-cycles=${roomCycles}`, `--thing-cycles=${thingCycles}`];
  const { plan, experiment: planned } = await planRun([...lesson, ...lengths, ...words], flags);
  const { experiment, platform } = footageLesson(footage, planned, plan.options);
  return runEmbodied(plan, experiment, flags, platform);
}

async function footageAt(from: string, without: string | undefined): Promise<Footage> {
  const read = async (path: string): Promise<Footage['thing']> => {
    const bar = progressBar();
    const progress = (share: number): void =>
      share > 0 && process.stderr.isTTY ? bar.update(share, 'reading') : undefined;
    const pictures = await readFootage(path, { warn: (text) => say(`warning: ${text}`), progress }).finally(() =>
      bar.stop(),
    );
    say(`${pictures.length} ${pictures.length === 1 ? 'picture' : 'pictures'} from ${path}`);
    return pictures;
  };
  if (without !== undefined && resolve(without) === resolve(from)) {
    throw new InputError(`--from and --without both name ${from}. Give --without pictures that lack the thing.`);
  }
  const thing = await read(from);
  if (without === undefined)
    say('With --without, and pictures of the room alone, it would mistake less for the thing.');
  return { thing, room: without === undefined ? [] : await read(without) };
}

function withWebcam({ camera = '/dev/video0', microphones }: TeachFlags): Platform {
  const source = camera.replace(/^\d+$/, '/dev/video$&');
  return wheellessPlatform({
    camera: openCamera({ source, backend: 'auto', exposure: 'auto' }, wallClock, { warn: say }),
    microphones: microphones === undefined ? undefined : openMicrophones({ device: microphones }, wallClock, say),
  });
}
