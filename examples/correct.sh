#!/bin/sh
# Simulates a table and corrects it, in the present folder.
set -e
unblink simulate --layout clusters --noise-fraction 0.1 --out simulation
unblink correct simulation/table.csv --frame-rate 25 --out results
