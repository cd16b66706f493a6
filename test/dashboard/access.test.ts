import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { get, type IncomingMessage } from 'node:http';
import { join } from 'node:path';
import fc from 'fast-check';
import { loadRobotFile } from '../../drivers/robot-file/robot-file.js';
import { isLoopback, refusalOf } from '../../dashboard/server/access.js';
import { reentry, scratch } from '../support/cli.js';
import { startDashboard, view } from './support.js';

const OPEN = { names: ['darwin.local'], token: undefined };

async function fetchPage(link: URL | string, headers = {}) {
  const [response] = (await once(get(link, { headers }), 'response')) as [IncomingMessage];
  return response.resume();
}

test.each([
  [{ host: 'localhost:9000' }, undefined],
  [{ host: '[::1]:8484', origin: 'http://[::1]:8484' }, undefined],
  [{ host: 'Darwin.local:8484', origin: 'http://darwin.local:8484' }, undefined],
  [{}, 403],
  [{ host: 'localhost.example:8484', origin: 'http://localhost.example:8484' }, 403],
  [{ host: 'localhost:8484', origin: 'http://localhost:3000' }, 403],
  [{ host: 'localhost:8484', origin: 'null' }, 403],
])('the headers %j get %s', (headers, status) => {
  expect(refusalOf(headers, null, OPEN)?.status).toBe(status);
});

test('no token but the right one is let in', () => {
  const access = { names: [], token: 'correct-horse-battery' };
  expect(refusalOf({ host: 'localhost' }, access.token, access)).toBeUndefined();
  const wrong = fc.oneof(
    fc.string(),
    fc.constant(null),
    fc.nat(access.token.length - 1).map((length) => access.token.slice(0, length)),
  );
  fc.assert(fc.property(wrong, (token) => refusalOf({ host: 'localhost' }, token, access)?.status === 401));
});

test('only loopback addresses count as such', () => {
  expect(['127.0.0.1', '127.0.1.1', '::1', '0.0.0.0', '::', '192.0.2.7'].filter(isLoopback)).toHaveLength(3);
});

test('on loopback the page needs no token, but the right Host and Origin', async () => {
  const { link } = await startDashboard(['serve']);
  expect(link.search).toBe('');
  const page = await fetchPage(link);
  expect(page.statusCode).toBe(200);
  expect(page.headers['content-security-policy']).toMatch(/default-src 'none'.*frame-ancestors 'none'/);
  expect((await fetchPage(link, { host: 'other.example' })).statusCode).toBe(403);
  expect((await fetchPage(`${link}package.json`)).statusCode).toBe(404);
  await expect(view(link, { origin: 'http://other.example' })).rejects.toThrow('403');
  await expect(view(link, { headers: { host: 'other.example' } })).rejects.toThrow('403');

  const { code, stderr } = await reentry('run', 'three-units', '--port', link.port);
  expect([code, stderr]).toEqual([2, expect.stringContaining('another program has that port')]);
});

test('beyond loopback a token is made, and needed', async () => {
  const { link } = await startDashboard(['serve', '--host', '0.0.0.0']);
  expect(link.search).toMatch(/^\?token=[\da-f]{24}$/);
  expect((await fetchPage(link.origin)).statusCode).toBe(401);
  await expect(view(new URL(link.origin))).rejects.toThrow('401');
  await (await view(link)).state('idle');
});

test.each([
  ['--token', 'short', 'at least 12'],
  ['--speed', '0', 'from 0.1 to 1000, or max'],
  ['--host', '', '--host is empty'],
])('%s "%s" gets exit 2', async (flag, value, words) => {
  expect(await reentry('serve', flag, value)).toMatchObject({ code: 2, stderr: expect.stringContaining(words) });
});

test.each([
  [
    'dashboard: { host: 0.0.0.0, port: 80, token: correct-horse }',
    { host: '0.0.0.0', port: 80, token: 'correct-horse' },
  ],
  ['dashboard: none', null],
])('a robot file may say %s', async (text, dashboard) => {
  const path = join(scratch(), 'robot.yaml');
  writeFileSync(path, text);
  expect((await loadRobotFile(path)).dashboard).toEqual(dashboard);
});
