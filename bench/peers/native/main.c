/* The native baseline: `native JOB OUTCOME` steps either Darwin with the algorithms of brain/kernels. */
#define _POSIX_C_SOURCE 200809L
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include "job.h"

enum { CACHE_LINE = 64, STAGES = 5 };

void fail(const char *reason) {
  fprintf(stderr, "%s\n", reason);
  exit(1);
}

void *allocate(size_t bytes) {
  size_t padded = (bytes / CACHE_LINE + 1) * CACHE_LINE;
  void *memory = aligned_alloc(CACHE_LINE, padded);
  if (!memory) fail("Out of memory.");
  return memset(memory, 0, padded);
}

void *next(Job *job) {
  uint32_t bytes;
  if (fread(&bytes, sizeof bytes, 1, job->file) != 1) fail("The job ends early.");
  if (bytes == 0) return NULL;
  void *array = allocate(bytes);
  if (fread(array, bytes, 1, job->file) != 1) fail("The job ends early.");
  return array;
}

static Area readArea(Job *job) {
  const double *size = next(job);
  int units = size[0] * size[1];
  const float *given = next(job);
  free(next(job)); /* our phases, which only the peers in Python need */
  return (Area){size[0], size[1], units, 0, allocate(4 * units), allocate(4 * units), allocate(4 * units), true, given};
}

static Projection readProjection(Job *job) {
  const double *row = next(job);
  Projection projection = {row[0], row[1], row[2], row[3], .theta1 = row[4], row[5], row[6], row[7]};
  projection.starts = next(job);
  projection.targets = next(job);
  projection.weights = next(job);
  return projection;
}

static void feed(const Job *job, const Model *model, int cycle) {
  for (int a = 0; a < job->areaCount; a++) {
    const Area *area = job->areas + a;
    float *entrance = area->given ? model->entrance(a) : NULL;
    if (entrance) memcpy(entrance, area->given + (size_t)cycle * area->units, 4 * area->units);
  }
}

static double nowMs(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return 1e3 * time.tv_sec + 1e-6 * time.tv_nsec;
}

int main(int count, char **arguments) {
  if (count != 3) fail("Usage: native JOB OUTCOME");
  Job job = {.file = fopen(arguments[1], "rb")};
  FILE *outcome = fopen(arguments[2], "wb");
  if (!job.file || !outcome) fail("Cannot open the job or the outcome.");

  const double *header = next(&job);
  const Model *model = header[0] ? &PHASE_MODEL : &RATE_MODEL;
  job = (Job){job.file, header[1], header[2], header[3], header[4], header[5],
              header[6], header[7], {header[8], header[9]}, header[10], NULL, NULL};
  /* Without these, it is fed what the eye and the ears gave. */
  const uint8_t *pictures = next(&job);
  const float *sounds = next(&job);
  job.areas = allocate(job.areaCount * sizeof(Area));
  job.projections = allocate(job.projectionCount * sizeof(Projection));
  size_t units = 0;
  for (int a = 0; a < job.areaCount; a++) units += (job.areas[a] = readArea(&job)).units;
  for (int p = 0; p < job.projectionCount; p++) job.projections[p] = readProjection(&job);
  model->read(&job);
  if (sounds) prepareEars(&job);
  const Drive *drives[job.driveCount];
  for (int d = 0; d < job.driveCount; d++) drives[d] = next(&job);

  float *activity = allocate(4 * units), *timesMs = allocate(4 * STAGES * job.cycles);
  float *intents = allocate(4 * job.driveCount * job.cycles);
  for (int cycle = 0; cycle < job.cycles; cycle++) {
    double marks[STAGES + 1] = {nowMs()};
    feed(&job, model, cycle);
    if (pictures) model->see(pictures + (size_t)cycle * 3 * job.width * job.height);
    marks[1] = nowMs();
    if (sounds) {
      Tone tones[2];
      hear(&job, sounds + (size_t)cycle * 2 * job.samples, tones);
      for (int ear = 0; ear < 2; ear++) model->hear(job.areas + job.ears[ear], tones[ear]);
    }
    marks[2] = nowMs();
    model->step(cycle);
    marks[3] = nowMs();
    model->learn(cycle);
    marks[4] = nowMs();
    for (int d = 0; d < job.driveCount; d++) intents[cycle * job.driveCount + d] = readOut(&job, drives[d]);
    marks[5] = nowMs();
    for (int stage = 0; stage < STAGES; stage++) timesMs[stage * job.cycles + cycle] = marks[stage + 1] - marks[stage];
    float *total = activity;
    for (const Area *area = job.areas; area < job.areas + job.areaCount; total += area++->units) {
      for (int unit = 0; unit < area->units; unit++) total[unit] += area->rates[unit];
    }
  }

  fwrite(activity, 4, units, outcome);
  for (const Projection *p = job.projections; p < job.projections + job.projectionCount; p++) {
    if (p->plastic) fwrite(p->weights, 4, p->count, outcome);
  }
  fwrite(timesMs, 4, STAGES * job.cycles, outcome);
  fwrite(intents, 4, job.driveCount * job.cycles, outcome);
  return fclose(outcome) != 0;
}
