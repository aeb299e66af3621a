"""What rests on what: the thread from hazard to proof, the effect of a change, and what it has outdated."""
