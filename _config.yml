title: Five tuberculosis models, recomputed
author: ""
copyright: ""
exclude_patterns: [_build, ".*", "**/.*", node_modules]

# tbbook.extension executes the pages, side by side, and fails on an error or on stderr.
execute:
  execute_notebooks: "off"

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

bibtex_bibfiles: [chapters/references.bib]

latex:
  use_jupyterbook_latex: false

sphinx:
  config:
    # In full, to leave out Thebe, which Jupyter Book would add and which names outside servers.
    extensions:
      - sphinx_togglebutton
      - sphinx_copybutton
      - myst_nb
      - jupyter_book
      - sphinx_comments
      - sphinx_external_toc
      - sphinx_design
      - sphinx_book_theme
      - sphinxcontrib.bibtex
      - sphinx-mathjax-offline
      - sphinx_exercise
      - tbbook.extension
    language: en
    include_patterns: [chapters/**.md]  # and the pages of docs/ that _toc.yml lists
    tbbook_sample: chapters/files/draft.yml
    tbbook_subtitle: A course in epidemic modelling, taught by checking five published studies
    nitpicky: true
    myst_heading_anchors: 3
    myst_url_schemes: [http, https, mailto, site]  # site:PATH is any file of the built site
    bibtex_default_style: tbbook
    bibtex_reference_style: tbbook
    exercise_style: solution_follow_exercise
    # The B keeps the book's numbers apart from those of the papers.
    numfig_format: {figure: "Figure B%s."}
    math_eqref_format: "(B{number})"

    nb_custom_formats: {.md: myst_nb.core.read.standard_nb_read}
    nb_render_markdown_format: myst
    nb_merge_streams: true
    nb_code_prompt_show: code
    nb_code_prompt_hide: hide the code
    # A widget needs a kernel and scripts from outside; the book shows its HTML twin instead.
    nb_ipywidgets_js: {}
    nb_mime_priority_overrides: [["*", application/vnd.jupyter.widget-view+json, null]]

    togglebutton_hint: Show
    togglebutton_hint_hide: Hide
    html_context: {default_mode: auto}
    html_copy_source: false
    html_show_copyright: false
    html_use_index: false
    html_show_search_summary: false  # summaries are fetched, which file:// forbids
    html_theme_options:
      home_page_in_toc: true
      search_bar_text: Search this book
      use_download_button: false
      use_fullscreen_button: false
      footer_content_items: []
