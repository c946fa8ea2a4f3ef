"""erfc, lambertw, loggamma and polygamma: their enclosures, and the rules that state their properties."""
