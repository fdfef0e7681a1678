"""Cuts the installed cbcbox down to the libraries that python-mip loads."""

import shutil
from pathlib import Path

import cbcbox

package = Path(cbcbox.__file__).parent
for build in package.glob("cbc_dist*"):
    if "debug" in build.name:
        shutil.rmtree(build)
        continue
    for folder in ("bin", "include", "lib/cmake", "lib/pkgconfig"):
        shutil.rmtree(build / folder, ignore_errors=True)
    # A wheel cannot hold links, so each library is there under up to three names.
    first_with: dict[bytes, Path] = {}
    for library in sorted((build / "lib").glob("*.so*")):
        original = first_with.setdefault(library.read_bytes(), library)
        if original != library:
            library.unlink()
            library.symlink_to(original.name)
