"""What Dagster's assets are given, and where Dagster keeps a project's history."""
