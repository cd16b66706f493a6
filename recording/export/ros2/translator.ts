/**
 * Turns a recording's entries into standard ROS 2 messages. A topic is there only if the recording has something for it.
 *
 * - Senses: camera/image_raw, sound/samples (windows that need not join up), sound/rate_hz, sonar, scan, volts/NAME, button.
 * - Commands: cmd_vel (worked out from the duties, so only as true as the calibration), duties, servos (from 0 to π).
 * - Brain: drives/NAME, touch/NAME, areas/NAME/rates, areas/NAME/phases.
 * - Run: cycle, stage, mode, conditions/NAME, measures/NAME, manifest, result, /rosout.
 * - Simulator: pose, arena, /tf. There is no CameraInfo and no odometry. /tf_static puts the sensors at the body's centre.
 *
 * Time is the date at which the run began, plus the body's clock. Ranges count from the body's edge, so rviz draws them too
 * near. The types are Jazzy's, whose Range has a last field, `variance`, that Humble's lacks.
 */
import type { Area, StereoSound } from '../../../brain/brain.js';
import type { Command } from '../../../controller/run/pilot.js';
import type { Echo, Reading } from '../../../drivers/devices.js';
import { FARTHEST_M } from '../../../drivers/own/sectors.js';
import type { Entry } from '../../journal.js';
import type { Manifest } from '../../manifest.js';
import type { Stamp } from '../../mcap/output.js';
import type { Publication } from './bag-writer.js';
import { commandedMotion } from '../../../calibration/commanded-motion.js';
import { bodyTransform, FRAMES, markersOf, poseOf, sensorTransforms } from './geometry.js';
import { wholeText, type TypeName } from './message-types.js';

/** Above all for `cmd_vel`: a bag that is played must not drive a robot that happens to be listening. */
const NAMESPACE = '/reentry';
/** The constants of rcl_interfaces/Log. */
const LOG_LEVELS = { info: 20, warning: 30, error: 40 };
/** From the HC-SR04's data sheet. Its kind of radiation is ultrasound. */
const SONAR = { radiation_type: 0, field_of_view: Math.PI / 6, min_range: 0.02, max_range: 4 };

const own = (name: string, type: TypeName, message: object): Publication => ({
  topic: `${NAMESPACE}/${name}`,
  type,
  message,
});
const numeric = (name: string, data: number): Publication => own(name, 'std_msgs/Float64', { data });

export class Translator {
  private readonly held = new Map<string, unknown>();
  private readonly tokens = new Map<string, string>();

  constructor(private readonly manifest: Manifest) {}

  /** What comes before the first entry. */
  opening(stamp: Stamp): Publication[] {
    const mounts = { topic: '/tf_static', type: 'tf2_msgs/TFMessage', message: sensorTransforms(stamp) } as const;
    return [
      ...this.onChange('manifest', JSON.stringify(this.manifest)),
      ...(this.manifest.body ? [{ ...mounts, latched: true }] : []),
    ];
  }

  translate({ topic, data, cycle }: Entry, stamp: Stamp): Publication[] {
    switch (topic) {
      case 'camera': {
        const { width, height, rgb } = data;
        const header = { stamp, frame_id: FRAMES.camera };
        const image = { header, width, height, encoding: 'rgb8', step: 3 * width, data: rgb };
        return [own('camera/image_raw', 'sensor_msgs/Image', image)];
      }
      case 'sound':
        return [...this.onChange('sound/rate_hz', data.sampleRateHz), samplesOf(data)];
      case 'senses':
        return [
          ...this.onChange('stage', data.stage),
          ...this.named('conditions', data.conditions).flatMap(([name, value]) => this.onChange(name, Number(value))),
          ...this.named('touch', data.touch).map(([name, value]) => numeric(name, value)),
        ];
      case 'intent':
        return this.named('drives', data).map(([name, value]) =>
          typeof value === 'number'
            ? numeric(name, value)
            : floats(name, { unit: value.length }, Float32Array.from(value)),
        );
      case 'measures':
        return this.named('measures', data).flatMap(([name, value]) => (value === null ? [] : numeric(name, value)));
      case 'commands':
        return this.command(data, stamp);
      case 'reading':
        return [...sensorsIn(data, stamp), ...this.onChange('button', data.buttonDown)];
      case 'areas':
        return imagesOf(this.nameIn('areas', data.name), data, stamp);
      case 'pose':
        return [
          own('pose', 'geometry_msgs/PoseStamped', { header: { stamp, frame_id: FRAMES.room }, pose: poseOf(data) }),
          { topic: '/tf', type: 'tf2_msgs/TFMessage', message: bodyTransform(data, stamp) },
        ];
      case 'arena':
        return [{ ...own('arena', 'visualization_msgs/MarkerArray', markersOf(data, stamp)), latched: true }];
      case 'status':
        return this.onChange('mode', data.mode);
      case 'events': {
        const message = { stamp, level: LOG_LEVELS[data.level], name: 'reentry', msg: wholeText(data.text) };
        return [{ topic: '/rosout', type: 'rcl_interfaces/Log', message, latched: true }];
      }
      case 'cycle':
        return [own('cycle', 'std_msgs/UInt32', { data: cycle })];
      case 'result':
        return this.onChange('result', JSON.stringify(data));
      case 'scores': // a report is for a page to draw
      case 'weights':
        return [];
    }
  }

  private command({ wheels, servosRad }: Command, stamp: Stamp): Publication[] {
    const { body } = this.manifest;
    if (!body) return [];
    const { forwardMps, turnRadPerS } = commandedMotion(wheels, body.calibration);
    const header = { stamp, frame_id: FRAMES.body };
    const twist = { linear: { x: forwardMps }, angular: { z: turnRadPerS } };
    const turned = Object.entries(servosRad).filter(([, angleRad]) => angleRad !== null);
    const joints = { header, name: turned.map(([name]) => name), position: turned.map(([, angleRad]) => angleRad) };
    return [
      own('cmd_vel', 'geometry_msgs/TwistStamped', { header, twist }),
      floats('duties', { side: 2 }, Float32Array.of(wheels.left, wheels.right)),
      ...(turned.length > 0 ? [own('servos', 'sensor_msgs/JointState', joints)] : []),
    ];
  }

  private onChange(name: string, value: string | number | boolean): Publication[] {
    if (Object.is(this.held.get(name), value)) return [];
    this.held.set(name, value);
    const publication =
      typeof value === 'string'
        ? own(name, 'std_msgs/String', { data: wholeText(value) })
        : own(name, typeof value === 'number' ? 'std_msgs/Float64' : 'std_msgs/Bool', { data: value });
    return [{ ...publication, latched: true }];
  }

  private named<T>(group: string, values: Readonly<Record<string, T>>): [string, T][] {
    return Object.entries(values).map(([name, value]) => [this.nameIn(group, name), value]);
  }

  /** A user may call an area or a drive anything. ROS allows letters, digits and underscores, and no digit first. */
  private nameIn(group: string, name: string): string {
    const key = `${group}/${name}`;
    const known = this.tokens.get(key);
    if (known !== undefined) return known;
    const stem = `${group}/${name.replace(/[\W_]+/g, '_').replace(/^(?![a-z])/i, 'x')}`;
    const taken = new Set(this.tokens.values());
    let token = stem;
    for (let copy = 2; taken.has(token); copy++) token = `${stem}_${copy}`;
    this.tokens.set(key, token);
    return token;
  }
}

/** `sizes` names the axes, from the outermost. */
function floats(name: string, sizes: Readonly<Record<string, number>>, data: Float32Array): Publication {
  let stride = data.length;
  const dim = Object.entries(sizes).map(([label, size]) => {
    const axis = { label, size, stride };
    stride /= size;
    return axis;
  });
  return own(name, 'std_msgs/Float32MultiArray', { layout: { dim }, data });
}

/** ROS has no standard message for sound. */
function samplesOf({ left, right }: StereoSound): Publication {
  const samples = new Float32Array(2 * left.length);
  samples.set(left);
  samples.set(right, left.length);
  return floats('sound/samples', { channel: 2, sample: left.length }, samples);
}

function imagesOf(name: string, { rows, columns, rates, phases }: Area, stamp: Stamp): Publication[] {
  const image = (part: string, encoding: string, values: Float32Array | Uint8Array): Publication =>
    own(`${name}/${part}`, 'sensor_msgs/Image', {
      ...{ header: { stamp, frame_id: FRAMES.body }, width: columns, height: rows, encoding },
      step: columns * values.BYTES_PER_ELEMENT,
      data: new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
    });
  return [image('rates', '32FC1', rates), ...(phases ? [image('phases', 'mono8', phases)] : [])];
}

/** A sensor that is not fitted has no topic. */
function sensorsIn(reading: Reading, stamp: Stamp): Publication[] {
  const { ringVolts, rangesM, sonar, floorVolts, conductivityVolts, batteryVolts, beamVolts } = reading;
  const pins = { floor: floorVolts, conductivity: conductivityVolts, battery: batteryVolts, beam: beamVolts };
  const ring = Float32Array.from(ringVolts, (volts) => volts ?? NaN);
  return [
    ...(ringVolts.some((volts) => volts !== null) ? [floats('volts/ring', { ranger: ring.length }, ring)] : []),
    ...Object.entries(pins).flatMap(([name, volts]) => (volts === null ? [] : [numeric(`volts/${name}`, volts)])),
    ...(sonar === undefined ? [] : [echoOf(sonar, stamp)]),
    ...(rangesM?.some((rangeM) => rangeM !== null) ? [scanOf(rangesM, stamp)] : []),
  ];
}

/** As REP 117 has it, +Inf is nothing in range, and NaN is no measurement. */
function echoOf(echo: Echo, stamp: Stamp): Publication {
  const range = echo === 'no echo' ? Infinity : echo === 'stuck' ? NaN : echo;
  return own('sonar', 'sensor_msgs/Range', { header: { stamp, frame_id: FRAMES.sonar }, ...SONAR, range });
}

function scanOf(rangesM: readonly (number | null)[], stamp: Stamp): Publication {
  const stepRad = (2 * Math.PI) / rangesM.length;
  return own('scan', 'sensor_msgs/LaserScan', {
    header: { stamp, frame_id: FRAMES.body },
    ...{ angle_min: 0, angle_max: 2 * Math.PI - stepRad, angle_increment: stepRad },
    ...{ range_min: 0, range_max: FARTHEST_M },
    ranges: rangesM.map((rangeM) => (rangeM === null ? NaN : rangeM >= FARTHEST_M ? Infinity : rangeM)),
  });
}
