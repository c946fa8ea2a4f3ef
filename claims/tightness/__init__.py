"""Beyond the paper: how much room each convergence rate leaves on the worst instances known."""
