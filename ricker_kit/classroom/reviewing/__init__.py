"""What shows only when a class's papers are compared. Each note gives the evidence, and draws no conclusion."""
