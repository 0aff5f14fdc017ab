"""Stamps STEP parts, and checks that Open CASCADE finds the same solids and our values in them.

usage: occt_reads_stamps.py STEPWRIGHT FILE...    (needs `pip install cadquery-ocp-novtk`)
"""

import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import OCP  # type: ignore[import-not-found, import-untyped, unused-ignore]

# Open CASCADE's attribute for each property.
ATTRIBUTES = {
    "volume measure": OCP.XCAFDoc.XCAFDoc_Volume,
    "surface area measure": OCP.XCAFDoc.XCAFDoc_Area,
    "centre point": OCP.XCAFDoc.XCAFDoc_Centroid,
}


def numbers(value: Any) -> list[float]:
    if isinstance(value, float | int):
        return [value]
    return list(value if isinstance(value, list) else value.Coord())


def volumes(shape: Any) -> list[float]:
    found = []
    solids = OCP.TopExp.TopExp_Explorer(shape, OCP.TopAbs.TopAbs_SOLID)
    while solids.More():
        properties = OCP.GProp.GProp_GProps()
        OCP.BRepGProp.BRepGProp.VolumeProperties_s(solids.Current(), properties)
        found.append(properties.Mass())
        solids.Next()
    return found


def read(path: Path) -> tuple[list[float], dict[str, list[float]]]:
    """The volume of each solid, and the validation properties of the first top-level shape."""
    document = OCP.TDocStd.TDocStd_Document(
        OCP.TCollection.TCollection_ExtendedString("XCAF")
    )
    reader = OCP.STEPCAFControl.STEPCAFControl_Reader()
    reader.SetGDTMode(False)
    reader.SetViewMode(False)
    if not reader.Perform(str(path), document):
        sys.exit(f"Open CASCADE cannot read {path}")
    label = OCP.XCAFDoc.XCAFDoc_DocumentTool.ShapesLabel_s(document.Main()).FindChild(1)
    stored = {}
    attributes = OCP.TDF.TDF_AttributeIterator(label)
    while attributes.More():
        for name, kind in ATTRIBUTES.items():
            if isinstance(attributes.Value(), kind):
                stored[name] = numbers(attributes.Value().Get())
        attributes.Next()
    return volumes(OCP.XCAFDoc.XCAFDoc_ShapeTool.GetShape_s(label)), stored


def agree(first: list[float], second: list[float]) -> bool:
    return len(first) == len(second) and all(
        math.isclose(a, b, rel_tol=1e-8, abs_tol=1e-6)
        for a, b in zip(first, second, strict=True)
    )


def faults(stepwright: str, original: Path, copy: Path) -> list[str]:
    command = [stepwright, "stamp", str(original), "-o", str(copy), "--format", "json"]
    report = json.loads(
        subprocess.run(command, stdout=subprocess.PIPE, check=False).stdout
    )
    written = {
        it["property"]: it["after"]
        for it in report["properties"]
        if it["level"] == "part"
    }
    (before, _), (after, stored) = read(original), read(copy)
    found = (
        [] if before and agree(before, after) else [f"solids {before} became {after}"]
    )
    for name in ATTRIBUTES:
        if name not in written or not agree(
            numbers(written[name]), stored.get(name, [])
        ):
            found.append(f"{name}: wrote {written.get(name)}, read {stored.get(name)}")
    return found


def main() -> int:
    stepwright, *files = sys.argv[1:]
    failed = False
    with tempfile.TemporaryDirectory() as folder:
        for file in files:
            found = faults(stepwright, Path(file), Path(folder, "stamped.stp"))
            print(f"{file}: {'; '.join(found) or 'agrees'}", flush=True)
            failed |= bool(found)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
