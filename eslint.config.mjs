import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** What each folder may import besides itself and common/. `controller`, `library`, `bench` and `test` may import anything. */
const LAYERS = {
  common: {},
  brain: {},
  drivers: {},
  reflexes: { drivers: 'types' },
  simulator: { drivers: 'types' },
  calibration: { drivers: 'all', reflexes: 'all', brain: 'all' },
  experiments: { brain: 'all', reflexes: 'all', simulator: 'all', drivers: 'types' },
};
const FOLDERS = [...Object.keys(LAYERS), 'controller', 'library', 'bench', 'test'];

function importRules([folder, allowed]) {
  const barred = FOLDERS.filter((other) => other !== folder && other !== 'common' && allowed[other] !== 'all');
  const message = (other) => `${folder}/ may import ${allowed[other] ? 'only types' : 'nothing'} from ${other}/.`;
  const patterns = barred.map((other) => ({
    regex: `^(\\.\\./)+${other}/`,
    allowTypeImports: allowed[other] === 'types',
    message: message(other),
  }));
  const lazyImports = barred.map((other) => ({
    selector: `ImportExpression[source.value=/^(\\.\\.\\W)+${other}\\W/]`,
    message: message(other),
  }));
  return {
    files: [`${folder}/**/*.ts`],
    rules: {
      '@typescript-eslint/no-restricted-imports': ['error', { patterns }],
      'no-restricted-syntax': ['error', ...lazyImports],
    },
  };
}

export default defineConfig(
  { ignores: ['dist', 'runs', 'coverage'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { 'max-lines': ['error', 400], eqeqeq: 'error' } },
  {
    files: ['**/*.ts'],
    ignores: ['test/**', 'brain/kernels/**'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  { files: ['test/**/*.ts', 'brain/kernels/*.ts'], extends: [typescript.configs.recommended] },
  { files: ['test/**'], languageOptions: { globals: globals.jest } },
  Object.entries(LAYERS).map(importRules),
);
