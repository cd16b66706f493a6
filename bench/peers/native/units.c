/* Firing rates, and synapses that know no phase: brain/kernels/rate/units.ts, lanes.ts and bcm.ts. */
#include "job.h"
#include "wide.h"

enum { BLOCK = 16 }; /* `allocate` pads an array of floats to whole blocks */

void listActive(Area *area) {
  int count = 0;
  for (int first = 0; first < area->units; first += BLOCK) {
    const float *rates = area->rates + first;
    unsigned firing = 0;
    for (int i = 0; i < BLOCK; i += LANES) firing |= nonZero(*(const Wide *)(rates + i)) << i;
    for (; firing; firing &= firing - 1) area->active[count++] = first + __builtin_ctz(firing);
  }
  area->activeCount = count;
}

double meanRate(const Area *area) {
  double total = 0;
  for (int n = 0; n < area->activeCount; n++) total += area->rates[area->active[n]];
  return total / area->units;
}

void deliver(const Area *source, const Projection *projection, float *restrict input) {
  const uint16_t *targets = projection->targets;
  const float *weights = projection->weights;
  for (int n = 0; n < source->activeCount; n++) {
    int unit = source->active[n];
    float rate = source->rates[unit];
    size_t end = projection->starts[unit + 1];
    for (size_t k = projection->starts[unit]; k < end; k++) input[targets[k]] += weights[k] * rate;
  }
}

static inline float lambertTanh(float argument) {
  float x = least(argument, 6.3f), square = x * x;
  float above = (((square + 990) * square + 135135) * square + 4729725) * square + 34459425.f;
  float below = (((45 * square + 13860) * square + 945945) * square + 16216200) * square + 34459425.f;
  return least(x * above / below, 1);
}

void fire(Area *area, float gain, float persistence, float threshold) {
  float *restrict rates = area->rates, *restrict input = area->input;
  for (int unit = 0, units = area->units; unit < units; unit++) {
    float drive = gain * (persistence * rates[unit] + input[unit]);
    float rate = lambertTanh(drive >= threshold ? drive : 0);
    rates[unit] = rate >= threshold ? rate : 0;
    input[unit] = 0;
  }
}

/* Whether any bit is set in either block. */
static inline bool anySet(const float *a, const float *b) {
  typedef uint64_t Bits __attribute__((vector_size(16), aligned(4), may_alias));
  Bits bits = {0};
  for (int i = 0; i < BLOCK / 4; i++) bits |= ((const Bits *)a)[i] | ((const Bits *)b)[i];
  return bits[0] | bits[1];
}

void fireAndList(Area *area, float gain, float persistence, float threshold) {
  int count = 0;
  for (int first = 0; first < area->units; first += BLOCK) {
    float *restrict rates = area->rates + first, *restrict input = area->input + first, drives[BLOCK];
    if (!anySet(rates, input)) continue;
#pragma omp simd
    for (int i = 0; i < BLOCK; i++) {
      float drive = gain * (persistence * rates[i] + input[i]);
      drives[i] = drive >= threshold ? drive : 0;
      rates[i] = input[i] = 0;
    }
    if (!anySet(drives, drives)) continue;
#pragma omp simd
    for (int i = 0; i < BLOCK; i++) {
      float rate = lambertTanh(drives[i]);
      rates[i] = rate >= threshold ? rate : 0;
    }
    for (int i = 0; i < BLOCK; i++) {
      area->active[count] = first + i;
      count += rates[i] != 0;
    }
  }
  area->activeCount = count;
}

float bcm(const Projection *rule, float x) {
  if (x < rule->theta1) return 0;
  if (x < (rule->theta1 + rule->theta2) / 2) return rule->k1 * (rule->theta1 - x);
  if (x < rule->theta2) return rule->k1 * (x - rule->theta2);
  return rule->k2 * lambertTanh(6 * (x - rule->theta2)) / 6;
}
