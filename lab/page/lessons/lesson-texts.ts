/** Three lessons. Each compares two subjects that differ in one thing. */
import type { Recipe } from '../../messages.js';

export interface Lesson {
  readonly title: string;
  readonly text: string;
  readonly question: string;
  /** Both subjects have them. */
  readonly options: Recipe['options'];
  /** What the altered subject is called, and has in place of the usual. With several, the student chooses. */
  readonly alterations: readonly Alteration[];
}

export interface Alteration {
  /** It follows "the brain with". */
  readonly name: string;
  readonly options?: Recipe['options'];
  /** Rows of a brain table's `cut`. */
  readonly cut?: string;
  /** Shown afterwards. It must hold whatever one subject scores. */
  readonly why: string;
}

export const LESSONS: readonly Lesson[] = [
  {
    title: 'Binding',
    text: 'This task needs binding. A tone rewards the red diamond and the green square, and never the red square or the green diamond. One robot has the usual brain, Darwin VIII’s. The other has only six weights: one for each colour, and one for each slant of edge.',
    question: 'Once the tone has stopped, how will the robot with six weights do?',
    options: { task: 'pair', trainCycles: 6000 },
    alterations: [
      {
        name: 'only six weights',
        options: { network: 'features' },
        why: 'Each colour and each form is rewarded as often as not, so no weighting of them can help. A brain must know which colour goes with which form. In the usual brain, the units of the area IT answer to a colour and an edge only if the two fire in phase.',
      },
    ],
  },
  {
    title: 'Value',
    text: 'Two robots have the same brain, and drive toward the same shapes. One hears a tone from the red diamond, which rouses its value system. The other is trained in silence.',
    question: 'How will the silent one do at choosing the red diamond?',
    options: {},
    alterations: [
      {
        name: 'no tone',
        options: { tone: false },
        why: 'Seeing a shape again and again teaches no preference: the synapses that steer change only while the value system fires for a reward. An untaught brain may like one shape from birth, so try other seeds. Their mean is near 50%.',
      },
    ],
  },
  {
    title: 'A lesion of your own',
    text: 'Two robots learn to steer to the red diamond. In one of them you make a lesion, from birth. What they see passes from V1 through V2 and V4 to IT, and from there to the colliculus (C), which steers, and to the value system (S).',
    question: 'How will the robot with the cut do?',
    options: {},
    alterations: [
      {
        name: 'IT → V4 cut',
        cut: '{ from: IT, to: V4 }',
        why: 'Only a few synapses lead back from IT to V4. V2 and V4 bring a shape into phase through their own reentry.',
      },
      {
        name: 'V4 → IT cut',
        cut: '{ from: V4, to: IT }',
        why: 'All that the robot learns lies in the synapses that leave IT. With IT silent, both shapes draw it alike, and any score is luck.',
      },
      {
        name: 'IT → C cut',
        cut: '{ from: IT, to: C }',
        why: 'There are two ways from IT to the steering. The other leads through S, which strengthens whatever in C shares its phase.',
      },
      {
        name: 'S cut out',
        cut: '{ area: S }',
        why: 'The tone still steers the robot while it sounds, but without S nothing is learnt from it.',
      },
      {
        name: 'V4 → V4 cut',
        cut: '{ from: V4, to: V4 }',
        why: 'These connections pull a shape’s colour and edges into one phase, and push two shapes apart. V2 has such connections too.',
      },
    ],
  },
];
