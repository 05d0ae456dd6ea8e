"""How often 90% bounds hold the truth, on seeded samples with random suspensions.

python -m tests.benchmarks.fit_coverage
"""

from tests.life_oracles import coverage

WEIBULL = {"shape": 1.8, "scale": 100}
CASES = [
    ("weibull", WEIBULL, 60, "fisher"),
    ("weibull", WEIBULL, 60, "likelihood_ratio"),
    ("weibull", WEIBULL, 10, "fisher"),
    ("weibull", WEIBULL, 10, "likelihood_ratio"),
    ("exponential2", {"rate": 0.02, "location": 40}, 60, "likelihood_ratio"),
    ("weibull3", {"shape": 2, "scale": 60, "location": 40}, 60, "likelihood_ratio"),
]

if __name__ == "__main__":
    for law, truth, units, bounds in CASES:
        shares = coverage(law, truth, units, bounds, 500)
        print(f"{law:13}{units:3} units  {bounds:17}{shares.min():.0%} to {shares.max():.0%}")
