/** Foxglove's own writer makes two calls for each element of an array, and so would double the work of recording. */
import type { Stamp } from './output.js';

interface Field {
  readonly type: string;
  readonly name: string;
  readonly isArray?: boolean;
}

/** Of a definition that has only a type and a name on each line. */
export function fieldsIn(definition: string): Field[] {
  return definition.split('\n').map((line) => {
    const [type, name] = line.split(' ');
    return { type: type.replace('[]', ''), name, isArray: type.endsWith('[]') };
  });
}

/** A flat message in ROS 1's packing. Its arrays must be typed as its fields say. */
export function packRos1(fields: readonly Field[], message: object): Uint8Array {
  const parts = fields.flatMap((field) => partsOf(field, Reflect.get(message, field.name)));
  return Buffer.concat(
    parts.map(({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength)),
  );
}

function partsOf({ type, isArray }: Field, value: unknown): ArrayBufferView[] {
  if (isArray) return counted(value as Uint8Array | Float32Array);
  switch (type) {
    case 'string':
      return counted(Buffer.from(value as string));
    case 'time':
      return [Uint32Array.of((value as Stamp).sec, (value as Stamp).nsec)];
    case 'uint32':
      return [Uint32Array.of(value as number)];
    case 'float64':
      return [Float64Array.of(value as number)];
    default:
      throw new Error(`A field of type ${type} cannot be packed`);
  }
}

const counted = (array: Uint8Array | Float32Array): ArrayBufferView[] => [Uint32Array.of(array.length), array];
