"""Online allocation: instances, LPs, algorithms, and their exact and sampled evaluation."""

from verify.online.algorithms.balance import balanced, beta, finitely_balanced
from verify.online.algorithms.filled import FilledSocs
from verify.online.algorithms.marking import AdwordsSocs, DisplayAdsSocs
from verify.online.algorithms.matching import BlackBoxSocs, MatchingSocs
from verify.online.algorithms.query_commit import QueryCommitSocs
from verify.online.evaluation.confidence import Estimate
from verify.online.evaluation.distribution import Distribution
from verify.online.evaluation.exact import Evaluation, TooLargeError, evaluate, trace
from verify.online.evaluation.hindsight import OptimumBounds, hindsight_optimum, realised_bounds, realised_optimum
from verify.online.evaluation.sampling import Sample, sample
from verify.online.evaluation.streaming import Allocator
from verify.online.lp import FeasibilityUndecided, LPKind, LPSolution, Violation, solve_lp, violated_constraint
from verify.online.model.arithmetic import Number, ends, exp, rational
from verify.online.model.decomposition import surrogate_probabilities, two_way_instance, type_decomposition
from verify.online.model.files import read_instance, write_instance
from verify.online.model.instance import DUMMY, Allocation, Instance, Problem
from verify.online.model.json_format import instance_json, parse_instance
from verify.online.model.probing import EdgeOracle, induced_instance, probing_orders
from verify.online.model.protocol import Algorithm, Choice, Setting, State, Time
from verify.online.model.usage import loads, step_loads
from verify.online.offline.marginals import sampled_allocation

__all__ = [
    "DUMMY",
    "AdwordsSocs",
    "Algorithm",
    "Allocation",
    "Allocator",
    "BlackBoxSocs",
    "Choice",
    "DisplayAdsSocs",
    "Distribution",
    "EdgeOracle",
    "Estimate",
    "Evaluation",
    "FeasibilityUndecided",
    "FilledSocs",
    "Instance",
    "LPKind",
    "LPSolution",
    "MatchingSocs",
    "Number",
    "OptimumBounds",
    "Problem",
    "QueryCommitSocs",
    "Sample",
    "Setting",
    "State",
    "Time",
    "TooLargeError",
    "Violation",
    "balanced",
    "beta",
    "ends",
    "evaluate",
    "exp",
    "finitely_balanced",
    "hindsight_optimum",
    "induced_instance",
    "instance_json",
    "loads",
    "parse_instance",
    "probing_orders",
    "rational",
    "read_instance",
    "realised_bounds",
    "realised_optimum",
    "sample",
    "sampled_allocation",
    "solve_lp",
    "step_loads",
    "surrogate_probabilities",
    "trace",
    "two_way_instance",
    "type_decomposition",
    "violated_constraint",
    "write_instance",
]
