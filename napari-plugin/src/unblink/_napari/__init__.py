"""The napari plugin. napari finds its parts through napari.yaml, and loads each on first use."""
