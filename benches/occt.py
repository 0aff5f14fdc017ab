#!/usr/bin/env python3
"""Has Open CASCADE read STEP files and integrate each solid's volume, area and centroid.

The last line printed is the CPU and the wall seconds that this took, start-up aside.

Usage: occt.py FILE...
"""

import importlib
import sys
import time
from typing import Any

# The bindings come without types, and need not be installed for this file to be checked.
OCP: Any = importlib.import_module("OCP")


def measure(path: str) -> list[tuple[float, float, tuple[float, float, float]]]:
    reader = OCP.STEPControl.STEPControl_Reader()
    if reader.ReadFile(path) != OCP.IFSelect.IFSelect_RetDone:
        sys.exit(f"Open CASCADE cannot read {path}")
    reader.TransferRoots()
    explorer = OCP.TopExp.TopExp_Explorer(reader.OneShape(), OCP.TopAbs.TopAbs_SOLID)
    seen, results = set(), []
    while explorer.More():
        # A solid that is placed many times is integrated once, as Stepwright does.
        solid = explorer.Current().Located(OCP.TopLoc.TopLoc_Location())
        explorer.Next()
        if hash(solid) in seen:
            continue
        seen.add(hash(solid))
        volume, area = OCP.GProp.GProp_GProps(), OCP.GProp.GProp_GProps()
        OCP.BRepGProp.BRepGProp.VolumeProperties_s(solid, volume)
        OCP.BRepGProp.BRepGProp.SurfaceProperties_s(solid, area)
        results.append((volume.Mass(), area.Mass(), volume.CentreOfMass().Coord()))
    return results


def main(paths: list[str]) -> None:
    cpu, wall = time.process_time(), time.perf_counter()
    print(sum(len(measure(path)) for path in paths), "solids")
    print(time.process_time() - cpu, time.perf_counter() - wall)


if __name__ == "__main__":
    main(sys.argv[1:])
