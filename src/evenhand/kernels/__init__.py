"""Inner loops over integer arrays, in Cython's pure Python mode. No names and no I/O."""


def compiled() -> bool:
    """Whether the compiled build is in use, and not the interpreted fallback."""
    from evenhand.kernels import graphs

    return not graphs.__file__.endswith(".py")
