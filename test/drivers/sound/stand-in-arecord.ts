import { standIn } from '../../support/programs.js';

export interface Card {
  id: string;
  /** `mono` gives both channels the same. */
  sound?: 'stereo' | 'mono' | 'silent';
  busy?: boolean;
}

/**
 * arecord on a Pi whose card 0 is HDMI, in the words of alsa-utils' aplay.c. On a `desktop`, `default` is PipeWire,
 * which needs a login's XDG_RUNTIME_DIR. `dmic` is an I2S microphone that nothing converts for.
 */
export function arecordOnPi(cards: Card[], desktop = false) {
  const script = `
    const cards = ${JSON.stringify(cards)};
    const option = (name) => process.argv.find((word) => word.startsWith('--' + name + '='))?.replace(/^[^=]*=/, '');
    const fail = (...lines) => { console.error(lines.join('\\n')); process.exit(1); };
    if (process.argv.includes('--list-devices')) {
      console.log('**** List of CAPTURE Hardware Devices ****');
      cards.forEach(({ id }, i) => console.log(
        'card ' + (i + 2) + ': ' + id + ' [USB ' + id + '], device 0: USB Audio [USB Audio]\\n' +
        '  Subdevices: 1/1\\n  Subdevice #0: subdevice #0'));
      process.exit(0);
    }
    const device = option('device');
    let card = cards.find(({ id }, i) => ['CARD=' + id + ',DEV=0', i + 2 + ',0'].includes(device.replace('plughw:', '')));
    if (device === 'default' && ${desktop}) {
      if (!process.env.XDG_RUNTIME_DIR) fail('arecord: main:831: audio open error: Host is down');
      card = cards[0];
    } else if (device === 'default') {
      fail('ALSA lib pcm_asym.c:105:(_snd_pcm_asym_open) capture slave is not defined',
        'arecord: main:831: audio open error: Invalid argument');
    } else if (device === 'dmic') {
      if (option('format') !== 'S32_LE') fail('arecord: set_params:1352: Sample format non available', 'Available formats:', '- S32_LE');
      card = {};
    }
    if (!card) fail('arecord: main:831: audio open error: No such device');
    if (card.busy) fail('arecord: main:831: audio open error: Device or resource busy');
    const [Samples, full] = option('format') === 'S32_LE' ? [Int32Array, 2 ** 31] : [Int16Array, 2 ** 15];
    const levels = { stereo: [0.5, 0.25], mono: [0.5, 0.5], silent: [0, 0] }[card.sound ?? 'stereo'];
    const period = Samples.from({ length: 3840 }, (_, i) => full * levels[i % 2] * Math.sin((2 * Math.PI * (i >> 1)) / 15));
    console.error("Recording raw data 'stdin' : Signed 16 bit Little Endian, Rate 48000 Hz, Stereo");
    if (option('samples')) process.exit(0);
    setInterval(() => write(Buffer.from(period.buffer)), 40);`;
  return standIn('arecord', script);
}
