"""What it takes to train the reference labeller: the labelled sets, generated references and the optimiser."""
