import { statfs } from 'node:fs/promises';

/** A recording leaves this free, so that the brain and the report can still be saved. */
export const RESERVE_BYTES = 32e6;

/** Undefined if the file system does not say, as some on a network do not. */
export async function freeBytesAt(folder: string): Promise<number | undefined> {
  const disk = await statfs(folder).catch(() => undefined);
  return disk && disk.blocks > 0 ? disk.bavail * disk.bsize : undefined;
}
