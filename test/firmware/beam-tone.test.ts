import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../common/files.js';
import { startRig, type Outputs } from '../rig/rig.js';
import { scratch } from '../support/cli.js';
import { describeIf, hasProgram } from '../support/needs.js';

const ARDUINO = '/usr/share/arduino/hardware/arduino/avr';
const CORE = ['main.cpp', 'Tone.cpp', 'hooks.c', 'wiring.c', 'wiring_digital.c'];
const WEST = { beam: 2, speaker: 8 };
const EAST = { beam: 3, speaker: 9 };
const HALF_WAVE_US = 1e6 / 3200 / 2;

/** The example's sketch, with its tone cut from 15 s to 0.3 s. */
function compileSketch(pulseMs = 3) {
  const sketch = readFileSync(packagePath('examples/tone-box/tone-box.ino'), 'utf8');
  const cwd = scratch();
  writeFileSync(
    join(cwd, 'sketch.cpp'),
    `#include <Arduino.h>\n${sketch.replace('PULSES = 150, PULSE_MS = 3,', `PULSES = 3, PULSE_MS = ${pulseMs},`)}`,
  );
  const flags = `-mmcu=atmega328p -DF_CPU=16000000L -Os -I${ARDUINO}/cores/arduino -I${ARDUINO}/variants/standard`;
  const sources = CORE.map((file) => join(ARDUINO, 'cores/arduino', file));
  execFileSync('avr-gcc', [...flags.split(' '), '-std=gnu++11', '-w', 'sketch.cpp', ...sources], {
    cwd,
    stdio: 'pipe',
  });
  execFileSync('avr-objcopy', ['-O', 'ihex', 'a.out', 'sketch.hex'], { cwd });
  return join(cwd, 'sketch.hex');
}

const equipped = hasProgram('avr-gcc') && existsSync(ARDUINO);
describeIf(equipped, 'avr-gcc and arduino-core-avr')("the arena's tone box", () => {
  test('sounds 3.2 kHz once for each crossing, from the end that the robot is heading for', async () => {
    const rig = await startRig({ model: 'uno', stepped: true, image: compileSketch(100) });
    const sounding = ({ pulseUs }: Outputs) => [WEST, EAST].filter(({ speaker }) => pulseUs[speaker] > 0);
    try {
      for (const [from, to] of [
        [WEST, EAST],
        [EAST, WEST],
      ]) {
        await rig.setButton(true, from.beam);
        expect(sounding(await rig.wait(20))).toEqual([]);
        await rig.setButton(true, to.beam);
        const during = await rig.wait(20);
        expect(sounding(during)).toEqual([to]);
        expect(Math.abs(during.pulseUs[to.speaker] - HALF_WAVE_US)).toBeLessThan(10);
        expect(sounding(await rig.wait(400))).toEqual([]);
        for (const { beam } of [from, to]) await rig.setButton(false, beam);
        await rig.wait(20);
      }
    } finally {
      await rig.stop();
    }
  });

  test('pulses ten times a second', async () => {
    const rig = await startRig({ model: 'uno', stepped: true, image: compileSketch() });
    const startsMs: number[] = [];
    let sounding = false;
    rig.watch(({ pulseUs, timeMs }) => {
      if (!sounding && pulseUs[EAST.speaker] > 0) startsMs.push(timeMs);
      sounding = pulseUs[EAST.speaker] > 0;
    });
    try {
      for (const { beam } of [WEST, EAST]) {
        await rig.setButton(true, beam);
        await rig.wait(20);
      }
      await rig.wait(400);
      const period = expect.closeTo(100, -0.7);
      expect(startsMs.slice(1).map((startMs, i) => startMs - startsMs[i])).toEqual([period, period]);
    } finally {
      await rig.stop();
    }
  });
});
