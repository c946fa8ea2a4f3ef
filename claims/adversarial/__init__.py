"""Adversarial AdWords: the multi-way OCS, Balance, and the ratio that they give."""
