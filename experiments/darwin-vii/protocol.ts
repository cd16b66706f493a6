import { areaNamed, type Area, type Conditions } from '../../brain/brain.js';
import { mean, sum } from '../../common/numbers.js';
import { randomStream } from '../../common/random.js';
import { isMeeting, type Foraging, type Meeting } from '../../reflexes/foraging.js';
import type { Outcome, Protocol } from '../experiment.js';
import { layoutInstruction, type Experimenter } from './experimenter.js';
import { blankNotes, countOf, snapshotOf, type BlocksLog } from './log.js';
import { identify, type Evidence, type Schedule, type Stage } from './schedule.js';
import { SenseJudge, verdict } from './scoring/sense-judge.js';

/** IT is sampled this long before the block breaks the beam, when it is 4 cm short of where the jaws hold it. */
const APPROACH_SAMPLE_CYCLES = 7;
/** Plasticity falls in three stages (Krichmar and Edelman 2002, Table A2). The first two last this many blocks for each sense. */
const BLOCKS_PER_DEVELOPMENT_STAGE = 20;
const PATH_EVERY_CYCLES = 5;
/** To find a block and deal with it, as in the simulator. */
const USUAL_CYCLES_A_BLOCK = 150;

const lengthOf = ({ stimuli, exemplars, inAll }: Stage): number => exemplars * (inAll ? 1 : stimuli.length);

interface Subject {
  readonly seed: number;
  readonly areas: readonly Area[];
  readonly behaviour: Foraging;
}

/** Takes the robot through a schedule's stages, and logs each block that it tastes or avoids. */
export class BlocksProtocol implements Protocol {
  readonly state: BlocksLog;
  private readonly judge: SenseJudge;
  private readonly it: Float32Array;
  private readonly value: Float32Array;
  private readonly behaviour: Foraging['state'];

  constructor(
    private readonly schedule: Schedule,
    { seed, areas, behaviour }: Subject,
    private readonly experimenter: Experimenter,
    private readonly score: (log: BlocksLog) => Outcome,
  ) {
    this.judge = new SenseJudge(areas);
    this.it = areaNamed(areas, 'IT').rates;
    this.value = areaNamed(areas, 'S').rates;
    this.behaviour = behaviour.state;
    this.state = {
      cycle: 0,
      stage: 0,
      random: randomStream(seed, 'blocks'),
      meetings: 0,
      encounters: [],
      unidentified: 0,
      notes: blankNotes(),
      floor: { stage: -1, sinceCycle: 0, meetings: 0 },
      path: [],
      sensed: [],
    };
    experimenter.prepare(this.state);
  }

  get usualCycles(): number {
    return USUAL_CYCLES_A_BLOCK * sum(this.schedule.stages.map(lengthOf));
  }

  progress(): number {
    const { stages } = this.schedule;
    if (this.state.stage >= stages.length) return 1;
    const met = sum(stages.map((_, stage) => this.metIn(stage)));
    return met / (sum(stages.map(lengthOf)) + 1); // the last block has yet to be let go
  }

  stage(): string {
    return this.schedule.stages.at(this.state.stage)?.name ?? 'done';
  }

  conditions(): Conditions {
    const { stages, lesioned, matures } = this.schedule;
    const { plastic, tasting } = stages[this.state.stage];
    const { sensed } = this.state;
    const development = (sense: 'seen' | 'heard'): number =>
      matures ? Math.min(2, Math.floor(sensed.filter((met) => met[sense]).length / BLOCKS_PER_DEVELOPMENT_STAGE)) : 0;
    return {
      plastic,
      lesioned,
      numb: !tasting,
      visualStage: development('seen'),
      auditoryStage: development('heard'),
    };
  }

  briefing(): string {
    const stage = this.schedule.stages.at(this.state.stage);
    return stage ? layoutInstruction(stage, stage.stimuli[0]) : 'No block is left to meet.';
  }

  observe(): string | undefined {
    const { state: log, behaviour, schedule } = this;
    const whereabouts = log.cycle % PATH_EVERY_CYCLES === 0 && this.experimenter.whereabouts();
    if (whereabouts) log.path.push(whereabouts);
    log.cycle++;

    const ended = behaviour.meetings > log.meetings ? behaviour.lastMeeting : null;
    const meeting = isMeeting(behaviour.phase);
    if (meeting || ended) this.note(ended);
    if (ended) this.record(ended);
    if (!meeting) log.notes = blankNotes();
    if (behaviour.phase !== 'exploring' && behaviour.phase !== 'approaching') return undefined;

    if (this.metIn(log.stage) >= lengthOf(schedule.stages[log.stage])) log.stage++;
    return log.stage < schedule.stages.length ? this.experimenter.prepare(log) : undefined;
  }

  outcome(): Outcome {
    return this.score(this.state);
  }

  /** The encounters that count toward a stage's length. */
  private metIn(stage: number): number {
    const { exemplars } = this.schedule.stages[stage];
    return this.state.encounters.filter((met) => met.stage === stage && met.exemplar <= exemplars).length;
  }

  private note(ended: Meeting | null): void {
    const { notes } = this.state;
    const { phase } = this.behaviour;
    const value = mean(this.value);
    this.judge.watch(notes.sensed);
    if (phase === 'approaching') {
      notes.recentIt.push(snapshotOf(this.it));
      if (notes.recentIt.length > APPROACH_SAMPLE_CYCLES) notes.recentIt.shift();
    }
    const tasted = phase === 'tasting' || typeof ended?.conductive === 'boolean';
    const peak = tasted ? 'tasteValue' : 'cueValue';
    notes[peak] = Math.max(notes[peak], value);
  }

  private record(meeting: Meeting): void {
    const { state: log } = this;
    const { stimuli } = this.schedule.stages[log.stage];
    const { recentIt, sensed, ...noted } = log.notes;
    const truth = this.experimenter.truth();
    const bySenses = verdict(sensed);
    const sensedStimulus = identify(stimuli, { ...bySenses, good: meeting.conductive ?? undefined });
    const stimulus = truth === undefined ? sensedStimulus : truth === null ? undefined : identify(stimuli, truth);
    this.recordSensed(meeting, bySenses, sensedStimulus);
    log.meetings = this.behaviour.meetings;
    if (stimulus === undefined) {
      log.unidentified++;
      return;
    }
    const { pattern, pitch, good } = stimuli[stimulus];
    log.encounters.push({
      ...meeting,
      ...noted,
      cycle: log.cycle,
      stage: log.stage,
      stimulus,
      exemplar: countOf(log.encounters, log.stage, stimulus) + 1,
      pattern: truth?.pattern ?? pattern,
      pitch,
      good,
      sensedRightly: identify(stimuli, bySenses) === stimulus,
      approachIt: recentIt.at(0) ?? null,
      nearestIt: snapshotOf(this.it),
      place: truth?.place ?? null,
    });
  }

  private recordSensed({ conditioned }: Meeting, { pattern, pitch }: Evidence, stimulus: number | undefined): void {
    const { sensed, stage } = this.state;
    const { stimuli } = this.schedule.stages[stage];
    const named =
      stimulus === undefined
        ? { stimulus: null, exemplar: null, good: null }
        : { stimulus, exemplar: countOf(sensed, stage, stimulus) + 1, good: stimuli[stimulus].good };
    sensed.push({ stage, conditioned, ...named, seen: pattern !== 'grey', heard: pitch !== null });
  }
}
