/** The host's half of the dead-man in reentry's firmware. firmware/protocol.h describes the messages. */
import type { Cutoff } from '../../devices.js';
import { END_SYSEX, START_SYSEX } from '../serial/framing.js';
import type { SerialLine } from '../serial/serial-line.js';
import { type BoardSettings, motorPins, type MotorWiring } from '../settings.js';

const [CONFIGURE, HEARTBEAT, STATUS] = [0x01, 0x02, 0x03];
/** The configure message's short form, which is all that firmware 1.0 knows, and its full form. */
const FORMS = [
  { key: 0x52, pinCount: 2 },
  { key: 0x4d, pinCount: 7 },
];
const DATA_MASK = 0x7f;
const NO_PIN = 127;
const [STATE_ARMED, STATE_CUT_BY_BUTTON] = [1, 3];
/** Half a second of the board's status reports. If none of them confirms an order to arm, the order was lost. */
const MAX_OUTDATED_STATUSES = 25;

export const HEARTBEAT_MESSAGE = [START_SYSEX, HEARTBEAT, END_SYSEX];

/** Names the button's and the motors' pins. A ticket from 1 to 127 also arms, and 0 disarms. */
export function configureMessage(ticket: number, buttonPin: number | null, pins: readonly number[]): number[] {
  const { key, pinCount } = FORMS[pins.length > FORMS[0].pinCount ? 1 : 0];
  const padding = Array<number>(pinCount - pins.length).fill(NO_PIN);
  const body = [CONFIGURE, key, ticket, buttonPin ?? NO_PIN, ...pins, ...padding];
  return [START_SYSEX, ...body, -body.reduce((sum, byte) => sum + byte) & DATA_MASK, END_SYSEX];
}

export class Guard {
  /** Why the board has cut the wheels since they were last armed. */
  cutBy: Cutoff | undefined;
  private ticket = 0;
  private outdatedStatuses = 0;

  constructor(
    private readonly line: SerialLine,
    private readonly settings: BoardSettings,
    private readonly takesEveryPin: boolean,
  ) {}

  get armed(): boolean {
    return this.ticket !== 0 && !this.cutBy;
  }

  /** Tells the board its wiring, and leaves it disarmed. */
  start(onCut: (cutBy: Cutoff) => void): void {
    this.line.on('data', (message: Uint8Array) => {
      if (message[0] !== START_SYSEX || message[1] !== STATUS || message[4] !== END_SYSEX) return;
      if (!this.armed) return;
      this.cutBy = this.cutoffIn(message[2], message[3]);
      if (this.cutBy) onCut(this.cutBy);
    });
    this.configure();
  }

  arm(): void {
    this.ticket = (this.ticket % DATA_MASK) + 1;
    this.cutBy = undefined;
    this.outdatedStatuses = 0;
    this.configure();
  }

  heartbeat(): void {
    this.line.write(Buffer.from(HEARTBEAT_MESSAGE));
  }

  private configure(): void {
    const { buttonPin, leftMotor, rightMotor } = this.settings;
    const pins = this.takesEveryPin ? motorPins(this.settings) : [leftMotor, rightMotor].map(pinToName);
    this.line.write(Buffer.from(configureMessage(this.ticket, buttonPin, pins)));
  }

  private cutoffIn(ticket: number, state: number): Cutoff | undefined {
    if (ticket !== this.ticket) return ++this.outdatedStatuses > MAX_OUTDATED_STATUSES ? 'dead-man' : undefined;
    this.outdatedStatuses = 0;
    if (state === STATE_ARMED) return undefined;
    return state === STATE_CUT_BY_BUTTON ? 'button' : 'dead-man';
  }
}

/** Firmware 1.0 takes one pin for each wheel, and cuts every PWM pin besides. So a direction pin is the one to name. */
function pinToName(motor: MotorWiring): number {
  if (motor.kind === 'continuous-servo') return motor.servoPin;
  return motor.kind === 'one-direction-pin' ? motor.directionPin : motor.in1Pin;
}
