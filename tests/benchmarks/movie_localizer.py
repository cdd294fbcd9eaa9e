"""Runs Picasso's localizer for movie.py, in its own environment: from movie.raw to locs.hdf5."""

from picasso import io, localize

CAMERA = {"Baseline": 100, "Sensitivity": 1, "Gain": 1, "Qe": 1, "Pixelsize": 100}
# The gradient is just above what the background's noise reaches.
SPOTS = {"Min. Net Gradient": 700, "Box Size": 7}


def main():
    movie, info = io.load_movie("movie.raw")
    locs, info = localize.localize(
        movie,
        camera_info=CAMERA,
        identification_parameters=SPOTS,
        movie_info=info,
        fitting_method="gaussmle",
    )
    io.save_locs("locs.hdf5", locs, info)


if __name__ == "__main__":
    main()
