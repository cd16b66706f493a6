/** deploy's last step, which the new release runs on the robot. Its argument is the upload's folder. */
import '../../common/node-host.js';
import { packagePath } from '../../common/files.js';
import { wordsFor } from '../../common/trouble.js';
import { activate } from './activate.js';

// A dropped connection or a Ctrl-C must not leave the switch half done.
for (const signal of ['SIGHUP', 'SIGINT']) process.on(signal, () => undefined);
process.stderr.on('error', () => undefined);

activate(packagePath(), process.argv[2]).catch((error: unknown) => {
  console.error(wordsFor(error));
  process.exitCode = 1;
});
