"""Draws each shader with its coordinates in several units, which must all keep the same share."""
from dataclasses import replace

from judge import Judge, Verdict

UNITS = 0.001, 1, 2000
MOST_SPREAD = 0.06


class UnitJudge(Judge):
    def __call__(self, shaders, rough_truth=None):
        judge = replace(Judge(**vars(self)), draws_unchanged=True)
        rows = zip(*(judge([replace(shader, unit=unit if "UNIT" in shader.origin else 1)
                            for shader in shaders], rough_truth) for unit in UNITS))
        return list(map(verdict_on_all, rows))


def verdict_on_all(verdicts):
    faults = [verdict for verdict in verdicts if verdict.fault]
    if faults or not all(verdict.aliased for verdict in verdicts):
        return (faults or verdicts)[0]
    shares = [verdict.share for verdict in verdicts]
    if max(shares) - min(shares) <= MOST_SPREAD:
        return verdicts[0]
    return Verdict("unit", "shares of " + ", ".join(f"{share:.2f}" for share in shares))
