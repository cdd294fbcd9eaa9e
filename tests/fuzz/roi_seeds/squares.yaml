Centers: [[3.0, 4.0],
  [8.0, 4.0]]
Shape: Square
Side Length (nm): 500.0
