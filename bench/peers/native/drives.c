/* What a brain intends: the end of its `step`, and brain/engine/population.ts. */
#include "job.h"

enum { TURN, RISE, MEAN, SUM, MEANS, MEAN_TURN };
static const double RESTING_MASS = 2;

static double offCentre(const Area *area, bool vertical) {
  const double middle = ((vertical ? area->rows : area->columns) - 1) / 2.0;
  double moment = 0, mass = RESTING_MASS;
  /* The list is in order, so the row is found without a division. */
  for (int n = 0, row = 0, first = 0; n < area->activeCount; n++) {
    int unit = area->active[n];
    while (unit >= first + area->columns) row++, first += area->columns;
    moment += area->rates[unit] * (middle - (vertical ? row : unit - first)), mass += area->rates[unit];
  }
  return middle > 0 ? moment / (middle * mass) : 0;
}

double readOut(const Job *job, const Drive *drive) {
  double size = 0, means = 0;
  for (int n = 0; n < drive->areaCount; n++) {
    Area *area = job->areas + (int)drive->areas[n];
    if (!area->listed) listActive(area);
    if (drive->reading == TURN || drive->reading == RISE) return offCentre(area, drive->reading == RISE);
    double mean = meanRate(area);
    means += mean;
    size += mean * (drive->reading == SUM ? area->units : drive->reading == MEAN_TURN ? offCentre(area, false) : 1);
  }
  if (drive->reading == MEAN_TURN) return means > 0 ? size / means : 0;
  return drive->reading == MEAN ? size / drive->areaCount : size;
}
