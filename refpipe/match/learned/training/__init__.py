"""How the learned matcher is trained: on labelled references, and on ones made from the catalogue and damaged."""
