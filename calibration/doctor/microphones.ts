import { tap } from 'rxjs';
import { TONE_HZ } from '../../brain/darwin-viii/hearing.js';
import { Ears } from '../../brain/senses/ear.js';
import { BinauralEar } from '../../brain/senses/hearing/binaural-ear.js';
import { wallClock } from '../../common/clock.js';
import { namesIn } from '../../common/files.js';
import { mean } from '../../common/numbers.js';
import { shellWord } from '../../common/process/shell.js';
import type { Sound } from '../../drivers/devices.js';
import { listSoundCards, soundServerBehind } from '../../drivers/sound/alsa.js';
import { isSoundFile, openMicrophones } from '../../drivers/sound/microphones.js';
import { beeperAdvice, Beepers } from './beepers.js';
import { failed, passed, warned, type Check } from './check.js';
import { deniedAccess } from './computer.js';
import { failedWith, watch } from './watch.js';

export async function checkMicrophones(microphones: { readonly device: string }): Promise<Check> {
  const ears = new Ears();
  const binaural = new BinauralEar(TONE_HZ);
  const hearsTone = (sound: Sound): boolean => {
    binaural.hear(sound);
    return binaural.tone !== null;
  };
  const beepers = new Beepers();
  const warnings: string[] = [];
  try {
    const { sound$ } = openMicrophones(microphones, wallClock, (warning) => warnings.push(warning));
    const windows = await watch(sound$.pipe(tap((sound) => beepers.add(sound))), (sound) => ({
      levels: [sound.left, sound.right].map((samples) => ears.hearOne(samples, sound.sampleRateHz).rms),
      same: sound.left.every((sample, i) => sample === sound.right[i]),
      tone: hearsTone(sound),
    }));
    const [left, right] = [0, 1].map((channel) => mean(windows.map(({ levels }) => levels[channel])));
    const tone = 2 * windows.filter(({ tone }) => tone).length > windows.length ? ", hearing Darwin VIII's tone" : '';
    const levels = `${microphones.device}, RMS ${left.toFixed(4)} left and ${right.toFixed(4)} right${tone}`;
    if (left === 0 || right === 0)
      return failed(
        'microphones',
        `${levels}. A channel is dead or muted, or has no microphone.`,
        'alsamixer -V capture',
      );
    const fragile = isSoundFile(microphones.device) ? undefined : await checkName(microphones.device, levels, warnings);
    if (fragile?.status === 'failed') return fragile;
    const tooClose = beeperAdvice(beepers.pitchesHz());
    if (tooClose) return warned('microphones', `${levels}. ${tooClose}`, 'reentry listen RECORDING');
    if (!windows.every(({ same }) => same)) return fragile ?? passed('microphones', levels);
    return warned('microphones', `${levels}. The channels are identical: use a stereo input.`, 'arecord -L');
  } catch (error) {
    if (isSoundFile(microphones.device))
      return failedWith('microphones', error, `ls -l ${shellWord(microphones.device)}`);
    return (await deniedSound()) ?? failedWith('microphones', error, 'arecord -L');
  }
}

/** Whether a name that records at this shell will do so for the service, and after a reboot. */
async function checkName(device: string, levels: string, warnings: readonly string[]): Promise<Check | undefined> {
  const cards = await listSoundCards();
  const rename = (choices: typeof cards): string =>
    `Set microphones.device to ${choices.map((card) => `"${card.device}"`).join(' or ') || "a card's own name"}.`;
  if (warnings.length > 0) return warned('microphones', `${levels}. ${warnings[0]} ${rename(cards)}`, 'arecord -l');
  const numbers = /^(?:plug)?hw:(?:CARD=)?(\d+)(?:,(?:DEV=)?(\d+))?/
    .exec(device)
    ?.slice(1)
    .map((text?: string) => Number(text ?? 0));
  if (numbers) {
    const same = cards.filter((card) => String(card.numbers) === String(numbers));
    return warned(
      'microphones',
      `${levels}. A card's number may change at the next boot. ${rename(same)}`,
      'arecord -l',
    );
  }
  const server = await soundServerBehind(device);
  if (server === undefined) return undefined;
  const detail = `${levels}. It records through ${server}, which a deployed robot cannot use.`;
  if (device === 'default' && cards.length === 1) {
    return warned('microphones', `${detail} It would use the only card instead. ${rename(cards)}`, 'arecord -l');
  }
  return failed('microphones', `${detail} It would be deaf. ${rename(cards)}`, 'arecord -l');
}

async function deniedSound(): Promise<Check | undefined> {
  const capture = (await namesIn('/dev/snd', /^pcm.*c$/)).at(0);
  return capture === undefined ? undefined : deniedAccess('microphones', capture);
}
