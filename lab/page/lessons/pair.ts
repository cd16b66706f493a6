/** Runs a lesson's two subjects, and scores them only if they differ in nothing but the lesson's one thing. */
import type { Recipe } from '../../messages.js';
import type { LabClient } from '../client.js';
import type { Score } from './conclusion.js';
import type { Alteration } from './lesson-texts.js';

type Client = Pick<LabClient, 'ask' | 'start' | 'started'>;

/** Why the lesson has no conclusion. */
export interface Spoilt {
  readonly spoilt: string;
}

/** `running` is told of each subject as it starts, with the usual one's score once there is one. */
export async function runPair(
  client: Client,
  options: Recipe['options'],
  { name, cut, options: changed }: Alteration,
  running: (usual?: Score) => void,
): Promise<readonly [usual: Score, other: Score] | Spoilt> {
  await client.ask('order', { order: 'speed', speed: null });
  running();
  const usual = await scoreOf(client, { experiment: 'binding', options }, 'the usual brain');
  if ('spoilt' in usual) return usual;
  running(usual);
  const table = cut && `extends: darwin-viii\ncut:\n  - ${cut}\n`;
  const recipe = { experiment: 'binding', options: { ...options, ...changed }, table };
  const other = await scoreOf(client, recipe, `the brain with ${name}`);
  return 'spoilt' in other ? other : [usual, other];
}

async function scoreOf(client: Client, recipe: Recipe, who: string): Promise<Score | Spoilt> {
  const started = await client.start({ recipe, byPage: true });
  const result = await client.ask('result');
  if (!result || client.started !== started)
    return {
      spoilt: `The run of ${who} was stopped, or another took its place, so there is nothing to compare. Run both again.`,
    };
  const { tracking, byApproach, alteredByHand } = result;
  if (alteredByHand.length > 0) {
    return {
      spoilt: `You changed the run of ${who} (${alteredByHand.join('; ')}), so it is no fair comparison, and is not scored. Run both again, and leave them alone.`,
    };
  }
  if (typeof tracking !== 'number')
    return { spoilt: `In the test, ${who} never had a shape in view, so it has no score. Try another seed.` };
  return { tracking, byApproach: byApproach as Score['byApproach'] };
}
