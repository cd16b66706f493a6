/* A projection with one weight and one pattern, as a convolution: brain/engine/rate/stencil.ts and its kernels. */
#include <stdlib.h>
#include <string.h>
#include "job.h"

enum { MARGIN = 8, SIDE = 2 * MARGIN + 1, LANES = 4, TILE = 16 };

/* An area's rates with a silent margin. Each row has a bit for each four units, set if one of them fires. */
struct Frame {
  float *rates;
  uint64_t *occupied;
};

struct Stencil {
  int firstRow, endRow, reachRows, reachColumns, count, taps[SIDE * SIDE];
  float weight;
};

static int larger(int a, int b) { return a < b ? b : a; }
static int smaller(int a, int b) { return b < a ? b : a; }

Stencil *findStencil(Area *source, const Area *target, const Projection *projection) {
  const int rows = source->rows, columns = source->columns;
  if (projection->plastic || projection->count == 0 || target->rows != rows || target->columns != columns) return NULL;
  if (columns % LANES || columns > 64 * LANES || columns < TILE) return NULL;
  Stencil stencil = {.firstRow = rows, .weight = projection->weights[0]};
  bool tapped[SIDE][SIDE] = {0};
  for (int unit = 0; unit < source->units; unit++) {
    for (size_t k = projection->starts[unit]; k < projection->starts[unit + 1]; k++) {
      int row = projection->targets[k] / columns, down = unit / columns - row;
      int right = unit % columns - projection->targets[k] % columns;
      if (projection->weights[k] != stencil.weight || abs(down) > MARGIN || abs(right) > MARGIN) return NULL;
      tapped[MARGIN + down][MARGIN + right] = true;
      stencil.firstRow = smaller(stencil.firstRow, row), stencil.endRow = larger(stencil.endRow, row + 1);
    }
  }
  int synapses = 0;
  for (int down = -MARGIN; down <= MARGIN; down++) {
    for (int right = -MARGIN; right <= MARGIN; right++) {
      if (!tapped[MARGIN + down][MARGIN + right]) continue;
      stencil.taps[stencil.count++] = (MARGIN + down) * (columns + 2 * MARGIN) + MARGIN + right;
      stencil.reachRows = larger(stencil.reachRows, abs(down));
      stencil.reachColumns = larger(stencil.reachColumns, abs(right));
      synapses += (smaller(stencil.endRow, rows - down) - larger(stencil.firstRow, -down)) * (columns - abs(right));
    }
  }
  if (synapses != projection->count) return NULL; /* the pattern has gaps */
  if (!source->frame) {
    source->frame = allocate(sizeof(Frame));
    source->frame->rates = allocate(4 * ((rows + 2 * MARGIN) * (columns + 2 * MARGIN) + TILE));
    source->frame->occupied = allocate(8 * (rows + 2 * MARGIN));
  }
  return memcpy(allocate(sizeof stencil), &stencil, sizeof stencil);
}

void fillFrame(const Area *area) {
  const int columns = area->columns;
  for (int row = 0, n = 0; row < area->rows; row++) {
    float *line = area->frame->rates + (row + MARGIN) * (columns + 2 * MARGIN) + MARGIN;
    uint64_t *word = area->frame->occupied + row + MARGIN, vectors = 0;
    for (uint64_t old = *word; old; old &= old - 1) memset(line + LANES * __builtin_ctzll(old), 0, 4 * LANES);
    for (unsigned column; n < area->activeCount && (column = area->active[n] - row * columns) < (unsigned)columns; n++) {
      line[column] = area->rates[area->active[n]];
      vectors |= 1ull << column / LANES;
    }
    *word = vectors;
  }
}

/* The widest vector that this build has, which need not be aligned. */
typedef float Vector __attribute__((vector_size(__BIGGEST_ALIGNMENT__), aligned(4), may_alias));
enum { VECTORS = TILE * sizeof(float) / sizeof(Vector) };

void deliverByStencil(const Area *source, const Stencil *stencil, float *input) {
  const int columns = source->columns;
  for (int row = stencil->firstRow; row < stencil->endRow; row++) {
    uint64_t reached = 0;
    for (int down = -stencil->reachRows; down <= stencil->reachRows; down++) {
      reached |= source->frame->occupied[row + MARGIN + down];
    }
    if (!reached) continue;
    for (int spread = 0; spread < stencil->reachColumns; spread += LANES) reached |= reached << 1 | reached >> 1;
    for (reached &= ~0ull >> (64 - columns / LANES); reached; reached &= ~(15ull << __builtin_ctzll(reached))) {
      /* A tile that would pass the row's end is moved back, and keeps only its new part. */
      const int column = LANES * __builtin_ctzll(reached), first = smaller(column, columns - TILE);
      const float *corner = source->frame->rates + row * (columns + 2 * MARGIN) + first;
      float *targets = input + row * columns + first, before[TILE];
      memcpy(before, targets, sizeof before);
      Vector sums[VECTORS];
      for (int i = 0; i < VECTORS; i++) sums[i] = ((Vector *)targets)[i];
      for (int tap = 0; tap < stencil->count; tap++) {
        for (int i = 0; i < VECTORS; i++) sums[i] += stencil->weight * ((const Vector *)(corner + stencil->taps[tap]))[i];
      }
      for (int i = 0; i < VECTORS; i++) ((Vector *)targets)[i] = sums[i];
      for (int i = 0; i < column - first; i += LANES) memcpy(targets + i, before + i, 4 * LANES);
    }
  }
}
