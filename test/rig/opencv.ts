import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

export const CACHE = process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache');
const build = join(CACHE, `reentry/opencv-node${process.versions.modules}`);

/** The NODE_PATH under which .ci/build-opencv leaves the addon. */
export const OPENCV_MODULES = join(build, 'node_modules');
export const hasOpenCv = (): boolean => existsSync(join(build, 'built'));
