#!/usr/bin/env python3
"""Writes a composite skin: many plies on a doubly curved shell of 200 B-spline faces.

The shell is part of a paraboloid, which cubic B-splines hold exactly, as they do each straight
line lifted onto it. The stored lengths and areas come from that closed form, so the file passes.

Usage: skin.py PLIES OUT
"""

import math
import random
import sys
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import combinations, pairwise
from pathlib import Path

Place = tuple[float, float]
Corner = tuple[int, int]

COLUMNS, ROWS, PITCH = 20, 10, 200.0
# The shell is z = BEND_X x^2 + BEND_Y y^2.
BEND_X, BEND_Y = 4e-5, -1.5e-4
PLIES_IN_SEQUENCE = 5

# Cubic with two spans: the knots, and those that the blossom of each control point takes.
KNOTS = "(0.,0.5,1.)"
BLOSSOMS = [(0, 0, 0), (0, 0, 0.5), (0, 0.5, 1), (0.5, 1, 1), (1, 1, 1)]

OPENING = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('Generated skin'),'2;1');
FILE_NAME('skin','',(''),(''),'','generated','');
FILE_SCHEMA(('AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF { 1 0 10303 442 7 1 4 }'));
ENDSEC;
DATA;
"""

lines: list[str] = []


def add(instance: str) -> str:
    lines.append(f"#{len(lines) + 1}={instance};\n")
    return f"#{len(lines)}"


def listed(items: Iterable[str]) -> str:
    return f"({','.join(items)})"


def point(x: float, y: float, z: float) -> str:
    return add(f"CARTESIAN_POINT('',({x:.9f},{y:.9f},{z:.9f}))")


def controls(start: float, end: float) -> list[Place]:
    """The B-spline coefficients of t and of t^2, for t from start to end."""
    arguments = [[start + (end - start) * knot for knot in knots] for knots in BLOSSOMS]
    return [
        (sum(t) / 3, sum(a * b for a, b in combinations(t, 2)) / 3) for t in arguments
    ]


def lifted(across: Place, along: Place) -> str:
    return point(across[0], along[0], BEND_X * across[1] + BEND_Y * along[1])


def curve(start: Place, end: Place) -> str:
    points = listed(map(lifted, controls(start[0], end[0]), controls(start[1], end[1])))
    return add(
        f"B_SPLINE_CURVE_WITH_KNOTS('',3,{points},.UNSPECIFIED.,.F.,.F.,"
        f"(4,1,4),{KNOTS},.UNSPECIFIED.)"
    )


def place(corner: Corner) -> Place:
    return (corner[0] - COLUMNS / 2) * PITCH, (corner[1] - ROWS / 2) * PITCH


@cache
def vertex(corner: Corner) -> str:
    x, y = place(corner)
    return add(f"VERTEX_POINT('',{lifted((x, x * x), (y, y * y))})")


@cache
def edge(start: Corner, end: Corner) -> str:
    geometry = curve(place(start), place(end))
    return add(f"EDGE_CURVE('',{vertex(start)},{vertex(end)},{geometry},.T.)")


def face(i: int, j: int) -> str:
    (x0, y0), (x1, y1) = place((i, j)), place((i + 1, j + 1))
    net = listed(
        listed(lifted(x, y) for y in controls(y0, y1)) for x in controls(x0, x1)
    )
    surface = add(
        f"B_SPLINE_SURFACE_WITH_KNOTS('',3,3,{net},.UNSPECIFIED.,.F.,.F.,.F.,"
        f"(4,1,4),(4,1,4),{KNOTS},{KNOTS},.UNSPECIFIED.)"
    )
    corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1), (i, j)]
    edges = listed(
        add(
            f"ORIENTED_EDGE('',*,*,{edge(min(a, b), max(a, b))},{'.T.' if a < b else '.F.'})"
        )
        for a, b in pairwise(corners)
    )
    loop = add(f"EDGE_LOOP('',{edges})")
    bound = add(f"FACE_OUTER_BOUND('',{loop},.T.)")
    return add(f"ADVANCED_FACE('',({bound}),{surface},.T.)")


class Contour:
    """A closed polygon in plan, anticlockwise, lifted onto the shell."""

    def __init__(self, centre: Place, radii: Place, turn: float) -> None:
        angles = [turn + math.tau * corner / 8 for corner in range(8)]
        corners = [
            (centre[0] + radii[0] * math.cos(a), centre[1] + radii[1] * math.sin(a))
            for a in angles
        ]
        self.sides = list(pairwise([*corners, corners[0]]))

    def integral(
        self, integrand: Callable[[float, float, float, float], float]
    ) -> float:
        """Of integrand(x, y, dx, dy) along the plan, by Simpson's rule."""
        weights = [1, *[4, 2] * 7, 4, 1]
        total = 0.0
        for (x0, y0), (x1, y1) in self.sides:
            dx, dy = x1 - x0, y1 - y0
            for step, weight in enumerate(weights):
                total += weight * integrand(
                    x0 + dx * step / 16, y0 + dy * step / 16, dx, dy
                )
        return total / sum(weights)

    def length(self) -> float:
        return self.integral(
            lambda x, y, dx, dy: math.hypot(
                dx, dy, 2 * (BEND_X * x * dx + BEND_Y * y * dy)
            )
        )

    def area(self) -> float:
        """By Green's theorem, with the area element integrated over x in closed form."""

        def strip(x: float, y: float, _dx: float, dy: float) -> float:
            k, c = 2 * BEND_X, math.hypot(1, 2 * BEND_Y * y)
            return (
                (x * math.hypot(c, k * x) + c * c / k * math.asinh(k * x / c)) / 2 * dy
            )

        return self.integral(strip)

    def write(self) -> str:
        segments = listed(
            add(f"COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,{curve(*side)})")
            for side in self.sides
        )
        closed = add(f"COMPOSITE_CURVE('',{segments},.F.)")
        return add(f"GEOMETRIC_SET('',({closed}))")


class Skin:
    """The part and what its plies share."""

    def __init__(self) -> None:
        application = add("APPLICATION_CONTEXT('managed model based 3d engineering')")
        self.discipline = add(f"PRODUCT_CONTEXT('',{application},'mechanical')")
        self.stage = add(
            f"PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')"
        )
        self.mm = add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))")
        self.mm2 = add(f"DERIVED_UNIT(({add(f'DERIVED_UNIT_ELEMENT({self.mm},2.)')}))")
        radian = add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))")
        self.context = add(
            f"(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT(({self.mm},{radian}))"
            "REPRESENTATION_CONTEXT('',''))"
        )
        count = add(f"NAMED_UNIT({add('DIMENSIONAL_EXPONENTS(0.,0.,0.,0.,0.,0.,0.)')})")
        self.one = add(f"MEASURE_WITH_UNIT(COUNT_MEASURE(1.),{count})")
        self.area = 0.0
        self.formation, part = self.product("skin", "part")
        self.material = self.product("tape", "filament assembly")[1]
        self.table = add(f"PLY_LAMINATE_TABLE('skin','',{self.formation},{self.stage})")
        self.make_from(part, self.table)
        faces = listed(face(i, j) for i in range(COLUMNS) for j in range(ROWS))
        shell = add(f"OPEN_SHELL('',{faces})")
        self.shell = add(f"SHELL_BASED_SURFACE_MODEL('',({shell}))")

    def product(self, name: str, category: str) -> tuple[str, str]:
        product = add(f"PRODUCT('{name}','{name}','',({self.discipline}))")
        add(f"PRODUCT_RELATED_PRODUCT_CATEGORY('{category}',$,({product}))")
        formation = add(f"PRODUCT_DEFINITION_FORMATION('','',{product})")
        return formation, add(
            f"PRODUCT_DEFINITION('{name}','',{formation},{self.stage})"
        )

    def make_from(self, made: str, stock: str) -> None:
        add(f"MAKE_FROM_USAGE_OPTION('','',$,{made},{stock},1,'',{self.one})")

    def store(self, owner: str, item: str) -> None:
        definition = add(
            f"PROPERTY_DEFINITION('composite validation property',$,{owner})"
        )
        representation = add(f"REPRESENTATION('',({add(item)}),{self.context})")
        add(f"PROPERTY_DEFINITION_REPRESENTATION({definition},{representation})")

    def store_measure(self, owner: str, name: str, kind: str, value: float) -> None:
        measure = (
            f"{kind}_MEASURE({value:.6f}),{self.mm2 if kind == 'AREA' else self.mm}"
        )
        self.store(owner, f"MEASURE_REPRESENTATION_ITEM('{name}',{measure})")

    def aspect(self, shape: str, role: str, entity: str, item: str) -> str:
        aspect = add(f"SHAPE_ASPECT('{role}',$,{shape},.T.)")
        definition = add(f"PROPERTY_DEFINITION('',$,{aspect})")
        representation = add(f"{entity}('',({item}),{self.context})")
        add(f"SHAPE_DEFINITION_REPRESENTATION({definition},{representation})")
        return representation

    def ply(self, name: str, contours: Sequence[Contour]) -> str:
        ply = self.product(name, "ply")[1]
        self.make_from(ply, self.material)
        shape = add(f"PRODUCT_DEFINITION_SHAPE('',$,{ply})")
        sets = [contour.write() for contour in contours]
        sheet = self.aspect(
            shape, "laid ply shape", "COMPOSITE_SHEET_REPRESENTATION", sets[0]
        )
        for role, item in zip(
            ["basis surface", "outer edge", "cutouts"], [self.shell, *sets]
        ):
            component = self.aspect(shape, role, "SHAPE_REPRESENTATION", item)
            add(f"SHAPE_REPRESENTATION_RELATIONSHIP('',$,{sheet},{component})")
        length = sum(contour.length() for contour in contours)
        self.store_measure(ply, "curve length measure", "LENGTH", length)
        area = contours[0].area() - sum(cutout.area() for cutout in contours[1:])
        self.store_measure(ply, "surface area measure", "AREA", area)
        self.area += area
        return ply

    def sequence(self, number: int, plies: int, chance: random.Random) -> str:
        name = f"S{number}"
        sequence = add(
            f"PLY_LAMINATE_SEQUENCE_DEFINITION('{name}','',{self.formation},{self.stage})"
        )
        for index in range(plies):
            link(sequence, self.ply(f"{name}.{index}", random_contours(chance)))
        return sequence


def link(parent: str, child: str) -> None:
    add(f"NEXT_ASSEMBLY_USAGE_OCCURRENCE('{len(lines)}','',$,{parent},{child},$)")


def random_contours(chance: random.Random) -> list[Contour]:
    """An outer contour, from a patch to nearly the whole shell, and one time in four a cutout."""
    reach = [-extent - 10 for extent in place((0, 0))]
    rx, ry = (chance.uniform(150, most) for most in reach)
    centre = (
        chance.uniform(-1, 1) * (reach[0] - rx),
        chance.uniform(-1, 1) * (reach[1] - ry),
    )
    scales = [1, 0.3] if chance.random() < 0.25 else [1]
    return [
        Contour(centre, (rx * scale, ry * scale), chance.random()) for scale in scales
    ]


def main(plies: int, out: Path) -> None:
    skin, chance = Skin(), random.Random(1)
    last = skin.table
    for number, first in enumerate(range(0, plies, PLIES_IN_SEQUENCE)):
        sequence = skin.sequence(number, min(PLIES_IN_SEQUENCE, plies - first), chance)
        link(last, sequence)
        last = sequence
    skin.store(skin.table, f"INTEGER_REPRESENTATION_ITEM('number of plies',{plies}.)")
    skin.store_measure(skin.table, "total ply surface area", "AREA", skin.area)
    out.write_text(
        OPENING + "".join(lines) + "ENDSEC;\nEND-ISO-10303-21;\n", encoding="ascii"
    )


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(int(sys.argv[1]), Path(sys.argv[2]))
