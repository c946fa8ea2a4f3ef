"""Ids that earlier releases had for Display Ads, and the claims that they now lead to."""

from verify import retired

table = retired(
    {
        "beyond/display-both-gains": "beyond/display-rate",
        "beyond/display-exchange": "beyond/display-rate",
        "display/bounds-in-y": "thm:general-socs-display-ads",
        "display/comparison": "display/poisson-bound",
        "display/jensen-step": "lem:discrete-converse-jensen",
        "display/light-error": "display/poisson-bound",
        "display/second-moment": "thm:general-socs-display-ads",
        "display/step-gains": "display/poisson-bound",
    }
)
