// The part of firmata-io that we use. The package has no types.
declare module 'firmata-io' {
  import { EventEmitter } from 'node:events';

  export class Firmata extends EventEmitter {
    constructor(transport: EventEmitter & { write(bytes: Buffer, done: () => void): void });
    readonly firmware: { name?: string; version?: { major: number; minor: number } };
    readonly pins: { supportedModes: number[] }[];
    readonly analogPins: number[];
    readonly reportVersionTimeoutId: NodeJS.Timeout;
    reportAnalogPin(channel: number, on: 0 | 1): void;
    reportDigitalPin(pin: number, on: 0 | 1): void;
    updateDigitalPort(pin: number, level: 0 | 1): void;
    queryPinState(pin: number, answered: () => void): void;
    reset(): void;
  }
}
