# The manual as a site. `envs/run mkdocs build --strict` writes it to site/, and needs no network.
site_name: kuramoto-bayes
site_description: Infer the coupling strength and the frequency spread of a population of oscillators
use_directory_urls: false

nav:
  - Home: index.md
  - Tutorials:
      - Are my cells coupled?: tutorials/cells.ipynb
      - The paper, step by step: tutorials/paper.ipynb
  - How-to guides:
      - Fitting a recording: recordings.md
      - Groups and paired experiments: groups.md
      - Running the workflow: running.md
      - Sweeps: sweeps.md
      - Questions and warnings: faq.md
      - Upgrading: upgrading.md
  - Explanation:
      - Methods: methods.md
      - The cell-level estimator: cells.md
      - Real recordings: real-recordings.md
      - Error bars: error-bars.md
      - The published widths: published-widths.md
      - Performance: performance.md
      - Architecture: architecture.md
  - Reference:
      - Glossary: glossary.md
      - Command line: command-line.md
      - Input files: input-files.md
      - Python functions: python-functions.md
      - Python interface and summary keys: python.md
      - Configuration: repository/config/README.md
      - Results: results.md

exclude_docs: |
  hooks/

theme:
  name: material
  font: false # the reader's own fonts, in place of web fonts
  features:
    - content.code.copy
    - navigation.footer
    - navigation.sections
    - search.highlight
extra_css:
  - stylesheets/manual.css

extra:
  # RUN_TUTORIALS=false shows the tutorials without their output, for a quick look at other pages.
  run_tutorials: !ENV [RUN_TUTORIALS, true]

hooks:
  - docs/hooks/notebooks.py
  - docs/hooks/command_help.py
  - docs/hooks/repository_links.py
  - docs/hooks/equations.py

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [workflow]
          options:
            docstring_section_style: list
            members_order: source
            separate_signature: true
            show_overloads: false
            show_root_full_path: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false

markdown_extensions:
  - md_in_html
  - pymdownx.highlight
  - pymdownx.superfences
  - pymdownx.arithmatex:
      generic: true
      inline_syntax: [dollar]
      block_syntax: [dollar]
      tex_inline_wrap: ["", ""]
      tex_block_wrap: ["", ""]
  - toc:
      permalink: true
      # The anchors that GitHub gives, so that one link serves the repository and the site.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}

validation:
  absolute_links: warn
  anchors: warn
  omitted_files: warn
  unrecognized_links: warn
