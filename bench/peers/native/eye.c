/* The retina and V1's filters: brain/kernels/senses/retina.ts and vision.ts. */
#include <math.h>
#include <string.h>
#include "job.h"
#include "wide.h"

enum { ROWS = 60, COLUMNS = 80, PIXELS = ROWS * COLUMNS, REACH = 4, SIDE = 9, PAIRS = 40, FILTERS = 4 };
enum { PADDED_ROWS = ROWS + 2 * REACH, PADDED_COLUMNS = COLUMNS + 2 * REACH };

static void divide(int pixels, double pixelsPerUnit, int units, int spans[][2]) {
  double margin = (pixels - units * pixelsPerUnit) / 2;
  for (int unit = 0; unit < units; unit++) {
    spans[unit][0] = fmin(pixels - 1, fabs(floor(margin + unit * pixelsPerUnit + 0.5)));
    spans[unit][1] = fmax(spans[unit][0] + 1, floor(margin + (unit + 1) * pixelsPerUnit + 0.5));
  }
}

/* For a picture that has one pixel for each unit. */
static void split(const uint8_t *restrict rgb, size_t units, float *restrict planes) {
#pragma omp simd
  for (size_t i = 0; i < units; i++) {
    planes[i] = rgb[3 * i] / 255.f, planes[units + i] = rgb[3 * i + 1] / 255.f, planes[2 * units + i] = rgb[3 * i + 2] / 255.f;
  }
}

void shrink(const Job *job, const uint8_t *rgb, int rows, int columns, float *planes) {
  if (job->width == columns && job->height == rows) {
    split(rgb, rows * columns, planes);
    return;
  }
  int rowSpans[rows][2], columnSpans[columns][2];
  double pixelsPerUnit = fmin((double)job->width / columns, (double)job->height / rows);
  divide(job->height, pixelsPerUnit, rows, rowSpans);
  divide(job->width, pixelsPerUnit, columns, columnSpans);
  for (int row = 0; row < rows; row++) {
    int totals[4][columns];
    for (int column = 0; column < columns; column++) {
      int red = 0, green = 0, blue = 0, fullScale = 0;
      for (int y = rowSpans[row][0]; y < rowSpans[row][1]; y++) {
        const uint8_t *line = rgb + 3 * y * job->width, *pixel = line + 3 * columnSpans[column][0];
        for (; pixel != line + 3 * columnSpans[column][1]; pixel += 3, fullScale += 255) {
          red += pixel[0], green += pixel[1], blue += pixel[2];
          __asm__("" : "+r"(pixel)); /* a box is a pixel or two wide, too few to repay setting up vectors */
        }
      }
      totals[0][column] = red, totals[1][column] = green, totals[2][column] = blue, totals[3][column] = fullScale;
    }
    for (int plane = 0; plane < 3; plane++) {
      float *out = planes + (plane * rows + row) * columns;
      for (int column = 0; column < columns; column++) out[column] = (float)totals[plane][column] / totals[3][column];
    }
  }
}

static const struct {
  double dark, colourThreshold, colourGain, leastContrast, leastShareOfStrongest, threshold, gain, tie;
} *settings;
static const float (*taps)[PAIRS];
static float planes[3][ROWS][COLUMNS], padded[PADDED_ROWS][PADDED_COLUMNS], contrast[ROWS][COLUMNS];

void readEye(Job *job) {
  settings = next(job);
  taps = next(job);
}

static inline float clip(float x) { return least(most(x, 0), 1); }

static void opponency(float *restrict redOut, float *restrict greenOut) {
  const float dark = settings->dark, threshold = settings->colourThreshold, gain = settings->colourGain;
  const float *red = (float *)planes[0], *green = (float *)planes[1];
  for (int i = 0; i < PIXELS; i++) {
    float redness = (red[i] - green[i]) / (red[i] + green[i] + dark);
    redOut[i] = clip((redness - threshold) * gain);
    greenOut[i] = clip((-redness - threshold) * gain);
  }
}

static void brightness(void) {
  for (int row = 0; row < PADDED_ROWS; row++) {
    int source = row < REACH ? 0 : row < ROWS + REACH ? row - REACH : ROWS - 1;
    float *out = padded[row] + REACH;
    for (int x = 0; x < COLUMNS; x++) out[x] = (planes[0][source][x] + planes[1][source][x]) * 0.5f;
    for (int x = 0; x < REACH; x++) out[x - REACH] = out[0], out[COLUMNS + x] = out[COLUMNS - 1];
  }
}

static float localContrast(void) {
  float largest[COLUMNS] = {0}, strongest = 0;
  for (int row = 0; row < ROWS; row++) {
    float lows[PADDED_COLUMNS], highs[PADDED_COLUMNS];
    for (int x = 0; x < PADDED_COLUMNS; x++) {
      float low = padded[row][x], high = low;
      for (int y = 1; y < SIDE; y++) low = least(low, padded[row + y][x]), high = most(high, padded[row + y][x]);
      lows[x] = low, highs[x] = high;
    }
    for (int x = 0; x < COLUMNS; x++) {
      float low = lows[x], high = highs[x];
      for (int i = 1; i < SIDE; i++) low = least(low, lows[x + i]), high = most(high, highs[x + i]);
      largest[x] = most(largest[x], contrast[row][x] = high - low);
    }
  }
  for (int x = 0; x < COLUMNS; x++) strongest = most(strongest, largest[x]);
  return strongest;
}

static void edges(int row, int column, float leastScale, float *const maps[FILTERS]) {
  const float threshold = settings->threshold, gain = settings->gain, tie = settings->tie;
  const float *range = &contrast[row][column];
  float out[FILTERS][LANES] = {0};
  int uneven = 0;
#pragma GCC unroll 1
  for (int x = 0; x < LANES; x++) uneven |= range[x] >= most(range[x], leastScale) * (0.9f * threshold);
  if (uneven) {
    Wide sums[FILTERS] = {0};
#pragma GCC unroll 40
    for (int tap = 0; tap < PAIRS; tap++) {
      int y = tap / SIDE, x = tap % SIDE;
      Wide difference = *(Wide *)&padded[row + y][column + x] - *(Wide *)&padded[row + 8 - y][column + 8 - x];
      for (int f = 0; f < FILTERS; f++) sums[f] += difference * taps[f][tap];
    }
    memcpy(out, sums, sizeof out);
    for (int x = 0; x < LANES; x++) {
      float strongest = 0, scale = most(range[x], leastScale);
      for (int f = 0; f < FILTERS; f++) strongest = most(strongest, out[f][x] = fabsf(out[f][x]) / scale);
      float bar = most(strongest * tie, threshold);
      for (int f = 0; f < FILTERS; f++) out[f][x] = clip((out[f][x] >= bar ? out[f][x] : 0) * gain);
    }
  }
  for (int f = 0; f < FILTERS; f++) memcpy(maps[f] + row * COLUMNS + column, out[f], sizeof out[f]);
}

void see(const Job *job, const uint8_t *rgb, float *const maps[6]) {
  shrink(job, rgb, ROWS, COLUMNS, (float *)planes);
  opponency(maps[0], maps[1]);
  brightness();
  float leastScale = fmax(settings->leastContrast, settings->leastShareOfStrongest * localContrast());
  for (int row = 0; row < ROWS; row++) {
    for (int column = 0; column < COLUMNS; column += LANES) edges(row, column, leastScale, maps + 2);
  }
}
