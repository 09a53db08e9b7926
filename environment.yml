# For Binder. The packages are listed once, in pyproject.toml, and pip reads them from there.
name: ricker-edu
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - -e .
