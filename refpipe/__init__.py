"""refpipe."""
