"""The exit status for each verdict on a single statement."""

EXIT_STATUS = {"proved": 0, "refuted": 1, "undefined": 1, "undecided": 3}
