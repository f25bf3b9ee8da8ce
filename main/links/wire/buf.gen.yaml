version: v2
inputs:
  - directory: main/links/wire
plugins:
  - local: protoc-gen-es
    out: main/links/wire
    opt: [target=ts]
