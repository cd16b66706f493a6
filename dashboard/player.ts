import { setImmediate, setTimeout } from 'node:timers/promises';
import { messageOf } from '../common/errors.js';
import { Comparison } from '../recording/comparison.js';
import { RecordingReader } from '../recording/mcap/reader.js';
import { replayerFor, type Lesion } from '../recording/replayer.js';
import type { Dashboard } from './dashboard.js';
import type { Setup, Status } from './wire.js';
import type { Controls } from './controls.js';

const POLL_MS = 30;

/** One reading of the recording, from its start. A brain cannot run backwards, so going back takes a new one. */
interface Pass {
  progress: number;
  /** It hurries until it gets here. */
  wanted: number;
}

/** Plays a recording on a dashboard. Every area is on show, recorded or not, since the brain computes it again. */
export class Player implements Controls {
  readonly setup: Setup = { place: 'replay', offers: [] };
  /** The last pass that reached the end. */
  played: { readonly reader: RecordingReader; readonly comparison: Comparison } | undefined;
  private pass: Pass | undefined;
  private held = false;
  private verdict: string | null = null;

  constructor(
    private readonly dashboard: Dashboard,
    private readonly path: string,
    private readonly choice: { readonly lesion?: Lesion; readonly experiment?: string },
  ) {}

  status(): Status {
    if (!this.pass)
      return { state: 'waiting', reason: this.verdict, label: this.verdict === null ? 'stopped' : 'ended' };
    const { lesion } = this.choice;
    const reason = lesion ? `Replayed with --lesion ${lesion}. Senses, path and scores are as recorded.` : null;
    return { state: this.held ? 'paused' : 'running', reason };
  }

  stop(): void {
    this.pass = undefined;
  }

  pause(): void {
    this.held = true;
  }

  resume(): void {
    this.held = false;
    if (!this.pass) this.seek(0);
  }

  seek(wanted: number): void {
    if (this.pass && wanted >= this.pass.progress) return void (this.pass.wanted = wanted);
    const pass = (this.pass = { progress: 0, wanted });
    this.verdict = null;
    void this.play(pass)
      .catch(messageOf)
      .then((verdict) => {
        if (this.pass !== pass) return;
        this.verdict = verdict;
        this.stop();
      });
  }

  private async play(pass: Pass): Promise<string | null> {
    const { dashboard } = this;
    const reader = new RecordingReader(this.path);
    const opening = await reader.opening();
    const comparison = new Comparison();
    if (!opening) return 'There is nothing to replay.';
    const replayer = await replayerFor(opening, this.path, this.choice.lesion, this.choice.experiment);
    if (this.pass === pass) {
      dashboard.scene.begin(opening.manifest, replayer.areas, undefined, replayer);
      dashboard.scene.forgetEvents();
    }

    for await (const entry of reader.entries()) {
      if (this.pass !== pass) return null;
      const replayed = replayer.redo(entry);
      comparison.add(entry, replayed);
      dashboard.show(replayed);
      if (entry.topic !== 'cycle') continue;
      const hurried = (): boolean => pass.progress < pass.wanted;
      pass.progress = entry.data.progress;
      await (hurried() ? setImmediate() : dashboard.pace(opening.manifest, pass.progress));
      while (this.pass === pass && !hurried() && (this.held || !dashboard.watched)) await setTimeout(POLL_MS);
    }
    this.played = { reader, comparison };
    return `${reader.flaw ? `The recording is ${reader.flaw} here` : 'That was the end'}. ${comparison.verdict()}`;
  }
}
