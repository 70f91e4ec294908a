from itertools import combinations, product

import numpy as np

from stowline.geometry.splitting import split


def test_any_run_of_a_grids_boxes_is_split_into_just_those_boxes():
    corner, box, counts = np.array([5, 6, 7]), np.array([10, 20, 30]), (3, 2, 3)
    wall_by_wall = [(i, j, k) for i, k, j in product(range(3), range(3), range(2))]
    for first, end in combinations(range(len(wall_by_wall) + 1), 2):
        parts = list(split(corner, box, counts, first, end))
        made = [tuple(at + box * cell) for at, part in parts for cell in np.ndindex(*part)]
        assert sorted(made) == sorted(tuple(corner + box * c) for c in wall_by_wall[first:end])
        assert len(parts) <= 5
