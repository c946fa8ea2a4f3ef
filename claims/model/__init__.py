"""The model that the theorems share: instances, the optimum in hindsight, the LP and Type Decomposition."""
