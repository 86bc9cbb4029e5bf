format: jb-book
root: chapters/index
parts:
  - caption: The disease
    chapters:
      - file: chapters/tuberculosis
  - caption: Methods
    chapters:
      - file: chapters/compartments
      - file: chapters/stability
      - file: chapters/reproduction-number
      - file: chapters/bifurcations
      - file: chapters/sensitivity
  # The full titles say what we found, and the sidebar stands beside the worksheets too.
  - caption: The five papers
    chapters:
      - file: chapters/treatment
        title: Treatment
      - file: chapters/therapy
        title: Therapy
      - file: chapters/immigration
        title: Immigration
      - file: chapters/pseudo-recovery
        title: Pseudo-recovery
      - file: chapters/vaccination
        title: Vaccination
      - file: chapters/scorecard
  - caption: Beyond the papers
    chapters:
      - file: chapters/comparison
      - file: chapters/robustness
      - file: chapters/fitting
      - file: chapters/control
      - file: chapters/chance
      - file: chapters/indonesia
  - caption: Use the book
    chapters:
      - file: chapters/run-it-yourself
      - file: chapters/check-your-paper
      - file: chapters/teachers
        sections:
          - file: chapters/worksheets/treatment
          - file: chapters/worksheets/therapy
          - file: chapters/worksheets/immigration
          - file: chapters/worksheets/pseudo-recovery
          - file: chapters/worksheets/vaccination
          - file: chapters/worksheets/treatment-id
          - file: chapters/worksheets/therapy-id
          - file: chapters/worksheets/immigration-id
          - file: chapters/worksheets/pseudo-recovery-id
          - file: chapters/worksheets/vaccination-id
      - file: docs/manual
        sections:
          - file: docs/paper-file
          - file: docs/claims
          - file: docs/command
          - file: docs/python
          - file: docs/simulation
          - file: docs/analysis
          - file: docs/theorems
          - file: docs/slips
          - file: docs/crosscheck
          - file: docs/adding-a-chapter
          - file: docs/building
          - file: docs/architecture
          - file: docs/performance
  - caption: Reference
    chapters:
      - file: chapters/glossary
      - file: chapters/bibliography
