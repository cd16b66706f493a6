/* Darwin VIII: brain/engine/phase and brain/kernels/phase. Sums keep their order, so no bit differs. */
#include <math.h>
#include <string.h>
#include "job.h"
#include "wide.h"

enum { BINS = 32, CHANNELS = 6, MOST_UNITS = 4800 };
enum { PHASE_INDEPENDENT, VOLTAGE_INDEPENDENT, VOLTAGE_DEPENDENT };
static const double FAINTEST = 1e-6, FAINTEST_REWARD = 0.01;

typedef float Four __attribute__((vector_size(16), may_alias));
typedef int Order __attribute__((vector_size(16)));
typedef union __attribute__((aligned(64))) {
  float at[BINS];
  Four fours[BINS / 4];
  Wide parts[BINS / LANES];
} Bins;

typedef struct {
  double inner, excited, fireThreshold, phaseThreshold, gateThreshold, persistence, gain, key;
} Units;

typedef struct {
  double synapse, learningRate, valueArea;
} Kind;

typedef struct {
  double forgetting, startingWeight, areaCount, areas[];
} Reward;

static const Job *job;
static const Units *units;
static const Kind *kinds;
/* By projection, or NULL where it learns at all times. */
static const Reward **rewards;
static const float *cosines, *sines;
static float *v1[CHANNELS], (*byPair)[BINS];
static uint8_t (*phases)[MOST_UNITS], (*nextPhases)[MOST_UNITS];
static Bins tuning[BINS];
/* The histograms, and then the drain. */
static Bins independent[2 * MOST_UNITS], dependent[2 * MOST_UNITS];
static int awake[MOST_UNITS], places[MOST_UNITS], ownPlaces[MOST_UNITS];

static void readPhases(Job *from) {
  job = from;
  const double *v1Areas = next(from);
  for (int c = 0; c < CHANNELS; c++) v1[c] = job->areas[(int)v1Areas[c]].rates;
  units = next(from);
  kinds = next(from);
  rewards = allocate(job->projectionCount * sizeof *rewards);
  for (int p = 0; p < job->projectionCount; p++) rewards[p] = job->projections[p].plastic ? next(from) : NULL;
  for (int a = 0; a < job->areaCount; a++) job->areas[a].listed = !units[a].inner;
  cosines = next(from);
  sines = next(from);
  readEye(from);
  phases = allocate(job->areaCount * sizeof *phases);
  nextPhases = allocate(job->areaCount * sizeof *nextPhases);
  byPair = allocate(job->projectionCount * sizeof *byPair);
  for (int unit = 0; unit < MOST_UNITS; unit++) ownPlaces[unit] = BINS * unit;
  for (int k = 0; k < BINS; k++) {
    double agreement = (cosines[k] + 1.0) / 2, height = pow(agreement, 10);
    for (int p = 0; p < BINS; p++) tuning[p].at[(p + k) % BINS] = height < FAINTEST * FAINTEST ? 0 : height;
    for (int p = 0; p < job->projectionCount; p++) byPair[p][k] = bcm(job->projections + p, agreement);
  }
}

static void seeChannels(const uint8_t *rgb) { see(job, rgb, v1); }

static float *entrance(int area) { return units[area].inner ? NULL : job->areas[area].rates; }

/* brain/darwin-viii/hearing.ts */
static void hearTone(Area *mic, Tone tone) {
  bool heard = tone.frequencyHz >= 2900 && tone.frequencyHz <= 3500 && tone.amplitude >= 0.4;
  double rate = tanh(0.9 * mic->rates[0] + 0.1 * (heard ? 10.0 * tone.amplitude : 0));
  mic->rates[0] = rate < 0.01 ? 0 : rate;
}

static void deliverByPhase(const Projection *projection, const int *restrict at, float *restrict histograms) {
  const Area *source = job->areas + projection->from;
  const uint16_t *targets = projection->targets;
  const float *weights = projection->weights;
  for (int n = 0; n < source->activeCount; n++) {
    size_t first = projection->starts[source->active[n]];
    __builtin_prefetch(targets + first), __builtin_prefetch(weights + first), __builtin_prefetch(weights + first + 16);
  }
  for (int n = 0; n < source->activeCount; n++) {
    int unit = source->active[n];
    float rate = source->rates[unit], *bins = histograms + phases[projection->from][unit];
    size_t end = projection->starts[unit + 1];
    for (size_t k = projection->starts[unit]; k < end; k++) bins[at[targets[k]]] += weights[k] * rate;
  }
}

static void deliverAll(int to, int synapse, const int *at) {
  for (int p = 0; p < job->projectionCount; p++) {
    const Projection *projection = job->projections + p;
    if (projection->to != to || kinds[p].synapse != synapse) continue;
    if (synapse == PHASE_INDEPENDENT) deliver(job->areas + projection->from, projection, job->areas[to].input);
    else deliverByPhase(projection, at, (float *)(synapse == VOLTAGE_DEPENDENT ? dependent : independent));
  }
}

static inline Four positive(Four x) { return (Four)((Order)x & (x > 0)); }

static inline float excitation(const Bins *histogram) {
  Four total = {0};
  for (int i = 0; i < BINS / 4; i++) total += positive(histogram->fours[i]);
  return (total[0] + total[2]) + (total[1] + total[3]);
}

static int wake(Area *area, const Units *row) {
  const float gate = fmax(row->gateThreshold, FAINTEST), silentBelow = fmax(row->fireThreshold, FAINTEST) / row->gain;
  const float persistence = row->persistence;
  const bool excited = row->excited;
  int count = 0;
  for (int unit = 0; unit < area->units; unit++) places[unit] = BINS * MOST_UNITS + unit;
  for (int unit = 0; unit < area->units; unit++) {
    float level = area->input[unit] / BINS, bound = excited ? level + excitation(independent + unit) : level;
    area->input[unit] = bound;
    if (bound < gate && persistence * area->rates[unit] + bound < silentBelow) continue;
    area->input[unit] = level;
    if (excited) independent[count] = independent[unit];
    places[unit] = BINS * count;
    awake[count++] = unit;
  }
  if (excited) memset(independent + count, 0, (area->units - count) * sizeof(Bins));
  return count;
}

static inline void spread(const Bins *histogram, Wide post[BINS / LANES]) {
  uint32_t used = 0;
  for (int i = 0; i < BINS / LANES; i++) used |= nonZero(histogram->parts[i]) << i * LANES;
  for (; used; used &= used - 1) {
    int p = __builtin_ctz(used);
    for (int i = 0; i < BINS / LANES; i++) post[i] += histogram->at[p] * tuning[p].parts[i];
  }
}

static inline int drawPhase(const Bins *post, float threshold, float draw) {
  Four zero = {0}, carried = zero, running[BINS / 4];
  for (int i = 0; i < BINS / 4; i++) {
    Four odds = positive(post->fours[i] - threshold);
    odds += __builtin_shuffle(zero, odds, (Order){3, 4, 5, 6});
    odds += __builtin_shuffle(zero, odds, (Order){2, 3, 4, 5});
    running[i] = odds + carried;
    carried = __builtin_shuffle(running[i], (Order){3, 3, 3, 3});
  }
  if (carried[0] <= 0) return draw * BINS;
  Order lanes = {0};
  for (int i = 0; i < BINS / 4; i++) lanes -= running[i] <= draw * carried[0];
  int passed = lanes[0] + lanes[1] + lanes[2] + lanes[3];
  return passed < BINS ? passed : BINS - 1;
}

static inline float uniform(uint32_t key, uint32_t unit) {
  uint32_t bits = key + unit * 0x9e3779b9;
  bits = (bits ^ bits >> 16) * 0x85ebca6b;
  bits = (bits ^ bits >> 13) * 0xc2b2ae35;
  return (float)((bits ^ bits >> 16) >> 8) / (1 << 24);
}

static void integrate(int a, uint32_t cycle) {
  Area *area = job->areas + a;
  const Units *row = units + a;
  deliverAll(a, PHASE_INDEPENDENT, NULL);
  if (row->excited) deliverAll(a, VOLTAGE_INDEPENDENT, ownPlaces);
  int count = wake(area, row);
  if (count == 0) return;
  if (!row->excited) deliverAll(a, VOLTAGE_INDEPENDENT, places);
  deliverAll(a, VOLTAGE_DEPENDENT, places);

  const float gate = fmax(row->gateThreshold, FAINTEST), phaseThreshold = row->phaseThreshold;
  uint32_t key = ((uint32_t)row->key ^ cycle) * 0x85ebca6b;
  key = (key ^ key >> 15) * 0xc2b2ae35;
  for (int n = 0; n < count; n++) {
    int unit = awake[n];
    Wide sums[BINS / LANES];
    Bins gated, post;
    for (int i = 0; i < BINS / LANES; i++) sums[i] = area->input[unit] - (Wide){0};
    spread(independent + n, sums);
    for (int i = 0; i < BINS / LANES; i++) {
      gated.parts[i] = (Wide)((Mask)sums[i] & (sums[i] >= gate)) * dependent[n].parts[i];
    }
    spread(&gated, sums);
    for (int i = 0; i < BINS / LANES; i++) post.parts[i] = sums[i];
    int phase = drawPhase(&post, phaseThreshold, uniform(key, unit));
    nextPhases[a][unit] = phase;
    area->input[unit] = post.at[phase];
  }
  memset(independent, 0, count * sizeof(Bins));
  memset(dependent, 0, count * sizeof(Bins));
}

static void step(int cycle) {
  for (int a = 0; a < job->areaCount; a++) listActive(job->areas + a);
  for (int a = 0; a < job->areaCount; a++) {
    if (units[a].inner) integrate(a, cycle + 1);
  }
  for (int a = 0; a < job->areaCount; a++) {
    if (!units[a].inner) continue;
    fire(job->areas + a, units[a].gain, units[a].persistence, fmax(units[a].fireThreshold, FAINTEST));
    memcpy(phases[a], nextPhases[a], job->areas[a].units);
    memset(nextPhases[a], 0, job->areas[a].units);
  }
}

static bool weighByValue(const Projection *rule, int a, float byValue[BINS]) {
  const Area *area = job->areas + a;
  double total = 0, x = 0, y = 0;
  for (int unit = 0; unit < area->units; unit++) {
    double rate = area->rates[unit];
    total += rate, x += rate * cosines[phases[a][unit]], y += rate * sines[phases[a][unit]];
  }
  double length = sqrt(x * x + y * y);
  if (length == 0) return false;
  for (int k = 0; k < BINS; k++) {
    byValue[k] = bcm(rule, ((x * cosines[k] + y * sines[k]) / length + 1) / 2) * (total / area->units);
  }
  return true;
}

static void learnOne(const Projection *projection, const Kind *kind, const float *pairs) {
  float byValue[BINS];
  for (int k = 0; k < BINS; k++) byValue[k] = 1;
  if (kind->valueArea >= 0 && !weighByValue(projection, kind->valueArea, byValue)) return;
  const Area *source = job->areas + projection->from;
  const float *rates = job->areas[projection->to].rates;
  float *restrict weights = projection->weights;
  for (int unit = 0; unit < source->units; unit++) {
    float stride = (float)kind->learningRate * source->rates[unit];
    if (stride == 0) continue;
    int sourcePhase = phases[projection->from][unit];
    for (size_t k = projection->starts[unit], end = projection->starts[unit + 1]; k < end; k++) {
      int target = projection->targets[k];
      if (rates[target] == 0) continue;
      int phase = phases[projection->to][target];
      float pair = pairs[(phase - sourcePhase) & (BINS - 1)], value = byValue[phase];
      weights[k] = most(0, weights[k] + stride * rates[target] * pair * (pair < 0 ? fabsf(value) : value));
    }
  }
}

static bool rewarded(const Reward *reward) {
  for (int n = 0; n < reward->areaCount; n++) {
    const Area *area = job->areas + (int)reward->areas[n];
    for (int unit = 0; unit < area->units; unit++) {
      if (area->rates[unit] > FAINTEST_REWARD) return true;
    }
  }
  return false;
}

static void forget(const Projection *projection, const Reward *reward) {
  const double share = reward->forgetting, start = reward->startingWeight;
  float *restrict weights = projection->weights;
  for (int k = 0, count = projection->count; k < count; k++) weights[k] += share * (start - weights[k]);
}

static void learn(int cycle) {
  (void)cycle;
  for (int p = 0; p < job->projectionCount; p++) {
    if (!job->projections[p].plastic || (rewards[p] && !rewarded(rewards[p]))) continue;
    if (rewards[p]) forget(job->projections + p, rewards[p]);
    learnOne(job->projections + p, kinds + p, byPair[p]);
  }
}

const Model PHASE_MODEL = {readPhases, seeChannels, entrance, hearTone, step, learn};
