"""An algorithm of your own: socs-verify run examples/graph.txt --algorithm examples/random_neighbour.py:Random"""

from fractions import Fraction

from verify.online import Algorithm, Choice


class Random(Algorithm):
    """Match to a uniformly random free neighbour."""

    def step(self, state, time, item):
        free = [agent for agent in self.setting.neighbours(item) if agent not in state.held]
        return [Choice(Fraction(1, len(free)), agent) for agent in free] or [Choice(1, None)]
