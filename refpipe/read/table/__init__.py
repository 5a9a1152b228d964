"""Tables in text files, workbooks, Parquet and JSON, as batches of text columns."""
