Centers:
- - 12.5
  - 9.0
- - 14.0
  - 11.0
Diameter (nm): 600.0
Shape: Circle
