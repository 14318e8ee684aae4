site_name: drawwell
site_description: Random inputs for simulations, from a config file.
strict: true
use_directory_urls: false # so that site/index.html opens without a server

theme:
  name: material
  font: false # the reader's own fonts; none is fetched
  features: [content.code.copy, navigation.footer, navigation.sections, search.highlight]
  palette:
    primary: teal

hooks: [tools/reference_pages.py]
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: numpy
            docstring_section_style: list
            docstring_options: { warn_missing_types: false }
            inherited_members: true
            members_order: source
            merge_init_into_class: true
            show_bases: false
            show_if_no_docstring: true
            show_root_full_path: false
            show_root_heading: true
            show_source: false

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true, toc_depth: 3 }

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Start:
      - Overview: index.md
      - Install: install.md
      - Simulation: first-steps.md
      - Risk: risk.md
      - Games: games.md
      - Plugin authors: write-a-distribution.md
  - Describe your inputs:
      - config.md
      - transforms.md
      - dependent.md
      - correlated.md
      - arrivals.md
      - Streaks: streaks.md
      - data-files.md
      - fitting.md
  - Run and analyse:
      - examples.md
      - distributions.md
      - answers.md
      - plots.md
      - streams.md
      - quasi-monte-carlo.md
      - clusters.md
      - troubleshooting.md
  - Coming from:
      - SciPy: from-scipy.md
      - Distributions.jl: from-distributions-jl.md
      - pseudo-multinomial: from-pseudo-multinomial.md
      - The mjqm simulator: mjqm.md
  - Extend drawwell:
      - plugins.md
      - testing-plugins.md
      - hooks.md
      - publishing.md
      - architecture.md
      - contributing.md
  - Catalogue:
      - All by name: catalogue/index.md
      - catalogue/continuous.md
      - catalogue/discrete.md
      - catalogue/composite.md
      - catalogue/dependent.md
      - catalogue/chains.md
      - catalogue/processes.md
      - catalogue/multivariate.md
      - catalogue/matrix.md
  - Reference:
      - api.md
      - command.md
      - stream-definitions.md
      - limits.md
      - accuracy.md
      - benchmarks.md
      - glossary.md
