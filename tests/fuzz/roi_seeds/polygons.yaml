Shape: Polygon
Vertices:
- - [1, 1]
  - [9, 2]
  - [4, 8]
  - [1, 1]
- - [20, 20]
