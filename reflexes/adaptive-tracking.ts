import { clamp } from '../common/numbers.js';
import type { Action, Behaviour, Drives, Surroundings } from './behaviour.js';
import { advance, hold, spin, type Step } from './sequence.js';
import { blockedAhead } from './stop-rules.js';
import { backUp, cruise, seesSomething, SPIN_RAD_PER_S } from './tracking.js';

/** The camera and V4 need this long to show what a turn has brought into view. */
const LOOK_MS = 400;
/** To the left, to the right and back, which covers a half turn that was a third too short or too long. */
const SEARCH_RAD = [0.7, -1.4, 0.7];
const SEARCH_RAD_PER_S = 0.6;
/** What the robot steers in this time after a half turn is taken for that turn's error. */
const CORRECTION_MS = 2500;
/** The share of each error that is taken out. The rest averages away the pull of whichever shape is preferred. */
const ADAPTATION = 0.3;
const TURN_GAIN = { least: 0.5, most: 2 };
/** By then a sensor that is swinging inward has left the tape. */
const CLEAR_OF_TAPE_RAD = 0.15;

type Manoeuvre = 'none' | 'quarter turn' | 'swinging back' | 'half turn' | 'search' | 'correction';

/**
 * `Tracking` for a real floor. There are no encoders, and a turn that goes by time shortens as the battery sags. So, as
 * a saccade adapts to the correction that follows it (McLaughlin 1967), each half turn is tuned by the steering after the
 * last. It knows only that something is in view, and where the colliculus steers.
 */
export class AdaptiveTracking implements Behaviour {
  readonly state = {
    steps: [] as Step[],
    aboutTurns: 0,
    manoeuvre: 'none' as Manoeuvre,
    /** Since the manoeuvre began. A search and the correction after it count as one. */
    turnedRad: 0,
    correctingMs: 0,
    turnGain: 1,
  };

  act(elapsedMs: number, surroundings: Surroundings, drives: Drives): Action {
    const { state } = this;
    advance(state.steps, elapsedMs);
    const turning = state.steps.length > 0 && state.manoeuvre !== 'search';
    if (!turning && (surroundings.onBoundary || blockedAhead(surroundings))) this.turnBack(seesSomething(drives));
    else this.goOn(elapsedMs, surroundings.onBoundary, seesSomething(drives));
    const action = state.steps.at(0)?.action ?? cruise(drives);
    state.turnedRad += (action.turnRadPerS * elapsedMs) / 1000;
    return action;
  }

  private turnBack(seeing: boolean): void {
    const { turnGain } = this.state;
    if (seeing) this.state.aboutTurns++;
    if (seeing) this.begin('half turn', [...backUp(), spin(turnGain * Math.PI, SPIN_RAD_PER_S), hold(LOOK_MS)]);
    else this.begin('quarter turn', [...backUp(), spin((turnGain * Math.PI) / 2, SPIN_RAD_PER_S)]);
  }

  private goOn(elapsedMs: number, onBoundary: boolean, seeing: boolean): void {
    const { state } = this;
    const { manoeuvre, steps, turnedRad, turnGain } = state;
    if (manoeuvre === 'quarter turn' && onBoundary && turnedRad > CLEAR_OF_TAPE_RAD) {
      // The sensor is swinging outward, and would end beyond the tape, with nothing to keep the robot in.
      this.begin('swinging back', [spin(-turnedRad - (turnGain * Math.PI) / 2, SPIN_RAD_PER_S)]);
    } else if (manoeuvre === 'half turn' && steps.length === 0) {
      this.begin('search', seeing ? [] : SEARCH_RAD.map((angleRad) => spin(angleRad, SEARCH_RAD_PER_S)));
    } else if (manoeuvre === 'search' && seeing) {
      Object.assign(state, { manoeuvre: 'correction', steps: [], correctingMs: 0 });
    } else if (manoeuvre === 'correction') {
      if ((state.correctingMs += elapsedMs) < CORRECTION_MS) return;
      state.turnGain = clamp(turnGain + (ADAPTATION * turnedRad) / Math.PI, TURN_GAIN.least, TURN_GAIN.most);
      state.manoeuvre = 'none';
    } else if (steps.length === 0) state.manoeuvre = 'none';
  }

  private begin(manoeuvre: Manoeuvre, steps: Step[]): void {
    Object.assign(this.state, { manoeuvre, steps, turnedRad: 0 });
  }
}
