"""The optimiser: ruin and recreate under simulated annealing. docs/method.md describes it."""
