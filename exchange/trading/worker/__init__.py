"""The matching worker: the one process that runs a shard's engine and writes its journal."""
