"""Reads folders of results with NumPy and with VTK's own readers, and fails if they disagree.

Usage: python read_results.py FOLDER...   (runs with the formats npz, vti and csv)
"""

import json
import sys
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from vtkmodules.vtkIOXML import vtkXMLImageDataReader, vtkXMLPolyDataReader

NOT_FIELDS = {"version", "t", "x", "y", "outline_points", "outline_rings"}


def read(reader: Any, path: Path) -> Any:
    """The data set in a VTK file."""
    reader.SetFileName(str(path))
    reader.Update()
    assert reader.GetErrorCode() == 0, path
    return reader.GetOutput()


def check_frame(path: Path, time: float, grid: dict[str, Any]) -> None:
    """Compares the .vti file at `path` with the other files of its frame and with the case."""
    frame = dict(np.load(path.with_suffix(".npz")))
    assert frame["t"].shape == () and frame["t"] == time
    axes = [name for name in "xy" if name in grid]
    fields = [name for name in frame if name not in NOT_FIELDS]

    image = read(vtkXMLImageDataReader(), path)
    bounds = [edge for name in axes for edge in grid[name]]
    assert_allclose(image.GetBounds()[: len(bounds)], bounds, atol=1e-14)
    assert image.GetFieldData().GetArray("TimeValue").GetValue(0) == time
    assert image.GetCellData().GetNumberOfArrays() == len(fields) >= 3
    table = np.genfromtxt(path.with_suffix(".csv"), delimiter=",", names=True)
    for name in fields:
        assert frame[name].shape == tuple(reversed(grid["cells"]))
        assert_array_equal(np.asarray(image.GetCellData().GetArray(name)), frame[name].ravel())
        assert_array_equal(table[name].astype(frame[name].dtype), frame[name].ravel())
    for name, centres in zip(axes, np.meshgrid(*(frame[name] for name in axes)), strict=True):
        assert_array_equal(table[name], centres.ravel())

    if "wet" in frame:
        outlines = read(vtkXMLPolyDataReader(), path.with_suffix(".vtp"))
        points = np.asarray(outlines.GetPoints().GetData())
        assert_array_equal(points[:, :2], frame["outline_points"])
        assert outlines.GetNumberOfLines() == len(frame["outline_rings"])
        assert outlines.GetCell(0).GetNumberOfPoints() == frame["outline_rings"][0, 2] + 1


def main() -> None:
    """Checks every frame of each folder named on the command line."""
    for folder in map(Path, sys.argv[1:]):
        grid = json.loads((folder / "case.json").read_text(encoding="utf-8"))["grid"]
        entries = list(ElementTree.parse(folder / "frames.pvd").iter("DataSet"))
        assert len(entries) == len(list(folder.glob("frame_*.npz"))) > 1
        for entry in entries:
            check_frame(folder / entry.attrib["file"], float(entry.attrib["timestep"]), grid)


if __name__ == "__main__":
    main()
