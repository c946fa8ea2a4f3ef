"""Online allocation: instances, LPs, algorithms, and their exact and sampled evaluation."""

from verify.online.algorithms.marking import AdwordsSocs, DisplayAdsSocs
from verify.online.algorithms.matching import BlackBoxSocs, MatchingSocs
from verify.online.algorithms.query_commit import QueryCommitSocs
from verify.online.arithmetic import Number, ends, exp, rational
from verify.online.balance import balanced, beta, finitely_balanced
from verify.online.confidence import Estimate
from verify.online.decomposition import DUMMY, surrogate_probabilities, two_way_instance, type_decomposition
from verify.online.distribution import Distribution
from verify.online.exact import Evaluation, TooLargeError, evaluate, trace
from verify.online.files import read_instance, write_instance
from verify.online.hindsight import hindsight_optimum, realised_optimum
from verify.online.instance import Allocation, Instance, Problem
from verify.online.json_format import instance_json, parse_instance
from verify.online.lp import FeasibilityUndecided, LPKind, LPSolution, Violation, solve_lp, violated_constraint
from verify.online.probing import EdgeOracle, induced_instance, probing_orders
from verify.online.protocol import Algorithm, Choice, Setting, State, Time
from verify.online.sampling import Sample, sample
from verify.online.usage import loads, step_loads

__all__ = [
    "DUMMY",
    "AdwordsSocs",
    "Algorithm",
    "Allocation",
    "BlackBoxSocs",
    "Choice",
    "DisplayAdsSocs",
    "Distribution",
    "EdgeOracle",
    "Estimate",
    "Evaluation",
    "FeasibilityUndecided",
    "Instance",
    "LPKind",
    "LPSolution",
    "MatchingSocs",
    "Number",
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
    "realised_optimum",
    "sample",
    "solve_lp",
    "step_loads",
    "surrogate_probabilities",
    "trace",
    "two_way_instance",
    "type_decomposition",
    "violated_constraint",
    "write_instance",
]
