/* What the two networks share. bench/speed/peers/job.ts writes the job and reads the outcome. */
#pragma once
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

static const double HALF_TURN_RAD = 3.141592653589793;

typedef struct Frame Frame;
typedef struct Stencil Stencil;

typedef struct {
  int rows, columns, units, activeCount;
  float *rates, *input;
  int *active;
  /* Whether `active` still holds once the network has stepped. */
  bool listed;
  /* What reentry's senses gave in each cycle, or NULL. */
  const float *given;
  /* If a stencil reads it. */
  Frame *frame;
} Area;

/* Source unit j's synapses are numbers starts[j] to starts[j + 1]. */
typedef struct {
  int from, to, count;
  bool plastic;
  const uint32_t *starts;
  const uint16_t *targets;
  float *weights;
  float theta1, theta2, k1, k2;
} Projection;

typedef struct {
  FILE *file;
  int cycles, areaCount, projectionCount, width, height, samples, sampleRateHz, ears[2], driveCount;
  Area *areas;
  Projection *projections;
} Job;

typedef struct {
  float frequencyHz, amplitude;
} Tone;

typedef struct {
  double reading, areaCount, areas[];
} Drive;

typedef struct {
  /* Reads the rest of the job, which is the model's own. */
  void (*read)(Job *job);
  void (*see)(const uint8_t *rgb);
  /* Where a sense writes, or NULL if no sense can reach that area. */
  float *(*entrance)(int area);
  /* Feeds one ear's area. */
  void (*hear)(Area *area, Tone tone);
  void (*step)(int cycle);
  void (*learn)(int cycle);
} Model;

extern const Model PHASE_MODEL, RATE_MODEL;

_Noreturn void fail(const char *reason);
/* Aligned, and filled with zeros. */
void *allocate(size_t bytes);
/* The job's next array, or NULL if it is empty. */
void *next(Job *job);

void listActive(Area *area);
void deliver(const Area *source, const Projection *projection, float *restrict input);
/* Of the listed units, summed in order. */
double meanRate(const Area *area);
void fire(Area *area, float gain, float persistence, float threshold);
/* Both in one pass, which leaves out each block of units that have neither a rate nor input. */
void fireAndList(Area *area, float gain, float persistence, float threshold);
float bcm(const Projection *rule, float x);

/* NULL if the projection is no stencil. Otherwise the source gets a frame, to be filled after each listing. */
Stencil *findStencil(Area *source, const Area *target, const Projection *projection);
void fillFrame(const Area *area);
void deliverByStencil(const Area *source, const Stencil *stencil, float *input);

/* Averages the middle of the job's picture down to three planes. */
void shrink(const Job *job, const uint8_t *rgb, int rows, int columns, float *planes);
void readEye(Job *job);
void see(const Job *job, const uint8_t *rgb, float *const maps[6]);
void prepareEars(const Job *job);
/* `sound` holds the left ear's samples, and then the right's. */
void hear(const Job *job, const float *sound, Tone tones[2]);
double readOut(const Job *job, const Drive *drive);

static inline float least(float a, float b) { return b < a ? b : a; }
static inline float most(float a, float b) { return a < b ? b : a; }
