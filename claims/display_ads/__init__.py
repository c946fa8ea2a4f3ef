"""Display Ads: statements 38 to 46 and their appendices."""
