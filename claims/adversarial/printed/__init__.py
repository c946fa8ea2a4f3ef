"""The paper's own displays and errata for adversarial AdWords, checked as printed."""
