"""Inner loops over integer arrays, in Cython's pure Python mode. No names and no I/O."""

import os.path
import sys
from importlib import import_module, machinery


def compiled() -> bool:
    """Whether the compiled build is in use, and not the interpreted fallback."""
    from evenhand.kernels import graphs

    return not graphs.__file__.endswith(".py")


try:
    import_module(f"{__name__}._cython")
except ImportError:
    # Every compiled kernel needs that module, so any that were built without it are passed over.
    for _folder in filter(os.path.isdir, __path__):
        _sources = machinery.SourceFileLoader, machinery.SOURCE_SUFFIXES
        sys.path_importer_cache[_folder] = machinery.FileFinder(_folder, _sources)
