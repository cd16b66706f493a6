import type { Senses } from '../../brain/brain.js';

/**
 * Puts samples in memory that another thread can read in place, and reuses it at the next call. Posted copies would pile
 * up by tens of megabytes in the brain's thread, which allocates too little ever to collect them.
 */
export function sensesSharer(): (senses: Senses) => Senses {
  const [rgb, left, right] = [sharer(), sharer(), sharer()];
  return ({ picture, sound, touch }) => ({
    picture: picture && { ...picture, rgb: new Uint8Array(rgb(picture.rgb)) },
    sound: sound && { ...sound, left: new Float32Array(left(sound.left)), right: new Float32Array(right(sound.right)) },
    touch,
  });
}

function sharer(): (samples: ArrayBufferView) => SharedArrayBuffer {
  let shared = new SharedArrayBuffer(0);
  return ({ buffer, byteOffset, byteLength }) => {
    if (shared.byteLength !== byteLength) shared = new SharedArrayBuffer(byteLength);
    new Uint8Array(shared).set(new Uint8Array(buffer, byteOffset, byteLength));
    return shared;
  };
}
