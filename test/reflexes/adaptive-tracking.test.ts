import fc from 'fast-check';
import { wrapAngle } from '../../common/numbers.js';
import { AdaptiveTracking } from '../../reflexes/adaptive-tracking.js';

const CLEAR = { obstacles: Array(8).fill(false), onBoundary: false, blockInGripper: false, conductive: false };
const NOTHING = { turn: 0, seeing: 0, colour: 0, colourLeft: 0 };
const HALF_VIEW_RAD = 0.5;
const TICK_S = 0.02;

test('however strong its motors, it ends a half turn facing the colour, and comes to need no search', () => {
  fc.assert(
    fc.property(fc.double({ min: 0.7, max: 1.3, noNaN: true }), (strength) => {
      const tracking = new AdaptiveTracking();
      for (let turn = 0; turn < 12; turn++) {
        let yawRad = 0;
        tracking.act(20, { ...CLEAR, onBoundary: true }, { ...NOTHING, colour: 0.1 });
        while (tracking.state.manoeuvre !== 'none') {
          const colourLeft = wrapAngle(Math.PI - yawRad) / HALF_VIEW_RAD;
          const drives = Math.abs(colourLeft) < 1 ? { ...NOTHING, colour: 0.02, colourLeft } : NOTHING;
          yawRad += strength * TICK_S * tracking.act(20, CLEAR, drives).turnRadPerS;
        }
        expect(Math.abs(Math.PI - yawRad)).toBeLessThan(0.1);
      }
      expect(Math.abs(strength * tracking.state.turnGain - 1)).toBeLessThan(0.05);
    }),
    { numRuns: 20 },
  );
});

test('at whatever angle it meets a 5 cm tape, it stays inside', () => {
  fc.assert(
    fc.property(fc.double({ min: 0.1, max: Math.PI - 0.1, noNaN: true }), (startRad) => {
      const tracking = new AdaptiveTracking();
      let [yM, yawRad, furthestM] = [-0.12, startRad, -1]; // the tape runs from y = 0 to 0.05
      for (let tick = 0; tick < 1500; tick++) {
        const sensorM = yM + 0.1 * Math.sin(yawRad);
        const action = tracking.act(20, { ...CLEAR, onBoundary: sensorM >= 0 && sensorM < 0.05 }, NOTHING);
        yawRad += TICK_S * action.turnRadPerS;
        yM += TICK_S * action.forwardMps * Math.sin(yawRad);
        furthestM = furthestM > yM ? furthestM : yM;
      }
      expect(furthestM).toBeLessThan(0);
    }),
  );
});

test('it waits for an obstacle to pass, and turns away from one that stays', () => {
  const blocked = { ...CLEAR, obstacles: CLEAR.obstacles.with(0, true) };
  const tracking = new AdaptiveTracking();
  const speeds = (surroundings: typeof CLEAR, ticks: number) =>
    new Set(Array.from({ length: ticks }, () => Math.sign(tracking.act(20, surroundings, NOTHING).forwardMps)));
  expect(speeds(blocked, 40)).toEqual(new Set([0]));
  expect(speeds(CLEAR, 5)).toEqual(new Set([1]));
  expect(speeds(blocked, 60)).toEqual(new Set([0, -1]));
});
