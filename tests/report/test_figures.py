import math

import pytest

from verify import InputError, plot
from verify.checks.reading.scope import Scope
from verify.report import figures
from verify.report.figures import draw, sample


def test_values_beyond_the_range_of_floats_are_left_out_of_a_curve():
    figure = sample(plot("steep", {"power": "y^400"}, over=(0, 10)), Scope({}))
    [(_, curve)] = figure.curves
    assert (curve[0][1], curve[-1][1]) == (0, math.inf)
    assert draw(figure)


def test_a_range_beyond_that_of_floats_is_refused():
    with pytest.raises(InputError, match="too large"):
        sample(plot("wide", {"line": "y"}, over=(0, "1e400")), Scope({}))


def test_a_saved_figure_is_current_whichever_way_a_value_rounds(monkeypatch):
    def figure(height):
        return sample(plot("flat", {"line": "y"}, points={"point": [(0, height)]}), Scope({}))

    monkeypatch.setattr(figures, "draw", lambda figure: b"<svg/>\n")
    below, above = figure("0.12345678949999999"), figure("0.12345678950000002")
    assert below != above
    assert figures.shows(figures.svg(below), above)
    assert not figures.shows(figures.svg(below), figure("0.1235"))
