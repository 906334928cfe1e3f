"""Many instances at once, streamed through local processes or a Dask cluster."""

from evenhand.batch.runs import BatchSummary, divide_many, run_batch

__all__ = ["BatchSummary", "divide_many", "run_batch"]
