"""Best allocations of items that are all known, and the marginals of sampled ones."""
