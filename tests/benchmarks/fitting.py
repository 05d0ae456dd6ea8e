"""A censored Weibull fit beside SurPyval's and scipy's, and the ranking of all laws, by CPU time.

pip install '.[benchmark]'
python -m tests.benchmarks.fitting
"""

import statistics
import time
import timeit

import numpy as np
import surpyval
from scipy import stats

import rbd_editor as rbd
from rbd_editor.present.fit import fit_sections, ranking_section

LIVE = 0.1


def seconds(work, repeat=5):
    work()
    return statistics.median(timeit.repeat(work, timer=time.process_time, number=1, repeat=repeat))


def sample(rows):
    generator = np.random.default_rng(0)
    lives, ends = 1000 * generator.weibull(1.8, rows), generator.uniform(0, 2500, rows)
    return np.minimum(lives, ends), lives < ends


def compare(times, failed):
    def ours():
        found = rbd.fit(rbd.life_data(times, failed))
        return found.law.shape, found.bounds

    def with_surpyval():
        return surpyval.Weibull.fit(x=times, c=(~failed).astype(int)).params[1]

    def with_scipy():
        return stats.weibull_min.fit(stats.CensoredData.right_censored(times, ~failed), floc=0)[0]

    own = seconds(ours)
    print(f"{len(times)} rows, {np.mean(~failed):.0%} suspended")
    print(f"{'rbd.fit':12}{own:7.3f} s  shape {ours()[0]:.6f}")
    for name, rival, target in (("SurPyval", with_surpyval, 1), ("scipy", with_scipy, 10)):
        other = seconds(rival, 3)
        verdict = "MISS" * (other < target * own)
        print(f"{name:12}{other:7.3f} s  shape {rival():.6f}  {other / own:6.1f} times  {verdict}")


def rank(times, failed):
    ranking = rbd.rank_laws(rbd.life_data(times, failed))
    return ranking_section(ranking), fit_sections(ranking.best)


if __name__ == "__main__":
    compare(*sample(100_000))
    cost = seconds(lambda: rank(*sample(100)))
    print(f"Ranking on 100 rows, with its tables: {cost:.3f} s  {'MISS' * (cost > LIVE)}")
