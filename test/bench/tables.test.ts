import { enlarge } from '../../brain/engine/enlarge.js';
import { markdown, percentile, withSection } from '../../bench/speed/table.js';
import { summary } from '../../bench/speed/targets.js';
import { sizeOf } from '../../brain/brain.js';
import { THREE_UNITS } from '../../brain/darwin-viii/three-units.js';
import type { PhaseAnatomy } from '../../brain/engine/phase/anatomy.js';
import { PhaseNetwork } from '../../brain/engine/phase/network.js';

test('a table replaces what stands under its heading and nothing else, or else goes last', () => {
  const page = (body: string) => `# Speed\n\n## Two more\n\n| a |\n| - |\n\n## Two\n\n${body}\n## Three\n\nKept.\n`;
  const table = markdown({ header: ['Time', 'Share'], rows: [['12 ms', '1%'], ['$1']] });
  const lines = '| Time  | Share |\n| ----- | ----- |\n| 12 ms | 1%    |\n| $1    |       |\n';
  const old = page('Measured elsewhere.\n\n| b |\n| - |\n');
  expect(withSection(old, 'Two', table)).toBe(page(lines));
  expect(withSection(old, 'Four', table)).toBe(`${old}\n## Four\n\n${lines}`);
});

test('the summary judges each figure before it is rounded, and one that is no number has missed', () => {
  const target = { measure: 'Time', unit: '×' };
  const { rows } = summary([
    { ...target, value: 1.5, atMost: 1.5 },
    { ...target, value: 1.5001, atMost: 1.5 },
    { ...target, value: 0.4, atLeast: 0.5 },
    { ...target, value: NaN, atMost: 1 },
    { ...target, value: 2 },
  ]);
  expect(rows.map((row) => row.slice(1).join(' '))).toEqual([
    '1.5× ≤ 1.5× met',
    '1.5× ≤ 1.5× MISSED',
    '0.4× ≥ 0.5× MISSED',
    'NaN× ≤ 1× MISSED',
    '2×  reported',
  ]);
});

test('a percentile is the value of that rank', () => {
  const values = Array.from({ length: 200 }, (_, i) => 200 - i);
  expect([50, 99, 100].map((rank) => percentile(values, rank))).toEqual([100, 198, 200]);
});

test('an enlarged network has that many times the synapses, and every copy fires', () => {
  const network = new PhaseNetwork(enlarge(THREE_UNITS, 3) as PhaseAnatomy, 1);
  expect(sizeOf(network)).toEqual({ areas: 10, units: 10, synapses: 3 * 8 });
  network.areas[0].rates.fill(1);
  for (let cycle = 0; cycle < 20; cycle++) network.step({ plastic: false, lesioned: false });
  expect(network.areas.filter(({ name, rates }) => /^n[12]/.test(name) && rates[0] > 0)).toHaveLength(6);
});
