import type { Call } from '../../brain/engine/heap.js';
import { sum } from '../../common/numbers.js';
import { below, randomStream, uniform, type Random } from '../../common/random.js';
import type { Sound } from '../../drivers/devices.js';
import { SimulatorHeap } from '../heap.js';
import type { NoiseClip } from '../scenery.js';
import type { Pose, Tone, World } from '../world.js';
import { drawAcoustics, type Acoustics } from './acoustics.js';
import { Echoes } from './echoes.js';
import { hiss, motorNoise, recordedNoise, roomNoise } from './noises.js';
import { amplitudeOf, cosine, SAMPLE_RATE_HZ, SAMPLES, sine, SOUND_SPEED_MPS } from './waves.js';

export type { NoiseClip };

interface WheelSpeeds {
  readonly leftMps: number;
  readonly rightMps: number;
}

/** 3 ms. */
const PULSE_SAMPLES = 48;
/** A recorder hands sound over in blocks, so the newest 100 ms ends up to 40 ms before the cycle does. */
const MOST_LATE_SAMPLES = 640;
/** The microphones' own noise, as an RMS. */
const HISS = amplitudeOf(-66);
/** The room's noise comes from three directions: straight, and as two echoes. */
const NOISE_PATHS = [
  { gain: 0.75, delaySamples: 0 },
  { gain: 0.5, delaySamples: 211 },
  { gain: 0.43, delaySamples: 587 },
];
const MOTOR_MPS = 0.06;
/** A motor's amplitude at the ear on its own side, and at the other. Both motors together have a power of 1. */
const MOTOR_GAINS = { near: 0.8, far: 0.6 };

/**
 * What two microphones record in an echoing, noisy room. It leaves out furniture, the robot's own body, a speaker's ringing,
 * and the fraction of a second in which echoes build up and die away.
 */
export class RoomSound {
  /** All that changes, as JSON. Time is counted here, since a body's clock starts again when a run resumes. */
  readonly state: { captures: number; readonly random: Random };
  readonly acoustics: Acoustics;
  /** The sound at each ear as it is summed, and as it is handed out. */
  private readonly ears: readonly Float32Array[];
  private readonly recorded = [new Float32Array(SAMPLES), new Float32Array(SAMPLES)];
  /** For each side. */
  private readonly kernels: readonly Record<'addNoise' | 'addMotor' | 'digitise', Call>[];
  private readonly echoes: Echoes;
  /** Of each loop, in samples. */
  private readonly lengths: Record<'noise' | 'motor' | 'hiss', number>;
  private readonly noiseBearingsTurns: readonly number[];
  /** The tone's cosine and sine at each sample. */
  private readonly carrier = new Float32Array(2 * SAMPLES);
  /** The changes, from sample to sample, of one ear's complex amplitude. */
  private readonly steps = new Float64Array(2 * SAMPLES);
  /** Where the last capture of a stream ended, and how far into its loop each motor had got. */
  private readonly streamed = { endSample: 0, motorsAt: [0, 0] };

  /** `noise` is looped in place of the room's own. `fixed` overrules what the seed would draw. */
  constructor(
    private readonly world: Pick<World, 'room' | 'tones'>,
    seed: number,
    noise?: NoiseClip,
    fixed: Partial<Acoustics> = {},
  ) {
    this.acoustics = { ...drawAcoustics(seed), ...fixed };
    this.state = { captures: 0, random: randomStream(seed, 'room sound') };
    const random = randomStream(seed, 'room echoes');
    this.noiseBearingsTurns = NOISE_PATHS.map(() => uniform(random));
    this.echoes = new Echoes(world.room, this.acoustics, random);
    const loops = [
      noise ? recordedNoise(noise) : roomNoise(randomStream(seed, 'room noise')),
      endless(motorNoise(randomStream(seed, 'motor noise'))),
      hiss(randomStream(seed, 'hiss')),
    ];
    const heap = new SimulatorHeap(8 * SAMPLES + sum(loops.map((loop) => loop.byteLength)));
    const [room, motor, capsule] = loops.map((loop) => heap.copyOf(loop));
    const ears = (this.ears = [heap.floats(SAMPLES), heap.floats(SAMPLES)]);
    const { near, far } = MOTOR_GAINS;
    this.lengths = { noise: room.length, motor: motor.length - 1, hiss: capsule.length };
    this.kernels = ears.map((ear, side) => ({
      addNoise: heap.bind('addScaled', room, ear),
      addMotor: heap.bind('addMotor', motor, this.lengths.motor, ear, ears[1 - side], SAMPLES, near, far),
      digitise: heap.bind('digitise', ear, SAMPLES, amplitudeOf(this.acoustics.gainsDb[side]), capsule, HISS),
    }));
  }

  /** The next capture reuses the memory. */
  capture(head: Pose, wheelSpeeds: WheelSpeeds, timeMs: number): Sound {
    const { state } = this;
    const firstSample = ++state.captures * SAMPLES - below(state.random, MOST_LATE_SAMPLES);
    return this.record(head, wheelSpeeds, timeMs, firstSample, () => below(state.random, this.lengths.motor));
  }

  /** Only what has sounded since the last call, at most 100 ms ago. The pieces join without a seam. */
  stream(head: Pose, wheelSpeeds: WheelSpeeds, timeMs: number): Sound {
    const { streamed } = this;
    const length = this.lengths.motor;
    const endSample = Math.round((timeMs * SAMPLE_RATE_HZ) / 1000);
    const fresh = Math.min(SAMPLES, endSample - streamed.endSample);
    streamed.endSample = endSample;
    const sound = this.record(head, wheelSpeeds, timeMs, endSample + SAMPLES, (side, pace) => {
      streamed.motorsAt[side] = (streamed.motorsAt[side] + fresh * pace) % length;
      return streamed.motorsAt[side] + length - ((SAMPLES * pace) % length);
    });
    return { ...sound, left: sound.left.subarray(SAMPLES - fresh), right: sound.right.subarray(SAMPLES - fresh) };
  }

  private record(
    head: Pose,
    wheelSpeeds: WheelSpeeds,
    timeMs: number,
    firstSample: number,
    motorStart: (side: number, pace: number) => number,
  ): Sound {
    const { ears, recorded, acoustics, kernels } = this;
    const level = amplitudeOf(acoustics.toneDbfs);
    for (const samples of ears) samples.fill(0);
    for (const tone of this.world.tones()) {
      this.echoes.trace(tone, head);
      this.tune(tone, firstSample);
      for (const ear of [0, 1]) this.addTone(ear, tone, level * tone.amplitude, firstSample % SAMPLES);
    }
    this.addNoise(head, level * Math.SQRT1_2 * amplitudeOf(-acoustics.snrDb), firstSample);
    const motorRms = level * Math.SQRT1_2 * amplitudeOf(-acoustics.motorSnrDb);
    for (let side = 0; side < 2; side++) {
      // A motor's pitch goes as its speed, and so does its power.
      const pace = Math.abs(side === 0 ? wheelSpeeds.leftMps : wheelSpeeds.rightMps) / MOTOR_MPS;
      const start = motorStart(side, pace);
      if (pace > 0) kernels[side].addMotor(start, pace, motorRms * Math.sqrt(pace));
    }
    for (let ear = 0; ear < 2; ear++) {
      kernels[ear].digitise(below(this.state.random, this.lengths.hiss - SAMPLES));
      recorded[ear].set(ears[ear]);
    }
    return { timeMs, sampleRateHz: SAMPLE_RATE_HZ, left: recorded[0], right: recorded[1] };
  }

  private tune(tone: Tone, firstSample: number): void {
    const { carrier } = this;
    const turnsPerSample = this.turnsPerSample(tone);
    const firstTurns = (firstSample * turnsPerSample) % 1;
    for (let i = 0; i < SAMPLES; i++) {
      carrier[2 * i] = cosine(firstTurns + i * turnsPerSample);
      carrier[2 * i + 1] = sine(firstTurns + i * turnsPerSample);
    }
  }

  private turnsPerSample(tone: Tone): number {
    return (tone.frequencyHz * this.acoustics.detuning) / SAMPLE_RATE_HZ;
  }

  /** The room is taken to have settled, so a pulse comes with the echoes of all the pulses before it. */
  private addTone(ear: number, tone: Tone, amplitude: number, sincePulse: number): void {
    const { steps, carrier, acoustics } = this;
    const { lengthsM, gains, leftward } = this.echoes;
    const turnsPerSample = this.turnsPerSample(tone);
    const outward = ear === 0 ? 1 : -1;
    steps.fill(0);
    for (let path = 0; path < gains.length; path++) {
      const near = outward * leftward[path];
      const delaySamples = ((lengthsM[path] - (near * acoustics.spacingM) / 2) * SAMPLE_RATE_HZ) / SOUND_SPEED_MPS;
      const gain = amplitude * gains[path] * (1 + acoustics.shadow * near);
      const re = gain * cosine(delaySamples * turnsPerSample);
      const im = gain * sine(delaySamples * turnsPerSample);
      if (tone.pulsed) this.addPulse(delaySamples + 2 * SAMPLES - sincePulse, re, im);
      else this.addStep(0, re, im);
    }
    const samples = this.ears[ear];
    for (let i = 0, re = 0, im = 0; i < SAMPLES; i++) {
      re += steps[2 * i];
      im += steps[2 * i + 1];
      samples[i] += re * carrier[2 * i] + im * carrier[2 * i + 1];
    }
  }

  /** A pulse that runs past the capture's end is also the end of the pulse before. */
  private addPulse(at: number, re: number, im: number): void {
    const start = at - SAMPLES * Math.floor(at / SAMPLES);
    const end = start + PULSE_SAMPLES;
    this.addStep(start, re, im);
    if (end >= SAMPLES) this.addStep(0, re, im);
    this.addStep(end >= SAMPLES ? end - SAMPLES : end, -re, -im);
  }

  /** A step between two samples is shared between them. */
  private addStep(at: number, re: number, im: number): void {
    const { steps } = this;
    const whole = Math.floor(at);
    const late = at - whole;
    steps[2 * whole] += (1 - late) * re;
    steps[2 * whole + 1] += (1 - late) * im;
    if (whole + 1 === SAMPLES) return;
    steps[2 * whole + 2] += late * re;
    steps[2 * whole + 3] += late * im;
  }

  private addNoise(head: Pose, rms: number, firstSample: number): void {
    const { spacingM, shadow } = this.acoustics;
    NOISE_PATHS.forEach(({ gain, delaySamples }, path) => {
      const leftward = sine(this.noiseBearingsTurns[path] - head.yawRad / (2 * Math.PI));
      const leadSamples = Math.round((leftward * spacingM * SAMPLE_RATE_HZ) / SOUND_SPEED_MPS);
      const from = firstSample - delaySamples;
      this.addNoisePath(0, from + leadSamples, rms * gain * (1 + shadow * leftward));
      this.addNoisePath(1, from, rms * gain * (1 - shadow * leftward));
    });
  }

  private addNoisePath(ear: number, from: number, gain: number): void {
    const length = this.lengths.noise;
    for (let done = 0, at = from % length; done < SAMPLES; done += length - at, at = 0) {
      this.kernels[ear].addNoise(at, done, Math.min(SAMPLES - done, length - at), gain);
    }
  }
}

/** With its first sample again at its end. */
function endless(loop: Float32Array): Float32Array {
  const longer = new Float32Array(loop.length + 1);
  longer.set(loop);
  longer[loop.length] = loop[0];
  return longer;
}
