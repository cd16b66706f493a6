"""Reads a network and its input as bench/speed/peers/job.ts writes them."""

from types import SimpleNamespace as Record

import numpy as np

# f(d), which spreads Darwin VII's value term over nine cycles
SPREAD = (0.0, 0.1, 0.1, 0.3, 0.7, 1.0, 1.0, 0.7, 0.3, 0.1)
BINS = 32
# Phase-independent, voltage-independent and voltage-dependent synapses
PI, VI, VD = range(3)
FAINTEST = 1e-6
FAINTEST_REWARD = 0.01
TUNING_WIDTH = 10


def read_job(path):
    with open(path, "rb") as file:

        def take(dtype=np.float64):
            size = int.from_bytes(file.read(4), "little")
            return np.frombuffer(file.read(size), dtype).copy()

        phased, cycles, area_count, projection_count, *_ = take().astype(int).tolist()
        take(np.uint8), take(np.float32)  # pictures and sound: these peers are given the senses' output instead
        job = Record(engine="phase" if phased else "rate", cycles=cycles, areas=[], projections=[])
        for _ in range(area_count):
            units = int(take().prod())
            given, phases = (each.reshape(cycles, units) if each.size else None for each in (take("f4"), take("u1")))
            job.areas.append(Record(units=units, given=given, phases=phases, pooled=[]))
        for _ in range(projection_count):
            source, target, _, plastic, *shape = take().tolist()
            starts, targets, weights = take(np.uint32), take(np.uint16), take(np.float32)
            sources = np.repeat(np.arange(starts.size - 1), np.diff(starts))
            rule = Record(**dict(zip(["theta1", "theta2", "k1", "k2"], shape))) if plastic else None
            synapses = dict(sources=sources, targets=targets.astype(int), weights=weights)
            job.projections.append(Record(source=int(source), target=int(target), rule=rule, **synapses))
        job.plastic = [projection for projection in job.projections if projection.rule]
        (read_phases if phased else read_rates)(job, take)
    return job


def read_rates(job, take):
    _, value_area, job.value_at_rest, _ = take().tolist()
    job.value_area = int(value_area)
    for area, row in zip(job.areas, take().reshape(-1, 3).tolist()):
        area.gain, area.threshold, area.persistence = row
    for source, target, weight in take().reshape(-1, 3).tolist():
        job.areas[int(target)].pooled.append((int(source), weight))
    for rule in (projection.rule for projection in job.plastic):
        rule.ceiling, rule.value_dependent, opponent, rule.weakening, rule.reset = take().tolist()
        rule.opponent = int(opponent)  # an area, or -1
        rule.epsilon, rule.eta, rule.plastic = take().reshape(job.cycles, 3).T.copy()


def read_phases(job, take):
    take()  # which areas the eye feeds
    for area, row in zip(job.areas, take().reshape(-1, 8).tolist()):
        area.inner, area.excited, threshold, area.phase_threshold, gate, area.persistence, area.gain, area.key = row
        area.threshold, area.gate = max(threshold, FAINTEST), max(gate, FAINTEST)
    for projection, (kind, eta, value_area) in zip(job.projections, take().reshape(-1, 3).tolist()):
        projection.kind = int(kind)
        if projection.rule:
            projection.rule.eta, projection.rule.value_area = eta, int(value_area)
    for rule in (projection.rule for projection in job.plastic):
        rule.forgetting, rule.starting_weight, _, *areas = take().tolist() or [0, 0, 0]
        rule.rewarding = [int(area) for area in areas]  # with none, it learns at all times
    job.cosines, job.sines = take(np.float32), take(np.float32)
    agreement = (job.cosines.astype(float) + 1) / 2
    curve = np.where(agreement**TUNING_WIDTH < FAINTEST**2, 0, agreement**TUNING_WIDTH)
    job.tuning = np.array([np.roll(curve, phase) for phase in range(BINS)], np.float32)
    job.by_pair = np.array([bcm(agreement, projection.rule) for projection in job.plastic])


def bcm(x, rule):
    return np.select(
        [x < rule.theta1, x < (rule.theta1 + rule.theta2) / 2, x < rule.theta2],
        [0, rule.k1 * (rule.theta1 - x), rule.k1 * (x - rule.theta2)],
        rule.k2 * np.tanh(6 * (x - rule.theta2)) / 6,
    ).astype(np.float32)


def next_value(delay, value, mean_rate):
    """Darwin VII's value term: the cycles since its episode began, and its size."""
    delay = delay + 1 if 0 < delay < len(SPREAD) - 1 else int(mean_rate > 0)
    return delay, 1 + SPREAD[delay] * (mean_rate + value * (delay - 1)) / delay if delay else 1.0
