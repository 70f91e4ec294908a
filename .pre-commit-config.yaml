# The hooks use the pinned tools in .venv, so they fetch nothing and agree with CI.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: .venv/bin/ruff check --force-exclude
        language: unsupported
        types_or: [python, pyi]
        require_serial: true
      - id: ruff-format
        name: ruff format
        entry: .venv/bin/ruff format --force-exclude
        language: unsupported
        types_or: [python, pyi, markdown]
        require_serial: true
      # These judge the whole tree, since a change in one file can break another.
      - id: mypy
        name: mypy
        entry: .venv/bin/mypy
        language: unsupported
        files: ^((shared|services|benchmarks|scripts)/.*\.pyi?|run\.py|pyproject\.toml)$
        pass_filenames: false
      - id: lint-imports
        name: import rules
        entry: .venv/bin/lint-imports
        language: unsupported
        files: ^((shared|services)/.*\.py|pyproject\.toml)$
        pass_filenames: false
      - id: buf-lint
        name: buf lint
        entry: .venv/bin/buf lint protos
        language: unsupported
        files: ^protos/
        pass_filenames: false
      - id: generated-protos
        name: generated protos are up to date
        entry: .venv/bin/python scripts/generate_protos.py --check
        language: unsupported
        files: ^(protos/|shared/stowline/v1/|scripts/generate_protos\.py$)
        pass_filenames: false
