# Give this after compose.yaml to run on protocol 2. If the stack already runs, follow
# docs/compatibility.md first.
services:
  operator:
    environment:
      HUSHGRID_OPERATOR_PROTOCOL: "2"
