Center-Axis-Points:
- - [2.0, 3.0]
  - [20.0, 14.0]
Shape: Rectangle
Width: 4.0
