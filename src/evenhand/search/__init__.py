"""The `best` and `nash` methods."""
