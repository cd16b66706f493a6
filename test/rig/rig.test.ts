import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { scratch } from '../support/cli.js';
import { describeWith } from '../support/needs.js';
import { type Rig, startRig } from './rig.js';

describeWith('avr-gcc')('the emulated chip', () => {
  let rig: Rig;
  beforeAll(async () => {
    const [program, image] = ['probe.elf', 'probe.hex'].map((name) => join(scratch(), name));
    execFileSync('avr-gcc', ['-mmcu=atmega2560', '-Os', '-o', program, join(__dirname, 'probe.c')]);
    execFileSync('avr-objcopy', ['-O', 'ihex', program, image]);
    rig = await startRig({ image, stepped: true });
  });
  afterAll(() => rig.stop());

  test('wakes from sleep on time, and makes servo pulses meanwhile', async () => {
    await rig.wait(10);
    const toggles = new Set<number>();
    const unwatch = rig.watch(({ timeMs }) => toggles.add(timeMs));
    const outputs = await rig.wait(600);
    unwatch();
    const times = [...toggles].slice(0, 5);
    expect(times.map((timeMs) => timeMs - times[0])).toEqual([0, 100, 200, 300, 400]);
    expect(outputs.pulseUs[11]).toBe(1500);
    expect(outputs.watchdogResets).toBe(0);
  });

  test('is reset by its watchdog after a hang, and runs again', async () => {
    const bitten = rig.until(({ watchdogResets }) => watchdogResets === 1);
    const hung = await rig.hang();
    const delayMs = (await bitten).timeMs - hung.timeMs;
    expect(delayMs).toBeGreaterThanOrEqual(150);
    expect(delayMs).toBeLessThanOrEqual(260);
    expect((await rig.until(({ led }) => led)).watchdogResets).toBe(1);
  });
});
