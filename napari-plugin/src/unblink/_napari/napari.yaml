# Users' scripts and preferences hold the plugin's name, the widget's name and the samples' keys.
name: unblink
display_name: Unblink
categories: [Measurement, IO]
contributions:
  commands:
    - id: unblink.widget
      title: Blinking, molecules and clustering
      python_name: unblink._napari.widget:UnblinkWidget
    - id: unblink.read
      title: Open a localization table
      python_name: unblink._napari.reader:get_reader
    - id: unblink.write
      title: Save as ThunderSTORM CSV
      python_name: unblink._napari.writer:write_layers
    - id: unblink.sample_clusters
      title: Simulate clustered molecules
      python_name: unblink._napari.samples:clusters
    - id: unblink.sample_random
      title: Simulate random molecules
      python_name: unblink._napari.samples:random
    - id: unblink.sample_fibers
      title: Simulate molecules on fibers
      python_name: unblink._napari.samples:fibers
  widgets:
    - command: unblink.widget
      display_name: Analyse blinking
  readers:
    - command: unblink.read
      filename_patterns: ["*.csv", "*.tsv", "*.txt", "*.xls", "*.ascii", "*.csv.gz", "*.tsv.gz",
        "*.txt.gz", "*.hdf5", "*.h5", "*.mat", "*.smlm", "*.parquet"]
  writers:
    # napari tries writers of fewer layer types first. So the optional region also keeps
    # napari's own writer the default for .csv, whichever plugin is found first.
    - command: unblink.write
      display_name: ThunderSTORM CSV
      layer_types: ["points", "shapes?"]
      filename_extensions: [".csv"]
  sample_data:
    - command: unblink.sample_clusters
      key: clusters
      display_name: Clustered molecules (simulated, 25 Hz)
    - command: unblink.sample_random
      key: random
      display_name: Random molecules (simulated, 25 Hz)
    - command: unblink.sample_fibers
      key: fibers
      display_name: Molecules on fibers (simulated, 25 Hz)
