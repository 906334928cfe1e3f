"""A module for each kind of visitor."""
