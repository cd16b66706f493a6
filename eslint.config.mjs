import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { importRules } from './scripts/import-rules.mjs';

export default defineConfig(
  { ignores: ['dist', 'runs', 'coverage'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { 'max-lines': ['error', 400], eqeqeq: 'error' } },
  {
    files: ['**/*.ts'],
    ignores: ['test/**', '{brain,simulator}/kernels/**'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  { files: ['test/**/*.ts', '{brain,simulator}/kernels/**/*.ts'], extends: [typescript.configs.recommended] },
  { files: ['test/**'], languageOptions: { globals: globals.jest } },
  importRules,
);
