"""Darwin VII with SciPy's sparse products, which skip only the areas that are wholly silent."""

import numpy as np
from scipy.sparse import csc_matrix

from job import bcm, next_value
from stepping import Stepped


def update(job, area, cycle):
    drive = area.persistence * area.rates
    if area.given is not None:
        drive += area.given[cycle]
    for source, weight in area.pooled:
        drive += weight * job.areas[source].rates.sum()
    for source, matrix in area.incoming:
        if source.rates.any():
            drive += matrix @ source.rates
    rates = np.tanh(area.gain * drive)
    area.rates = rates * (rates >= area.threshold)


def learn(job, projection, cycle, value):
    rule, weights, source = projection.rule, projection.matrix.data, projection.source_area
    if not rule.plastic[cycle]:
        return
    rates = projection.target_area.rates
    opposition = float(job.areas[rule.opponent].rates.mean()) if rule.opponent >= 0 else 0
    epsilon = min(1, rule.epsilon[cycle] + rule.reset * (opposition * rates.mean()) ** 2)
    weights += float(epsilon) * (projection.weights - weights)
    if not source.rates.any():
        return
    if opposition:
        changes = np.full_like(rates, -rule.weakening * value * opposition)
    else:
        changes = float(rule.eta[cycle] * (value if rule.value_dependent else 1)) * bcm(rates, rule)
    if changes.any():
        weights += source.rates.take(projection.sources) * changes.take(projection.targets)
        np.clip(weights, 0, rule.ceiling, out=weights)


class Peer(Stepped):
    def rewind(self):
        self.delay, self.value = 0, 1.0
        for area in self.job.areas:
            area.rates, area.incoming = np.zeros(area.units, np.float32), []
        for each in self.job.projections:
            source, target = each.source_area, each.target_area
            starts = np.searchsorted(each.sources, np.arange(source.units + 1))
            each.matrix = csc_matrix((each.weights.copy(), each.targets, starts), (target.units, source.units))
            target.incoming.append((source, each.matrix))

    def advance(self, first, end):
        job = self.job
        for cycle in range(first, end):
            for area in job.areas:
                update(job, area, cycle)
            self.delay, self.value = next_value(self.delay, self.value, float(job.areas[job.value_area].rates.mean()))
            for projection in job.plastic:
                learn(job, projection, cycle, self.value if self.delay else job.value_at_rest)

    def rates(self):
        return np.concatenate([area.rates for area in self.job.in_order])

    def weights(self):
        return np.concatenate([each.matrix.data for each in self.job.plastic])
