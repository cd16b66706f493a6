"""Darwin VII in Numba. A stage fires and then sends, and what it sends back waits in `inputs` for the next cycle."""

from collections import namedtuple

import numpy as np
from numba import prange

from job import next_value
from layout import by_rule
from stepping import Stepped

from . import F, bcm, bundled, deliver, kernel, list_active, senders, tanh, threaded

Areas = namedtuple("Areas", "spans units stage_starts pool_starts pool_sources pool_weights value value_at_rest")
Rules = namedtuple("Rules", "shapes ceilings by_value paces opponents oppositions targets source_stages")
# A plastic weight is its first value plus `kept` × `excess`. Decay shrinks only `kept`, and so visits no synapse.
State = namedtuple("State", "rates inputs active totals excess kept changes value")
# Below this, `kept` is multiplied into the excesses, since learning divides by it.
LEAST_KEPT = 1e-3

step_value = kernel(next_value)


@kernel
def fire(rates, inputs, pooled, gain, threshold, persistence):
    """Returns the sum of the new rates."""
    total = F(0)
    for unit in range(rates.size):
        rate = tanh(max(gain * (persistence * rates[unit] + inputs[unit] + pooled), F(0)))
        rate = rate if rate >= threshold else F(0)
        rates[unit], inputs[unit] = rate, 0
        total += rate
    return total


@kernel
def mean_rate(areas, area, state):
    return state.totals[area] / F(areas.spans[area, 1] - areas.spans[area, 0])


@kernel
def fire_stage(areas, stage, state, count):
    for area in range(areas.stage_starts[stage], areas.stage_starts[stage + 1]):
        first, end = areas.spans[area]
        gain, threshold, persistence = areas.units[area]
        pooled = F(0)
        for pool in range(areas.pool_starts[area], areas.pool_starts[area + 1]):
            pooled += areas.pool_weights[pool] * state.totals[areas.pool_sources[pool]]
        rates = state.rates[first:end]
        state.totals[area] = fire(rates, state.inputs[first:end], pooled, gain, threshold, persistence)
        if state.totals[area] > 0:
            count = list_active(rates, first, state.active, count)
    return count


@kernel
def send(fixed, plastic, rules, part, stage, active, state):
    deliver(fixed, part, 0, active, state.rates, state.inputs)
    targets, initial, excess, inputs = plastic.targets, plastic.weights, state.excess, state.inputs
    for rule in range(rules.ceilings.size):
        if rules.source_stages[rule] != stage:
            continue
        starts, kept = plastic.starts[part, rule], F(state.kept[rule])
        for unit in senders(plastic, rule, active):
            rate = state.rates[unit]
            for k in range(starts[unit], starts[unit + np.uint32(1)]):
                inputs[targets[k]] += (initial[k] + kept * excess[k]) * rate


@kernel
def decay(plastic, rule, epsilon, state):
    state.kept[rule] *= 1.0 - epsilon
    if state.kept[rule] < LEAST_KEPT:
        for starts in plastic.starts[:, rule]:
            for k in range(starts[0], starts[-1]):
                state.excess[k] *= state.kept[rule]
        state.kept[rule] = 1


@kernel
def learn(areas, plastic, rules, rule, cycle, active, state):
    epsilon, eta, is_plastic = rules.paces[cycle, rule]
    if not is_plastic:
        return
    weakening, reset = rules.oppositions[rule]
    opposition = mean_rate(areas, rules.opponents[rule], state) if rules.opponents[rule] >= 0 else F(0)
    surprise = opposition * mean_rate(areas, rules.targets[rule], state)
    decay(plastic, rule, min(epsilon + reset * surprise * surprise, F(1)), state)
    value = F(state.value[1] if state.value[0] else areas.value_at_rest)
    eta *= value if rules.by_value[rule] else F(1)
    sending = senders(plastic, rule, active)
    if sending.size == 0 or (opposition == 0 and (eta == 0 or state.totals[rules.targets[rule]] == 0)):
        return
    theta1, theta2, k1, k2 = rules.shapes[rule]
    first, end = areas.spans[rules.targets[rule]]
    changes = state.changes[rule]
    rates, own = state.rates[first:end], changes[first:end]
    if opposition > 0:
        own.fill(-weakening * value * opposition)
    else:
        for unit in range(rates.size):
            own[unit] = eta * bcm(rates[unit], theta1, theta2, k1, k2)
    targets, initial, excess = plastic.targets, plastic.weights, state.excess
    kept, ceiling = F(state.kept[rule]), rules.ceilings[rule]
    for starts in plastic.starts[:, rule]:
        for unit in sending:
            rate = state.rates[unit]
            for k in range(starts[unit], starts[unit + np.uint32(1)]):
                weight = min(max(initial[k] + kept * excess[k] + rate * changes[targets[k]], F(0)), ceiling)
                excess[k] = (weight - initial[k]) / kept


@kernel
def sense(given, inputs):
    for unit in range(given.size):
        inputs[unit] += given[unit]


@kernel
def evaluate(areas, state):
    delay, value = int(state.value[0]), state.value[1]
    state.value[0], state.value[1] = step_value(delay, value, mean_rate(areas, areas.value, state))


@threaded
def advance(areas, fixed, plastic, rules, given, state, first, end):
    for cycle in range(first, end):
        sense(given[cycle], state.inputs)
        count = 0
        for stage in range(areas.stage_starts.size - 1):
            before, count = count, fire_stage(areas, stage, state, count)
            active = state.active[before:count]
            for part in prange(fixed.starts.shape[0]):
                send(fixed, plastic, rules, part, stage, active, state)
        evaluate(areas, state)
        firing = state.active[:count]
        for rule in prange(rules.ceilings.size):
            learn(areas, plastic, rules, rule, cycle, firing, state)


class Peer(Stepped):
    def __init__(self, job):
        super().__init__(job)
        starts = [area.span.start for area in job.in_order]
        place = lambda index: starts.index(job.areas[index].span.start) if index >= 0 else -1
        pools = [pool for area in job.in_order for pool in area.pooled]
        self.areas = Areas(
            np.array([[area.span.start, area.span.stop] for area in job.in_order]),
            np.array([[area.gain, area.threshold, area.persistence] for area in job.in_order], F),
            np.searchsorted([area.stage for area in job.in_order], np.arange(len(job.stages) + 1)),
            np.cumsum([0, *(len(area.pooled) for area in job.in_order)]),
            np.array([place(source) for source, _ in pools], int),
            np.array([weight for _, weight in pools], F),
            place(job.value_area),
            job.value_at_rest,
        )
        self.fixed, _ = bundled(job, [[each for each in job.projections if not each.rule]])
        self.plastic, self.places = bundled(job, [[each] for each in job.plastic])
        ceilings, by_value = by_rule(job, "ceiling", "value_dependent")
        self.rules = Rules(
            by_rule(job, "theta1", "theta2", "k1", "k2").T.copy(),
            np.nan_to_num(ceilings),  # fast math assumes that no number is infinite
            by_value,
            by_rule(job, "epsilon", "eta", "plastic").T.copy(),
            np.array([place(each.rule.opponent) for each in job.plastic]),
            by_rule(job, "weakening", "reset").T.copy(),
            np.array([place(each.target) for each in job.plastic]),
            np.array([each.source_area.stage for each in job.plastic]),
        )

    def rewind(self):
        units, changes = self.job.units, np.zeros((len(self.job.plastic), self.job.units), F)
        rates, inputs, active = np.zeros(units, F), np.zeros(units, F), np.zeros(units, np.uint32)
        totals, excess = np.zeros(len(self.job.areas), F), np.zeros_like(self.plastic.weights)
        kept, value = np.ones(len(self.job.plastic)), np.array([0.0, 1.0])
        self.state = State(rates, inputs, active, totals, excess, kept, changes, value)

    def advance(self, first, end):
        advance(self.areas, self.fixed, self.plastic, self.rules, self.job.given, self.state, first, end)

    def rates(self):
        return self.state.rates

    def weights(self):
        kept = np.repeat(self.state.kept, [each.weights.size for each in self.job.plastic])
        return self.plastic.weights[self.places] + kept * self.state.excess[self.places]
