import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../../common/files.js';
import { scratch, startReentry } from '../../support/cli.js';
import { describeWith } from '../../support/needs.js';
import { until } from '../../support/programs.js';
import { childrenOf } from '../processes.js';

const KIT = packagePath('dist/test/rig/kit/main.js');

function refusalIn(cwd: string, env = process.env) {
  const { status, stderr } = spawnSync(process.execPath, [KIT], { cwd, env, encoding: 'utf8', timeout: 60_000 });
  expect(status).toBe(1);
  return stderr;
}

describeWith('socat')('npm run kit', () => {
  test('says what to install', () => {
    expect(refusalIn(scratch(), { PATH: scratch() })).toContain('sudo apt install socat');
  });

  test("leaves a user's own file alone", () => {
    const cwd = scratch();
    writeFileSync(join(cwd, 'emulated-kit.yaml'), 'kit: elegoo-v4');
    expect(refusalIn(cwd)).toContain('emulated-kit.yaml is in the way');
    expect(readFileSync(join(cwd, 'emulated-kit.yaml'), 'utf8')).toBe('kit: elegoo-v4');
  });

  test('gives the command that it prints a kit, obeys its keys, and leaves nothing behind', async () => {
    const [cwd, temporary] = [scratch(), scratch()];
    const kit = spawn(process.execPath, [KIT], { cwd, env: { ...process.env, TMPDIR: temporary } });
    const ended = once(kit, 'close');
    let printed = '';
    for (const stream of [kit.stdout, kit.stderr]) stream.on('data', (text) => (printed += text));
    try {
      await until(() => printed.includes('out of sight'));
      expect(refusalIn(cwd)).toContain('already runs');
      const processes = childrenOf(kit.pid!).flatMap((emulator) => [emulator, ...childrenOf(emulator.pid)]);
      expect(processes.map(({ name }) => name)).toContain('socat');

      const words = /npx reentry (run .*?) +#/.exec(printed)![1].split(' ');
      const run = startReentry([...words, '--port', '0', '--out', scratch(), '--no-record'], { cwd });
      await until(() => run.output.stderr.includes('Press the button'));
      await until(() => {
        // A press counts only while every device is on time, which a busy computer cannot promise.
        kit.stdin.write('b');
        return new Promise((resolve) => setTimeout(() => resolve(/cycle \d/.test(run.output.stderr)), 1000));
      });
      run.child.kill('SIGINT');
      await run.ended;

      kit.stdin.write('p');
      await until(() => /stands 0\.\d\d m from the kit/.test(printed));
      kit.stdin.write('\x03');
      expect(await ended).toEqual([130, null]);
      expect(processes.filter(({ pid }) => existsSync(`/proc/${pid}`))).toEqual([]);
      expect([...readdirSync(cwd), ...readdirSync(temporary)]).toEqual([]);
    } finally {
      kit.kill();
    }
  });
});
