/** What the pages' words mean, for someone who knows no neuroscience. */

export interface Entry {
  readonly word: string;
  readonly meaning: string;
  /** How it is spelt in a sentence. One with a capital is an area's name, and only that spelling counts. */
  readonly forms: readonly string[];
}

const entry = (word: string, meaning: string, ...otherForms: string[]): Entry => ({
  word,
  meaning,
  forms: [word, ...otherForms],
});

// prettier-ignore
export const GLOSSARY: readonly Entry[] = [
  entry('unit', 'One dot in the maps of the brain. It stands for a nerve cell, or a small group of them: it adds up what other units send it, and sends the result on.', 'units'),
  entry('neuron', 'A nerve cell. A brain is many of them, sending signals to each other. Here each is imitated by a little arithmetic.', 'neurons'),
  entry('area', 'A sheet of units with one job, such as finding red or finding upright edges. Each small map in the brain is one area.', 'areas'),
  entry('synapse', 'A link from one unit to another. Learning makes some of these links stronger and others weaker.', 'synapses'),
  entry('weight', 'The strength of one synapse: how much the sender counts for the receiver. Below zero, it holds the receiver back.', 'weights'),
  entry('projection', 'All the synapses that lead from one area to another, taken together.', 'projections'),
  entry('rate', 'How active a unit is, from 0 (silent) to 1 (as active as it can be). Brighter means more active.', 'rates'),
  entry('spike', 'The brief pulse that a nerve cell sends when it fires.', 'spikes', 'spiking'),
  entry('phase', 'When a unit fires within a shared rhythm, like a place on a clock face. Units that are “in phase” fire together, and the maps give them the same colour.', 'phases'),
  entry('synchrony', 'Firing together, in step. It is one way for a brain to mark which of its active units are about the same thing.', 'synchronous', 'synchronised'),
  entry('oscillator', 'A unit whose activity rises and falls in a steady rhythm.', 'oscillators'),
  entry('coupling', 'The links between oscillators, through which each can pull others into step.'),
  entry('binding', 'Colour and shape are seen by different units. Binding is how a brain keeps track of which colour goes with which shape, so that a red diamond beside a green square is not taken for a red square.'),
  entry('reentry', 'Signals that go back and forth between areas, and within them, all the time. This two-way traffic pulls the units that see one thing into step.', 'reentrant'),
  entry('value system', 'A few units, called S, that fire when something matters, such as a reward or a taste. Their signal tells the synapses when to learn, much as dopamine does in an animal.', 'value'),
  entry('plasticity', 'The power of synapses to change. With it switched off, the brain still works, but learns nothing new.', 'plastic'),
  entry('inhibition', 'One unit holding another back. Its opposite is excitation, in which one unit makes another more active.', 'inhibit', 'inhibits', 'inhibitory', 'excite', 'excites', 'excitatory'),
  entry('lesion', 'A part of a brain that is cut or silenced on purpose. What the brain can no longer do shows what that part was for.', 'lesions', 'lesioned'),
  entry('gain', 'A volume knob on a connection. At 1 it is as usual, at 2 twice as strong, and at 0 it is cut.', 'gains'),
  entry('seed', 'The number from which all of a run’s luck is drawn, such as how the brain is wired at birth. The same seed and settings give the same run again. Another seed is like another animal of the same kind.', 'seeds'),
  entry('subject', 'One brain in one run of an experiment, as one animal would be in a laboratory.', 'subjects'),
  entry('cycle', 'One step of the brain: it looks and listens once, and every unit is updated once. A robot does five or ten in a second of its own time.', 'cycles'),
  entry('chance', 'The score to expect from guessing. With two things to choose from, it is 50%. Only a score well above it shows that something was learnt.'),
  entry('control experiment', 'The same experiment with the supposed cause taken away. If the effect goes too, the cause was real.', 'control experiments'),
  entry('stimulus', 'What the brain is shown or played in an experiment.', 'stimuli'),
  entry('cue', 'A sight or a sound that gives notice of something else, as the look of a block tells how it will taste.', 'cues'),
  entry('conditioning', 'Learning that one thing foretells another, as Pavlov’s dogs learnt that a sound meant food.'),
  entry('contour', 'The outline of a thing. We see it as one line even where a piece is hidden.', 'contours'),
  entry('segmentation', 'Sorting what is in view into separate things.'),
  entry('acetylcholine', 'A chemical that the brain releases when it is alert. In this model, its level sets how far apart two units can be and still fall into step.'),
  entry('reflex', 'A built-in reaction that needs no learning, such as backing away from a wall.', 'reflexes'),
  entry('ranger', 'A sensor that measures how far away the nearest obstacle is, by light or by an echo.', 'rangers'),
  entry('calibration', 'Measuring this robot’s own quirks, such as one slow wheel, so that they can be corrected.'),
  entry('brain table', 'A short text that lists changes to a brain’s areas and connections. A new brain is built from it.', 'brain tables'),
  entry('retina', 'The sheet of light-sensing cells at the back of the eye. Here it is the camera’s picture, made small.'),
  entry('cochlea', 'The part of the inner ear that sorts a sound by pitch, from low to high.', 'cochleae'),
  entry('cortex', 'The folded outer sheet of a mammal’s brain, which holds most of its areas for seeing and hearing.'),
  entry('Darwin VII', 'A robot built by Krichmar and Edelman (2002). It picks up blocks, tastes them, and learns which to leave alone.'),
  entry('Darwin VIII', 'A robot built by Seth and others (2004). It learns to steer toward one coloured shape among others.'),
  entry('seeker', 'The brain that you can teach a thing of your own. It then looks for that thing, and a robot can follow it.'),
  entry('V1', 'The first area for seeing. Each of its units reports one colour or one slant of edge, at one spot in the picture.'),
  entry('V2', 'The second area for seeing. Each of its units gathers a small patch of V1.'),
  entry('V4', 'A later area for seeing. Its units gather large patches, and a shape’s colour and edges fall into step here.'),
  entry('IT', 'The inferotemporal area, the last stage of seeing. Its units answer to what a thing is, more than to where it is.'),
  entry('LIP', 'A map of where it is worth looking next. It is named after the lateral intraparietal area of a monkey’s brain.'),
  entry('A1', 'The first area for hearing: a map of pitch.'),
  entry('C', 'The colliculus, a map of directions. The robot turns toward the part of it that is most active.', 'colliculus'),
  entry('S', 'The value system: a few units that fire when something matters, such as a reward. Their signal tells the synapses when to learn.'),
];

const BY_FORM = new Map(GLOSSARY.flatMap((known) => known.forms.map((form) => [form, known] as const)));

export function lookUp(word: string): Entry | undefined {
  return BY_FORM.get(word) ?? BY_FORM.get(word.toLowerCase());
}

/** The longest come first, so that "value system" is found whole. A lone letter is too often something else, such as a key. */
const FORMS = [...BY_FORM.keys()].filter((form) => form.length > 1).sort((a, b) => b.length - a.length);
const ANY_FORM = new RegExp(`(?<![\\p{L}\\d_/.-])(?:${FORMS.join('|')})(?![\\p{L}\\d_/]|\\.\\p{L})`, 'giu');

export interface Piece {
  readonly text: string;
  readonly entry?: Entry;
}

/** The text in pieces, with the first mention of each entry set apart. Those in `met` are passed over, and it gains the rest. */
export function piecesOf(text: string, met = new Set<Entry>()): Piece[] {
  const pieces: Piece[] = [];
  let done = 0;
  for (const { 0: form, index } of text.matchAll(ANY_FORM)) {
    const found = lookUp(form);
    if (!found || met.has(found)) continue;
    met.add(found);
    pieces.push({ text: text.slice(done, index) }, { text: form, entry: found });
    done = index + form.length;
  }
  return [...pieces, { text: text.slice(done) }].filter((piece) => piece.text !== '');
}
