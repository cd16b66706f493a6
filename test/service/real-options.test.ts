import { firstValueFrom, NEVER, of } from 'rxjs';
import { Robot } from '../../controller/robot/robot.js';
import type { Plan } from '../../controller/run/run.js';
import type { Board } from '../../drivers/devices.js';
import { CATALOG } from '../../experiments/catalog.js';
import { realBodyProvider } from '../../service/body-provider.js';
import { converse } from '../../service/console/console.js';
import { Service } from '../../service/service.js';
import { scratch } from '../support/cli.js';

/** A service on a real robot, which notes each plan and goes no further. */
function served() {
  const folder = scratch();
  const clock = { nowMs: () => 0, sleepUntil: () => Promise.resolve() };
  const board = { readings$: NEVER, drive: () => undefined } as unknown as Board;
  const robot = new Robot({ clock, board }, {});
  const plans: Plan[] = [];
  const prepareRun = (plan: Plan) => (plans.push(plan), Promise.reject(new Error('planned')));
  const service = new Service({ ...realBodyProvider(robot, `${folder}/c.json`), prepareRun }, CATALOG, folder);
  const say = (line: string) => firstValueFrom(converse(service, of(Buffer.from(`${line}\n`))));
  return { service, plans, say };
}

test.each([
  ['binding', '--room black'],
  ['binding', '--light 0.5'],
  ['binding', '--beacon steady'],
  ['conditioning', '--room ideal'],
  ['teaching', '--no-reward'],
  ['follow', '--size-m 0.1'],
])("a real robot's console starts %s without %s, and says why", async (name, flags) => {
  const { service, plans } = served();
  const events: unknown[] = [];
  service.events$.subscribe((event) => events.push(event));
  await expect(service.start(name, ['--seed', '2', ...flags.split(' ')])).rejects.toThrow('planned');
  await expect(service.start(name, ['--seed', '2'])).rejects.toThrow('planned');
  expect(events).toEqual([{ kind: 'notice', text: `Only the simulator has ${flags}, so this run leaves it out.` }]);
  expect(plans[0].options).toEqual(plans[1].options);
});

test('its help lists only what it takes', async () => {
  const help = await served().say('help binding');
  expect(help).toContain('[--beacon pulsed|hand]');
  expect(help).not.toMatch(/--room|--light|--tint|--extra-lag/);
});

test("a robot file's button still starts its experiment, without the simulator's options", async () => {
  const { service, plans } = served();
  const words = ['--room', 'ideal', '--target', 'green-square'];
  expect(service.check('binding', words)).toEqual(['--room ideal']);
  await expect(service.start('binding', words)).rejects.toThrow('planned');
  expect(plans[0].options).toMatchObject({ room: 'ordinary', target: 'green-square' });
});
