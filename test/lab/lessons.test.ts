import type { Plot } from '../../experiments/report/report.js';
import { chartOf, conclusionOf, findingOf } from '../../lab/page/lessons/conclusion.js';

/** Ten approaches, half of them above the mean by `spread` and half below. */
const scoring = (tracking: number, spread = 0.05) => ({
  tracking,
  byApproach: Array.from({ length: 10 }, (_, i) => tracking + (i % 2 ? spread : -spread)),
});
const said = (...given: Parameters<typeof conclusionOf>) => conclusionOf(...given).join(' ');

describe('the conclusion', () => {
  test('gives both scores, chance, and how the prediction fared', () => {
    expect(said(scoring(0.9), scoring(0.5), 'no tone', 'worse')).toMatch(
      /90% of the time, and the one with no tone 50%\. Chance is 50%\. So it did clearly worse, as you predicted/,
    );
    expect(said(scoring(0.9), scoring(0.5), 'no tone', 'better')).toContain('where you predicted “clearly better”');
  });

  test('makes nothing of a small gap, either way', () => {
    for (const other of [0.72, 0.88])
      expect(said(scoring(0.8), scoring(other), 'a cut', 'same')).toMatch(/about as well.*8 points is too small/);
  });

  test('nor of a large one among scattered approaches, or too few', () => {
    expect(said(scoring(0.7, 0.3), scoring(0.5, 0.45), 'a cut', 'worse')).toMatch(/could be luck.*cannot test/);
    expect(findingOf(scoring(0.9), { tracking: 0.1, byApproach: [0.1] })).toBeUndefined();
  });

  test('says so if the usual brain did not learn, and never says that a lesion helps', () => {
    expect(said(scoring(0.55), scoring(0.9), 'a cut', 'better')).toMatch(/usual brain did not clearly learn/);
    expect(said(scoring(0.7), scoring(0.95), 'a cut', 'better')).toContain('does not show that the change helps');
  });

  test('has a chart of both subjects, with chance', () => {
    const { series } = chartOf(scoring(0.9), scoring(0.4), 'no tone', 1) as Plot;
    const heights = (name: string) => series.find((each) => each.name === name)!.points.map(([, y]) => y);
    expect(['usual brain', 'no tone', 'chance'].map(heights)).toEqual([[0.9], [0.4], [0.5, 0.5]]);
    expect(heights('one approach')).toHaveLength(20);
  });
});
