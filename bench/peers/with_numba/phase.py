"""Darwin VIII in Numba. Only units that could fire get histograms, and BLAS spreads these over the tuning curve."""

from collections import namedtuple

import numpy as np
from numba import njit, prange

from job import BINS, FAINTEST_REWARD, PI, VD, VI
from layout import by_rule, by_unit, place_in_area
from stepping import Stepped

from . import F, OPTIONS, bcm, bundled, deliver, kernel, list_active, part_of, senders, tanh, threaded

U = np.uint32
Units = namedtuple("Units", "gain threshold persistence gate phase_threshold key place owned owned_counts")
Bundles = namedtuple("Bundles", "kinds exciting tuning running")
Rules = namedtuple("Rules", "shapes etas value_spans by_pair cosines sines forgetting reward_starts reward_units")
State = namedtuple("State", "rates phases next_rates next_phases active by_value")
# Each thread's own. Histogram 0 takes the input of all sleeping units, which is cheaper than a branch at each synapse.
Work = namedtuple("Work", "level bound places awake independent dependent post spread")


@kernel
def wake(synapses, bundles, units, part, active, state, work):
    """Lists the units whose input could open their gate or make them fire, and returns one more than their number."""
    level, bound, places, awake = work.level[part], work.bound[part], work.places[part], work.awake[part]
    for bundle in range(bundles.kinds.size):
        if bundles.kinds[bundle] == PI:
            deliver(synapses, part, bundle, active, state.rates, level)
        elif bundles.exciting[bundle]:
            deliver(synapses, part, bundle, active, state.rates, bound)
    count = 1
    for unit in units.owned[part, : units.owned_counts[part]]:
        most = level[unit] / F(BINS) + bound[unit]
        drive = units.gain[unit] * (units.persistence[unit] * state.rates[unit] + most)
        places[unit] = 0
        if most >= units.gate[unit] or drive >= units.threshold[unit]:
            places[unit], awake[count] = count * BINS, unit
            count += 1
    return count


@kernel
def collect(synapses, part, bundle, active, state, places, histograms):
    starts, targets, weights = synapses.starts[part, bundle], synapses.targets, synapses.weights
    for unit in senders(synapses, bundle, active):
        rate, bins = state.rates[unit], histograms[state.phases[unit] :]
        for k in range(starts[unit], starts[unit + U(1)]):
            bins[places[targets[k]]] += weights[k] * rate


@kernel
def uniform(area_key, cycle, place):
    key = U(U(area_key ^ U(cycle + 1)) * U(0x85EBCA6B))
    bits = U(U(key ^ key >> U(15)) * U(0xC2B2AE35) + place * U(0x9E3779B9))
    bits = U(U(bits ^ bits >> U(16)) * U(0x85EBCA6B))
    bits = U(U(bits ^ bits >> U(13)) * U(0xC2B2AE35))
    return F(U(bits ^ bits >> U(16)) >> U(8)) / F(1 << 24)


@kernel
def open_gates(units, awake, level, post, dependent):
    for n in range(1, post.shape[0]):
        own_level, gate = level[awake[n]] / F(BINS), units.gate[awake[n]]
        for k in range(post.shape[1]):
            opening = post[n, k] + own_level
            post[n, k] = opening
            dependent[n, k] *= opening if opening >= gate else F(0)


@kernel
def weigh(units, awake, post, spread, odds):
    for n in range(1, post.shape[0]):
        threshold = units.phase_threshold[awake[n]]
        for k in range(post.shape[1]):
            total = post[n, k] + spread[n, k]
            post[n, k], odds[n, k] = total, max(total - threshold, F(0))


@kernel
def fire(units, awake, post, running, cycle, state):
    for n in range(1, post.shape[0]):
        unit, total = awake[n], running[n, BINS - 1]
        draw = uniform(units.key[unit], cycle, units.place[unit])
        passed = np.int32(0)
        for k in range(BINS):
            passed = np.int32(passed + (running[n, k] <= draw * total))
        phase = min(passed, BINS - 1) if total > 0 else int(draw * F(BINS))
        rate = tanh(max(units.gain[unit] * (units.persistence[unit] * state.rates[unit] + post[n, phase]), F(0)))
        state.next_rates[unit], state.next_phases[unit] = rate if rate >= units.threshold[unit] else F(0), phase


@njit(**OPTIONS)
def integrate(synapses, bundles, units, part, cycle, active, state, work):
    count = wake(synapses, bundles, units, part, active, state, work)
    independent, dependent = work.independent[part, :count], work.dependent[part, :count]
    post, spread, awake = work.post[part, :count], work.spread[part, :count], work.awake[part]
    independent.fill(0)
    dependent.fill(0)
    for bundle in range(bundles.kinds.size):
        if bundles.kinds[bundle] != PI:
            histograms = dependent if bundles.kinds[bundle] == VD else independent
            collect(synapses, part, bundle, active, state, work.places[part], histograms.reshape(-1))
    np.dot(independent, bundles.tuning, post)
    open_gates(units, awake, work.level[part], post, dependent)
    np.dot(dependent, bundles.tuning, spread)
    weigh(units, awake, post, spread, independent)
    np.dot(independent, bundles.running, spread)
    fire(units, awake, post, spread, cycle, state)
    work.level[part, units.owned[part, 0] :].fill(0)
    work.bound[part, units.owned[part, 0] :].fill(0)


@kernel
def weigh_by_value(rules, rule, state):
    first, end = rules.value_spans[rule]
    if first == end:
        return True
    total, x, y = 0.0, 0.0, 0.0
    for unit in range(first, end):
        rate, phase = state.rates[unit], state.phases[unit]
        total, x, y = total + rate, x + rate * rules.cosines[phase], y + rate * rules.sines[phase]
    length = np.sqrt(x * x + y * y)
    if length == 0:
        return False
    theta1, theta2, k1, k2 = rules.shapes[rule]
    for k in range(BINS):
        agreement = F(((x * rules.cosines[k] + y * rules.sines[k]) / length + 1) / 2)
        state.by_value[rule, k] = bcm(agreement, theta1, theta2, k1, k2) * total / (end - first)
    return True


@kernel
def rewarded(units, state):
    for unit in units:
        if state.rates[unit] > FAINTEST_REWARD:
            return True
    return False


@kernel
def forget(weights, share, starting_weight):
    for k in range(weights.size):
        weights[k] += share * (starting_weight - weights[k])


@kernel
def learn(synapses, rules, rule, state):
    """The plastic projections are the first bundles."""
    rewarding = rules.reward_units[rules.reward_starts[rule] : rules.reward_starts[rule + 1]]
    if rewarding.size > 0:
        if not rewarded(rewarding, state):
            return
        for starts in synapses.starts[:, rule]:
            forget(synapses.weights[starts[0] : starts[-1]], rules.forgetting[0, rule], rules.forgetting[1, rule])
    if not weigh_by_value(rules, rule, state):
        return
    first, end = synapses.spans[rule]
    rates, phases, targets, weights = state.rates, state.phases, synapses.targets, synapses.weights
    by_pair, by_value = rules.by_pair[rule], state.by_value[rule]
    for unit in state.active[: list_active(rates[first:end], np.int64(first), state.active, 0)]:
        stride = rules.etas[rule] * rates[unit]
        for starts in synapses.starts[:, rule]:
            for k in range(starts[unit], starts[unit + U(1)]):
                target = targets[k]
                if rates[target] != 0:
                    pair, value = by_pair[(phases[target] - phases[unit]) & U(BINS - 1)], by_value[phases[target]]
                    weights[k] = max(
                        weights[k] + stride * rates[target] * pair * (abs(value) if pair < 0 else value), F(0)
                    )


@kernel
def copy(source, into):
    for i in range(source.size):
        into[i] = source[i]


@kernel
def sense(given, state):
    copy(given, state.rates)
    return list_active(state.rates, 0, state.active, 0)


@kernel
def conclude(synapses, rules, senses, state):
    copy(state.next_rates[senses:], state.rates[senses:])
    copy(state.next_phases[senses:], state.phases[senses:])
    state.next_rates[senses:].fill(0)
    for rule in range(rules.etas.size):
        learn(synapses, rules, rule, state)


@threaded
def advance(synapses, bundles, units, rules, given, state, work, first, end):
    for cycle in range(first, end):
        active = state.active[: sense(given[cycle], state)]
        for part in prange(synapses.starts.shape[0]):
            integrate(synapses, bundles, units, part, cycle, active, state, work)
        conclude(synapses, rules, given.shape[1], state)


def units_of(job):
    inner = np.arange(job.stages[1].start, job.units)
    owned = [inner[part_of(job, inner) == part] for part in range(job.threads)]
    return Units(
        *(by_unit(job, name) for name in ("gain", "threshold", "persistence", "gate", "phase_threshold")),
        by_unit(job, "key", U),
        place_in_area(job).astype(U),
        np.array([np.resize(units, inner.size) for units in owned], U),
        np.array([units.size for units in owned]),
    )


class Peer(Stepped):
    def __init__(self, job):
        super().__init__(job)
        exciting = lambda each: each.kind == VI and bool(each.rule or (each.weights > 0).any())
        alike = {}
        for each in job.plastic + [each for each in job.projections if not each.rule]:
            alike.setdefault((each.number, each.kind, exciting(each)), []).append(each)
        self.synapses, places = bundled(job, list(alike.values()))
        self.places = places[: sum(each.weights.size for each in job.plastic)]
        self.initial = self.synapses.weights.copy()
        _, kinds, excite = map(np.array, zip(*alike))
        self.bundles = Bundles(kinds, excite, job.tuning, np.triu(np.ones((BINS, BINS), F)))
        self.units = units_of(job)
        spans = [
            job.areas[each.rule.value_area].span if each.rule.value_area >= 0 else slice(0, 0) for each in job.plastic
        ]
        shapes, etas = by_rule(job, "theta1", "theta2", "k1", "k2").T.copy(), by_rule(job, "eta")[0]
        rewarding = [
            [unit for area in each.rule.rewarding for unit in range(job.units)[job.areas[area].span]]
            for each in job.plastic
        ]
        self.rules = Rules(
            *(shapes, etas, np.array([[s.start, s.stop] for s in spans]), job.by_pair, job.cosines, job.sines),
            by_rule(job, "forgetting", "starting_weight"),
            np.cumsum([0, *map(len, rewarding)]),
            np.array(sum(rewarding, []), U),
        )
        each_unit = [np.zeros((job.threads, job.units), dtype) for dtype in (F, F, U, U)]
        self.work = Work(*each_unit, *(np.zeros((job.threads, job.units, BINS), F) for _ in range(4)))

    def rewind(self):
        self.synapses.weights[:] = self.initial
        each_unit = (np.zeros(self.job.units, dtype) for dtype in (F, np.uint8, F, np.uint8, U))
        self.state = State(*each_unit, np.ones_like(self.job.by_pair))

    def advance(self, first, end):
        advance(self.synapses, self.bundles, self.units, self.rules, self.job.given, self.state, self.work, first, end)

    def rates(self):
        return self.state.rates

    def adopt(self, rates, phases):
        self.state.rates[self.job.stages[1]], self.state.phases[self.job.stages[1]] = rates, phases

    def weights(self):
        return self.synapses.weights[self.places]
