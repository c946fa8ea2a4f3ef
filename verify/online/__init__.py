"""Online allocation: instances, LPs, algorithms, and their exact and sampled evaluation."""

from verify.online.instance import Allocation, Instance

__all__ = ["Allocation", "Instance"]
