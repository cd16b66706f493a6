/* Darwin VII: brain/engine/rate and brain/kernels/plasticity.ts. */
#include <math.h>
#include <string.h>
#include "job.h"

typedef struct {
  double gain, threshold, persistence;
} Units;

typedef struct {
  double from, to, weight;
} Pool;

typedef struct {
  const struct {
    /* `opponent` is an area, or -1. */
    double ceiling, valueDependent, opponent, weakening, reset;
  } *limits;
  /* For each cycle, since they fall as the brain matures. */
  const struct {
    double epsilon, eta, plastic;
  } *pace;
  float *initial, *changes;
  /* A bit for each block of weights that learning has touched. The others need no decay. */
  uint64_t *moved;
} Rule;

enum { BLOCK = 16 };

static const Job *job;
static const Units *units;
static const Pool *pools;
static Rule *rules;
static Stencil **stencils;
static Area *retina, *valueArea;
static float *planes;
static int poolCount, delay;
static double valueAtRest, value = 1;

static void readRates(Job *from) {
  job = from;
  const double *roles = next(from);
  retina = job->areas + (int)roles[0];
  valueArea = job->areas + (int)roles[1];
  valueAtRest = roles[2], poolCount = roles[3];
  planes = allocate(3 * 4 * retina->units);
  units = next(from);
  pools = next(from);
  rules = allocate(job->projectionCount * sizeof(Rule));
  stencils = allocate(job->projectionCount * sizeof(Stencil *));
  for (int p = 0; p < job->projectionCount; p++) {
    const Projection *projection = job->projections + p;
    stencils[p] = findStencil(job->areas + projection->from, job->areas + projection->to, projection);
    if (!projection->plastic) continue;
    rules[p].limits = next(from);
    rules[p].pace = next(from);
    rules[p].initial = memcpy(allocate(4 * projection->count), projection->weights, 4 * projection->count);
    rules[p].moved = allocate(projection->count / BLOCK / 8 + 8);
    rules[p].changes = allocate(4 * job->areas[projection->to].units);
  }
}

static void seeGrey(const uint8_t *rgb) {
  int count = retina->units;
  shrink(job, rgb, retina->rows, retina->columns, planes);
  for (int i = 0; i < count; i++) retina->input[i] = ((double)planes[i] + planes[count + i] + planes[2 * count + i]) / 3;
}

static float *entrance(int area) { return job->areas[area].input; }

/* brain/darwin-vii/cochlea.ts */
static void hearPitch(Area *cochlea, Tone tone) {
  static const double LOWEST_HZ = 2900, HIGHEST_HZ = 4200, TUNING_WIDTH_HZ = 1000;
  for (int unit = 0; unit < cochlea->units; unit++) {
    double preferredHz = LOWEST_HZ + (HIGHEST_HZ - LOWEST_HZ) * unit / (cochlea->units - 1);
    double away = (tone.frequencyHz - preferredHz) / TUNING_WIDTH_HZ, cosine = fabs(away) < 0.5 ? cos(HALF_TURN_RAD * away) : 0;
    cochlea->input[unit] = tone.amplitude * cosine * cosine;
  }
}

static void stepValue(void) {
  static const double SPREAD[] = {0, 0.1, 0.1, 0.3, 0.7, 1, 1, 0.7, 0.3, 0.1};
  const double mean = meanRate(valueArea);
  delay = delay > 0 && delay < 9 ? delay + 1 : mean > 0;
  value = delay > 0 ? 1 + SPREAD[delay] * (mean + value * (delay - 1)) / delay : 1;
}

static void deliverPooled(const Area *source, float weight, Area *target) {
  float total = 0, *restrict input = target->input;
  for (int n = 0; n < source->activeCount; n++) total += source->rates[source->active[n]];
  if (total == 0) return;
  for (int unit = 0, count = target->units; unit < count; unit++) input[unit] += weight * total;
}

static void step(int cycle) {
  (void)cycle;
  for (int a = 0; a < job->areaCount; a++) {
    Area *area = job->areas + a;
    for (int n = 0; n < poolCount; n++) {
      if (pools[n].to == a) deliverPooled(job->areas + (int)pools[n].from, pools[n].weight, area);
    }
    for (const Projection *p = job->projections; p < job->projections + job->projectionCount; p++) {
      if (p->to != a || job->areas[p->from].activeCount == 0) continue;
      const Stencil *stencil = stencils[p - job->projections];
      if (stencil) deliverByStencil(job->areas + p->from, stencil, area->input);
      else deliver(job->areas + p->from, p, area->input);
    }
    fireAndList(area, units[a].gain, units[a].persistence, units[a].threshold);
    if (area->frame) fillFrame(area);
  }
  stepValue();
}

static void decay(float *weights, const Rule *rule, int count, float epsilon) {
  for (int word = 0; word * 64 * BLOCK < count; word++) {
    for (uint64_t blocks = rule->moved[word]; blocks; blocks &= blocks - 1) {
      const size_t first = (64 * word + __builtin_ctzll(blocks)) * BLOCK;
      float *block = weights + first;
      const float *initial = rule->initial + first;
#pragma omp simd
      for (int k = 0; k < BLOCK; k++) block[k] += epsilon * (initial[k] - block[k]);
    }
  }
}

static void learnOne(const Projection *projection, const Rule *rule, int cycle) {
  const Area *source = job->areas + projection->from, *target = job->areas + projection->to;
  const double size = delay > 0 ? value : valueAtRest;
  const double opposition = rule->limits->opponent < 0 ? 0 : meanRate(job->areas + (int)rule->limits->opponent);
  const double surprise = opposition > 0 ? opposition * meanRate(target) : 0;
  const float epsilon = fmin(1, (float)rule->pace[cycle].epsilon + rule->limits->reset * surprise * surprise);
  const float eta = rule->pace[cycle].eta * (rule->limits->valueDependent ? size : 1), ceiling = rule->limits->ceiling;
  const uint16_t *targets = projection->targets;
  float *restrict weights = projection->weights, *restrict changes = rule->changes;
  decay(weights, rule, projection->count, epsilon);
  if (source->activeCount == 0 || (eta == 0 && opposition == 0)) return;

  const float weakening = -rule->limits->weakening * size * opposition;
  bool any = false;
  for (int unit = 0; unit < target->units; unit++) {
    any |= (changes[unit] = opposition > 0 ? weakening : eta * bcm(projection, target->rates[unit])) != 0;
  }
  for (int n = 0; any && n < source->activeCount; n++) {
    int unit = source->active[n];
    float rate = source->rates[unit];
    size_t end = projection->starts[unit + 1];
    for (size_t k = projection->starts[unit]; k < end; k = (k | (BLOCK - 1)) + 1) {
      rule->moved[k / BLOCK / 64] |= 1ull << k / BLOCK % 64;
    }
#pragma GCC ivdep
    for (size_t k = projection->starts[unit]; k < end; k++) {
      weights[k] = least(most(rate * changes[targets[k]] + weights[k], 0), ceiling);
    }
  }
}

static void learn(int cycle) {
  for (int p = 0; p < job->projectionCount; p++) {
    if (job->projections[p].plastic && rules[p].pace[cycle].plastic) learnOne(job->projections + p, rules + p, cycle);
  }
}

const Model RATE_MODEL = {readRates, seeGrey, entrance, hearPitch, step, learn};
