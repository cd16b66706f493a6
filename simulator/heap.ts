import { Heap } from '../brain/engine/heap.js';

/** simulator/kernels documents each one's arguments. */
type KernelName =
  | 'castRays'
  | 'coverFigure'
  | 'smearRows'
  | 'expose'
  | 'sumChannels'
  | 'develop'
  | 'addScaled'
  | 'addMotor'
  | 'digitise';

/** Memory for the simulator's kernels. Samples leave it as copies, since cloning a view of it would clone it all. */
export class SimulatorHeap extends Heap<KernelName> {
  copyOf(values: Float32Array): Float32Array {
    const copy = this.floats(values.length);
    copy.set(values);
    return copy;
  }
}
