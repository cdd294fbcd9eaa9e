# Tests on real Windows and macOS. This workflow has not been run yet.
name: Platforms
on:
  workflow_dispatch:
  push:
    tags: ["v*"]
permissions:
  contents: read
defaults:
  run:
    shell: bash

jobs:
  release:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
      - run: make release
      - uses: actions/upload-artifact@v4
        with:
          name: dist
          path: dist

  test:
    needs: release
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest, macos-15-intel, ubuntu-24.04-arm]
        python: ["3.11", "3.14"]
        install: [wheel, source]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: "17"
      - uses: actions/download-artifact@v4
        with:
          name: dist
          path: dist
      - run: pip install h5py matplotlib pandas pytest scipy tqdm
      - if: matrix.install == 'wheel'
        run: pip install --no-index --only-binary unblink --find-links dist unblink
      - if: matrix.install == 'source'
        run: pip install dist/*.tar.gz
      - name: Test the Python package
        working-directory: tests/python
        run: pytest test_correct.py test_clustering.py test_colours.py test_released_folders.py
      - name: Run the jar in ImageJ
        run: |
          mvn --batch-mode dependency:copy -Dartifact=net.imagej:ij:1.54p -DoutputDirectory=imagej -Dmdep.stripVersion
          mkdir imagej/plugins
          cp dist/*.jar imagej/plugins
          cd imagej
          unblink simulate --layout clusters --out made
          echo 'call("unblink.Macros.run", "analyze", "input=made/table.csv out=results");' > run.ijm
          java -Djava.awt.headless=true -Dplugins.dir=. -jar ij.jar -batch run.ijm
          unblink load results
