"""The pipeline's steps over a project's store. They know nothing of Dagster, whose assets are made from them."""
