import { Scene } from '../../../experiments/seeker/scene.js';
import { distanceM } from '../../../simulator/world.js';
import { Person, PERSON_STEP_MS } from './person.js';

function room(robot = {}) {
  const scene = new Scene({}, 4, { look: 'ordinary' });
  scene.arrange({ robot });
  return { scene, person: new Person(scene) };
}

test('a thing that is shown stays in the middle of the picture as the robot turns, and goes with its hand', () => {
  const { scene, person } = room();
  const others = scene.state.things;
  person.begin('show');
  for (let yawRad = -3; yawRad < 3; yawRad += 0.1) {
    scene.arrange({ robot: { yawRad } });
    person.step();
    expect(Math.abs(scene.sighting()!.x - 0.5)).toBeLessThan(0.1);
  }
  person.begin('hide');
  expect([scene.state.things, person.report()]).toEqual([others, 'The thing is out of sight.']);
});

test.each([{}, { xM: 0.6 }, { xM: -0.9, yawRad: 2 }])('it is never put or moved onto a robot at %j', (robot) => {
  const { scene, person } = room(robot);
  for (let i = 0; i < 20; i++) {
    const before = scene.target() ?? scene.state.pose;
    person.begin('put down');
    expect(distanceM(before, scene.target()!)).toBeGreaterThan(0.3);
    expect(scene.gapToM(scene.target()!)).toBeGreaterThanOrEqual(0.6);
  }
  person.begin('move');
  let goneM = 0;
  for (let timeMs = 0; timeMs < 100_000; timeMs += PERSON_STEP_MS) {
    const before = scene.target()!;
    person.step();
    goneM += distanceM(before, scene.target()!);
    expect(scene.gapToM(scene.target()!)).toBeGreaterThanOrEqual(0.1);
  }
  expect(goneM).toBeCloseTo(6, 1);
});
