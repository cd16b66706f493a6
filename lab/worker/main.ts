/** The lab's worker, which answers the page's questions. */
import './host.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { messageOf } from '../../common/errors.js';
import { CATALOG } from '../../experiments/catalog.js';
import { listingOf } from '../../experiments/own/own-experiment.js';
import type { Answer, Question } from '../messages.js';
import { Lab } from './lab.js';

declare const self: {
  onmessage: (event: { data: Question }) => void;
  postMessage(message: Answer | Uint8Array): void;
};

/** The build takes it from examples.mjs. */
declare const EXAMPLE_SCRIPTS: readonly { readonly name: string }[];

const examples = EXAMPLE_SCRIPTS.map((script) => listingOf(script, `In ${script.name}.mjs`));
const lab = new Lab([...CATALOG, ...examples], (update) => self.postMessage(update), sha256);

async function answer({ id, name, argument }: Question): Promise<Answer> {
  try {
    return { id, value: await (lab[name] as (argument: unknown) => unknown).call(lab, argument) };
  } catch (error) {
    return { id, refusal: messageOf(error) };
  }
}

self.onmessage = ({ data }) => void answer(data).then((reply) => self.postMessage(reply));
