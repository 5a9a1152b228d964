"""What turns the decorated functions into Dagster assets, and starts them. The pipeline itself is one folder up."""
