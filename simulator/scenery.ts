/** What surrounds an arena, unless it is the ideal one. A body in scenery has an ordinary camera, ears and motors. */
export interface Scenery {
  /** Drawn from the seed, black all over, or papered with a photograph. */
  readonly look: 'ordinary' | 'black' | Photograph;
  /** Looped. Without it, the room's noise is drawn from the seed. */
  readonly noise?: NoiseClip;
}

export interface Photograph {
  readonly width: number;
  readonly height: number;
  /** Three bytes of sRGB a pixel, in rows from the top left. */
  readonly rgb: Uint8Array;
}

/** A mono recording. */
export interface NoiseClip {
  readonly sampleRateHz: number;
  readonly samples: Float32Array;
}
