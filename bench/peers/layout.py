"""Numbers all units in one row and merges projections, so that a peer needs few operations, each on long arrays."""

from types import SimpleNamespace as Record

import numpy as np


def lay_out(job):
    """Sorts the areas into stages, each of which can fire at once, with the senses in the first."""
    for index, area in enumerate(job.areas):
        area.stage = int(area.inner) if job.engine == "phase" else earliest_stage(job, index)
    job.in_order = sorted(job.areas, key=lambda area: area.stage)
    job.stages, job.units = [], 0
    for area in job.in_order:
        area.span = slice(job.units, job.units + area.units)
        job.units += area.units
        start = job.stages.pop().start if area.stage < len(job.stages) else area.span.start
        job.stages.append(slice(start, job.units))
    job.given = by_cycle(job, job.stages[0], "given", np.float32)
    for projection in job.projections:
        projection.source_area, projection.target_area = job.areas[projection.source], job.areas[projection.target]
        projection.number = -1
    for number, projection in enumerate(job.plastic):
        projection.number = number


def earliest_stage(job, index):
    """An area fires after the earlier areas that it hears, and not before those that hear its last cycle."""
    after = [job.areas[each.source].stage + 1 for each in job.projections if each.source < each.target == index]
    beside = [job.areas[each.target].stage for each in job.projections if each.target < each.source == index]
    # Pooled input is read as its target fires, and the areas of one stage fire in order.
    pools = [sorted((source, target)) for target, area in enumerate(job.areas) for source, _ in area.pooled]
    pooling = [job.areas[earlier].stage for earlier, later in pools if earlier < later == index]
    return max([0, *after, *beside, *pooling])


def by_cycle(job, span, name, dtype):
    table = np.zeros((job.cycles, span.stop - span.start), dtype)
    for area in job.areas:
        if span.start <= area.span.start < span.stop and getattr(area, name) is not None:
            table[:, area.span.start - span.start : area.span.stop - span.start] = getattr(area, name)
    return table


def by_unit(job, name, dtype=np.float32):
    return np.concatenate([np.full(area.units, getattr(area, name)) for area in job.in_order]).astype(dtype)


def by_rule(job, *names):
    return np.array([[getattr(projection.rule, name) for projection in job.plastic] for name in names], np.float32)


def place_in_area(job):
    return np.concatenate([np.arange(area.units) for area in job.in_order])


def kept_shares(job):
    """
    What decay has left of a weight's excess over its first value, by cycle and rule. A peer stores the excess divided
    by this share, and so need not visit the synapses of silent units, as reentry does. Single precision holds the
    share for tens of thousands of cycles.
    """
    remaining = np.array([1 - projection.rule.epsilon for projection in job.plastic]).T
    return np.vstack([np.ones(len(job.plastic)), remaining.cumprod(axis=0)]).astype(np.float32)


def merged(projections):
    """The synapses of all `projections`, one projection after the other."""

    def column(values):
        return np.concatenate([np.broadcast_to(values(each), each.weights.shape) for each in projections])

    return Record(
        sources=column(lambda each: each.sources + each.source_area.span.start),
        targets=column(lambda each: each.targets + each.target_area.span.start),
        weights=column(lambda each: each.weights),
        kinds=column(lambda each: getattr(each, "kind", 0)),
        rules=column(lambda each: each.number),
    )


def leaving(job, stage, plastic):
    return [each for each in job.projections if each.source_area.stage == stage and bool(each.rule) == plastic]


def in_job_order(job, projections, weights):
    """Takes the weights of all plastic `projections`, one after the other in any order."""
    pieces = np.split(weights, np.cumsum([each.weights.size for each in projections])[:-1])
    by_number = {each.number: piece for each, piece in zip(projections, pieces)}
    return np.concatenate([by_number[each.number] for each in job.plastic])
