format: jb-book
root: chapters/index
parts:
  - caption: Toys
    numbered: true
    chapters:
      - file: chapters/decay
  - caption: Back matter
    chapters:
      - file: chapters/worksheets/decay
      - file: chapters/worksheets/decay-id
      - file: docs/manual
        sections:
          - file: docs/options
      - file: chapters/bibliography
