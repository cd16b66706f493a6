import { Ear } from '../../brain/senses/ear.js';
import { wallClock } from '../../common/clock.js';
import { mean } from '../../common/numbers.js';
import { shellWord } from '../../common/shell.js';
import { isSoundFile, openMicrophones } from '../../drivers/sound/microphones.js';
import { failed, passed, warned, type Check } from './check.js';
import { deniedAccess } from './computer.js';
import { failedWith, namesIn, watch } from './watch.js';

export async function checkMicrophones(microphones: { readonly device: string }): Promise<Check> {
  const ear = new Ear();
  const rmsOf = (samples: Float32Array, rateHz: number): number => {
    ear.hear(samples, rateHz);
    return ear.rms;
  };
  try {
    const stretches = await watch(openMicrophones(microphones, wallClock).sound$, ({ left, right, sampleRateHz }) => ({
      levels: [rmsOf(left, sampleRateHz), rmsOf(right, sampleRateHz)],
      same: left.every((sample, i) => sample === right[i]),
    }));
    const [left, right] = [0, 1].map((channel) => mean(stretches.map(({ levels }) => levels[channel])));
    const levels = `${microphones.device}, RMS ${left.toFixed(4)} left and ${right.toFixed(4)} right`;
    if (left === 0 || right === 0)
      return failed('microphones', `${levels}. A channel is dead or muted.`, 'alsamixer -V capture');
    if (!stretches.every(({ same }) => same)) return passed('microphones', levels);
    return warned('microphones', `${levels}. The channels are identical: use a stereo input.`, 'arecord -L');
  } catch (error) {
    if (isSoundFile(microphones.device))
      return failedWith('microphones', error, `ls -l ${shellWord(microphones.device)}`);
    return (await deniedSound()) ?? failedWith('microphones', error, 'arecord -L');
  }
}

async function deniedSound(): Promise<Check | undefined> {
  const capture = (await namesIn('/dev/snd', /^pcm.*c$/)).at(0);
  return capture === undefined ? undefined : deniedAccess('microphones', capture);
}
