"""Online allocation: instances, LPs, algorithms, and their exact and sampled evaluation."""

from verify.online.algorithms.marking import AdwordsSocs, DisplayAdsSocs
from verify.online.algorithms.matching import BlackBoxSocs, MatchingSocs
from verify.online.arithmetic import Number, ends, exp, rational
from verify.online.decomposition import DUMMY, surrogate_probabilities, two_way_instance, type_decomposition
from verify.online.distribution import Distribution
from verify.online.exact import Evaluation, TooLargeError, evaluate, trace
from verify.online.instance import Allocation, Instance
from verify.online.probing import EdgeOracle, induced_instance, probing_orders
from verify.online.protocol import Algorithm, Choice, Setting, State, Time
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
    "Evaluation",
    "Instance",
    "MatchingSocs",
    "Number",
    "Setting",
    "State",
    "Time",
    "TooLargeError",
    "ends",
    "evaluate",
    "exp",
    "induced_instance",
    "loads",
    "probing_orders",
    "rational",
    "step_loads",
    "surrogate_probabilities",
    "trace",
    "two_way_instance",
    "type_decomposition",
]
