"""What an algorithm achieves, exactly or by sampling, beside the optimum and the guarantee."""
