import { mean, median } from '../../../common/numbers.js';
import { measureAlone } from '../alone.js';
import {
  compileBackProjection,
  HISTOGRAMS,
  playBackProjection,
  playSeeker,
  recordSubject,
  score,
  type Score,
} from '../peers/finding.js';
import { ROUNDS, type Section } from '../section.js';
import { figure, ms, times } from '../table.js';
import type { Target } from '../targets.js';
import { play, SEED, type Workload } from '../workload.js';

const LONG_LESSON_CYCLES = 3000;

/** Its cycles of learning, over and over. */
function longLesson(workload: Workload): Workload {
  const lesson = workload.moments.filter(({ conditions }) => conditions.plastic);
  return {
    ...workload,
    moments: Array.from({ length: LONG_LESSON_CYCLES }, (_, cycle) => lesson[cycle % lesson.length]),
  };
}

/** Medians of all the subjects' cycles, and means of their accuracies in percent. */
function pooled(scores: readonly Score[]): Record<keyof Score, number> {
  return {
    findingMs: median(scores.flatMap(({ findingMs }) => findingMs)),
    learningMs: median(scores.flatMap(({ learningMs }) => learningMs)),
    marked: 100 * mean(scores.map(({ marked }) => marked)),
    told: 100 * mean(scores.map(({ told }) => told)),
  };
}

export const SEEKER: Section = {
  heading: 'The seeker',
  needs: ['g++', 'libopencv-dev'],
  async measure({ defaults, folder }) {
    const darwin = await defaults.darwinViii();
    const program = await compileBackProjection(folder);
    const titles = ['The seeker', ...Object.values(HISTOGRAMS).map((words) => `OpenCV's back-projection, by ${words}`)];
    const scores = titles.map((): Score[] => []);
    const darwinCyclesMs: number[] = [];
    let megabytes = 0;
    for (let round = 0; round < ROUNDS; round++) {
      const subject = await recordSubject(SEED + round);
      darwinCyclesMs.push(...play(darwin.model.build(darwin.anatomy, SEED), darwin.moments));
      const contestants = [playSeeker(subject), ...(await playBackProjection(program, subject))];
      contestants.forEach((looks, i) => scores[i].push(score(subject, looks)));
      if (round === 0) megabytes = await measureAlone('megabytes', longLesson(subject), folder);
    }
    const darwinMs = median(darwinCyclesMs);
    const results = scores.map(pooled);
    const [ours, ...peers] = results;
    const [best] = peers.toSorted((a, b) => b.marked - a.marked);
    const against = (doing: string, cycleMs: number): Target => ({
      measure: `The seeker's cycle while ${doing}, against Darwin VIII's`,
      value: cycleMs / darwinMs,
      unit: '×',
      atMost: 4,
    });
    return {
      header: ['Finder', 'Finding, ms', 'Learning, ms', 'Marks the thing', 'Tells there from gone', 'Memory, MB'],
      rows: [
        ...results.map(({ findingMs, learningMs, marked, told }, i) => [
          ...[titles[i], ms(findingMs), ms(learningMs), `${marked.toFixed(0)}%`, `${told.toFixed(0)}%`],
          i === 0 ? figure(megabytes) : '',
        ]),
        [`${darwin.title}, any cycle`, ms(darwinMs)],
        ['The seeker ÷ Darwin VIII', times(ours.findingMs / darwinMs), times(ours.learningMs / darwinMs)],
      ],
      targets: [
        against('finding', ours.findingMs),
        against('learning', ours.learningMs),
        {
          measure: "The seeker's cycle, against OpenCV's best back-projection",
          value: ours.findingMs / best.findingMs,
          unit: '×',
        },
        { measure: 'Views in which the seeker marks its thing', value: ours.marked, unit: '%' },
        { measure: 'Views in which that back-projection marks it', value: best.marked, unit: '%' },
      ],
    };
  },
};
