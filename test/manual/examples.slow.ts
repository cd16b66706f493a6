/**
 * Each command in a `sh` block is run, in the page's order. A run is cut short, and a server is ended once it has an address.
 * A block with a title, as in `yaml title="robot.yaml"`, is first written to that file. After `<!-- needs: WHAT -->`, and within
 * a sentence, a command is only read.
 */
import { describeWith } from '../support/needs.js';
import { followPage } from './follow-page.js';
import { MANUAL, read } from './pages.js';

const block = (head: string, text: string) => `\`\`\`${head}\n${text}\n\`\`\`\n`;
const marked = (text: string) => `<!-- needs: a robot -->\n\n${block('sh', text)}`;

describeWith('python3')('the manual', () => {
  test.each(MANUAL)('%s works as it is written', async (page) => {
    expect(await followPage(read(page))).toEqual([]);
  });

  test.each([
    ['a command that fails', block('sh', 'npx reentry replay nowhere'), /nowhere/],
    ['a server that does not start', block('sh', 'npx reentry lab --colour red'), /unknown option/],
    ['a script that throws', block('js title="a.mjs"', 'throw 7007;') + block('sh', 'node a.mjs'), /7007/],
    ['a script that nothing runs', block('js title="a.mjs"', 'export default {};'), /Nothing runs/],
    ['a block in no language', block('', 'npx reentry props'), /Nothing runs/],
    ['a command that passes for text', block('text', 'npx reentry props'), /Nothing runs/],
    ['a program that the test does not know', block('sh', 'cd reentry && whoami'), /does not run/],
    ['hardware with no mark', block('sh', 'npx reentry doctor --robot none.yaml'), /needs hardware/],
    ['a wrong command', marked('npx reentry flush'), /unknown command/],
    ['a wrong flag', marked('npx reentry doctor \\\n  --robut robot.yaml # checks'), /unknown option '--robut'/],
    ["another experiment's option", marked('npx reentry run follow --robot robot.yaml --no-tone'), /--no-tone'/],
    ['a wrong step', marked('npx reentry calibrate wings'), /no step/],
    ['a lost example', marked('cp -r examples/boat boat'), /no examples\/boat/],
    ['a lost npm script', marked('npm run boat'), /no script boat/],
    ["a benchmark's wrong flag", marked('node dist/bench/kit.js --boats 2'), /nothing of --boats/],
    ['a wrong value in a sentence', 'Try `reentry run binding\n--arena huge`.', /Choose from/],
    ['a wrong flag before a placeholder', 'Try `run binding --seed N --hall FILE`.', /unknown option '--hall'/],
    ['a wrong flag by itself', 'Add `--loudly`.', /No command or experiment/],
    ['a wrong value by itself', 'Add `--network tiny`.', /Choose from/],
    ['a wrong robot file', block('yaml', 'camera: { sauce: rpicam }'), /sauce/],
    ["a wrong experiment for a robot's button", block('yaml', 'experiment: follow --fast'), /--fast/],
    ['a wrong brain table', block('yaml title="a.yaml"', 'extends: seeker\ncut: [{ area: V9 }]'), /V9/],
    ["a study's wrong measure", block('yaml', 'experiment: three-units\nsubjects: 2\nmeasures: joy'), /no measure/],
    ['wrong Python', block('python', 'def heard(:'), /SyntaxError/],
  ])('%s would be caught', async (_, markdown, problem) => {
    expect(await followPage(markdown)).toEqual([expect.stringMatching(problem)]);
  });
});
