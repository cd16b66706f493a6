import type { Report } from '../../experiments/report/report.js';

const NO_ANSWER = 'This older recording holds figures but no answer, and if its run was stopped, not the last figures.';

/** Earlier reports asked no question, and did not say whether they were final. */
export function migrateScores(stored: Pick<Report, 'title' | 'findings' | 'figures'>): Report {
  return { question: stored.title, answer: NO_ANSWER, standing: 'unknown', ...stored };
}
