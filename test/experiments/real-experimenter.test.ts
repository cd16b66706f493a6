import { PAPER_ANATOMY } from '../../brain/darwin-viii/anatomy.js';
import { DARWIN_VIII } from '../../brain/darwin-viii/darwin-viii.js';
import { BINDING } from '../../experiments/darwin-viii/binding.js';
import { BINDING_OPTIONS, type BindingOptions } from '../../experiments/darwin-viii/options.js';
import { withDefaults } from '../../experiments/options.js';
import type { Tracking } from '../../reflexes/tracking.js';

test('on a real floor the operator is told what to hang, and when to change it', () => {
  const options = withDefaults(BINDING_OPTIONS, { trainCycles: 75, testCycles: 45 }) as BindingOptions;
  const { areas } = DARWIN_VIII.build(PAPER_ANATOMY, 1);
  const { protocol, behaviour } = BINDING.begin({ options, seed: 1, areas, world: undefined });
  expect(protocol.briefing()).toMatch(/red diamond and a red square .* red diamond and a green diamond .* speaker/);

  const instructions = [];
  for (let cycle = 1; protocol.progress() < 1; cycle++) {
    if (cycle % 10 === 0) (behaviour as Tracking).state.aboutTurns++;
    const instruction = protocol.observe({ touch: {} }, { turn: 0 });
    if (instruction) instructions.push(`${cycle}: ${instruction}`);
  }
  expect(instructions).toEqual([
    expect.stringMatching(/^60: Swap/),
    expect.stringMatching(/^75: .*speakers off/),
    expect.stringMatching(/^110: .*green square/),
    expect.stringMatching(/^120: Swap/),
  ]);
});
